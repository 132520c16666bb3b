//! The way from surfaces, for drawings with curves or flaws.
//!
//! Strokes propose surfaces, the surfaces cut space into blocks, and the blocks are chosen that explain most.

mod blends;
mod blocks;
mod chains;
mod choice;
mod complex;
mod demands;
mod ink;
mod leaks;
mod likeness;
mod model;
mod others;
mod outline;
mod patch;
mod profile;
mod rails;
mod round;
mod rounds;
mod seams;
mod seat;
mod sections;
mod shadow;
mod sheets;
mod skin;
mod slants;
mod solve;
mod story;
mod swept;
mod tidy;
mod tilted;
mod traced;
mod trim;
mod twins;
mod unseen;

pub(super) use solve::Way;
pub(super) use tidy::agreement;
