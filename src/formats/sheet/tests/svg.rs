use super::*;

fn document(root: &str, body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {root}>{body}</svg>"#)
}

/// The three views as paths, upside down as SVG has it, `factor` times too large.
fn paths(factor: f64, hidden: &str) -> String {
    let path = |(ends, kind): Stroke| {
        let [a, b] = ends.map(|end| DVec2::new(end.x, 300.0 - end.y) * factor);
        format!(
            r#"<path d="m{},{} {},{}" {}/>"#,
            a.x,
            a.y,
            b.x - a.x,
            b.y - a.y,
            if kind == LineKind::Hidden { hidden } else { "" }
        )
    };
    third_angle().into_iter().map(path).collect()
}

fn stroked(body: &str) -> String {
    document(r#"stroke="black""#, body)
}

#[test]
fn a_dash_array_means_hidden_wherever_it_is_declared() {
    for hidden in
        [r#"stroke-dasharray="3""#, r#"style="stroke-dasharray: 3px, 1px""#, r#"class="st1""#, r#"class="hidden""#]
    {
        let style =
            "<style><![CDATA[ path {stroke:#000; stroke-dasharray:none} .st1 {stroke-dasharray:4 2} ]]></style>";
        let style = if hidden.starts_with("stroke") { "<style>path {stroke:#000}</style>" } else { style };
        assert_shows_part(&read(document("", &format!("{style}{}", paths(1.0, hidden)))));
    }
}

#[test]
fn units_and_transforms_give_the_size_on_paper() {
    let dashed = r#"stroke-dasharray="3 1""#;
    let pixels = paths(96.0 / 25.4, dashed);
    assert_shows_part(&read(document(r#"stroke="red" width="30cm" height="30cm""#, &pixels)));
    assert_shows_part(&read(document(r#"stroke="red" width="10in" height="10in" viewBox="0 0 960 960""#, &pixels)));
    let defined = format!(r#"<defs><g id="a" transform="rotate(-90) scale(.5)">{}</g></defs>"#, paths(2.0, dashed));
    assert_shows_part(&read(stroked(&format!(
        r##"{defined}<use href="#a" x="7" transform="matrix(0 1 -1 0 5 5)"/>"##
    ))));
}

#[test]
fn chain_lines_fills_arrows_and_what_is_not_displayed_are_skipped() {
    let more = r#"<line x1="115" y1="150" x2="115" y2="210" stroke-dasharray="6 1 .4 1"/>
        <path d="M105 170h3v3z" stroke="none"/><line x1="100" y1="170" x2="130" y2="170" marker-end="url(#m)"/>
        <g display="none"><circle cx="110" cy="180" r="4" display="inline"/></g><text>SCALE 1:2</text>"#;
    let loaded = read(stroked(&(paths(1.0, r#"stroke-dasharray="3 1""#) + more)));
    assert_shows_part(&loaded);
    assert!(loaded.warnings[1].starts_with("the sheet says 1:2, but sizes are taken as they are drawn"));
    assert_eq!(
        loaded.warnings[2],
        "skipped 1 centre line, 1 dimension mark, 1 text, 1 filled shape, 1 line switched off"
    );
}

#[test]
fn arcs_come_from_arcs_rounded_corners_and_the_usual_cubics() {
    let diagonal = 10.0 * std::f64::consts::FRAC_1_SQRT_2;
    let quarter = [(10.0, 0.0), (diagonal, diagonal), (0.0, 10.0)];
    for data in ["M10 0A10 10 0 0 0 0-10", "M0-10a10 10 0 0 1 10 10", "M10 0C10-5.5228 5.5228-10 0-10"] {
        assert_arc(&shapes(stroked(&format!(r#"<path d="{data}"/>"#)))[0], quarter);
    }
    assert_arc(
        &shapes(stroked(r#"<path d="M10 0A10 10 0 1 1 0-10"/>"#))[0],
        [(0.0, 10.0), (-diagonal, -diagonal), (10.0, 0.0)],
    );
    assert_arc(&shapes(stroked(r#"<path d="M10 0A1 1 0 0 0 -10 0"/>"#))[0], [(10.0, 0.0), (0.0, 10.0), (-10.0, 0.0)]);
    let rounded = shapes(stroked(r#"<rect x="-30" y="-10" width="40" height="30" rx="10"/>"#));
    assert_eq!(rounded.len(), 8);
    assert_arc(&rounded[6], quarter);
}

#[test]
fn a_dimension_drawn_as_one_path_is_skipped_whichever_way_its_arrows_point() {
    for way in [3, -3] {
        let head = |x: i32, way: i32| format!(r#"<path stroke="none" d="M{x} 210l{way} 0.5v-1z"/>"#);
        let dimension = format!(r#"<path d="M100 200V210H130V200"/>{}{}"#, head(100, way), head(130, -way));
        assert_shows_part(&read(stroked(&(paths(1.0, r#"stroke-dasharray="3 1""#) + &dimension))));
    }
}

#[test]
fn a_free_curve_stays_a_curve() {
    assert_eq!(
        views_with_curves(stroked(&(paths(1.0, "") + r#"<path d="M101 199c3-9 5 0 8-5"/>"#))),
        [ViewName::Front]
    );
}

#[test]
fn faults_are_refused_with_their_line() {
    assert!(refusal(stroked("\n\n<line x1='wide'/>")).starts_with("line 3: \"wide\" is no value for x1"));
    assert!(refusal(stroked("\n<path d='M0 0L1'/>")).starts_with("line 2: the path is malformed"));
    assert!(refusal(stroked("\n<g>")).starts_with("line 2: the XML is malformed"));
    assert!(refusal(stroked("<g id='a'><use href='#a'/></g>")).contains("uses itself"));
    assert!(refusal(stroked(&("<g>".repeat(100_000) + &"</g>".repeat(100_000)))).contains("limit of 64 deep"));
}

#[test]
fn groups_cannot_be_nested_unseen_in_an_entity() {
    let drawing = |entity: &str| format!("<!DOCTYPE svg [<!ENTITY e '{entity}'>]>{}", stroked("<path d='M0 0H9'/>&e;"));
    assert_eq!(shapes(drawing("a note")).len(), 1);
    let deep = "<g>".repeat(5000) + &"</g>".repeat(5000);
    assert!(refusal(drawing(&deep)).contains("entities that stand for elements"));
}

#[test]
fn a_selector_that_fits_deep_groups_in_countless_ways_is_given_up() {
    let rules = format!("<style>a {} path {{ display: none }}</style>", "g ".repeat(25));
    let nested = "<g>".repeat(50) + "<path d='M0 0H9'/>" + &"</g>".repeat(50);
    assert_eq!(shapes(stroked(&(rules + &nested))).len(), 1);
}
