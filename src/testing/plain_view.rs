//! Hidden lines by the plainest method, to hold the fast one against.

use itertools::Itertools;

use crate::drawing::LineKind::{Hidden, Visible};
use crate::drawing::{Frame, Line, View};
use crate::geometry::DVec3;
use crate::solid::Solid;

/// Splits each edge wherever another crosses it on the page, and judges each piece by one ray through all triangles.
pub(crate) fn plain_view(solid: &Solid, frame: Frame) -> View {
    let tolerance = solid.tolerance().distance();
    let edges = solid.edges().map(|edge| solid.edge_points(edge).map(|end| frame.viewed(end))).collect_vec();
    let faces = solid.faces().filter(|&face| solid.face_plane(face).normal().dot(frame.toward).abs() > tolerance);
    let triangles = faces.flat_map(|face| solid.face_triangles(face));
    let triangles = triangles.map(|corners| corners.map(|corner| frame.viewed(solid.point(corner)))).collect_vec();
    let is_hidden = |point: DVec3| {
        triangles.iter().any(|&[a, b, c]| {
            let areas = [[b, c], [c, a], [a, b]].map(|[from, to]| (from - point).cross(to - point).z);
            let weights = DVec3::from(areas) / areas.iter().sum::<f64>();
            weights.min_element() > -1e-9 && weights.dot(DVec3::new(a.z, b.z, c.z)) > point.z + tolerance
        })
    };
    let mut view = View::new(frame);
    for &[start, end] in &edges {
        let crossings = edges.iter().map(|&[a, b]| (a - start).cross(b - a).z / (end - start).cross(b - a).z);
        let stops = crossings.filter(|share| (0.0..1.0).contains(share)).chain([0.0, 1.0]).sorted_by(f64::total_cmp);
        for (from, to) in stops.map(|share| start.lerp(end, share)).tuple_windows() {
            let kind = if is_hidden(from.midpoint(to)) { Hidden } else { Visible };
            view.lines.push(Line::new(from.truncate(), to.truncate(), kind));
        }
    }
    view
}
