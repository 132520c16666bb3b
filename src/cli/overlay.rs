//! `--overlay`: a picture of the sheet as it was understood.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::Result;
use super::session::Session;
use crate::drawing::project;
use crate::drawing::sheet::Sheet;
use crate::formats::{FileError, Format, check_folder, write_page};
use crate::reconstruct::{Reconstruction, Stretch};

/// A picture that is to be written.
pub(super) struct Overlay {
    path: PathBuf,
    format: Format,
}

impl Overlay {
    pub(super) fn new(path: &Path) -> Result<Self> {
        check_folder(path)?;
        let format = Format::from_path(path).filter(|format| matches!(format, Format::Png | Format::Svg | Format::Pdf));
        let unfit = || FileError::new("an overlay is a picture").with_cure("end its name in .png, .svg or .pdf");
        Ok(Self { path: path.to_owned(), format: format.ok_or_else(|| unfit().in_file(path))? })
    }

    pub(super) fn write(&self, sheet: &Sheet, found: Option<&Reconstruction>, session: &mut Session) -> Result<()> {
        let solid =
            found.and_then(|found| found.solutions.first().or(found.nearest.as_ref().map(|nearest| &nearest.solid)));
        let faults = found.iter().flat_map(|found| found.diagnosis.unexplained.iter().chain(&found.diagnosis.missing));
        let frames = sheet.taken().iter().filter_map(|view| view.name.frame());
        let views: Vec<_> = solid
            .into_iter()
            .cartesian_product(frames)
            .map(|(solid, frame)| project(solid, frame, &session.progress))
            .try_collect()?;
        let page = sheet.overlay(&views, &faults.filter_map(Stretch::alone).collect_vec());
        let bytes = write_page(&page, self.format, &session.progress)?;
        session.write(&[(self.path.clone(), bytes)])
    }
}
