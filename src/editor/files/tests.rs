use bevy_egui::egui::{Key, Modifiers};

use super::*;
use crate::editor::foundation::Theme;
use crate::editor::testing::{Rig, block, example};
use crate::editor::{EditorPlugin, ReconstructCommand, ReconstructPlugin};
use crate::geometry::Progress;

fn edited(mut rig: Rig) -> Rig {
    rig.send(DocumentCommand::Apply(Edit::add(block().objects)));
    rig
}

fn stored_in(folder: &Path) -> Rig {
    Rig::with(|app| _ = app.insert_resource(Storage::in_folder(folder.to_owned())).add_plugins(EditorPlugin))
}

fn is_unsaved(rig: &Rig) -> bool {
    rig.get::<Session>().has_unsaved_work()
}

#[test]
fn a_saved_document_opens_again_when_it_is_dropped_on_the_window() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), edited(Rig::new(FilesPlugin)));
    let path_buf = folder.path().join("mine.ron");
    assert!(!is_unsaved(rig.send(FileCommand::SaveAs(path_buf.clone()))));
    assert!(rig.send(FileCommand::Start(default())).document().objects.is_empty());
    rig.send(WindowEvent::from(FileDragAndDrop::DroppedFile {
        window: Entity::PLACEHOLDER,
        path_buf: path_buf.clone(),
    }));
    assert_eq!((rig.document().objects.len(), rig.get::<Session>().path()), (1, Some(&*path_buf)));
}

#[test]
fn every_format_of_a_solid_or_a_drawing_is_offered_and_exported() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), edited(Rig::new(FilesPlugin)));
    let offered: Vec<_> = export::GROUPS.iter().flat_map(|group| group.1).map(|entry| entry.0).collect();
    assert!(Format::ALL.iter().all(|format| offered.contains(format) || matches!(format, Format::Ron | Format::Dwg)));
    for format in offered.into_iter().filter(|&format| format != Format::PlanarMesh) {
        let path = folder.path().join(format.name());
        rig.send(FileCommand::Export(path.clone(), WriteOptions { format: Some(format), ..default() }.into()));
        assert!(path.exists(), "{format}: {:?}", rig.notices().last());
        if !matches!(format, Format::Png | Format::Pdf | Format::EdgeList) {
            assert_eq!(formats::read(path, &default(), &Progress::new()).unwrap().format, format);
        }
    }
    assert!(is_unsaved(&rig), "an export is no save");
}

#[test]
fn the_solution_is_exported_even_in_the_middle_of_its_story() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), Rig::new((FilesPlugin, ReconstructPlugin)));
    let path = folder.path().join("part.step");
    rig.load(example("drawings/02-l-block.ron")).send(ReconstructCommand::Seek(5));
    rig.send(FileCommand::Export(path.clone(), default()));
    let exported = Document::from(formats::read(path, &default(), &Progress::new()).unwrap().content);
    assert_eq!(exported.objects[0].solid.volume().map(f64::round), Some(64_000.0));
}

#[test]
fn the_sheet_of_two_views_has_all_three_of_their_solid_unless_the_drawing_is_asked_for() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), Rig::editor());
    let path = folder.path().join("sheet.dxf");
    let views = |rig: &mut Rig| {
        rig.send(FileCommand::Export(path.clone(), default()));
        Document::from(formats::read(&path, &default(), &Progress::new()).unwrap().content).drawing.unwrap().views.len()
    };
    assert_eq!(views(rig.load(example("drawings/12-missing-view.ron"))), 3);
    assert_eq!(views(rig.press(Modifiers::COMMAND, Key::E).click("As they were drawn")), 2);
}

#[test]
fn a_mesh_is_added_or_opened_but_never_saved_over() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), edited(Rig::new(FilesPlugin)));
    let path = folder.path().join("part.stl");
    rig.send(FileCommand::Export(path.clone(), default())).send(FileCommand::Import(path.clone()));
    assert_eq!(rig.document().objects[1].name, "part");
    let session = rig.load(block()).send(FileCommand::Open(path)).get::<Session>();
    assert_eq!((session.name().as_str(), session.path()), ("part", None));
}

#[test]
fn a_bad_file_or_a_failed_save_is_reported_in_the_window_and_loses_nothing() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), edited(Rig::editor()));
    std::fs::write(folder.path().join("bad.off"), "OFF\n3 1 0\n0 0 0\n1 0 0\n0 one 0\n3 0 1 2\n").unwrap();
    assert!(rig.send(FileCommand::Open(folder.path().join("bad.off"))).shows("bad.off:5"));
    assert!(rig.send(FileCommand::SaveAs(folder.path().join("bad.off/in.ron"))).shows("in.ron"));
    assert!(is_unsaved(&rig) && rig.document().objects.len() == 1 && !rig.shows("Save your changes?"));
}

#[test]
fn the_user_is_asked_before_work_is_lost() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), edited(Rig::editor()));
    assert!(rig.send(FileCommand::Quit).click("Keep editing").0.state().should_exit().is_none());
    assert!(rig.send(FileCommand::Start(default())).click("Don't save").document().objects.is_empty());

    let path = folder.path().join("mine.ron");
    rig.send(FileCommand::SaveAs(path.clone()));
    assert!(edited(rig).send(FileCommand::Start(default())).click("Save").document().objects.is_empty());
    assert_eq!(Document::from(formats::read(path, &default(), &Progress::new()).unwrap().content).objects.len(), 1);
}

#[test]
fn work_is_offered_back_after_a_crash_but_not_from_an_editor_that_runs_or_was_closed() {
    let folder = tempfile::tempdir().unwrap();
    let running = edited(stored_in(folder.path()));
    assert!(!stored_in(folder.path()).shows("Recover"));
    drop(running);
    let mut rig = stored_in(folder.path());
    assert!(is_unsaved(rig.click("Recover")) && rig.document().objects[0].name == "Block");
    rig.send(FileCommand::Quit).click("Don't save");
    drop(rig);
    assert!(!stored_in(folder.path()).shows("Recover"));
}

#[test]
fn the_theme_and_the_recent_files_are_remembered() {
    let folder = tempfile::tempdir().unwrap();
    edited(stored_in(folder.path())).set(Theme::Light).send(FileCommand::SaveAs(folder.path().join("mine.ron")));
    let mut rig = stored_in(folder.path());
    assert_eq!(*rig.get::<Theme>(), Theme::Light);
    assert_eq!(rig.click("File").click("Open recent").click("mine.ron").document().objects.len(), 1);
}

#[test]
fn files_that_are_dropped_together_are_the_views_of_one_drawing() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), Rig::new(FilesPlugin));
    for name in ["Top_View", "Front_View"] {
        let path_buf = folder.path().join(format!("{name}.txt"));
        let square = "4\n0 0\n9 0\n9 9\n0 9\n4\n0 1 solid\n1 2 solid\n2 3 solid\n3 0 solid\n";
        std::fs::write(&path_buf, format!("{name}\n{square}")).unwrap();
        rig.world()
            .write_message(WindowEvent::from(FileDragAndDrop::DroppedFile { window: Entity::PLACEHOLDER, path_buf }));
    }
    rig.settle();
    assert_eq!(rig.document().drawing.as_ref().map(|drawing| drawing.views.len()), Some(2), "{:?}", rig.notices());
}

#[test]
fn no_shortcut_acts_under_the_file_dialog_and_escape_closes_it() {
    let mut rig = Rig::editor();
    rig.load(block()).press(Modifiers::COMMAND, Key::O).press(Modifiers::COMMAND, Key::N);
    assert!(rig.shows("Cancel") && rig.document().objects.len() == 1);
    assert!(rig.press(Modifiers::NONE, Key::Escape).press(Modifiers::COMMAND, Key::N).document().objects.is_empty());
}
