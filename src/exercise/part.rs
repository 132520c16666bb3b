//! Parts for exercises: a block on a grid, from which steps, slots, slants and holes are cut.

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use super::picture_of;
use crate::drawing::Frame;
use crate::geometry::lists::sides;
use crate::geometry::{Cancelled, DAffine3, DVec2, DVec3, Progress, distance_in_space, distance_to_segment};
use crate::planar::encloses;
use crate::solid::{EdgeKind, FaceId, Operation, Solid, VertexId};

/// The side of a square of the grid, in millimetres.
const SQUARE: f64 = 10.0;
/// No corner is nearer than this to another edge, and no hole to any.
const THINNEST: f64 = 0.7 * SQUARE;
/// The cuts leave at least this share of the block.
const LEAST_LEFT: f64 = 0.4;
/// A cut is tried in so many places.
const TRIES: usize = 8;
/// For each axis, whether the isometric looks at its far end: the right, not the back, and the top.
const IS_FAR_END_SEEN: [bool; 3] = [true, false, true];

/// How hard an exercise is, from 1 to 5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Level(u8);

impl Level {
    pub(crate) fn new(number: u8) -> Option<Self> {
        (1..=5).contains(&number).then_some(Self(number))
    }

    pub(crate) fn number(self) -> u8 {
        self.0
    }

    /// For each cut after the first step, those that it is chosen from.
    fn cuts(self) -> &'static [&'static [Cut]] {
        match self.0 {
            1 => &[&[STEP, CORNER, CORNER]],
            2 => &[&[SLOT], &[STEP, CORNER]],
            3 => &[&[SLOT, WINDOW], &[SLOT, NOTCH], &[CORNER, NOTCH, STEP]],
            4 => &[&[SLANT], &[SLOT, WINDOW], &[SLANT, SLANT, NOTCH, CORNER]],
            _ => &[&[SLANT], &[SLOT, NOTCH]],
        }
    }

    /// The least width, depth and height of the block, in squares. The greatest are 6, 4 and 4.
    fn least_size(self) -> [u8; 3] {
        [[4, 3, 3], [5, 3, 3], [5, 4, 3], [5, 4, 3], [6, 4, 4]][usize::from(self.0 - 1)]
    }
}

/// How a cut lies along one axis of the block.
#[derive(Clone, Copy, PartialEq)]
enum Span {
    Through,
    AtAnEnd,
    Within,
}

#[derive(Clone, Copy)]
struct Cut {
    /// Along the tool's own axes.
    spans: [Span; 3],
    is_wedge: bool,
    /// A cut that adds fewer faces has run into an earlier one.
    new_faces: usize,
}

const STEP: Cut = Cut { spans: [Span::AtAnEnd, Span::Through, Span::AtAnEnd], is_wedge: false, new_faces: 2 };
const CORNER: Cut = Cut { spans: [Span::AtAnEnd; 3], new_faces: 3, ..STEP };
const SLOT: Cut = Cut { spans: [Span::Within, Span::Through, Span::AtAnEnd], new_faces: 3, ..STEP };
const NOTCH: Cut = Cut { spans: [Span::Within, Span::AtAnEnd, Span::AtAnEnd], new_faces: 4, ..STEP };
const WINDOW: Cut = Cut { spans: [Span::Within, Span::Through, Span::Within], new_faces: 4, ..STEP };
const SLANT: Cut = Cut { is_wedge: true, new_faces: 1, ..STEP };

impl Cut {
    /// The tool, with its axes along these of a block of so many squares. `turning` is the chance that it cuts an end
    /// which the isometric does not show.
    fn tool(self, axes: [usize; 3], squares: [u8; 3], turning: f64, rng: &mut Rng) -> Option<Solid> {
        let (mut size, mut origin, mut arms) = (DVec3::ZERO, DVec3::ZERO, DVec3::AXES);
        for (own, (axis, span)) in axes.into_iter().zip(self.spans).enumerate() {
            let whole = squares[axis];
            // A part stands on its base, in which only a channel is cut.
            let may_turn = axis != 2 || self.spans.contains(&Span::Within);
            let is_from_far_end = IS_FAR_END_SEEN[axis] != (may_turn && rng.f64() < turning);
            let (inset, length) = match span {
                Span::Through => (0, whole),
                Span::AtAnEnd => (0, rng.u8(1..whole).max(rng.u8(1..=whole.div_ceil(2)))),
                Span::Within => {
                    let length = rng.u8(1..=whole - 2);
                    (if rng.bool() { (whole - length) / 2 } else { rng.u8(1..whole - length) }, length)
                }
            };
            size[own] = SQUARE * f64::from(length);
            origin[axis] = SQUARE * f64::from(if is_from_far_end { whole - inset } else { inset });
            arms[own] = DVec3::AXES[axis] * if is_from_far_end { -1.0 } else { 1.0 };
        }
        let tool = if self.is_wedge { Solid::wedge(size) } else { Solid::cuboid(size) };
        tool.ok()?.transformed(DAffine3::from_cols(arms[0], arms[1], arms[2], origin)).ok()
    }
}

/// A part of this level; `None` if its cuts got in each other's way. If it `is_pictured`, the isometric shows all of it.
pub(super) fn part(
    level: Level,
    is_pictured: bool,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<Option<Solid>, Cancelled> {
    let [width, depth, height] = level.least_size();
    let squares = [rng.u8(width..=6), rng.u8(depth..=4), rng.u8(height..=4)];
    let Ok(mut part) = Solid::cuboid(DVec3::from(squares.map(f64::from)) * SQUARE) else { return Ok(None) };
    let chosen = level.cuts().iter().map(|choices| choices[rng.usize(..choices.len())]).collect_vec();
    for (number, cut) in [STEP].into_iter().chain(chosen).enumerate() {
        let mut attempt = || {
            // The first step leaves a base and an upright.
            let mut axes = [0, 1, 2];
            rng.shuffle(&mut axes[..if number == 0 { 2 } else { 3 }]);
            let turning = if number == 0 || level.0 == 1 { 0.0 } else { 0.35 };
            let cut_part =
                part.combined(&cut.tool(axes, squares, turning, rng)?, Operation::Subtract, progress).ok()??;
            let is_new = cut_part.faces().len() >= part.faces().len() + cut.new_faces;
            (is_new && cut_part.bounds() == part.bounds() && is_tidy(&cut_part)).then_some(cut_part)
        };
        let found = (0..TRIES).find_map(|_| attempt());
        progress.check()?;
        let Some(found) = found else { return Ok(None) };
        part = found;
    }
    if is_pictured && !shows_itself(&part, progress)? {
        return Ok(None);
    }
    let finished = if level.0 == 5 { drilled(&part, rng, progress) } else { Some(part) };
    progress.check().map(|()| finished)
}

/// Whether a part is one sturdy piece on the grid, with three faces at each corner and no edge sharper than a square one.
fn is_tidy(part: &Solid) -> bool {
    let is_blunt = |edge| {
        let mut normals = part.edge_faces(edge).map(|face| part.face_plane(face).normal()).tuple_windows();
        part.edge_kind(edge) == EdgeKind::Crease && normals.all(|(one, other)| one.dot(other) > -1e-9)
    };
    let is_clear = |(vertex, edge)| {
        part.edge_ends(edge).contains(&vertex)
            || distance_in_space(part.point(vertex), part.edge_points(edge)) >= THINNEST
    };
    part.pieces() == 1
        && part.volume().is_some_and(|volume| volume >= LEAST_LEFT * part.bounds().size().element_product())
        && part.points().iter().all(|&point| (point / SQUARE).round() * SQUARE == point)
        && 2 * part.edges().len() == 3 * part.vertices().len()
        && part.edges().all(is_blunt)
        && iproduct!(part.vertices(), part.edges()).all(is_clear)
}

/// Whether the isometric shows each corner, but for those on the bottom, the back and the left. To these an edge runs
/// straight through.
fn shows_itself(part: &Solid, progress: &Progress) -> Result<bool, Cancelled> {
    let (picture, bounds) = (picture_of(part, progress)?.views.remove(0), part.bounds());
    let is_shown = |vertex: VertexId| {
        let (point, image) = (part.point(vertex), picture.frame.image(part.point(vertex)));
        let mut near = picture.lines.iter().filter(|line| distance_to_segment(image, [line.start, line.end]) < 1e-6);
        point.cmpeq(DVec3::new(bounds.min.x, bounds.max.y, bounds.min.z)).any()
            || near.any(|line| line.edges().iter().any(|&edge| part.edge_ends(edge).contains(&vertex)))
    };
    Ok(part.vertices().all(is_shown))
}

/// The part with a hole through one of its walls, as large as there is room for.
fn drilled(part: &Solid, rng: &mut Rng, progress: &Progress) -> Option<Solid> {
    let size = part.bounds().size();
    let frames = [DVec3::Z, DVec3::NEG_Y, DVec3::X].into_iter().filter_map(Frame::toward);
    let mut places = iproduct!(frames, [SQUARE, SQUARE / 2.0], 1..5, 1..4)
        .map(|(frame, radius, across, up)| (frame, radius, DVec2::new(across.into(), up.into()) * SQUARE + radius))
        .collect_vec();
    rng.shuffle(&mut places);
    places.sort_by(|a, b| b.1.total_cmp(&a.1));
    let has_room = |&(frame, radius, centre): &(Frame, f64, DVec2)| {
        let distance = |edge| distance_to_segment(centre, part.edge_points(edge).map(|end| frame.image(end)));
        let slopes = faces_at(part, frame, centre).map(|face| part.face_plane(face).normal().dot(frame.toward).abs());
        part.edges().all(|edge| distance(edge) >= radius + THINNEST)
            && slopes.map(|slope| slope > 1.0 - 1e-9).eq([true; 2])
    };
    let (frame, radius, centre) = places.into_iter().find(has_room)?;
    let placement =
        DAffine3::from_cols(frame.right, frame.up, frame.toward, frame.point_at(centre, -size.max_element() - SQUARE));
    let drill = Solid::cylinder(radius, 2.0 * (size.max_element() + SQUARE)).ok()?.transformed(placement).ok()?;
    part.combined(&drill, Operation::Subtract, progress).ok()?
}

/// The faces that lie behind a point of a view.
pub(super) fn faces_at(solid: &Solid, frame: Frame, point: DVec2) -> impl Iterator<Item = FaceId> {
    let image = move |ends: [VertexId; 2]| ends.map(|end| frame.image(solid.point(end)));
    solid.faces().filter(move |&face| encloses(solid.face_loops(face).flat_map(sides).map(image), point))
}
