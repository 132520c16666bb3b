use super::*;
use crate::drawing::sheet::{Draft, SheetUnits};
use crate::formats::tests::saved_with;
use crate::formats::{Document, Format, WriteOptions, to_bytes};
use crate::reconstruct::{Options, Reading};
use crate::testing::workpieces::{block, drill, less, turned};
use crate::testing::{assert_legible, for_each_seed, machined_part, round_part};

fn titled(title: &str) -> WriteOptions {
    let mut options = WriteOptions::default();
    options.sheet.title = Some(title.into());
    options
}

#[test]
fn the_sheets_of_the_gallery_are_legible_and_all_but_one_complete() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/solids")).unwrap();
    let mut open = Vec::new();
    for path in folder.map(|entry| entry.unwrap().path()).sorted() {
        let document =
            Document::from(crate::formats::read(&path, &ReadOptions::default(), &Progress::new()).unwrap().content);
        let solid = document.solid(&Progress::new()).unwrap().unwrap();
        let draft = Draft::of(&solid, &document.sheet(), &Progress::new()).unwrap();
        println!("{}: {:?}", path.display(), draft.warnings);
        assert_legible(&draft.page);
        open.extend(document.title.filter(|_| !draft.open.is_empty()));
    }
    assert_eq!(open, ["Trefoil knot"]);
}

#[test]
fn a_sheet_with_chosen_views_gives_the_solid_back_in_either_unit() {
    for_each_seed(10, |rng| {
        let solid = if rng.bool() { machined_part(rng) } else { round_part(rng, 3).solid };
        let mut options = WriteOptions { sheet: Document::default().sheet(), ..WriteOptions::default() };
        options.sheet.units = *rng.choice(&SheetUnits::ALL).unwrap();
        let format = *rng.choice(&[Format::Dxf, Format::Svg, Format::Pdf]).unwrap();
        let readings = read(saved_with(solid.clone(), format, &options)).readings;
        let (_, found) = Reading::reconstruct_first(&readings, &Options::default(), &Progress::new()).unwrap();
        let is_same = |found: &Solid| (found.volume().unwrap() / solid.volume().unwrap() - 1.0).abs() < 1e-4;
        assert!(found.solutions.iter().any(is_same), "{format} in {:?}", options.sheet.units);
    });
}

#[test]
fn a_pdf_with_two_views_is_not_confused_by_its_dimensions_or_its_isometric() {
    let washer = turned([0.0; 2], &[[12.0, 0.0], [15.0, 0.0], [15.0, 2.0], [12.0, 2.0]]);
    for (solid, size) in [(block([0.0; 3], [40.0; 3]), 40.0), (washer, 30.0)] {
        let options = WriteOptions { sheet: Document::default().sheet(), ..WriteOptions::default() };
        let views = read(saved_with(solid, Format::Pdf, &options)).readings.remove(0).drawing.views;
        assert_eq!(
            views.iter().map(|view| Extent::of_view(view).size().max_element().round()).collect_vec(),
            [size; 2]
        );
    }
}

#[test]
fn a_dxf_has_real_dimensions_that_measure_themselves() {
    let plate = less(block([0.0; 3], [60.0, 30.0, 5.0]), [drill([10.0; 2], 6.0), drill([40.0, 10.0], 6.0)]);
    let text = String::from_utf8(saved_with(plate, Format::Dxf, &WriteOptions::default())).unwrap();
    assert_eq!(["\nDIMENSION\n", "\n<>\n", "\n2× <> THRU\n"].map(|words| text.matches(words).count()), [7, 6, 1]);
}

#[test]
fn right_to_left_words_are_drawn_in_their_order_and_stay_text() {
    // A final mem is a box, and a yod is a speck at the top of the line.
    let picture = resvg::tiny_skia::Pixmap::decode_png(&saved_with(part(), Format::Png, &titled("ייייםםםם"))).unwrap();
    // The title's baseline is 31.8 mm above the foot of the paper, and its field begins 190 mm from the right.
    let ink = |eighths: std::ops::Range<u32>| {
        let is_dark = |&x: &u32| eighths.clone().any(|y| picture.pixel(x, picture.height() - y).unwrap().red() < 128);
        (picture.width() - 8 * 189..picture.width() - 8 * 150).filter(is_dark).minmax().into_option().unwrap()
    };
    let (feet, whole) = (ink(254..260), ink(254..282));
    assert!(feet.0 <= whole.0 + 1 && feet.1 + 20 < whole.1, "{feet:?} and {whole:?}");
    let pdf = String::from_utf8_lossy(&saved_with(part(), Format::Pdf, &titled("שלום"))).into_owned();
    assert!(pdf.contains("<05E9>") && pdf.contains("3 Tr"));
}

#[test]
fn a_letter_that_no_font_has_is_named() {
    let warnings =
        |format| to_bytes(&part().into(), format, &titled("a\u{10fffd}"), &Progress::new()).unwrap().warnings;
    assert!(warnings(Format::Pdf)[0].contains("\u{10fffd}") && warnings(Format::Svg).is_empty());
}
