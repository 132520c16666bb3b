//! Writing one part as AP214, in millimetres.

use itertools::Itertools;

use super::entities::{Entities, Id, flag, list, real};
use super::shells::Shell;
use super::strings::{THREAD, encoded};
use super::touching::part_holes;
use crate::formats::error::Result;
use crate::geometry::{DVec2, DVec3, Progress, Surface, UntilCancelled};
use crate::solid::{Boundary, BoundaryFace, EdgeUse, Solid, SolidKind};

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
/// What the header says of the program.
pub(super) const SIGNATURE: &str = "'threeview','threeview'";
const OPENING_ENTITIES: usize = 12;

struct Writer<'a> {
    solid: &'a Solid,
    boundary: &'a Boundary,
    out: Entities,
    vertices: Vec<Option<Id>>,
    edges: Vec<Option<Id>>,
    progress: &'a Progress,
}

pub(in crate::formats) fn write(solid: &Solid, warnings: &mut Vec<String>, progress: &Progress) -> Result<Vec<u8>> {
    let mut traced = solid.traced_with_care(progress)?;
    part_holes(&mut traced.boundary, solid.tolerance().distance());
    if traced.faceted > 0 {
        warnings.push(format!(
            "curved faces of the mesh whose edges are unclear are written as facets ({} here)",
            traced.faceted
        ));
    }
    let boundary = &traced.boundary;
    let out = Entities { text: OPENING.to_owned(), count: OPENING_ENTITIES, reach: solid.tolerance().distance() };
    let (vertices, edges) = (vec![None; boundary.points.len()], vec![None; boundary.edges.len()]);
    let mut writer = Writer { solid, boundary, out, vertices, edges, progress };
    writer.part(&Shell::all_of(solid, &traced, progress));
    Ok((writer.out.text + "ENDSEC;\nEND-ISO-10303-21;\n").into_bytes())
}

impl Writer<'_> {
    fn part(&mut self, shells: &[Shell]) {
        let mut items = vec![self.out.placement(DVec3::ZERO, DVec3::Z, DVec3::X)];
        let kind = if self.solid.kind() == SolidKind::Closed {
            items.extend(self.solids(shells));
            "ADVANCED_BREP"
        } else {
            let open = shells.iter().map(|shell| self.shell("OPEN", shell, false)).collect_vec();
            items.push(self.out.add(format_args!("SHELL_BASED_SURFACE_MODEL('',{})", list(&open))));
            "MANIFOLD_SURFACE"
        };
        let tolerance = real(self.solid.tolerance().distance());
        let uncertainty = self.out.add(format_args!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({tolerance}),#10,'distance_accuracy_value','')"
        ));
        let context = self.out.add(format_args!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))\n\
             GLOBAL_UNIT_ASSIGNED_CONTEXT((#10,#11,#12))REPRESENTATION_CONTEXT('',''))"
        ));
        let shape = self.out.add(format_args!("{kind}_SHAPE_REPRESENTATION('part',{},{context})", list(&items)));
        self.out.add(format_args!("SHAPE_DEFINITION_REPRESENTATION(#9,{shape})"));
    }

    /// One solid for each piece, with the cavities that no smaller piece holds.
    fn solids(&mut self, shells: &[Shell]) -> Vec<Id> {
        let by_size = shells.iter().sorted_by(|a, b| a.volume.total_cmp(&b.volume));
        let (mut cavities, pieces): (Vec<&Shell>, Vec<&Shell>) = by_size.partition(|shell| shell.volume < 0.0);
        let (mut solids, body_of) = (Vec::new(), self.solid.body_finder());
        for (number, piece) in pieces.iter().enumerate().until_cancelled(self.progress) {
            let body = self.solid.bodies().get(body_of(piece.facet));
            let name = encoded(body.map_or("", |body| if body.name.is_empty() { "Body" } else { &body.name }));
            let outer = self.shell("CLOSED", piece, false);
            let is_held = |cavity: &mut &Shell| {
                number + 1 == pieces.len() || body_of(cavity.facet) == body_of(piece.facet) && piece.encloses(cavity)
            };
            let voids = cavities.extract_if(.., is_held).map(|cavity| {
                let shell = self.shell("CLOSED", cavity, true);
                self.out.add(format_args!("ORIENTED_CLOSED_SHELL('',*,{shell},.F.)"))
            });
            solids.push(match &voids.collect_vec()[..] {
                [] => self.out.add(format_args!("MANIFOLD_SOLID_BREP({name},{outer})")),
                voids => self.out.add(format_args!("BREP_WITH_VOIDS({name},{outer},{})", list(voids))),
            });
        }
        solids
    }

    /// A cavity's shell is written inside out, and then turned as a whole.
    fn shell(&mut self, kind: &str, shell: &Shell, is_flipped: bool) -> Id {
        let faces = shell.faces.iter().until_cancelled(self.progress);
        let faces = faces.map(|&face| self.face(&self.boundary.faces[face], is_flipped)).collect_vec();
        self.out.add(format_args!("{kind}_SHELL('',{})", list(&faces)))
    }

    fn face(&mut self, face: &BoundaryFace, is_flipped: bool) -> Id {
        let surface = face.surface.as_ref().expect("a traced face has a surface");
        let mut rings = Vec::new();
        for uses in &face.loops {
            let edges = uses.iter().map(|&edge| self.oriented_edge(edge)).collect_vec();
            rings.push(self.out.add(format_args!("EDGE_LOOP('',{})", list(&edges))));
        }
        let near = match face.edges().next() {
            Some(edge) => self.boundary.points[self.boundary.edges[edge].ends[0]],
            None => surface.poles().next().map_or(surface.point(DVec2::ZERO), |pole| pole.point),
        };
        // A whole sphere or torus has no edge, and a face must have a bound.
        // Other programs do not find the pole of a revolved curve by themselves.
        let pole = || {
            let is_cap = matches!(surface, Surface::Free(_)) && face.edges().count() == 1 && surface.axes().is_some();
            surface.poles().exactly_one().ok().filter(|_| is_cap).map(|pole| pole.point)
        };
        if let Some(place) = rings.is_empty().then_some(near).or_else(pole) {
            let vertex = self.vertex_at(place);
            rings.push(self.out.add(format_args!("VERTEX_LOOP('',{vertex})")));
        }
        let bound = |(position, ring)| {
            let kind =
                if position == 0 && matches!(surface, Surface::Plane(_)) { "FACE_OUTER_BOUND" } else { "FACE_BOUND" };
            self.out.add(format_args!("{kind}('',{ring},{})", flag(!is_flipped)))
        };
        let bounds = list(rings.into_iter().enumerate().map(bound));
        let surface = self.out.surface(surface, near);
        let name = encoded(&face.thread.as_ref().map(|thread| format!("{THREAD}{thread}")).unwrap_or_default());
        self.out.add(format_args!("ADVANCED_FACE({name},{bounds},{surface},{})", flag(face.is_reversed == is_flipped)))
    }

    fn oriented_edge(&mut self, (number, is_forward): EdgeUse) -> Id {
        let id = self.edges[number].unwrap_or_else(|| {
            let edge = &self.boundary.edges[number];
            let ([from, to], curve) = (edge.ends.map(|end| self.vertex(end)), self.out.curve(&edge.curve));
            self.out.add(format_args!("EDGE_CURVE('',{from},{to},{curve},{})", flag(edge.span[0] <= edge.span[1])))
        });
        self.edges[number] = Some(id);
        self.out.add(format_args!("ORIENTED_EDGE('',*,*,{id},{})", flag(is_forward)))
    }

    fn vertex(&mut self, number: usize) -> Id {
        let id = self.vertices[number].unwrap_or_else(|| self.vertex_at(self.boundary.points[number]));
        *self.vertices[number].insert(id)
    }

    fn vertex_at(&mut self, place: DVec3) -> Id {
        let point = self.out.point(place);
        self.out.add(format_args!("VERTEX_POINT('',{point})"))
    }
}
