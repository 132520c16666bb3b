//! A line, a rectangle, a circle or an arc in the making: its points so far, and any size that is being typed.

use std::f64::consts::{PI, TAU};

use super::Tool;
use crate::drawing::{Arc, Drawn, Line, LineKind};
use crate::geometry::DVec2;

/// A typed number has at most this many characters, so that it is always finite and fits its caption.
const LONGEST_NUMBER: usize = 9;
/// What stands between a width and a height.
const BY: &str = " × ";

#[derive(Clone, Debug)]
pub(super) struct Placing {
    pub tool: Tool,
    /// Never empty.
    pub points: Vec<DVec2>,
    /// Whether the press that began it is still down.
    pub is_first_press: bool,
    /// For an arc, how far the pointer has gone round, anticlockwise.
    turned: f64,
    /// One number, or two with `BY` between them.
    pub typed: String,
}

impl Placing {
    pub(super) fn new(tool: Tool, point: DVec2) -> Self {
        Self { tool, points: vec![point], is_first_press: true, turned: 0.0, typed: String::new() }
    }

    pub(super) fn last(&self) -> DVec2 {
        self.points[self.points.len() - 1]
    }

    /// An arc's centre and start, once it has both.
    fn arm(&self) -> Option<[DVec2; 2]> {
        self.points[..].try_into().ok().filter(|_| self.tool == Tool::Arc)
    }

    /// Notes which way round an arc the pointer goes.
    pub(super) fn follow(&mut self, aim: DVec2) {
        if let Some([centre, start]) = self.arm() {
            self.turned = nearest_turn(start - centre, aim - centre, self.turned);
        }
    }

    /// Takes a character that can continue the size, and passes over any other.
    pub(super) fn type_in(&mut self, character: char) {
        let number = self.typed.rsplit(BY).next().unwrap_or_default();
        let takes_second = matches!(self.tool, Tool::Line | Tool::Rectangle) && !self.typed.contains(BY);
        match character {
            'x' | 'X' | '*' if takes_second && !number.is_empty() => self.typed.push_str(BY),
            _ if number.len() >= LONGEST_NUMBER => {}
            '0'..='9' => self.typed.push(character),
            '.' | ',' if !number.contains('.') => self.typed.push('.'),
            _ => {}
        }
    }

    pub(super) fn rub_out(&mut self) {
        let last = if self.typed.ends_with(BY) { BY.len() } else { 1 };
        self.typed.truncate(self.typed.len().saturating_sub(last));
    }

    /// What the typed size stands for, with the size in it.
    pub(super) fn caption(&self) -> Option<String> {
        self.caption_of(&self.typed)
    }

    pub(super) fn caption_of(&self, typed: &str) -> Option<String> {
        let typed = Some(typed).filter(|typed| !typed.is_empty())?;
        Some(match self.tool {
            Tool::Circle => format!("Ø {typed}"),
            Tool::Arc if self.arm().is_some() => format!("{typed}°"),
            Tool::Arc => format!("R {typed}"),
            Tool::Line if !typed.contains(BY) => format!("length {typed}"),
            _ => typed.to_owned(),
        })
    }

    /// The first typed number, and the second if there is one.
    pub(super) fn sizes(&self) -> Option<(f64, Option<f64>)> {
        let (first, second) = self.typed.split_once(BY).unwrap_or((&self.typed, ""));
        Some((first.parse().ok()?, second.parse().ok()))
    }

    fn typed_sweep(&self) -> Option<f64> {
        Some(self.sizes()?.0.to_radians().min(TAU).copysign(self.turned))
    }

    /// The next point, if a size is typed. The pointer then gives only the direction.
    pub(super) fn typed_point(&self, aim: DVec2) -> Option<DVec2> {
        if let Some([centre, start]) = self.arm() {
            return Some(centre + DVec2::from_angle(self.typed_sweep()?).rotate(start - centre));
        }
        let run = aim - self.last();
        // Dividing keeps a level or an upright direction exact, as `normalize` does not.
        let direction = if run == DVec2::ZERO { DVec2::X } else { run / run.length() };
        let offset = match (self.tool, self.sizes()?) {
            (Tool::Rectangle, (side, None)) => DVec2::splat(side).copysign(run),
            (_, (width, Some(height))) => DVec2::new(width, height).copysign(run),
            (Tool::Circle, (diameter, None)) => DVec2::X * diameter / 2.0,
            (_, (length, None)) => direction * length,
        };
        Some(self.last() + offset)
    }

    /// What the tool makes of the points so far and one more; nothing if that has no extent.
    pub(super) fn shape(&self, point: DVec2, kind: LineKind, gap: f64) -> Vec<Drawn> {
        let (last, line) = (self.last(), |start, end| Drawn::Line(Line::new(start, end, kind)));
        match (self.tool, self.arm()) {
            _ if last.distance(point) <= gap => Vec::new(),
            (Tool::Rectangle, _) if (point - last).abs().min_element() <= gap => Vec::new(),
            (Tool::Rectangle, _) => {
                let corners = [last, last.with_x(point.x), point, last.with_y(point.y)];
                (0..4).map(|at| line(corners[at], corners[(at + 1) % 4])).collect()
            }
            (Tool::Circle, _) => vec![Drawn::Arc(Arc::new(last, last.distance(point), 0.0, TAU, kind))],
            (_, Some([centre, start])) => {
                let pointed = || nearest_turn(start - centre, point - centre, self.turned);
                let (radius, sweep) = (centre.distance(start), self.typed_sweep().unwrap_or_else(pointed));
                let from = ((start - centre).to_angle() + sweep.min(0.0)).rem_euclid(TAU);
                let arc = Arc::new(centre, radius, from, sweep.abs(), kind);
                (radius * sweep.abs() > gap).then_some(Drawn::Arc(arc)).into_iter().collect()
            }
            _ => vec![line(last, point)],
        }
    }

    /// Puts down one more point. Gives what that draws, and the placing if it goes on.
    pub(super) fn place(mut self, point: DVec2, kind: LineKind, gap: f64) -> (Vec<Drawn>, Option<Self>) {
        let has_moved = self.last().distance(point) > gap;
        let is_radius = self.tool == Tool::Arc && self.arm().is_none();
        let drawn = if is_radius { Vec::new() } else { self.shape(point, kind, gap) };
        let goes_on = match self.tool {
            _ if !has_moved => self.is_first_press || !self.typed.is_empty(),
            Tool::Line => !self.is_first_press && self.points[0].distance(point) > gap,
            _ => drawn.is_empty(),
        };
        if has_moved && (self.tool == Tool::Line || is_radius) {
            self.points.push(point);
        }
        (drawn, goes_on.then(|| Self { is_first_press: false, typed: String::new(), ..self }))
    }
}

/// The angle from one arm to another, whichever way round is nearer to the angle so far, and at most a full turn.
fn nearest_turn(from: DVec2, to: DVec2, so_far: f64) -> f64 {
    let angle = to.to_angle() - from.to_angle();
    (so_far + (angle - so_far + PI).rem_euclid(TAU) - PI).clamp(-TAU, TAU)
}
