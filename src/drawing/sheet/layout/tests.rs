use itertools::Itertools;

use super::*;
use crate::drawing::sheet::page::{Measure, Shape};
use crate::drawing::{Drawing, draw, draw_section};
use crate::geometry::DVec3;
use crate::solid::Solid;
use crate::testing::{assert_close, built, for_each_seed, grid_solid, machined_part, round_part, triangle_soup};

fn drawing_of(solid: &Solid) -> Drawing {
    let names = ViewName::THREE.into_iter().chain([ViewName::Iso]);
    draw(solid, &names.filter_map(ViewName::frame).collect_vec(), &Progress::new()).unwrap()
}

fn laid_out(drawing: &Drawing, options: &SheetOptions) -> Result<Page, LayoutError> {
    Page::of_drawing(drawing, options, &Progress::new())
}

fn on(page: &Page, layer: Layer) -> impl Iterator<Item = &Shape> {
    page.items.iter().filter(move |item| item.0 == layer).map(|item| &item.1)
}

fn figures(page: &Page) -> Vec<(&str, Extent)> {
    let shapes = page.dimensions.iter().flat_map(|dimension| &dimension.shapes);
    shapes
        .filter_map(|shape| if let Shape::Text(text) = shape { Some((&text.words[..], text.extent())) } else { None })
        .collect()
}

#[test]
fn paper_and_scale_are_standard_and_true() {
    let cases = [
        (2.0, Paper::A4, 20.0),
        (50.0, Paper::A4, 1.0),
        (95.0, Paper::A3, 1.0),
        (120.0, Paper::A4, 0.5),
        (9000.0, Paper::A3, 0.01),
    ];
    for (side, paper, scale) in cases {
        let page =
            laid_out(&drawing_of(&Solid::cuboid(DVec3::splat(side)).unwrap()), &SheetOptions::default()).unwrap();
        assert_eq!((page.size, page.scale), (paper.size(), scale), "{side}");
        on(&page, Layer::Visible).for_each(|edge| assert_close(edge.length(), side * scale, 1e-12));
        assert_eq!(figures(&page).iter().map(|figure| figure.0).collect_vec(), [&side.to_string()[..]; 3]);
    }
}

#[test]
fn a_scale_that_is_asked_for_gets_the_paper_that_it_needs_or_an_error() {
    let drawing = drawing_of(&Solid::cuboid(DVec3::splat(150.0)).unwrap());
    let options = SheetOptions { scale: Some(1.0), ..SheetOptions::default() };
    assert_eq!(laid_out(&drawing, &options).unwrap().size, Paper::A2.size());
    let options = SheetOptions { paper: Some(Paper::A4), ..options };
    assert_eq!(laid_out(&drawing, &options), Err(LayoutError::DoesNotFit(Paper::A4)));
}

#[test]
fn figures_clear_the_views_and_each_other_and_all_stays_in_the_frame() {
    for_each_seed(16, |rng| {
        let solid = if rng.bool() { machined_part(rng) } else { round_part(rng, 6).solid };
        let projection = if rng.bool() { Projection::FirstAngle } else { Projection::ThirdAngle };
        let page = laid_out(&drawing_of(&solid), &SheetOptions { projection, ..SheetOptions::default() }).unwrap();
        let frame = Extent::round(on(&page, Layer::Frame).map(Shape::extent)).grown(-5.0);
        let (figures, title) = (figures(&page), Extent::round(on(&page, Layer::TitleBlock).map(Shape::extent)));
        let edges = [Layer::Visible, Layer::Hidden, Layer::Pictorial]
            .map(|layer| on(&page, layer).map(Shape::extent).collect_vec())
            .concat();
        for (words, figure) in &figures {
            assert!(edges.iter().all(|edge| !edge.meets(*figure)), "{words} lies on a view");
            assert_eq!(figures.iter().filter(|other| other.1.meets(*figure)).count(), 1, "{words} lies on another");
        }
        assert!(
            edges
                .iter()
                .chain(figures.iter().map(|figure| &figure.1))
                .all(|&ink| frame.holds(ink) && !title.meets(ink))
        );
    });
}

#[test]
fn a_turned_part_is_dimensioned_by_its_diameter() {
    let mesh = triangle_soup(&Solid::prism(64, 15.0, 40.0).unwrap(), &mut fastrand::Rng::with_seed(0), None);
    let page = laid_out(&drawing_of(&built(mesh)), &SheetOptions::default()).unwrap();
    assert_eq!(figures(&page).iter().map(|figure| figure.0).sorted().collect_vec(), ["40", "Ø30"]);
    assert!(page.dimensions.iter().any(|dimension| matches!(dimension.measure, Measure::Diameter(_))));
}

#[test]
fn a_dashed_line_of_any_length_starts_and_ends_with_a_dash() {
    for (layer, tenths) in [Layer::Hidden, Layer::Centre].into_iter().cartesian_product(1..900) {
        let length = f64::from(tenths) / 10.0;
        let dashes = layer.pen().dashes_along(&Shape::Line([DVec2::ZERO, DVec2::X * length]));
        let periods = (length - dashes[0]) / dashes.iter().sum::<f64>();
        assert!((periods - periods.round()).abs() < 1e-9, "{layer:?} of {length}");
    }
}

#[test]
fn a_section_hatches_what_is_cut_and_marks_its_plane() {
    // The plane cuts one cell, and passes in front of the other two.
    let solid = grid_solid(&[[0, 0, 0], [0, 1, 0], [1, 1, 0]]);
    let plane = Plane::new(DVec3::splat(0.5), DVec3::NEG_Y).unwrap();
    let mut drawing = drawing_of(&solid);
    drawing.views.push(draw_section(&solid, plane, &Progress::new()).unwrap());
    let page = laid_out(&drawing, &SheetOptions { cutting_plane: Some(plane), ..SheetOptions::default() }).unwrap();
    let extent = |layer| Extent::round(on(&page, layer).map(Shape::extent));
    assert_close(extent(Layer::Section).size().x, 2.0 * page.scale, 1e-9);
    assert_close(extent(Layer::Hatch).size().x, page.scale, 1e-9);
    assert!(on(&page, Layer::Notes).any(|note| matches!(note, Shape::Text(text) if text.words == "SECTION A-A")));
    assert!(extent(Layer::CuttingPlane).size().abs_diff_eq(DVec2::X * (2.0 * page.scale + 4.0), 1e-9));
}

#[test]
fn a_drawing_with_nothing_in_it_gives_an_empty_frame() {
    let views = ViewName::THREE.into_iter().filter_map(ViewName::frame).map(View::new).collect();
    let page = laid_out(&Drawing::new(views), &SheetOptions::default()).unwrap();
    assert_eq!((page.size, on(&page, Layer::Visible).count()), (Paper::A4.size(), 0));
}

#[test]
fn laying_out_can_be_cancelled() {
    let (drawing, progress) = (drawing_of(&grid_solid(&[[0, 0, 0]])), Progress::new());
    progress.cancel();
    assert_eq!(Page::of_drawing(&drawing, &SheetOptions::default(), &progress), Err(Cancelled.into()));
}
