use super::*;
use crate::drawing::sheet::page::Measure;
use crate::drawing::sheet::{Amendment, Paper, Projection, SheetUnits};
use crate::geometry::{DVec2, Plane};
use crate::solid::Body;
use crate::testing::workpieces::{block, drill, less, turned};
use crate::testing::{assert_close, assert_legible, for_each_seed, for_each_specimen, machined_part, round_part};

fn drafted(solid: &Solid, adjust: impl FnOnce(&mut SheetOptions)) -> Draft {
    let mut options = SheetOptions::default();
    options.views.set = ViewSet::Needed;
    adjust(&mut options);
    Draft::of(solid, &options, &Progress::new()).unwrap()
}

fn labels_in(draft: &Draft, view: &str) -> Vec<String> {
    let own = draft.page.dimensions.iter().filter(|dimension| draft.page.views[dimension.view].name == view);
    own.map(|dimension| dimension.label.to_string()).sorted().collect()
}

fn outline(draft: &Draft, name: &str) -> Extent {
    draft.page.views.iter().find(|view| view.name == name).unwrap().outline
}

fn says(draft: &Draft, words: &str) -> bool {
    draft.page.texts().any(|text| text.words.contains(words))
}

/// A bush with a recess in its bore.
fn bush() -> Solid {
    let bore = [[8.0, 50.0], [8.0, 35.0], [11.0, 35.0], [11.0, 20.0], [8.0, 20.0], [8.0, 0.0]];
    turned([0.0; 2], &[&[[25.0, 0.0], [25.0, 8.0], [15.0, 8.0], [15.0, 50.0]], &bore[..]].concat())
}

fn stepped(height: f64) -> Solid {
    less(block([0.0; 3], [80.0, 40.0, 30.0]), [block([25.0, -1.0, height], [90.0, 41.0, 31.0])])
}

#[test]
fn seeded_sheets_are_complete_and_have_no_text_over_text_or_lines() {
    for_each_seed(24, |rng| {
        let solid = if rng.bool() { machined_part(rng) } else { round_part(rng, 12).solid };
        let draft = drafted(&solid, |options| {
            options.projection = if rng.bool() { Projection::FirstAngle } else { Projection::ThirdAngle };
            options.units = if rng.u8(..4) == 0 { SheetUnits::Inches } else { SheetUnits::Millimetres };
            options.views.section = (rng.u8(..3) == 0).then_some(Section::Auto);
        });
        assert_eq!(draft.open, []);
        assert!(!says(&draft, "NOT DIMENSIONED"));
        assert_legible(&draft.page);
        for dimension in draft.page.dimensions.iter().filter(|it| it.label.before != "M") {
            let scale = draft.page.views[dimension.view].projector.scale;
            dimension
                .measure
                .length()
                .into_iter()
                .for_each(|it| assert!((it / scale - dimension.label.value).abs() < 1e-3));
        }
    });
}

#[test]
fn what_is_open_is_said_on_the_sheet_and_in_a_warning() {
    for_each_specimen(|specimen| {
        let draft = drafted(&specimen.solid, |_| {});
        assert_eq!([says(&draft, "NOT DIMENSIONED"), draft.all_warnings().count() > 0], [!draft.open.is_empty(); 2]);
        assert_legible(&draft.page);
    });
    let draft = drafted(&stepped(12.0), |options| options.views.set = ViewSet::Named(vec![ViewName::Front]));
    assert_eq!(
        draft.open.iter().map(|it| &it.sentence).collect_vec(),
        ["the place of the flat face at (31.22, 40, 10.79)"]
    );
}

#[test]
fn a_turned_part_lies_down_and_its_inside_is_dimensioned_on_a_section_in_line() {
    let draft = drafted(&bush(), |options| options.views.section = Some(Section::Auto));
    assert_eq!(labels_in(&draft, "front"), ["50", "8", "Ø30", "Ø50"]);
    assert_eq!(labels_in(&draft, "section"), ["15", "2× Ø16", "30", "Ø22"]);
    assert_close(outline(&draft, "section").min.y, outline(&draft, "front").min.y, 1e-9);
    assert!(draft.open.is_empty() && draft.drawing.view(ViewName::Top).is_none());
}

#[test]
fn a_half_section_is_hatched_below_its_axis_only() {
    let halve = |options: &mut SheetOptions| {
        (options.views.section, options.views.is_half_section) = (Some(Section::Auto), true)
    };
    let draft = drafted(&bush(), halve);
    let hatching = Extent::round(draft.page.items.iter().filter(|it| it.0 == Layer::Hatch).map(|it| it.1.extent()));
    assert!(!hatching.is_empty() && hatching.max.y < outline(&draft, "section").centre().y && draft.open.is_empty());
    assert_legible(&draft.page);

    let mut options = SheetOptions::default();
    halve(&mut options);
    options.views.section = Plane::new(DVec3::Y, DVec3::NEG_Y).map(Section::At);
    assert!(matches!(Draft::of(&stepped(12.0), &options, &Progress::new()), Err(DraftError::NotSymmetric)));
}

#[test]
fn a_part_with_no_inside_is_not_cut() {
    let draft = drafted(&stepped(12.0), |options| options.views.section = Some(Section::Auto));
    assert!(draft.warnings[0].contains("needs a section") && !says(&draft, "SECTION"));
}

#[test]
fn pockets_on_both_sides_get_a_view_each() {
    let pockets = [block([10.0, 10.0, 15.0], [30.0, 25.0, 21.0]), block([45.0, 12.0, -1.0], [70.0, 31.0, 4.0])];
    let draft = drafted(&less(block([0.0; 3], [80.0, 50.0, 20.0]), pockets), |_| {});
    assert!(labels_in(&draft, "top").len() >= 4 && labels_in(&draft, "bottom").len() >= 4);
}

#[test]
fn a_long_part_is_broken_on_request_and_keeps_its_length() {
    let bar = less(block([0.0; 3], [900.0, 30.0, 10.0]), [drill([15.0; 2], 8.0), drill([880.0, 15.0], 8.0)]);
    let [whole, broken] = [false, true].map(|is_broken| drafted(&bar, |options| options.views.is_broken = is_broken));
    assert!(broken.page.scale > whole.page.scale && says(&broken, "900") && broken.open.is_empty());
    assert_close(outline(&broken, "front").size().x, (19.0 + 24.0 + 60.0) * broken.page.scale + 4.0, 1e-6);
    assert_legible(&broken.page);
}

#[test]
fn small_features_get_a_detail_view() {
    let notched = less(block([0.0; 3], [120.0, 60.0, 40.0]), [block([50.0, -1.0, 39.2], [51.2, 61.0, 41.0])]);
    let draft = drafted(&notched, |_| {});
    assert_eq!(labels_in(&draft, "detail B"), ["0.8", "1.2"]);
    assert_legible(&draft.page);
}

#[test]
fn many_holes_are_placed_by_ordinates() {
    let holes =
        (0..12).map(|step| drill([f64::from(10 + step * 9 + step * step % 5), f64::from(8 + step * 23 % 47)], 3.0));
    let draft = drafted(&less(block([0.0; 3], [130.0, 70.0, 4.0]), holes), |_| {});
    assert!(draft.page.dimensions.iter().filter(|it| matches!(it.measure, Measure::Ordinate { .. })).count() > 16);
    assert_eq!(draft.open, []);
    assert_legible(&draft.page);
}

#[test]
fn an_assembly_has_balloons_and_a_parts_list() {
    let pin = Body::new("Pin", turned([10.0; 2], &[[0.0, 5.0], [3.0, 5.0], [3.0, 25.0], [0.0, 25.0]]));
    let copy = Body { placement: DAffine3::from_translation(DVec3::X * 40.0), ..pin.clone() };
    let bodies = vec![Body::new("Base", block([0.0; 3], [60.0, 20.0, 5.0])), pin, copy];
    let draft = drafted(&Solid::of_bodies(bodies, &Progress::new()).unwrap(), |_| {});
    let balloons = draft.page.dimensions.iter().filter(|it| it.source.is_none()).map(|it| it.label.to_string());
    assert_eq!(balloons.sorted().collect_vec(), ["1", "2"]);
    let words = draft.page.texts().map(|text| &text.words).join("|");
    assert!(words.contains("ITEM|PART|QTY|1|Base|1|2|Pin|2"), "{words}");
    assert_legible(&draft.page);
}

#[test]
fn the_title_block_has_the_mass_and_a_sheet_may_be_in_inches() {
    let steel =
        |units| drafted(&block([0.0; 3], [34.925, 50.8, 25.4]), |it| (it.density, it.units) = (Some(7.85), units));
    assert!(says(&steel(SheetUnits::Millimetres), "354 g"));
    assert!(["0.78 lb", "1.375"].iter().all(|words| says(&steel(SheetUnits::Inches), words)));
}

#[test]
fn named_paper_holds_even_if_the_dimensions_must_go() {
    let steps = (1..40).map(|step| f64::from(step * step + 5 * step));
    let comb =
        steps.flat_map(|at| [at, -at - 1.0]).map(|at| block([at + 2000.0, -1.0, 20.0], [at + 2002.5, 11.0, 31.0]));
    let comb = less(block([0.0; 3], [4000.0, 10.0, 30.0]), comb);
    let draft = drafted(&comb, |options| options.paper = Some(Paper::A4));
    assert!(draft.page.size == Paper::A4.size() && draft.open[0].sentence.contains("no room"));
}

#[test]
fn what_was_done_to_a_dimension_follows_the_model() {
    let first = drafted(&stepped(12.0), |_| {});
    let of = |words: &str| {
        let dimension = first.page.dimensions.iter().find(|it| it.label.to_string() == words).unwrap();
        first.sources[dimension.source.unwrap()].amendment.clone()
    };
    let amendments = vec![
        Amendment { tolerance: "±0.1".into(), view: "front".into(), handle: Some(DVec2::new(100.0, 6.0)), ..of("12") },
        Amendment { is_deleted: true, ..of("25") },
        Amendment { name: [DVec3::Z * 12.0, DVec3::Z * 30.0], is_added: true, ..Amendment::default() },
    ];
    let same = drafted(&stepped(12.0), |options| options.amendments.clone_from(&amendments));
    assert_eq!(labels_in(&same, "front"), ["(18)", "12 ±0.1", "30", "80"]);
    assert_eq!(same.open.iter().map(|it| &it.sentence).collect_vec(), ["the place of the flat face at (25, 20, 21)"]);
    let moved = same.page.dimensions.iter().find(|it| it.label.value == 12.0).unwrap();
    assert!(same.page.views[moved.view].projector.to_view(moved.handle).abs_diff_eq(DVec2::new(100.0, 6.0), 1e-9));

    let changed = drafted(&stepped(14.0), |options| options.amendments = amendments);
    assert_eq!(labels_in(&changed, "front"), ["14 ±0.1", "30", "80"]);
    assert!(changed.warnings.iter().any(|warning| warning.starts_with("1 of the changes")));
}

#[test]
fn drafting_can_be_cancelled() {
    let progress = Progress::new();
    progress.cancel();
    let outcome = Draft::of(&bush(), &SheetOptions::default(), &progress);
    assert!(matches!(outcome, Err(DraftError::Layout(LayoutError::Cancelled(_)))));
}
