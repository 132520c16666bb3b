//! Where the readers of sheets put what they find, under the transform that is in force.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use itertools::Itertools;

use crate::drawing::sheet::page::{Shape, Text};
use crate::drawing::sheet::{Mark, Role, Sheet, Skip};
use crate::formats::error::{FileError, Result};
use crate::formats::{limits, precision};
use crate::geometry::{DAffine3, DVec2, DVec3, Precision, Progress};

/// An ellipse whose axes differ by less than this share is a circle whose numbers were rounded.
const ROUND: f64 = 1e-5;
/// How many lines stand for a whole ellipse.
const ELLIPSE_STEPS: u32 = 96;
/// How many lines picture a curve that cannot be solved.
pub(in crate::formats) const CURVE_STEPS: u32 = 24;

pub(in crate::formats) struct Canvas<'a> {
    marks: Vec<Mark>,
    unread: BTreeMap<String, usize>,
    /// The points of edges as the file spells them, and the most that one was enlarged.
    spelt: (Vec<DVec3>, f64),
    entity: u32,
    visits: usize,
    progress: &'a Progress,
}

/// Draws on the canvas in one role, from one system of coordinates.
pub(in crate::formats) struct Pencil<'c, 'a> {
    canvas: &'c mut Canvas<'a>,
    transform: DAffine3,
    role: Role,
}

impl<'a> Canvas<'a> {
    pub(in crate::formats) fn new(progress: &'a Progress) -> Self {
        Self { marks: Vec::new(), unread: BTreeMap::new(), spelt: (Vec::new(), 0.0), entity: 0, visits: 0, progress }
    }

    /// Counts one thing placed, whether or not it shows, so that copies of copies cannot go on for ever.
    pub(in crate::formats) fn visit(&mut self) -> Result<()> {
        self.visits += 1;
        if self.visits.max(self.marks.len()).max(self.spelt.0.len() / 2) > limits::SHEET_MARKS {
            return Err(FileError::new(format!(
                "the sheet has more than the limit of {} elements",
                limits::SHEET_MARKS
            ))
            .with_cure("save only the views"));
        }
        Ok(self.progress.check()?)
    }

    /// What is drawn from now on is another thing, to be counted and selected apart.
    pub(in crate::formats) fn next_entity(&mut self) {
        self.entity += 1;
    }

    /// Notes something that cannot be pictured, by the file's name for its kind.
    pub(in crate::formats) fn pass_over(&mut self, kind: &str) {
        *self.unread.entry(kind.chars().filter(|letter| !letter.is_control()).take(40).collect()).or_default() += 1;
    }

    pub(in crate::formats) fn has_edges(&self) -> bool {
        self.marks.iter().any(|mark| matches!(mark.role, Role::Edge(_)))
    }

    pub(in crate::formats) fn pencil(&mut self, transform: DAffine3, role: Role) -> Pencil<'_, 'a> {
        Pencil { canvas: self, transform, role }
    }

    /// The sheet, with the precision that the file states, or else that its numbers show.
    pub(in crate::formats) fn finish(self, stated: Option<Precision>) -> Sheet {
        let precision = stated.unwrap_or_else(|| match precision::infer(&self.spelt.0) {
            Precision::Within(distance) => Precision::Within(distance * self.spelt.1),
            Precision::Exact => Precision::Exact,
            _ => {
                let reach = self.spelt.0.iter().map(|point| point.abs().max_element()).fold(0.0, f64::max);
                Precision::Within(reach * self.spelt.1 * f64::from(f32::EPSILON))
            }
        });
        Sheet::new(self.marks, self.unread, precision)
    }
}

impl Pencil<'_, '_> {
    fn place(&self, point: DVec3) -> DVec2 {
        self.transform.transform_point3(point).truncate()
    }

    fn stretch(&self, vector: DVec3) -> DVec2 {
        self.transform.transform_vector3(vector).truncate()
    }

    fn add(&mut self, shape: Shape, role: Role, pictures: Option<&'static str>) -> Result<()> {
        self.canvas.marks.push(Mark { shape, role, entity: self.canvas.entity, pictures });
        if self.canvas.marks.len() > limits::SHEET_MARKS { self.canvas.visit() } else { Ok(()) }
    }

    fn note_spelling(&mut self, point: DVec3) {
        if matches!(self.role, Role::Edge(_)) {
            let enlargement = self.stretch(DVec3::X).length().max(self.stretch(DVec3::Y).length());
            self.canvas.spelt.0.push(point);
            self.canvas.spelt.1 = self.canvas.spelt.1.max(enlargement);
        }
    }

    /// The sides of a polyline are edges each for itself, which a user may want to correct one by one.
    fn part_edges(&mut self) {
        if matches!(self.role, Role::Edge(_)) {
            self.canvas.next_entity();
        }
    }

    fn segment(&mut self, ends: [DVec3; 2], pictures: Option<&'static str>) -> Result<()> {
        let ends = [checked(self.place(ends[0]))?, checked(self.place(ends[1]))?];
        if ends[0] == ends[1] { Ok(()) } else { self.add(Shape::Line(ends), self.role, pictures) }
    }

    pub(in crate::formats) fn line(&mut self, start: DVec3, end: DVec3) -> Result<()> {
        self.note_spelling(start);
        self.note_spelling(end);
        self.part_edges();
        self.segment([start, end], None)
    }

    pub(in crate::formats) fn polygon(&mut self, corners: &[DVec3]) -> Result<()> {
        corners.iter().circular_tuple_windows().try_for_each(|(&start, &end)| self.line(start, end))
    }

    /// Pictures a curve that is neither straight nor circular. `name` is such as "a spline".
    pub(in crate::formats) fn curve(&mut self, name: &'static str, points: impl Iterator<Item = DVec3>) -> Result<()> {
        self.part_edges();
        points.tuple_windows().try_for_each(|(start, end)| self.segment([start, end], Some(name)))
    }

    pub(in crate::formats) fn arc(&mut self, centre: DVec3, radius: f64, start_angle: f64, sweep: f64) -> Result<()> {
        self.note_spelling(centre);
        self.conic(centre, [DVec3::X * radius, DVec3::Y * radius], start_angle, sweep)
    }

    /// The points `centre + axes[0] cos t + axes[1] sin t`, for `t` from `start` over `sweep`, which may be negative.
    pub(in crate::formats) fn conic(&mut self, centre: DVec3, axes: [DVec3; 2], start: f64, sweep: f64) -> Result<()> {
        let point = |angle: f64| centre + axes[0] * angle.cos() + axes[1] * angle.sin();
        let [first, second] = [checked(self.stretch(axes[0]))?, checked(self.stretch(axes[1]))?];
        let (radius, sense) = (first.length(), first.perp_dot(second).signum());
        checked(DVec2::new(start, sweep))?;
        if (first.perp() * sense).distance(second) > ROUND * radius {
            // Corners at even steps from the first axis include the ellipse's widest points.
            let (low, step) = (start.min(start + sweep), TAU / f64::from(ELLIPSE_STEPS));
            let high = low + sweep.abs().min(TAU);
            let corners = (1..=ELLIPSE_STEPS).map(|count| ((low / step + 0.1).floor() + f64::from(count)) * step);
            let angles = [low].into_iter().chain(corners.filter(|&angle| angle < high - step / 10.0)).chain([high]);
            return self.curve(Mark::ELLIPSE, angles.map(point));
        }
        if radius == 0.0 || sweep == 0.0 {
            return Ok(());
        }
        let start_angle = first.to_angle() + (sense * start).min(sense * (start + sweep));
        let (centre, sweep) = (checked(self.place(centre))?, sweep.abs().min(TAU));
        self.part_edges();
        self.add(Shape::Arc { centre, radius, start_angle: start_angle.rem_euclid(TAU), sweep }, self.role, None)
    }

    /// The arc between two points whose `bulge` is the tangent of a quarter of its sweep, positive anticlockwise.
    pub(in crate::formats) fn bulge(&mut self, start: DVec3, end: DVec3, bulge: f64) -> Result<()> {
        if bulge.abs() < ROUND.powi(2) || start == end {
            return self.line(start, end);
        }
        self.note_spelling(start);
        let to_centre = (end - start).truncate().perp() * (bulge.recip() - bulge) / 4.0;
        let centre = start.midpoint(end) + to_centre.extend(0.0);
        let spoke = start - centre;
        self.conic(centre, [spoke, spoke.truncate().perp().extend(0.0)], 0.0, 4.0 * bulge.atan())
    }

    /// Lettering whose baseline starts at `at`, or has its middle there.
    pub(in crate::formats) fn text(&mut self, words: &str, at: DVec3, height: f64, is_centred: bool) -> Result<()> {
        let (at, height) = (checked(self.place(at))?, checked(self.stretch(DVec3::Y * height))?.length());
        let words: String = words.trim().chars().take(200).collect();
        let mut text =
            if is_centred { Text::centred(&words, at, height) } else { Text::starting_at(&words, at, height) };
        let along = self.stretch(DVec3::X).abs();
        if along.y > along.x {
            text = Text { turned: true, at: at + (text.at - at).perp(), ..text };
        }
        let role = if matches!(self.role, Role::Edge(_)) { Role::Skipped(Skip::Text) } else { self.role };
        if words.is_empty() { Ok(()) } else { self.add(Shape::Text(text), role, None) }
    }
}

fn checked(point: DVec2) -> Result<DVec2> {
    Ok(DVec2::new(limits::check_coordinate(point.x)?, limits::check_coordinate(point.y)?))
}
