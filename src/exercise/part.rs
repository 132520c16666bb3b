//! Parts for exercises: a block on a grid, from which steps, slots, slants and holes are cut.

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use super::picture_of;
use crate::drawing::Frame;
use crate::geometry::lists::sides;
use crate::geometry::{Cancelled, DAffine3, DVec2, DVec3, Plane, Progress, distance_in_space, distance_to_segment};
use crate::planar::encloses;
use crate::solid::{EdgeKind, FaceId, Operation, Polygons, Solid, VertexId, grid_polygons};

/// The side of a square of the grid, in millimetres.
const SQUARE: f64 = 10.0;
/// No corner is nearer than this to another edge, and no hole to any.
const THINNEST: f64 = 0.7 * SQUARE;
/// The cuts leave at least this share of the block.
const LEAST_LEFT: f64 = 0.45;
/// A cut is tried in so many places.
const TRIES: usize = 40;
/// A cut that adds more faces than this beyond its own has riddled the part.
const MOST_CLUTTER: usize = 1;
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
            2 => &[&[SLOT], &[STEP]],
            3 => &[&[SLOT, WINDOW], &[SLOT, NOTCH]],
            4 => &[&[SLANT], &[SLOT, WINDOW], &[SLANT, STEP, CORNER]],
            _ => &[&[SLANT], &[SLOT, NOTCH]],
        }
    }

    /// The least width, depth and height of the block, in squares. The greatest are 6, 4 and 4.
    fn least_size(self) -> [i32; 3] {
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
    /// Along the cut's own axes.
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
    /// Where it starts and ends along each of its own axes, which are these of a block of so many squares. `turning` is
    /// the chance that it starts at an end which the isometric does not show.
    fn extents(self, axes: [usize; 3], squares: [i32; 3], turning: f64, rng: &mut Rng) -> [[i32; 2]; 3] {
        [0, 1, 2].map(|own| {
            let (axis, whole) = (axes[own], squares[axes[own]]);
            let (inset, length) = match self.spans[own] {
                Span::Through => (0, whole),
                Span::AtAnEnd => (0, rng.i32(1..whole).max(rng.i32(1..=(whole + 1) / 2))),
                Span::Within => {
                    let length = rng.i32(1..=whole - 2);
                    (if rng.bool() { (whole - length) / 2 } else { rng.i32(1..whole - length) }, length)
                }
            };
            // A part stands on its base, in which only a channel is cut.
            let may_turn = axis != 2 || self.spans.contains(&Span::Within);
            let is_from_far_end = IS_FAR_END_SEEN[axis] != (may_turn && rng.f64() < turning);
            [inset, inset + length].map(|along| if is_from_far_end { whole - along } else { along })
        })
    }
}

/// A block from which some cuts have been taken.
struct Workpiece {
    solid: Solid,
    /// Those that are left. They know nothing of slants, so slants are cut last.
    cells: Vec<[i32; 3]>,
}

impl Workpiece {
    fn of_cells(cells: Vec<[i32; 3]>, progress: &Progress) -> Option<Self> {
        let mut polygons = grid_polygons(&cells, |corner| DVec3::from(corner.map(f64::from)) * SQUARE);
        polygons.set_trusted();
        Some(Self { solid: Solid::from_polygons(polygons, progress).ok()?, cells })
    }

    /// `None` if that leaves a post as thin as one cell.
    fn without_box(&self, axes: [usize; 3], extents: [[i32; 2]; 3], progress: &Progress) -> Option<Self> {
        let is_left = |cell: &[i32; 3]| {
            axes.iter().zip(extents).any(|(&axis, [from, to])| !(from.min(to)..from.max(to)).contains(&cell[axis]))
        };
        let cells = self.cells.iter().copied().filter(is_left).collect_vec();
        let are_neighbours =
            |one: [i32; 3], other: [i32; 3]| (0..3).map(|at| (one[at] - other[at]).abs()).sum::<i32>() == 1;
        let is_stub = |&cell: &[i32; 3]| cells.iter().filter(|&&other| are_neighbours(cell, other)).count() < 2;
        if cells.iter().any(is_stub) { None } else { Self::of_cells(cells, progress) }
    }

    /// Without the half of a box that lies toward the start of its first and last axes.
    fn without_wedge(&self, axes: [usize; 3], extents: [[i32; 2]; 3], progress: &Progress) -> Option<Self> {
        let [[start, end], [base, tip]] =
            [0, 2].map(|own| extents[own].map(|along| DVec3::AXES[axes[own]] * f64::from(along) * SQUARE));
        let inward = (end - start) * base.distance_squared(tip) + (tip - base) * start.distance_squared(end);
        let plane = Plane::new(end + base, inward)?;
        if !crosses_on_grid(&self.solid, plane) {
            return None;
        }
        // It is built again, so that the new corners lose their rounding.
        let (half, mut polygons) = (self.solid.slice(plane, progress).ok()?.above?, Polygons::new());
        half.points().iter().for_each(|&point| _ = polygons.add_point(on_grid(point)));
        for face in half.faces() {
            let mut loops = half.face_loops(face).map(|corners| corners.iter().map(|corner| corner.0).collect_vec());
            polygons.add_face(&loops.next()?);
            loops.for_each(|hole| polygons.add_hole(&hole));
        }
        polygons.set_trusted();
        Some(Self { solid: Solid::from_polygons(polygons, progress).ok()?, cells: Vec::new() })
    }

    /// With one more cut, if it comes out tidy and adds about the faces that it would alone.
    fn with(&self, cut: Cut, axes: [usize; 3], extents: [[i32; 2]; 3], progress: &Progress) -> Option<Self> {
        let next = if cut.is_wedge { Self::without_wedge } else { Self::without_box }(self, axes, extents, progress)?;
        let gain = next.solid.faces().len().checked_sub(self.solid.faces().len() + cut.new_faces)?;
        (gain <= MOST_CLUTTER && next.solid.bounds() == self.solid.bounds() && is_tidy(&next.solid)).then_some(next)
    }
}

/// Whether a plane misses every corner of a solid, and crosses its edges only at points of the grid.
fn crosses_on_grid(solid: &Solid, plane: Plane) -> bool {
    solid.edges().map(|edge| solid.edge_points(edge)).all(|[from, to]| {
        let [first, last] = [from, to].map(|end| plane.height_of(end));
        let crossing = from.lerp(to, first / (first - last));
        first.abs().min(last.abs()) > 1e-6 && (first * last > 0.0 || crossing.abs_diff_eq(on_grid(crossing), 1e-6))
    })
}

fn on_grid(point: DVec3) -> DVec3 {
    (point / SQUARE).round() * SQUARE + 0.0
}

/// A part of this level; `None` if its cuts got in each other's way. If it `is_pictured`, the isometric shows all of it.
pub(super) fn part(
    level: Level,
    is_pictured: bool,
    rng: &mut Rng,
    progress: &Progress,
) -> Result<Option<Solid>, Cancelled> {
    let mut part = machined(level, rng, progress);
    if is_pictured && part.as_ref().map(|part| shows_itself(part, progress)).transpose()? == Some(false) {
        return Ok(None);
    }
    if level.0 == 5 {
        part = part.and_then(|part| drilled(&part, rng, progress));
    }
    progress.check().map(|()| part)
}

/// A block with all the cuts of a level.
fn machined(level: Level, rng: &mut Rng, progress: &Progress) -> Option<Solid> {
    let [width, depth, height] = level.least_size();
    let squares = [rng.i32(width..=6), rng.i32(depth..=4), rng.i32(height..=4)];
    let cells = iproduct!(0..squares[0], 0..squares[1], 0..squares[2]).map(<[i32; 3]>::from);
    let mut piece = Workpiece::of_cells(cells.collect(), progress)?;
    let chosen = level.cuts().iter().map(|choices| choices[rng.usize(..choices.len())]);
    for (number, cut) in [STEP].into_iter().chain(chosen).sorted_by_key(|cut| cut.is_wedge).enumerate() {
        let turning = if number == 0 || level.0 == 1 { 0.0 } else { 0.35 };
        piece = (0..TRIES).find_map(|_| {
            // The first step leaves a base and an upright.
            let mut axes = [0, 1, 2];
            rng.shuffle(&mut axes[..if number == 0 { 2 } else { 3 }]);
            piece.with(cut, axes, cut.extents(axes, squares, turning, rng), progress)
        })?;
    }
    Some(piece.solid)
}

/// Whether a part is one sturdy piece, with three faces at each corner and no edge sharper than a square one.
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
