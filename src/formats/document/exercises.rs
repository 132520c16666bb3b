//! Exercises, to and from their saved form.

use std::sync::Arc;

use super::schema::ExerciseFile;
use super::{Document, Object, objects, views};
use crate::exercise::{Exercise, ExerciseError};
use crate::formats::error::{FileError, Result};
use crate::geometry::{DAffine3, Progress};

pub(super) fn load(file: ExerciseFile, progress: &Progress) -> Result<Exercise> {
    let Object { mut solid, placement, .. } = objects::load(file.solid, progress)?;
    if placement != DAffine3::IDENTITY {
        solid = Arc::new(solid.transformed(placement)?);
    }
    let exercise = Exercise::new(file.kind, solid, views::load(file.question)?, progress)?;
    Ok(Exercise { answer: file.answer.map(views::load).transpose()?, ..exercise })
}

pub(super) fn save(exercise: &Exercise) -> ExerciseFile {
    let drawing = |drawing| views::save(drawing, &Document::default());
    ExerciseFile {
        kind: exercise.kind,
        question: drawing(&exercise.question),
        answer: exercise.answer.as_ref().map(drawing),
        solid: objects::save(&Object::new("Part", exercise.solid.clone())),
    }
}

impl From<ExerciseError> for FileError {
    fn from(error: ExerciseError) -> Self {
        let cure = match error {
            ExerciseError::Cancelled(cancelled) => return cancelled.into(),
            ExerciseError::Solver(_) | ExerciseError::Inconsistent => "correct it",
            ExerciseError::NotClosed => "`threeview info --check` tells where it is open",
            ExerciseError::TooIntricate => "choose a simpler part",
            ExerciseError::NoQuestion => "choose another --kind",
            ExerciseError::NoKey => "give the exercise as .ron, or give its key",
            ExerciseError::TooDense => "save only the views",
        };
        Self::new(error.to_string()).with_cure(cure)
    }
}
