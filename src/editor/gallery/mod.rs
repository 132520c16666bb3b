//! The examples: those of `assets/` that are built in, and any that the user adds to a folder of that name.

mod panel;
mod picture;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant, SystemTime};

use bevy::prelude::*;
use include_dir::{Dir, include_dir};

use self::picture::Picture;
use super::document::Session;
use super::files::{FileCommand, FilesPlugin, Storage};
use super::foundation::{EditorSet, Mode, Task, Tasks};
use super::toolkit::{AppUi, Slot};
use crate::formats::{Content, Document, Format, ReadOptions, read_bytes, read_file};
use crate::geometry::Progress;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets");
const FIRST: &str = "solids/01-bearing-block.ron";

/// The folders are looked at in a frame that is drawn anyway, and no more often than this.
const BETWEEN_LOOKS: Duration = Duration::from_secs(2);
/// A folder that happens to be called `assets` must not cost much.
const MOST_ADDED: usize = 200;
const LARGEST_ADDED_BYTES: u64 = 20 << 20;

plugin!(
    /// Lists the examples, each with a picture, in the left panel.
    pub(crate) GalleryPlugin,
    build
);

fn build(app: &mut App) {
    app.add_plugins(FilesPlugin);
    // Only an editor that has a folder of its own looks into the user's.
    let own = app.world().resource::<Storage>().folder().map(|folder| folder.join("assets"));
    let folders = own.map(|own| vec![PathBuf::from("assets"), own]).unwrap_or_default();
    app.insert_resource(Gallery { folders, ..default() })
        .add_systems(Update, look_for_examples.in_set(EditorSet::Derive))
        .add_panel(Slot::Library, None, panel::show);
}

/// Shows the example with which the editor starts.
pub(crate) fn first_example() -> FileCommand {
    let bytes = BUILT_IN.get_file(FIRST).map(include_dir::File::contents).unwrap_or_default();
    FileCommand::Start(Box::new(read_example(Path::new(FIRST), bytes, &Progress::new()).unwrap_or_default()))
}

/// A file, as it was when it was seen. A built-in one has no time.
type Source = (PathBuf, Option<SystemTime>);

struct Example {
    source: Source,
    document: Document,
    /// The mode that it is listed under.
    mode: Mode,
    picture: Picture,
}

#[derive(Resource, Default)]
struct Gallery {
    folders: Vec<PathBuf>,
    examples: Vec<Arc<Example>>,
    added: Vec<Source>,
    looked: Option<Instant>,
    reading: Task<Vec<Arc<Example>>>,
}

fn look_for_examples(mut gallery: ResMut<Gallery>, tasks: Res<Tasks>) {
    if let Some(examples) = gallery.reading.finished() {
        gallery.examples = examples;
    }
    if gallery.looked.is_some_and(|looked| looked.elapsed() < BETWEEN_LOOKS) {
        return;
    }
    let added = added_files(&gallery.folders);
    if gallery.looked.replace(Instant::now()).is_none() || added != gallery.added {
        gallery.added.clone_from(&added);
        let known = gallery.examples.clone();
        gallery.reading.start(&tasks, "Picturing the examples", move |progress| {
            // The built-in ones never change, so they are pictured once, however many editors there are.
            static PICTURED: OnceLock<Vec<Arc<Example>>> = OnceLock::new();
            let read = |source| Example::read(source, &Progress::new()).map(Arc::new);
            let built_in = PICTURED.get_or_init(|| built_in_files().into_iter().filter_map(read).collect());
            let example = |source: Source| {
                let known = known.iter().find(|example| example.source == source);
                known.cloned().or_else(|| Example::read(source, progress).map(Arc::new))
            };
            built_in.iter().cloned().chain(added.into_iter().filter_map(example)).collect()
        });
    }
}

fn built_in_files() -> Vec<Source> {
    let files = BUILT_IN.dirs().flat_map(Dir::files).chain(BUILT_IN.files());
    let mut sources: Vec<Source> = files.map(|file| (file.path().to_owned(), None)).collect();
    sources.sort();
    sources
}

/// The files in the folders and in those directly within them, but for the ones that are built in.
fn added_files(folders: &[PathBuf]) -> Vec<Source> {
    let list = |folder: &Path| std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut added = Vec::new();
    for folder in folders {
        let paths = list(folder).flat_map(|path| list(&path).chain([path]).collect::<Vec<_>>());
        let is_new = |path: &PathBuf| path.strip_prefix(folder).is_ok_and(|inner| !BUILT_IN.contains(inner));
        let is_readable = |path: &PathBuf| match Format::from_path(path) {
            Some(format) => !matches!(format, Format::Png | Format::Pdf),
            None => path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt")),
        };
        added.extend(paths.filter(is_new).filter(is_readable).take(MOST_ADDED).filter_map(|path| {
            let about = path.metadata().ok().filter(|about| about.is_file() && about.len() <= LARGEST_ADDED_BYTES)?;
            Some((path, Some(about.modified().ok()?)))
        }));
    }
    added.sort();
    added
}

impl Example {
    /// `None` for a file that cannot be read, or that holds nothing to show.
    fn read(source: Source, progress: &Progress) -> Option<Self> {
        let document = match source.1 {
            None => read_example(&source.0, BUILT_IN.get_file(&source.0)?.contents(), progress),
            Some(_) => read_example(&source.0, &read_file(&source.0, progress).ok()?, progress),
        }?;
        let mode = Mode::ALL.into_iter().find(|mode| mode.suits(&document))?;
        Some(Self { picture: Picture::of(&document, progress)?, source, document, mode })
    }

    /// A solid and a drawing may have the same title.
    fn is_open_in(&self, session: &Session) -> bool {
        let (own, open) = (&self.document, session.document());
        session.path().is_none() && (&own.title, &own.description) == (&open.title, &open.description)
    }

    fn title(&self) -> &str {
        self.document.title.as_deref().unwrap_or_default()
    }
}

fn read_example(path: &Path, bytes: &[u8], progress: &Progress) -> Option<Document> {
    let content = read_bytes(bytes, &ReadOptions::default(), progress).ok()?.content;
    let (is_document, name) =
        (matches!(content, Content::Document(_)), path.file_stem()?.to_string_lossy().into_owned());
    let mut document = Document::from(content);
    document.objects.iter_mut().filter(|_| !is_document).for_each(|object| object.name.clone_from(&name));
    document.title.get_or_insert(name);
    Some(document)
}
