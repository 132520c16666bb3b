use super::*;
use crate::reconstruct::{Options, Reading};
use crate::testing::assert_close;

fn moved(strokes: &[Stroke], map: impl Fn(DVec2) -> DVec2) -> Vec<Stroke> {
    strokes.iter().map(|&(ends, kind)| (ends.map(&map), kind)).collect()
}

#[test]
fn inches_are_converted_once_even_inside_a_block() {
    let lines = entities(&moved(&third_angle(), |point| point / 25.4), "6 HIDDEN");
    let (header, block) = (("HEADER", "9 $INSUNITS 70 1"), format!("0 BLOCK 2 B {lines} 0 ENDBLK"));
    assert_shows_part(&read(file(&[header, ("ENTITIES", &lines)])));
    let tables = ("TABLES", "0 BLOCK_RECORD 2 B 70 1");
    let loaded = read(file(&[header, tables, ("BLOCKS", &block), ("ENTITIES", "0 INSERT 2 B")]));
    assert_shows_part(&loaded);
    assert!(loaded.warnings[0].contains("inches"));
}

#[test]
fn a_block_may_be_mirrored_turned_and_scaled_about_its_base() {
    let inside = moved(&third_angle(), |point| DVec2::new(-point.y, -point.x) / 2.0 + DVec2::new(3.0, 4.0));
    let block = format!("0 BLOCK 2 Part 10 3 20 4 {} 0 ENDBLK", entities(&inside, "6 HIDDEN"));
    assert_shows_part(&read(file(&[("BLOCKS", &block), ("ENTITIES", "0 INSERT 2 PART 10 7 20 9 41 -2 42 2 50 90")])));
}

#[test]
fn an_arc_in_a_mirrored_block_keeps_its_side() {
    let block = ("BLOCKS", "0 BLOCK 2 B 0 ARC 10 10 20 0 40 5 50 -90 51 90 0 ENDBLK");
    for insert in ["0 INSERT 2 B 41 -1", "0 INSERT 2 B 210 0 220 0 230 -1"] {
        assert_arc(&shapes(file(&[block, ("ENTITIES", insert)]))[0], [(-10.0, 5.0), (-15.0, 0.0), (-10.0, -5.0)]);
    }
}

#[test]
fn a_block_may_be_inserted_in_rows_and_columns() {
    let shapes = shapes(file(&[
        ("BLOCKS", "0 BLOCK 2 B 0 CIRCLE 40 1 0 ENDBLK"),
        ("ENTITIES", "0 INSERT 2 B 70 3 71 2 44 10 45 5"),
    ]));
    assert_eq!((shapes.len(), &shapes[5]), (6, &Shape::circle(DVec2::new(20.0, 5.0), 1.0)));
}

#[test]
fn negative_extrusion_mirrors_a_polyline_and_its_bulge_but_not_a_line() {
    let light = "0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 10 20 0 210 0 220 0 230 -1";
    let heavy = "0 POLYLINE 70 1 210 0 220 0 230 -1 0 VERTEX 10 0 20 0 42 1 0 VERTEX 10 10 20 0 0 SEQEND";
    for polyline in [light, heavy] {
        let shapes = shapes(plain(&[], &format!("{polyline} 0 LINE 11 4 230 -1")));
        assert_arc(&shapes[0], [(-10.0, 0.0), (-5.0, -5.0), (0.0, 0.0)]);
        assert_eq!(
            shapes[1..],
            [Shape::Line([DVec2::X * -10.0, DVec2::ZERO]), Shape::Line([DVec2::ZERO, DVec2::X * 4.0])]
        );
    }
}

#[test]
fn a_line_is_hidden_however_its_program_said_so() {
    let tables = "0 LTYPE 2 Strichlinie 49 3 49 -1 0 LAYER 2 L7 6 STRICHLINIE 0 LAYER 2 Hidden 6 Continuous \
                  0 LAYER 2 HID 6 PHANTOM";
    for hidden in
        ["6 dashed2", "6 ACAD_ISO02W100", "6 Strichlinie", "8 l7", "8 Hidden", "8 Hidden 6 Continuous", "8 HID"]
    {
        assert_shows_part(&read(file(&[("TABLES", tables), ("ENTITIES", &entities(&third_angle(), hidden))])));
    }
}

#[test]
fn a_block_hands_its_layer_and_line_type_to_what_is_in_it() {
    let (hidden, visible): (Vec<_>, Vec<_>) =
        third_angle().into_iter().partition(|stroke| stroke.1 == LineKind::Hidden);
    for (inside, insert) in [("8 0", "8 Hidden"), ("8 Edges 6 ByBlock", "6 HIDDEN")] {
        let block = format!("0 BLOCK 2 B {} 0 ENDBLK", entities(&hidden, inside));
        let all = format!("{} 0 INSERT 2 B {insert}", entities(&visible, ""));
        assert_shows_part(&read(file(&[("BLOCKS", &block), ("ENTITIES", &all)])));
    }
}

#[test]
fn what_is_not_geometry_is_skipped_and_reported() {
    let more = "0 LINE 6 CENTER 10 115 20 95 11 115 21 145 0 LINE 8 Off 10 100 20 100 11 130 21 140 \
                0 TEXT 10 105 20 105 40 3 1 Note 0 HATCH 0 LINE 67 1 11 500";
    let all = entities(&third_angle(), "6 HIDDEN") + more;
    let loaded = read(file(&[("TABLES", "0 LAYER 2 Off 62 -7"), ("ENTITIES", &all)]));
    assert_shows_part(&loaded);
    assert_eq!(loaded.warnings, ["skipped 1 centre line, 1 text, 1 line switched off, 1 HATCH, 1 in paper space"]);
}

#[test]
fn splines_and_ellipses_are_curves_in_a_view_and_skipped_outside() {
    let spline = "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 101 20 101 10 105 20 109 10 109 20 101";
    assert_eq!(views_with_curves(plain(&third_angle(), spline)), [ViewName::Front]);
    assert_eq!(views_with_curves(plain(&third_angle(), "0 ELLIPSE 10 110 20 170 11 4 40 0.5")), [ViewName::Top]);
    assert!(matches!(shapes(plain(&[], &spline.replace("20 109", "20 101")))[..], [Shape::Line(_)]));
    assert_shows_part(&read(plain(&third_angle(), "0 ELLIPSE 10 170 20 190 11 4 40 0.5")));
    assert!(shapes(plain(&[], "0 ELLIPSE 11 4 40 1"))[0].is_circle());
}

#[test]
fn an_ellipse_is_solved_as_the_rim_of_a_cut_cylinder() {
    // A rod of radius 10 whose top slopes from 30 down to 20.
    let top = "0 CIRCLE 10 10 20 60 40 10";
    let front = "0 LWPOLYLINE 70 1 10 0 20 0 10 20 20 0 10 20 20 20 10 0 20 30";
    let side = "0 LWPOLYLINE 10 40 20 25 10 40 20 0 10 60 20 0 10 60 20 25 0 ELLIPSE 10 50 20 25 11 10 40 0.5";
    let readings = read(plain(&[], &[top, front, side].join(" "))).readings;
    let (_, found) = Reading::reconstruct_first(&readings, &Options::default(), &Progress::new()).unwrap();
    assert_close(found.solutions[0].volume().unwrap(), 2500.0 * std::f64::consts::PI, 1e-6);
}

#[test]
fn binary_files_of_both_ages_read_like_text() {
    for code_bytes in [1, 2] {
        let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
        for (code, value) in plain(&third_angle(), "0 POINT 62 7").lines().tuples() {
            let code: u16 = code.parse().unwrap();
            bytes.extend(&code.to_le_bytes()[..code_bytes]);
            match code {
                10..=59 => bytes.extend(value.parse::<f64>().unwrap().to_le_bytes()),
                62 => bytes.extend(value.parse::<i16>().unwrap().to_le_bytes()),
                _ => bytes.extend(value.bytes().chain([0])),
            }
        }
        assert_shows_part(&read(&bytes));
        assert!(refusal(&bytes[..bytes.len() / 2]).contains("ends before"));
    }
}

#[test]
fn text_is_taken_as_people_save_it() {
    let text = plain(&moved(&third_angle(), |point| point + 0.5), "");
    let variants = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\n\n"),
        text.replace('\n', " \t\n  "),
        text.replace('.', ","),
        text.to_lowercase(),
        format!("\u{feff}Bracket, second try\n{text}"),
        text.replace("0\nEOF\n", ""),
    ];
    variants.iter().for_each(|variant| assert_shows_part(&read(variant)));
    assert_shows_part(&read(text.encode_utf16().flat_map(u16::to_le_bytes).collect_vec()));
}

#[test]
fn faults_name_their_line() {
    assert!(refusal(plain(&[], "0 LINE 10 twelve")).starts_with("line 8: \"twelve\" is not a number"));
    assert!(refusal(plain(&[], "0 LINE 10 1e200")).starts_with("line 8: 1e200 cannot be a coordinate"));
    assert!(refusal(plain(&[], "0 LINE 10 0 LINE")).starts_with("line 9: expected a group code"));
}

#[test]
fn a_block_that_is_not_defined_costs_only_itself() {
    let loaded = read(plain(&third_angle(), "0 INSERT 2 Gone"));
    assert_shows_part(&loaded);
    assert!(loaded.warnings[0].contains("the block \"Gone\" is not defined"), "{:?}", loaded.warnings);
}

#[test]
fn layers_that_are_frozen_or_not_plotted_are_skipped() {
    let all =
        entities(&third_angle(), "6 HIDDEN") + "0 CIRCLE 8 Cold 10 110 20 170 40 3 0 CIRCLE 8 Aid 10 120 20 170 40 3";
    assert_shows_part(&read(file(&[("TABLES", "0 LAYER 2 Cold 70 1 0 LAYER 2 Aid 290 0"), ("ENTITIES", &all)])));
}

#[test]
fn views_are_sought_in_further_layouts() {
    let layout = format!("0 BLOCK 2 *Paper_Space0 {} 0 ENDBLK", entities(&third_angle(), "6 HIDDEN"));
    let loaded = read(file(&[("BLOCKS", &layout), ("ENTITIES", "0 CIRCLE 40 3")]));
    assert_shows_part(&loaded);
    assert!(loaded.warnings[0].starts_with("page 2 of 2 was read"), "{:?}", loaded.warnings);
}

#[test]
fn format_codes_are_taken_out_of_text() {
    let words = |text: &str| match &shapes(plain(&[], &format!("0 MTEXT 40 2 1 {text}")))[0] {
        Shape::Text(text) => text.words.clone(),
        shape => panic!("{shape:?}"),
    };
    assert_eq!(words(r"{\fAIGDT|b0;n}8{\H0.7x;\S+0.05^0;}"), "Ø8 +0.05 0");
    assert_eq!(words(r"\U+8F74%%c6"), "轴Ø6");
}

#[cfg(feature = "dwg")]
#[test]
fn a_dwg_reads_as_its_dxf_does() {
    let dxf = crate::formats::tests::saved(part(), crate::formats::Format::Dxf);
    let document = acadrust::DxfReader::from_reader(std::io::Cursor::new(dxf.clone())).unwrap().read().unwrap();
    let dwg = acadrust::DwgWriter::write_to_vec(&document).unwrap();
    assert_shows_part(&read(&dwg));
    assert_eq!(read(&dwg).warnings, read(dxf).warnings);
    assert!(refusal(&dwg[..200]).contains("DWG"));
}

#[test]
fn blocks_cannot_go_on_for_ever() {
    let with = |blocks: &str, insert| refusal(file(&[("BLOCKS", blocks), ("ENTITIES", insert)]));
    let circular = "0 BLOCK 2 A 0 INSERT 2 B 0 ENDBLK 0 BLOCK 2 B 0 INSERT 2 A 0 ENDBLK";
    assert!(with(circular, "0 INSERT 2 A").contains("the block \"A\" inserts itself"));
    let chain: String =
        (0..100).map(|level| format!("0 BLOCK 2 B{level} 0 INSERT 2 B{} 0 ENDBLK ", level + 1)).collect();
    assert!(with(&chain, "0 INSERT 2 B0").contains("limit of 64 deep"));
    assert!(with("0 BLOCK 2 A 0 ENDBLK", "0 INSERT 2 A 70 30000 71 30000").contains("more than the limit"));
}
