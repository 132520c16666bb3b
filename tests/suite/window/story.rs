use threeview::formats::{Document, read};
use threeview::geometry::Progress;

use super::driver::{Point, Window, difference, share};
use crate::scratch::Scratch;

const CUT_CUBE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/drawings/07-cut-cube.ron");

fn is_green([red, green, blue]: [i32; 3]) -> bool {
    green > red + 50 && green > blue + 20
}

#[test]
#[ignore = "needs Xvfb and a Vulkan driver"]
fn a_reconstruction_is_played_scrubbed_and_stepped_and_its_solutions_are_browsed() {
    let mut window = Window::open(Scratch::new(), &[CUT_CUBE]);
    let first = window.expect("3 solids fit").picture("3D view", "first-solution");
    let second = window.click("Solution 2").expect("Solution 2 of 3").picture("3D view", "second-solution");
    assert!(difference(&first, &second) > 0.005);

    // The editor does not rest while it plays.
    window.xdotool(&["key", "space"]);
    window.expect("Pause").expect("Candidate edges").xdotool(&["key", "space"]);
    window.wait_for("the pause", |report| !report.shows("Pause"));

    let [start, vertices, decide] = ["Lines stage", "Vertices stage", "Decide stage"].map(|label| window.place(label));
    let early = window.hold(start, vertices).expect("may be a corner").picture("3D view", "vertices");
    let late = window.point_at(decide).release().expect("Supposing").picture("3D view", "deciding");
    assert!(share(&late, is_green) > share(&early, is_green) + 0.002);

    let before = window.click("Go to the start").click("Next stage").press("Right").picture("3D view", "vertex-1");
    let after = window.expect("Vertex 1 at").click("Step forward").expect("Vertex 2 at").picture("3D view", "vertex-2");
    let again = window.click("Step back").expect("Vertex 1 at").picture("3D view", "vertex-1-again");
    assert!(difference(&before, &after) > 0.0005 && difference(&before, &again) == 0.0);
    window.press("End").expect("Solution 2 of 3");
}

#[test]
#[ignore = "needs Xvfb and a Vulkan driver"]
fn an_l_block_is_sketched_with_the_pointer_and_taken_into_model() {
    let mut window = Window::open(Scratch::new(), &[]);
    window.click("Reconstruct").click("Sketch a drawing").expect("10 mm");
    let [top, front, side] = ["top", "front", "side"].map(|view| {
        let [left, top, right, bottom] = window.rect(&format!("First cell of the {view} view"));
        move |across: f64, up: f64| -> Point { [left + across * (right - left), bottom + up * (top - bottom)] }
    });
    for (across, up) in [(0.0, 0.0), (6.0, 0.0), (6.0, 2.0), (2.0, 2.0), (2.0, 4.0), (0.0, 4.0), (0.0, 0.0)] {
        window.point_at(front(across, up)).input(&["click", "1"]);
    }
    window.expect("A solid needs two views").click("Rectangle").hold(top(0.0, 0.0), top(6.0, 3.0)).release();
    window.expect("No solid fits").hold(side(0.0, 0.0), side(3.0, 4.0)).release().press("l");
    window.hold(top(2.0, 0.0), top(2.0, 3.0)).release().hold(side(0.0, 2.0), side(3.0, 2.0)).release();
    window.expect("Exactly one solid fits").expect("volume 48000 mm³").picture("3D view", "sketched");

    window.click("Take into Model").press("ctrl+s").click("Save").expect("Saved ");
    let mut files = std::fs::read_dir(window.folder.path("")).unwrap().map(|entry| entry.unwrap().path());
    let path =
        files.find(|path| path.extension().is_some_and(|it| it == "ron") && !path.ends_with("part.ron")).unwrap();
    let saved = Document::from(read(path, &Default::default(), &Progress::new()).unwrap().content);
    assert_eq!(saved.objects.last().unwrap().solid.volume(), Some(48_000.0));
    assert_eq!(saved.drawing.unwrap().views.iter().map(|view| view.lines.len()).collect::<Vec<_>>(), [5, 6, 5]);
}
