use super::*;
use crate::drawing::sheet::Projection;
use crate::formats::tests::saved_with;
use crate::formats::{Format, WriteOptions};
use crate::reconstruct::{Options, Reading};
use crate::testing::{for_each_seed, machined_part, round_part, wild_part};

fn written(solid: &Solid, format: Format, adjust: impl FnOnce(&mut WriteOptions)) -> Vec<u8> {
    let mut options = WriteOptions::default();
    adjust(&mut options);
    saved_with(solid.clone(), format, &options)
}

fn assert_reads_back(solid: &Solid, rng: &mut fastrand::Rng) {
    let size = [1e-3, 1.0, 1.0, 40.0][rng.usize(..4)];
    let solid = solid.transformed(DAffine3::from_scale(DVec3::splat(size))).unwrap();
    let projection = if rng.bool() { Projection::FirstAngle } else { Projection::ThirdAngle };
    for format in [Format::Dxf, Format::Svg] {
        let first = read(written(&solid, format, |options| options.sheet.projection = projection)).readings.remove(0);
        assert_eq!(first.name, format!("{projection}, with the side view from the right"));
        assert_eq!(first.drawing.views.len(), 3);
        assert!(shows(&first.drawing, &solid, 1e-6 * size), "{format}");
    }
}

#[test]
fn our_sheets_read_back_to_the_same_views() {
    for_each_seed(12, |rng| assert_reads_back(&wild_part(rng), rng));
}

#[test]
fn our_sheets_of_round_parts_read_back_with_true_arcs() {
    for_each_seed(6, |rng| assert_reads_back(&round_part(rng, 4).solid, rng));
}

#[test]
fn a_sheet_with_no_front_view_reads_back() {
    // The second part is as wide as it is high, so that either view could be its top view.
    let parts = [part(), grid_solid(&[[0, 0, 0], [1, 0, 0], [0, 0, 1], [0, 1, 0], [0, 2, 0]])];
    let projections = [Projection::ThirdAngle, Projection::FirstAngle];
    for (solid, projection, side) in itertools::iproduct!(&parts, projections, [ViewName::Side, ViewName::Left]) {
        let mut options = WriteOptions::default();
        options.sheet.projection = projection;
        let drawing = Drawing::new([ViewName::Top, side].map(|name| view_of(solid, name)).to_vec());
        let first = read(saved_with(drawing, Format::Dxf, &options)).readings.remove(0);
        assert_eq!(first.drawing.views.iter().map(|view| view.name).collect_vec(), [ViewName::Top, side]);
        assert!(shows(&first.drawing, solid, 1e-6), "{}", first.name);
    }
}

#[test]
fn hidden_lines_are_exported_on_a_dashed_layer_and_nothing_is_doubled() {
    let text = String::from_utf8(written(&part(), Format::Dxf, |_| {})).unwrap();
    assert!(text.contains("  2\nHidden\n 70\n0\n 62\n7\n  6\nHIDDEN\n"));
    let lines = ViewName::THREE.map(|name| view_of(&part(), name).lines).concat();
    for (layer, kind) in [("Visible", LineKind::Visible), ("Hidden", LineKind::Hidden)] {
        assert_eq!(
            text.matches(&format!("  8\n{layer}\n")).count(),
            lines.iter().filter(|line| line.kind == kind).count()
        );
    }
}

#[test]
fn a_picture_is_dark_ink_on_opaque_white() {
    let picture = resvg::tiny_skia::Pixmap::decode_png(&written(&part(), Format::Png, |_| {})).unwrap();
    let count = |level| picture.pixels().iter().filter(|pixel| (pixel.red(), pixel.alpha()) == (level, 255)).count();
    let (ink, paper) = (count(0), count(255));
    assert!(ink > 20_000 && paper > picture.pixels().len() * 9 / 10, "{ink} and {paper}");
}

#[test]
fn a_title_stays_text_whatever_is_in_it() {
    let title = "Équerre <A&B> 100%%c\n0";
    let with_title = |format| written(&part(), format, |options| options.sheet.title = Some(title.to_owned()));
    let has_title = |shape: &Shape| matches!(shape, Shape::Text(text) if text.words == title.replace('\n', " "));
    for format in [Format::Svg, Format::Dxf] {
        assert!(shapes(with_title(format)).iter().any(has_title), "{format}");
    }
    // The PDF maps a code to É.
    assert!(String::from_utf8_lossy(&with_title(Format::Pdf)).contains("<00C9>"));
}

#[test]
fn our_pdf_sheets_give_the_solid_back_at_any_scale() {
    for_each_seed(8, |rng| {
        let solid = if rng.bool() { machined_part(rng) } else { round_part(rng, 3).solid };
        let solid = solid.transformed(DAffine3::from_scale(DVec3::splat([0.2, 1.0, 10.0][rng.usize(..3)]))).unwrap();
        let readings = read(written(&solid, Format::Pdf, |_| {})).readings;
        let (_, found) = Reading::reconstruct_first(&readings, &Options::default(), &Progress::new()).unwrap();
        assert!(
            found.solutions.iter().any(|found| (found.volume().unwrap() / solid.volume().unwrap() - 1.0).abs() < 1e-4)
        );
    });
}

#[test]
fn hidden_lines_of_a_round_part_may_be_drawn_continuous() {
    let solid = round_part(&mut fastrand::Rng::with_seed(1), 2).solid;
    let mut drawing = Drawing::new(ViewName::THREE.map(|name| view_of(&solid, name)).to_vec());
    for view in &mut drawing.views {
        view.lines.iter_mut().for_each(|line| line.kind = LineKind::Visible);
        view.arcs.iter_mut().for_each(|arc| arc.kind = LineKind::Visible);
    }
    let readings = read(saved_with(drawing, Format::Dxf, &WriteOptions::default())).readings;
    let (reading, found) = Reading::reconstruct_first(&readings, &Options::default(), &Progress::new()).unwrap();
    assert!(found.count > 0 && reading.name.ends_with("hidden lines drawn continuous"), "{}", reading.name);
}

#[test]
fn our_sheets_give_the_solid_back() {
    for_each_seed(4, |rng| {
        let (solid, format) = (machined_part(rng), if rng.bool() { Format::Dxf } else { Format::Svg });
        let readings = read(written(&solid, format, |_| {})).readings;
        let (_, found) = Reading::reconstruct_first(&readings, &Options::default(), &Progress::new()).unwrap();
        assert!(
            found.solutions.iter().any(|found| (found.volume().unwrap() / solid.volume().unwrap() - 1.0).abs() < 1e-7)
        );
    });
}
