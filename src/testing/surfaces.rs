//! One small solid for each kind of surface, with its measures from a formula.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use itertools::Itertools;

use crate::geometry::{
    Axes, Conic, Curve, Cylinder, DAffine3, DVec3, Form, Knots, Plane, Profile, Progress, Spline, Surface,
};
use crate::solid::{Boundary, BoundaryEdge, BoundaryFace, EdgeUse, Solid};

/// A solid that shows one kind of surface.
pub(crate) struct Specimen {
    pub name: &'static str,
    pub kind: &'static str,
    pub solid: Solid,
    pub volume: f64,
    pub area: f64,
    /// How far the true solid reaches along a unit direction.
    pub reach: Box<dyn Fn(DVec3) -> f64>,
}

/// A boundary in the making.
#[derive(Default)]
struct Shape(Boundary);

impl Shape {
    fn point(&mut self, point: DVec3) -> usize {
        self.0.points.push(point);
        self.0.points.len() - 1
    }

    fn edge(&mut self, curve: Curve, ends: [usize; 2]) -> usize {
        self.0.edges.push(BoundaryEdge::along(curve, ends, &self.0.points, true));
        self.0.edges.len() - 1
    }

    fn line(&mut self, ends: [usize; 2]) -> usize {
        self.edge(Curve::line(ends.map(|end| self.0.points[end])), ends)
    }

    /// A whole circle round the z axis, anticlockwise.
    fn circle(&mut self, radius: f64, height: f64) -> usize {
        let start = self.point(DVec3::new(radius, 0.0, height));
        self.edge(Curve::Conic(Conic::circle(DVec3::Z * height, DVec3::Z, radius)), [start; 2])
    }

    fn face(&mut self, surface: Surface, loops: &[&[EdgeUse]]) -> &mut Self {
        self.0.faces.push(BoundaryFace::new(Some(surface), false, loops.iter().map(|uses| uses.to_vec()).collect()));
        self
    }

    fn flat(&mut self, point: DVec3, normal: DVec3, ring: &[EdgeUse]) -> &mut Self {
        self.face(Surface::Plane(Plane::new(point, normal).unwrap()), &[ring])
    }

    fn solid(&self) -> Solid {
        let (solid, flaws) = self.0.clone().tessellated(None, None, &Progress::new()).unwrap();
        assert_eq!(flaws, []);
        solid
    }
}

fn upright(profile: Profile) -> Surface {
    Surface::Turned(Axes::new(DVec3::ZERO, DVec3::Z), profile)
}

fn revolved(curve: Curve) -> Surface {
    Form::Revolved { axes: Axes::new(DVec3::ZERO, DVec3::Z), curve }.into()
}

fn parabola(control: [DVec3; 3]) -> Curve {
    Spline::new(Knots::joining(2, &[0.0, 1.0], 2).unwrap(), control.map(|point| point.extend(1.0)).to_vec())
        .unwrap()
        .into()
}

/// A surface with no edge at all.
fn whole(surface: Surface) -> Solid {
    Shape::default().face(surface, &[]).solid()
}

/// A surface that stands on a circle in the plane z = 0, and closes above it.
fn capped(surface: Surface, radius: f64) -> Solid {
    let mut shape = Shape::default();
    let rim = shape.circle(radius, 0.0);
    shape.face(surface, &[&[(rim, true)]]).flat(DVec3::ZERO, DVec3::NEG_Z, &[(rim, false)]).solid()
}

fn rod() -> Solid {
    let mut shape = Shape::default();
    let [low, high] = [0.0, 5.0].map(|height| shape.circle(2.0, height));
    shape.face(upright(Profile::Cylinder { radius: 2.0 }), &[&[(low, true)], &[(high, false)]]);
    shape.flat(DVec3::ZERO, DVec3::NEG_Z, &[(low, false)]).flat(DVec3::Z * 5.0, DVec3::Z, &[(high, true)]).solid()
}

/// What lies between y = 4 − x² and y = 0, three high.
fn arch() -> Solid {
    let mut shape = Shape::default();
    let control = |z| [DVec3::new(2.0, 0.0, z), DVec3::new(0.0, 8.0, z), DVec3::new(-2.0, 0.0, z)];
    let [[a, b], [c, d]] = [0.0, 3.0].map(|z| [0, 2].map(|end| shape.point(control(z)[end])));
    let [low, high] = [(0.0, [a, b]), (3.0, [c, d])].map(|(z, ends)| shape.edge(parabola(control(z)), ends));
    let [base, top, right, left] = [[b, a], [d, c], [a, c], [b, d]].map(|ends| shape.line(ends));
    let wall = Form::Extruded { curve: parabola(control(0.0)), direction: DVec3::Z };
    shape.face(wall.into(), &[&[(low, true), (left, true), (high, false), (right, false)]]);
    shape.flat(DVec3::ZERO, DVec3::NEG_Y, &[(base, true), (right, true), (top, false), (left, false)]);
    shape.flat(DVec3::ZERO, DVec3::NEG_Z, &[(low, false), (base, false)]);
    shape.flat(DVec3::Z * 3.0, DVec3::Z, &[(high, true), (top, true)]).solid()
}

/// What two rods of radius 2, along x and along y, have in common.
fn crossed_rods() -> Solid {
    let mut shape = Shape::default();
    let ends = [DVec3::NEG_Z, DVec3::Z].map(|end| shape.point(end * 2.0));
    let corners = [(2.0, -2.0), (2.0, 2.0), (-2.0, 2.0), (-2.0, -2.0)].map(|(x, y)| DVec3::new(x, y, 0.0));
    let ribs = corners
        .map(|corner| shape.edge(Curve::Conic(Conic { centre: DVec3::ZERO, arms: [corner, DVec3::Z * 2.0] }), ends));
    for ((first, second), axis) in
        ribs.into_iter().circular_tuple_windows().zip([DVec3::Y, DVec3::X, DVec3::Y, DVec3::X])
    {
        shape.face(Cylinder { origin: DVec3::ZERO, axis, radius: 2.0 }.into(), &[&[(second, true), (first, false)]]);
    }
    shape.solid()
}

fn specimens() -> Vec<Specimen> {
    let flat = |direction: DVec3| direction.truncate().length();
    let cone = Surface::Turned(
        Axes::new(DVec3::ZERO, DVec3::NEG_Z),
        Profile::Cone { radius: 3.0, half_angle: 0.75_f64.atan() },
    );
    let dome = parabola([DVec3::X * 2.0, DVec3::new(1.0, 0.0, 4.0), DVec3::Z * 4.0]);
    let ball = || whole(upright(Profile::Sphere { radius: 3.0 }));
    let meridian = Conic { centre: DVec3::ZERO, arms: [DVec3::X * 3.0, DVec3::Z * 5.0] };
    let egg = revolved(meridian.to_spline([-FRAC_PI_2, FRAC_PI_2]).unwrap().into());
    // Of a spheroid with half-axes 3, 3 and 5: volume, area, and the integral of its mean curvature.
    let (volume, area, bend) = (60.0 * PI, TAU * (9.0 + 18.75 * 0.8_f64.asin()), TAU * (5.0 + 2.25 * 0.8_f64.atanh()));
    let half_angle = 0.8_f64.asin();
    let specimen =
        |name, kind, solid, [volume, area]: [f64; 2], reach| Specimen { name, kind, solid, volume, area, reach };
    let peak = |across: f64, along: f64| {
        if across < 4.0 * along { 4.0 * along + across * across / along / 4.0 } else { 2.0 * across }
    };
    vec![
        specimen(
            "rod",
            "cylinder",
            rod(),
            [20.0 * PI, 28.0 * PI],
            Box::new(move |to| 2.0 * flat(to) + 5.0 * to.z.max(0.0)),
        ),
        specimen(
            "crossed rods",
            "cylinder",
            crossed_rods(),
            [128.0 / 3.0, 64.0],
            Box::new(|to| 2.0 * (to.x.abs() + to.y.abs()).hypot(to.z)),
        ),
        specimen(
            "cone",
            "cone",
            capped(cone, 3.0),
            [12.0 * PI, 24.0 * PI],
            Box::new(move |to| (3.0 * flat(to)).max(4.0 * to.z)),
        ),
        specimen("ball", "sphere", ball(), [36.0 * PI, 36.0 * PI], Box::new(|_| 3.0)),
        specimen(
            "half ball",
            "sphere",
            capped(upright(Profile::Sphere { radius: 3.0 }), 3.0),
            [18.0 * PI, 27.0 * PI],
            Box::new(move |to| if to.z > 0.0 { 3.0 } else { 3.0 * flat(to) }),
        ),
        specimen(
            "ring",
            "torus",
            whole(upright(Profile::Torus { major: 5.0, minor: 2.0 })),
            [40.0 * PI * PI, 40.0 * PI * PI],
            Box::new(move |to| 5.0 * flat(to) + 2.0),
        ),
        specimen(
            "lemon",
            "torus",
            whole(upright(Profile::Torus { major: -3.0, minor: 5.0 })),
            [TAU * (100.0 - 64.0 / 3.0 - 75.0 * half_angle), 20.0 * PI * (4.0 - 3.0 * half_angle)],
            Box::new(move |to| if flat(to) > 0.6 { 5.0 - 3.0 * flat(to) } else { 4.0 * to.z.abs() }),
        ),
        specimen(
            "dome",
            "revolved",
            capped(revolved(dome), 2.0),
            [8.0 * PI, 4.0 * PI + PI / 6.0 * (17_f64.powf(1.5) - 1.0)],
            Box::new(move |to| peak(flat(to), to.z)),
        ),
        specimen(
            "arch",
            "extruded",
            arch(),
            [32.0, 64.0 / 3.0 + 12.0 + 3.0 * (2.0 * 17_f64.sqrt() + 4_f64.asinh() / 2.0)],
            Box::new(move |to| peak(to.x.abs(), to.y) + 3.0 * to.z.max(0.0)),
        ),
        specimen(
            "stretched ball",
            "nurbs",
            ball().transformed(DAffine3::from_scale(DVec3::new(5.0 / 3.0, 1.0, 1.0))).unwrap(),
            [volume, area],
            Box::new(|to| (to * DVec3::new(5.0, 3.0, 3.0)).length()),
        ),
        specimen(
            "coated egg",
            "offset",
            whole(egg.offset(1.0).unwrap()),
            [volume + area + bend + 4.0 * PI / 3.0, area + 2.0 * bend + 4.0 * PI],
            Box::new(|to| (to * DVec3::new(3.0, 3.0, 5.0)).length() + 1.0),
        ),
    ]
}

/// The solid of the specimen with this name.
pub(crate) fn specimen(name: &str) -> Solid {
    specimens().into_iter().find(|specimen| specimen.name == name).expect("there is such a specimen").solid
}

/// Runs a check on each specimen, and names all that fail.
pub(crate) fn for_each_specimen(check: impl Fn(&Specimen)) {
    let fails =
        |specimen: &Specimen| std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(specimen))).is_err();
    let failed = specimens().iter().filter(|specimen| fails(specimen)).map(|specimen| specimen.name).collect_vec();
    assert!(failed.is_empty(), "these specimens fail: {failed:?}");
}

/// A prism on the triangle (0, 0), (4, 0), (0, 4), whose long side is two quarter circles that meet smoothly at (2, 2).
pub(crate) fn ogee() -> Solid {
    let mut shape = Shape::default();
    let corners = [(0.0, 0.0), (4.0, 0.0), (2.0, 2.0), (0.0, 4.0)];
    let [low, high] = [0.0, 3.0].map(|z| corners.map(|(x, y)| shape.point(DVec3::new(x, y, z))));
    let arcs = [(DVec3::new(4.0, 2.0, 0.0), DVec3::NEG_Z), (DVec3::Y * 2.0, DVec3::Z)];
    let [bottom, top] = [(low, 0.0), (high, 3.0)].map(|(ring, z)| {
        let mut arc = |at: usize| {
            shape.edge(Curve::Conic(Conic::circle(arcs[at].0.with_z(z), arcs[at].1, 2.0)), [ring[at + 1], ring[at + 2]])
        };
        let [first, second] = [arc(0), arc(1)];
        [shape.line([ring[0], ring[1]]), first, second, shape.line([ring[3], ring[0]])]
    });
    let posts = [0, 1, 2, 3].map(|at| shape.line([low[at], high[at]]));
    let wall = |at: usize| [(bottom[at], true), (posts[(at + 1) % 4], true), (top[at], false), (posts[at], false)];
    shape.flat(DVec3::ZERO, DVec3::NEG_Y, &wall(0)).flat(DVec3::ZERO, DVec3::NEG_X, &wall(3));
    for (at, (origin, sense)) in arcs.into_iter().enumerate() {
        shape.face(Cylinder { origin, axis: DVec3::Z, radius: 2.0 }.into(), &[&wall(at + 1)]);
        shape.0.faces[2 + at].is_reversed = sense.z < 0.0;
    }
    shape.flat(DVec3::ZERO, DVec3::NEG_Z, &[3, 2, 1, 0].map(|at| (bottom[at], false)));
    shape.flat(DVec3::Z * 3.0, DVec3::Z, &top.map(|edge| (edge, true))).solid()
}

/// A tube of radius 2 and height 5, whose bore has this radius and is so far off its axis.
pub(crate) fn tube(bore: f64, offset: DVec3) -> Solid {
    let mut shape = Shape::default();
    let [low, high] = [0.0, 5.0].map(|height| shape.circle(2.0, height));
    let [inner_low, inner_high] = [0.0, 5.0].map(|z| {
        let start = shape.point(offset.with_z(z) + offset.normalize_or(DVec3::X) * bore);
        shape.edge(Curve::Conic(Conic::circle(offset.with_z(z), DVec3::Z, bore)), [start; 2])
    });
    shape.face(upright(Profile::Cylinder { radius: 2.0 }), &[&[(low, true)], &[(high, false)]]);
    shape.face(
        Cylinder { origin: offset, axis: DVec3::Z, radius: bore }.into(),
        &[&[(inner_low, false)], &[(inner_high, true)]],
    );
    shape.0.faces[1].is_reversed = true;
    let plane = |point, normal| Surface::Plane(Plane::new(point, normal).unwrap());
    shape.face(plane(DVec3::ZERO, DVec3::NEG_Z), &[&[(low, false)], &[(inner_low, true)]]);
    shape.face(plane(DVec3::Z * 5.0, DVec3::Z), &[&[(high, true)], &[(inner_high, false)]]).solid()
}
