//! What the solver's tests share.

mod given_edges;
mod limits;
mod mistakes;
mod nearest;
mod puzzles;
mod round;
mod round_trips;
mod sentences;
mod story;
mod surfaces;

use super::{Options, Reconstruction, reconstruct};
use crate::drawing::{Drawing, Line, LineKind, View, ViewName, draw};
use crate::geometry::{DVec2, Progress};
use crate::solid::Solid;

fn views_of(solid: &Solid, names: &[ViewName]) -> Drawing {
    let frames: Vec<_> = names.iter().filter_map(|name| name.frame()).collect();
    draw(solid, &frames, &Progress::new()).unwrap()
}

fn three_views(solid: &Solid) -> Drawing {
    views_of(solid, &ViewName::THREE)
}

/// A view of visible lines, each given as x and y of one end and then of the other.
fn view(name: ViewName, lines: &[[i32; 4]]) -> View {
    let line = |ends: &[i32; 4]| {
        let [a, b, c, d] = ends.map(f64::from);
        Line::new(DVec2::new(a, b), DVec2::new(c, d), LineKind::Visible)
    };
    View { lines: lines.iter().map(line).collect(), ..View::new(name.frame().unwrap()) }
}

/// The same square, with the same lines in it, in each of the views.
fn squares(names: &[ViewName], side: i32, inner: &[[i32; 4]]) -> Drawing {
    let square = [[0, 0, side, 0], [side, 0, side, side], [side, side, 0, side], [0, side, 0, 0]];
    Drawing::new(names.iter().map(|&name| view(name, &[&square, inner].concat())).collect())
}

fn options(edge_contact: bool, ignore_line_types: bool) -> Options {
    Options { edge_contact, ignore_line_types, time_limit: None, ..Options::default() }
}

fn solve(drawing: &Drawing, options: &Options) -> Reconstruction {
    reconstruct(drawing, options, &Progress::new()).unwrap()
}

fn is_among(solid: &Solid, found: &Reconstruction) -> bool {
    let is_close = |a: f64, b: f64| (a - b).abs() <= 1e-6 * a.abs();
    found.solutions.iter().any(|other| {
        is_close(solid.volume().unwrap(), other.volume().unwrap())
            && is_close(solid.area(), other.area())
            && solid.centroid().unwrap().distance(other.centroid().unwrap()) <= 1e-6 * solid.bounds().size().length()
    })
}
