//! `threeview reconstruct`, with each kind of input and each of its options.

use serde_json::{Value, json};

use crate::scratch::{L_VOLUME, Scratch};

/// A view in the `views` format, from lines "u0 v0 u1 v1" that are all visible.
fn view(name: &str, lines: &[[i32; 4]]) -> String {
    let points: String = lines.iter().map(|[u0, v0, u1, v1]| format!("{u0} {v0}\n{u1} {v1}\n")).collect();
    let edges: String = (0..lines.len()).map(|line| format!("{} {} solid\n", 2 * line, 2 * line + 1)).collect();
    format!("{name}\n{}\n{points}{}\n{edges}", 2 * lines.len(), lines.len())
}

fn rectangle(u: i32, v: i32) -> Vec<[i32; 4]> {
    vec![[0, 0, u, 0], [u, 0, u, v], [u, v, 0, v], [0, v, 0, 0]]
}

fn with_views() -> Scratch {
    let scratch = Scratch::new();
    scratch.run("project part.off -o views.txt");
    scratch
}

#[test]
fn every_format_of_drawing_gives_the_solid_back() {
    let scratch = Scratch::new();
    for format in ["views", "edge-list", "labelled-views", "matched-views", "ron", "dxf", "svg"] {
        scratch.run(&format!("project part.off -o drawing --format {format}"));
        let found = scratch.json("reconstruct drawing -o solid.off");
        assert_eq!((&found["complete"], &found["files"]), (&json!(true), &json!(["solid.off"])), "{format}");
        scratch.assert_volume("solid.off", L_VOLUME);
    }
}

#[test]
fn a_wireframe_gives_its_solid() {
    let scratch = Scratch::new();
    scratch.run("convert part.off -o wires.txt --format wireframe");
    assert!(scratch.run("reconstruct wires.txt -o solid.step").starts_with("1 solution\n"));
    scratch.assert_volume("solid.step", L_VOLUME);
}

#[test]
fn all_writes_a_numbered_file_for_each_solution_and_a_cap_is_reported() {
    let scratch = Scratch::new();
    scratch.write("two.txt", view("top", &rectangle(2, 2)) + &view("front", &rectangle(2, 2)));
    let found = scratch.json("reconstruct two.txt --all -o part.v2.off");
    let volumes = found["volumes"].as_array().unwrap();
    assert!(volumes.len() > 1 && found["solutions"] == volumes.len(), "{found}");
    for (number, volume) in (1..).zip(volumes) {
        assert_eq!(found["files"][number - 1], format!("part.v2-{number}.off"));
        scratch.assert_volume(&format!("part.v2-{number}.off"), volume.as_f64().unwrap());
    }
    let capped = scratch.json("reconstruct two.txt --max-solutions 1");
    assert_eq!((&capped["solutions"], &capped["complete"]), (&json!(1), &json!(false)));
}

#[test]
fn each_view_may_have_a_file_and_an_origin_of_its_own() {
    let scratch = Scratch::new();
    for (number, name) in ["top", "front", "side"].into_iter().enumerate() {
        scratch.run(&format!("transform part.off --translate {number},{number},-{number} -o moved.off"));
        let text = scratch.run(&format!("project moved.off --views {name}"));
        scratch.write(&format!("bracket_{name}.txt"), text.split_once('\n').unwrap().1);
    }
    scratch.run("reconstruct bracket_side.txt bracket_top.txt bracket_front.txt -o solid.off");
    scratch.assert_volume("solid.off", L_VOLUME);
    scratch.assert_refuses("reconstruct bracket_top.txt bracket_top.txt", "top view already");
}

#[test]
fn another_habit_of_axes_is_found_and_named() {
    let scratch = Scratch::new();
    for (axes, sizes) in [("y-up", [(2, 5), (2, 3), (3, 5)]), ("folded", [(2, 3), (-5, 3), (2, -5)])] {
        let views = ["top", "front", "side"].into_iter().zip(sizes).map(|(name, (u, v))| view(name, &rectangle(u, v)));
        scratch.write("views.txt", views.collect::<String>());
        assert!(scratch.exits(0, "reconstruct views.txt -o solid.off").1.contains(&format!("Read as {axes} axes")));
        assert_eq!(scratch.json("info solid.off")["bounds"][1], json!([2.0, 3.0, 5.0]));
        scratch.exits(1, "reconstruct views.txt --axes z-up");
    }
}

#[test]
fn a_stray_line_is_named_and_is_repaired_only_when_asked() {
    let scratch = Scratch::new();
    let top = [rectangle(4, 3), vec![[1, 0, 1, 2]]].concat();
    scratch.write("stray.txt", view("top", &top) + &view("front", &rectangle(4, 5)) + &view("side", &rectangle(3, 5)));
    let (output, message) = scratch.exits(1, "reconstruct stray.txt -o solid.off --json");
    let found: Value = serde_json::from_str(&output).unwrap();
    assert!(message.contains("--repair") && !scratch.path("solid.off").exists(), "{message}");
    assert_eq!((&found["solutions"], &found["unexplained"][0]["view"]), (&json!(0), &json!("top")));
    assert_eq!((&found["repairs"][0]["action"], &found["repairs"][0]["end"][0]), (&json!("delete"), &json!(1.0)));

    assert_eq!(scratch.json("reconstruct stray.txt -o solid.off --repair")["repaired"], true);
    scratch.assert_volume("solid.off", 60.0);
}

#[test]
fn wrong_line_types_can_be_ignored() {
    let scratch = with_views();
    scratch.write("dashed.txt", scratch.read("views.txt").replace("solid", "dashed"));
    scratch.exits(1, "reconstruct dashed.txt");
    scratch.run("reconstruct dashed.txt --ignore-line-types -o solid.off");
    scratch.assert_volume("solid.off", L_VOLUME);
}

#[test]
fn labelled_views_of_no_solid_give_their_wireframe() {
    let scratch = Scratch::new();
    scratch.write("bent.txt", "3\n0 0 0\n4 1 0\n4 3 2\n2\n0 1\n1 2\n");
    scratch.run("project bent.txt -o views.txt --format labelled-views");
    assert!(scratch.exits(1, "reconstruct views.txt -o solid.stl").1.contains("solid-wireframe.txt"));
    assert_eq!(scratch.json("info solid-wireframe.txt")["edges"], 2);
}

#[test]
fn the_trace_tells_the_same_story_as_text_and_as_json() {
    let scratch = with_views();
    scratch.run("reconstruct views.txt --trace story.txt");
    scratch.run("reconstruct views.txt --trace story.json");
    let (text, json) = (scratch.read("story.txt"), serde_json::from_str::<Value>(&scratch.read("story.json")).unwrap());
    let (steps, lines) =
        (json["steps"].as_array().unwrap(), text.lines().filter(|line| !line.is_empty() && !line.starts_with("==")));
    assert!(json["faces"].as_array().unwrap().len() >= 8 && steps.len() == lines.clone().count());
    lines.zip(steps).for_each(|(line, step)| assert!(line.ends_with(step["sentence"].as_str().unwrap())));
}

#[test]
fn a_drawing_is_not_taken_for_a_solid() {
    let scratch = with_views();
    scratch.assert_refuses("convert views.txt -o part.step", "reconstruct");
    scratch.assert_refuses("slice views.txt --normal 1,0,0", "reconstruct");
}
