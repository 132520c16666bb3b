use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::{Filter, Pdf, Rect, Ref};

use super::*;

/// A PDF with these pages, whose unit is the millimetre.
fn document(pages: &[&str]) -> Vec<u8> {
    let (mut pdf, [catalogue, tree]) = (Pdf::new(), [1, 2].map(Ref::new));
    let ids = (0..pages.len() as i32).map(|page| [3 + 2 * page, 4 + 2 * page].map(Ref::new)).collect_vec();
    pdf.catalog(catalogue).pages(tree);
    pdf.pages(tree).kids(ids.iter().map(|ids| ids[0])).count(pages.len() as i32);
    for ([page, stream], content) in ids.into_iter().zip(pages) {
        pdf.page(page).parent(tree).media_box(Rect::new(0.0, 0.0, 842.0, 595.0)).contents(stream);
        let mut packed = ZlibEncoder::new(Vec::new(), Compression::fast());
        write!(packed, "{0} 0 0 {0} 0 0 cm 0.5 w {content}", 72.0 / 25.4).unwrap();
        pdf.stream(stream, &packed.finish().unwrap()).filter(Filter::FlateDecode);
    }
    pdf.finish()
}

fn views() -> String {
    let stroke = |([a, b], kind): Stroke| {
        format!("[{}] 0 d {} {} m {} {} l S ", if kind == LineKind::Hidden { "2 1" } else { "" }, a.x, a.y, b.x, b.y)
    };
    third_angle().into_iter().map(stroke).collect()
}

#[track_caller]
fn assert_nearly_shows_part(loaded: &Loaded) {
    let drawing = loaded.content.drawing().expect("the views are found");
    assert!(drawing.views.len() == 3 && shows(drawing, &part(), 1e-4), "{drawing:?}");
}

const PICTURE: &str = "q 297 0 0 210 0 0 cm BI /W 1 /H 1 /CS /G /BPC 8 /F /AHx ID ff> EI Q ";

#[test]
fn the_first_page_with_views_is_read_unless_another_is_asked_for() {
    let bytes = document(&["10 10 m 20 20 l S", &views()]);
    let loaded = read(&bytes);
    assert_nearly_shows_part(&loaded);
    assert!(loaded.warnings[0].starts_with("page 2 of 2 was read"));
    let refusal = |page: usize| {
        let options = ReadOptions { page: page.try_into().ok(), ..ReadOptions::default() };
        read_bytes(&bytes, &options, &Progress::new()).unwrap_err().to_string()
    };
    assert!(refusal(1).contains("no views") && refusal(3).contains("no page 3"));
}

#[test]
fn chords_on_a_printers_grid_are_a_circle() {
    let dot = |point: DVec2| (point / 0.0635).round() * 0.0635;
    let corner = |radius: f64, step: u32| {
        dot(DVec2::new(115.0, 170.0) + DVec2::from_angle(f64::from(step % 48) * std::f64::consts::TAU / 48.0) * radius)
    };
    let polyline = |radius: f64, steps: std::ops::RangeInclusive<u32>| {
        let corners = steps.map(|step| corner(radius, step)).enumerate();
        corners.map(|(at, point)| format!("{} {} {} ", point.x, point.y, if at == 0 { 'm' } else { 'l' })).join("")
            + "S "
    };
    let row = (0..40)
        .map(|dash| format!("{} 120 m {} 120 l S ", 100.0 + 0.75 * f64::from(dash), 100.5 + 0.75 * f64::from(dash)))
        .join("");
    let page = format!(
        "{} [] 0 d {} 0.25 w {}",
        views(),
        polyline(5.0, 0..=48),
        [0, 2, 4].map(|up| row.replace(" 120 ", &format!(" 12{up} "))).concat()
    );
    let top = read(document(&[&page])).readings.remove(0).drawing.views.remove(0);
    let circles =
        top.arcs.iter().map(|arc| (arc.radius.round(), arc.sweep, arc.kind)).sorted_by(|a, b| a.0.total_cmp(&b.0));
    let whole = std::f64::consts::TAU;
    assert_eq!(circles.collect_vec(), [(5.0, whole, LineKind::Visible)]);
}

#[test]
fn a_scan_is_refused_but_views_over_a_picture_are_read() {
    assert!(refusal(document(&[PICTURE])).contains("scan"));
    assert_nearly_shows_part(&read(document(&[&(PICTURE.to_owned() + &views())])));
}

#[test]
fn what_is_clipped_away_is_not_read() {
    let clipped = "q 200 20 10 10 re W n 0 105 m 297 105 l S Q ";
    assert_nearly_shows_part(&read(document(&[&(clipped.to_owned() + &views())])));
}

#[test]
fn a_sheet_that_gives_no_scale_says_so() {
    assert!(read(document(&[&views()])).warnings[0].starts_with("nothing gives the scale"));
}

#[test]
fn a_damaged_file_is_read_or_refused_and_never_panics() {
    let bytes = document(&[&views()]);
    for at in (8..bytes.len()).step_by(13) {
        let mut spoilt = bytes.clone();
        spoilt[at] ^= 0x15;
        for bytes in [&spoilt[..], &bytes[..at]] {
            assert!(load(bytes).map_or_else(|error| !error.cause.is_empty(), |it| it.content.drawing().is_some()));
        }
    }
}
