//! Writing one part as AP214, in millimetres.

use std::fmt::{self, Display, Write};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::topology::{Patch, Shell, Side, Topology};
use crate::formats::error::Result;
use crate::geometry::{Cylinder, DVec3, Progress, UntilCancelled};
use crate::solid::{FaceId, Solid, SolidKind, axis_frame};

/// The file has no time in it, so that one solid always gives the same bytes.
const OPENING: &str = "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('A boundary model'),'2;1');
FILE_NAME('part','',(''),(''),'threeview','threeview','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));
ENDSEC;
DATA;
#1=APPLICATION_CONTEXT('core data for automotive mechanical design processes');
#2=APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#1);
#3=PRODUCT_CONTEXT('',#1,'mechanical');
#4=PRODUCT('part','part','',(#3));
#5=PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#4));
#6=PRODUCT_DEFINITION_FORMATION('','',#4);
#7=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#8=PRODUCT_DEFINITION('design','',#6,#7);
#9=PRODUCT_DEFINITION_SHAPE('','',#8);
#10=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#11=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#12=(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT());
";
const OPENING_ENTITIES: usize = 12;

#[derive(Clone, Copy)]
struct Id(usize);

impl Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{}", self.0)
    }
}

/// A list, broken into lines that old readers can hold.
fn list(ids: &[Id]) -> String {
    format!("({})", ids.chunks(12).map(|line| line.iter().join(",")).join(",\n"))
}

/// A number with the decimal point that STEP demands.
fn real(value: f64) -> String {
    let text = format!("{:?}", value + 0.0);
    text.replace('e', if text.contains('.') { "E" } else { ".E" })
}

fn flag(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

struct Writer<'a> {
    solid: &'a Solid,
    topology: &'a Topology<'a>,
    /// For each face, the cylinder that it is written as a part of, and the direction where that begins.
    cylinders: Vec<Option<(Cylinder, DVec3)>>,
    text: String,
    count: usize,
    vertices: FxHashMap<u32, Id>,
    /// The edges that wait for their second use, by the side with which that will begin.
    edges: FxHashMap<usize, Id>,
    progress: &'a Progress,
}

pub(in crate::formats) fn write(solid: &Solid, warnings: &mut Vec<String>, progress: &Progress) -> Result<Vec<u8>> {
    let untwisted = solid.untwisted(progress)?;
    let solid = untwisted.as_ref().unwrap_or(solid);
    let topology = Topology::of(solid, progress)?;
    if topology.faceted > 0 {
        warnings
            .push(format!("cylinders that meet other curved faces are written as facets ({} here)", topology.faceted));
    }
    let mut cylinders = vec![None; solid.faces().len()];
    for patch in &topology.patches {
        patch.facets.iter().for_each(|facet| cylinders[facet.index()] = patch.cylinder);
    }
    let (vertices, edges) = Default::default();
    let mut writer = Writer {
        solid,
        topology: &topology,
        cylinders,
        text: OPENING.to_owned(),
        count: OPENING_ENTITIES,
        vertices,
        edges,
        progress,
    };
    writer.part();
    Ok((writer.text + "ENDSEC;\nEND-ISO-10303-21;\n").into_bytes())
}

impl Writer<'_> {
    fn add(&mut self, entity: fmt::Arguments<'_>) -> Id {
        self.count += 1;
        writeln!(self.text, "#{}={entity};", self.count).expect("a string takes any write");
        Id(self.count)
    }

    fn part(&mut self) {
        let shells = self.topology.shells(self.progress);
        let mut items = vec![self.placement(DVec3::ZERO, DVec3::Z, DVec3::X)];
        let kind = if self.solid.kind() == SolidKind::Closed {
            items.extend(self.solids(&shells));
            "ADVANCED_BREP"
        } else {
            let open = shells.iter().map(|shell| self.shell("OPEN", shell, false)).collect_vec();
            items.push(self.add(format_args!("SHELL_BASED_SURFACE_MODEL('',{})", list(&open))));
            "MANIFOLD_SURFACE"
        };
        let tolerance = real(self.solid.tolerance().distance());
        let uncertainty = self.add(format_args!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({tolerance}),#10,'distance_accuracy_value','')"
        ));
        let context = self.add(format_args!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))\n\
             GLOBAL_UNIT_ASSIGNED_CONTEXT((#10,#11,#12))REPRESENTATION_CONTEXT('',''))"
        ));
        let shape = self.add(format_args!("{kind}_SHAPE_REPRESENTATION('part',{},{context})", list(&items)));
        self.add(format_args!("SHAPE_DEFINITION_REPRESENTATION(#9,{shape})"));
    }

    /// One solid for each piece, with the cavities that no smaller piece holds.
    fn solids(&mut self, shells: &[Shell]) -> Vec<Id> {
        let by_size = shells.iter().sorted_by(|a, b| a.volume.total_cmp(&b.volume));
        let (mut cavities, pieces): (Vec<&Shell>, Vec<&Shell>) = by_size.partition(|shell| shell.volume < 0.0);
        let mut solids = Vec::new();
        for (number, piece) in pieces.iter().enumerate().until_cancelled(self.progress) {
            let outer = self.shell("CLOSED", piece, false);
            let is_held = |cavity: &mut &Shell| number + 1 == pieces.len() || piece.encloses(cavity);
            let voids = cavities.extract_if(.., is_held).map(|cavity| {
                let shell = self.shell("CLOSED", cavity, true);
                self.add(format_args!("ORIENTED_CLOSED_SHELL('',*,{shell},.F.)"))
            });
            solids.push(match &voids.collect_vec()[..] {
                [] => self.add(format_args!("MANIFOLD_SOLID_BREP('',{outer})")),
                voids => self.add(format_args!("BREP_WITH_VOIDS('',{outer},{})", list(voids))),
            });
        }
        solids
    }

    /// A cavity's shell is written inside out, and then turned as a whole.
    fn shell(&mut self, kind: &str, shell: &Shell, is_flipped: bool) -> Id {
        let patches = shell.patches.iter().until_cancelled(self.progress);
        let faces = patches.map(|&patch| self.face(&self.topology.patches[patch], is_flipped)).collect_vec();
        self.add(format_args!("{kind}_SHELL('',{})", list(&faces)))
    }

    fn face(&mut self, patch: &Patch, is_flipped: bool) -> Id {
        let mut bounds = Vec::new();
        for ring in &patch.loops {
            let edges = ring.iter().map(|run| self.oriented_edge(run)).collect_vec();
            let ring = self.add(format_args!("EDGE_LOOP('',{})", list(&edges)));
            let is_outer = bounds.is_empty() && (patch.cylinder.is_none() || patch.loops.len() == 1);
            let kind = if is_outer { "FACE_OUTER_BOUND" } else { "FACE_BOUND" };
            bounds.push(self.add(format_args!("{kind}('',{ring},{})", flag(!is_flipped))));
        }
        let (corner, normal) = self.corner_and_normal(patch.facets[0]);
        let (surface, is_outward) = match patch.cylinder {
            Some((Cylinder { origin, axis, radius }, start)) => {
                let placement = self.placement(origin, axis, start);
                let surface = self.add(format_args!("CYLINDRICAL_SURFACE('',{placement},{})", real(radius)));
                (surface, (corner - origin).reject_from_normalized(axis).dot(normal) > 0.0)
            }
            None => {
                let placement = self.placement(corner, normal, axis_frame(normal)[0]);
                (self.add(format_args!("PLANE('',{placement})")), true)
            }
        };
        self.add(format_args!("ADVANCED_FACE('',{},{surface},{})", list(&bounds), flag(is_outward != is_flipped)))
    }

    /// The point of a face's plane that is nearest to its first corner, and the plane's normal.
    fn corner_and_normal(&self, face: FaceId) -> (DVec3, DVec3) {
        let plane = self.solid.face_plane(face);
        let corner =
            self.solid.face_loops(face).flatten().next().map_or(DVec3::ZERO, |&corner| self.solid.point(corner));
        (corner - plane.normal() * plane.height_of(corner), plane.normal())
    }

    fn oriented_edge(&mut self, run: &[usize]) -> Id {
        let (first, last) = (run[0], run[run.len() - 1]);
        if let Some(edge) = self.edges.remove(&first) {
            return self.add(format_args!("ORIENTED_EDGE('',*,*,{edge},.F.)"));
        }
        let Topology { sides, vertex_of, .. } = self.topology;
        let from = self.vertex(vertex_of[first], sides[first].from);
        let to = self.vertex(self.topology.end_of(last), sides[last].to);
        let curve = self.arc(first).unwrap_or_else(|| self.line(sides[first].from, sides[last].to));
        let edge = self.add(format_args!("EDGE_CURVE('',{from},{to},{curve},.T.)"));
        self.edges.extend(sides[last].twin.map(|twin| (twin, edge)));
        self.add(format_args!("ORIENTED_EDGE('',*,*,{edge},.T.)"))
    }

    fn line(&mut self, from: DVec3, to: DVec3) -> Id {
        let point = self.triple("CARTESIAN_POINT", from);
        let direction = self.triple("DIRECTION", (to - from).normalize());
        let vector = self.add(format_args!("VECTOR('',{direction},1.)"));
        self.add(format_args!("LINE('',{point},{vector})"))
    }

    /// The circle or the ellipse that a side is a chord of, if it is one, running the way that the side does.
    fn arc(&mut self, side: usize) -> Option<Id> {
        let (Side { face, from, to, .. }, beyond) = (self.topology.sides[side], self.topology.beyond(side)?);
        let (round, lid) = if self.cylinders[face.index()].is_some() { (face, beyond) } else { (beyond, face) };
        let (Cylinder { origin, axis, radius }, start) =
            self.cylinders[round.index()].filter(|&(cylinder, _)| self.topology.is_chord(side, cylinder))?;
        let lid = self.solid.face_plane(lid);
        let rise = lid.normal().dot(axis);
        let centre = origin - axis * (lid.height_of(origin) / rise);
        let turning = (from - centre).cross(to - from).dot(axis).signum();
        Some(if lid.normal().cross(axis).length() * radius <= self.solid.tolerance().distance() {
            let placement = self.placement(centre, axis * turning, start);
            self.add(format_args!("CIRCLE('',{placement},{})", real(radius)))
        } else {
            let major = axis.reject_from_normalized(lid.normal()).normalize();
            let placement = self.placement(centre, lid.normal() * turning * rise.signum(), major);
            self.add(format_args!("ELLIPSE('',{placement},{},{})", real(radius / rise.abs()), real(radius)))
        })
    }

    fn vertex(&mut self, vertex: u32, place: DVec3) -> Id {
        if !self.vertices.contains_key(&vertex) {
            let point = self.triple("CARTESIAN_POINT", place);
            let id = self.add(format_args!("VERTEX_POINT('',{point})"));
            self.vertices.insert(vertex, id);
        }
        self.vertices[&vertex]
    }

    fn placement(&mut self, origin: DVec3, axis: DVec3, start: DVec3) -> Id {
        let origin = self.triple("CARTESIAN_POINT", origin);
        let [axis, start] = [axis, start].map(|direction| self.triple("DIRECTION", direction));
        self.add(format_args!("AXIS2_PLACEMENT_3D('',{origin},{axis},{start})"))
    }

    fn triple(&mut self, kind: &str, values: DVec3) -> Id {
        let [x, y, z] = values.to_array().map(real);
        self.add(format_args!("{kind}('',({x},{y},{z}))"))
    }
}
