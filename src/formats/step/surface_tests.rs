//! The ways in which other programs state curved faces and edges.

use std::f64::consts::PI;
use std::io::Write;

use crate::formats::Format;
use crate::formats::tests::{assert_same_solid, load, saved_text, solid_in};
use crate::geometry::{DVec3, Plane, Progress};
use crate::solid::{EdgeKind, Solid, SolidKind};
use crate::testing::{assert_close, assert_sound, count_edges, specimen};

/// The file of a solid, with the first entity of a kind put in the place of `#9000` and others in its own.
fn restated(solid: &Solid, kind: &str, entities: &str) -> String {
    let text = saved_text(solid.clone(), Format::Step);
    assert!(text.contains(kind));
    text.replacen(&format!("={kind}("), &format!("={entities}\n#9000={kind}("), 1)
}

const UPRIGHT: &str = "#9100=CARTESIAN_POINT('',(0.,0.,0.));#9101=DIRECTION('',(0.,0.,1.));\
    #9102=AXIS2_PLACEMENT_3D('',#9100,#9101,$);#9103=VECTOR('',#9101,1.);";

#[test]
fn a_circle_may_be_trimmed_composite_offset_or_drawn_on_a_surface() {
    let trimmed = |from: f64, to: f64| {
        format!("TRIMMED_CURVE('',#9000,(PARAMETER_VALUE({from:?})),(PARAMETER_VALUE({to:?})),.T.,.PARAMETER.);")
    };
    let ways = [
        trimmed(0.0, 2.0 * PI),
        "SURFACE_CURVE('',#9000,(),.CURVE_3D.);".to_owned(),
        format!(
            "COMPOSITE_CURVE('',(#9001,#9002),.F.);#9001=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#9003);\
             #9002=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#9004);#9003={}#9004={}",
            trimmed(0.0, PI),
            trimmed(PI, 2.0 * PI)
        ),
        "OFFSET_CURVE_3D('',#9001,1.,.F.,#9101);#9001=CIRCLE('',#9102,3.);".to_owned(),
        "PCURVE('',#9001,#9002);#9001=PLANE('',#9102);#9002=DEFINITIONAL_REPRESENTATION('',(#9003),#9100);\
         #9003=CIRCLE('',#9004,2.);#9004=AXIS2_PLACEMENT_2D('',#9005,$);#9005=CARTESIAN_POINT('',(0.,0.));"
            .to_owned(),
    ];
    let dome = specimen("dome");
    for way in ways {
        let solid = solid_in(restated(&dome, "CIRCLE", &(way + UPRIGHT)));
        assert_sound(&solid);
        assert_same_solid(&solid, &dome, 1e-6);
    }
}

#[test]
fn a_cone_that_is_cut_along_its_axis_or_its_side_may_end_in_a_hyperbola_or_a_parabola() {
    let cone = specimen("cone");
    let placed = |origin, axis, start| {
        format!(
            "#9001=AXIS2_PLACEMENT_3D('',#9002,#9003,#9004);#9002=CARTESIAN_POINT('',{origin});\
             #9003=DIRECTION('',{axis});#9004=DIRECTION('',{start});"
        )
    };
    let hyperbola = format!("HYPERBOLA('',#9001,2.,1.5);{}", placed("(1.5,0.,4.)", "(1.,0.,0.)", "(0.,0.,-1.)"));
    let parabola = format!("PARABOLA('',#9001,0.9);{}", placed("(1.5,0.,2.)", "(0.8,0.,-0.6)", "(-0.6,0.,-0.8)"));
    for (point, normal, conic) in
        [(DVec3::X * 1.5, DVec3::X, hyperbola), (DVec3::ZERO, DVec3::new(0.8, 0.0, -0.6), parabola)]
    {
        let half = cone.slice(Plane::new(point, normal).unwrap(), &Progress::new()).unwrap().below.unwrap();
        // The stated curve may run against the edge.
        assert_same_solid(&solid_in(restated(&half, "B_SPLINE_CURVE_WITH_KNOTS", &conic)), &half, 1e-6);
    }
}

#[test]
fn a_swept_or_offset_surface_that_is_really_a_cylinder_is_known_as_one() {
    let ways = [
        "SURFACE_OF_LINEAR_EXTRUSION('',#9001,#9103);#9001=CIRCLE('',#9102,2.);",
        "SURFACE_OF_REVOLUTION('',#9001,#9002);#9001=LINE('',#9003,#9103);#9002=AXIS1_PLACEMENT('',#9100,#9101);\
         #9003=CARTESIAN_POINT('',(0.,2.,0.));",
        "OFFSET_SURFACE('',#9001,0.5,.F.);#9001=CYLINDRICAL_SURFACE('',#9102,1.5);",
    ];
    let rod = specimen("rod");
    for way in ways {
        let solid = solid_in(restated(&rod, "CYLINDRICAL_SURFACE", &format!("{way}{UPRIGHT}")));
        assert_eq!(solid.surface_counts(), rod.surface_counts());
        assert_same_solid(&solid, &rod, 1e-9);
    }
}

#[test]
fn the_angle_of_a_cone_is_in_the_unit_of_the_file() {
    let (cone, radians) = (specimen("cone"), 0.75_f64.atan());
    let text =
        saved_text(cone.clone(), Format::Step).replace(&format!("{radians:?}"), &format!("{:?}", radians * 200.0 / PI));
    let grads = "#11=(CONVERSION_BASED_UNIT('GRAD',#9001)NAMED_UNIT(*)PLANE_ANGLE_UNIT());\
        #9001=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.015707963267948967),#9002);#9002=(";
    assert_same_solid(&solid_in(text.replace("#11=(", grads)), &cone, 1e-9);
}

#[test]
fn a_face_whose_loops_run_the_wrong_way_is_still_read() {
    let rod = specimen("rod");
    let text = saved_text(rod.clone(), Format::Step);
    let bounds = text.lines().filter(|line| line.contains("=FACE_BOUND")).collect::<Vec<_>>();
    for count in [1, 2] {
        let turned =
            bounds[..count].iter().fold(text.clone(), |text, line| text.replace(line, &line.replace(".T.", ".F.")));
        assert_same_solid(&solid_in(turned), &rod, 1e-9);
    }
}

#[test]
fn a_face_that_cannot_be_read_is_named_and_the_rest_opens() {
    let text = restated(&specimen("rod"), "CYLINDRICAL_SURFACE", "HOLOGRAPHIC_SURFACE('');");
    let warning = &load(&text).unwrap().warnings[0];
    assert!(warning.contains("face at (2, 0, ") && warning.contains("not read (HOLOGRAPHIC_SURFACE)"), "{warning}");
    let rest = solid_in(text);
    assert_eq!((rest.kind(), rest.faces().len()), (SolidKind::Surface, 2));
    assert_close(rest.area(), 8.0 * PI, 1e-12);
}

#[test]
fn a_curve_that_is_made_from_itself_costs_only_its_faces() {
    let text = restated(
        &specimen("rod"),
        "CIRCLE",
        "SURFACE_CURVE('',#9001,(),.CURVE_3D.);#9001=SURFACE_CURVE('',#9001,(),.CURVE_3D.);",
    );
    assert!(load(text).unwrap().warnings[0].contains("made from itself"));
}

#[test]
fn an_open_surface_beside_a_solid_is_left_out_with_a_warning() {
    let rod = specimen("rod");
    let text = saved_text(rod.clone(), Format::Step);
    let face = text.lines().find(|line| line.contains("ADVANCED_FACE")).unwrap().split('=').next().unwrap();
    let helper = format!("#9000=SHELL_BASED_SURFACE_MODEL('',(#9001));#9001=OPEN_SHELL('',({face}));\nENDSEC;\nEND");
    let text =
        text.replace("REPRESENTATION('part',(", "REPRESENTATION('part',(#9000,").replace("ENDSEC;\nEND", &helper);
    assert!(load(&text).unwrap().warnings[0].contains("open surface beside the solid"));
    assert_same_solid(&solid_in(text), &rod, 1e-12);
}

#[test]
fn a_prism_of_many_sides_stays_one() {
    let prism = solid_in(saved_text(Solid::prism(16, 5.0, 3.0).unwrap(), Format::Step));
    assert_eq!((prism.counts()[2], count_edges(&prism, EdgeKind::Smooth)), (18, 0));
}

#[test]
fn a_gzipped_file_is_read_and_a_broken_one_refused() {
    let (rod, mut packer) = (specimen("rod"), flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast()));
    packer.write_all(saved_text(rod.clone(), Format::Step).as_bytes()).unwrap();
    let packed = packer.finish().unwrap();
    assert_same_solid(&solid_in(&packed), &rod, 1e-12);
    assert!(load(&packed[..packed.len() / 2]).unwrap_err().cause.contains("gzipped"));
}

#[test]
fn a_tessellated_solid_is_read_from_triangles_strips_and_fans() {
    let text = "ISO-10303-21;DATA;#1=GEOMETRIC_REPRESENTATION_CONTEXT(3);
        #2=COORDINATES_LIST('',5,((0.,0.,0.),(3.,0.,0.),(3.,3.,0.),(0.,3.,0.),(0.,0.,4.)));
        #3=TRIANGULATED_FACE('',#2,3,(),$,(5,1,2),((2,3,1)));
        #4=COMPLEX_TRIANGULATED_FACE('',#2,5,(),$,(),((1,4,2,3)),((5,2,3,4,1)));
        #5=TESSELLATED_SOLID('',(#3,#4),$);#6=TESSELLATED_SHAPE_REPRESENTATION('',(#5),#1);ENDSEC;END-ISO-10303-21;";
    assert_close(solid_in(text).volume().unwrap(), 12.0, 1e-12);
    assert!(load(text.replace("(5,1,2)", "(6,1,2)")).unwrap_err().cause.contains("a point that it uses"));
}
