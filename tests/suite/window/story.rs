use threeview::formats::{Document, read};
use threeview::geometry::Progress;

use super::driver::{Point, Window, difference, share};
use crate::scratch::Scratch;

const CUT_CUBE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/drawings/07-cut-cube.ron");

fn is_green([red, green, blue]: [i32; 3]) -> bool {
    green > red + 50 && green > blue + 20
}

fn is_cause([red, green, blue]: [i32; 3]) -> bool {
    red > 200 && green > 140 && blue < 110
}

/// The 3D view, once it passes a test. A flash may still be fading when the panels have come to rest.
#[track_caller]
fn view_when(window: &mut Window, name: &str, test: impl Fn(&[[u8; 3]]) -> bool) -> Vec<[u8; 3]> {
    (0..30).map(|_| window.picture("3D view", name)).find(|picture| test(picture)).expect(name)
}

#[test]
#[ignore = "needs Xvfb and a Vulkan driver"]
fn a_reconstruction_is_played_scrubbed_and_stepped_and_its_solutions_are_browsed() {
    let mut window = Window::open(Scratch::new(), &[CUT_CUBE]);
    window.expect("3 solids fit");
    let first = view_when(&mut window, "first-solution", |view| share(view, |[red, ..]| red > 110) > 0.08);
    window.click("Solution 2").expect("Solution 2 of 3");
    view_when(&mut window, "second-solution", |view| difference(&first, view) > 0.002);

    // The editor does not rest while it plays.
    window.xdotool(&["key", "space"]);
    window.expect("Pause").expect("Candidate edges").xdotool(&["key", "space"]);
    window.wait_for("the pause", |report| !report.shows("Pause"));

    let [start, vertices, decide] = ["Lines stage", "Vertices stage", "Decide stage"].map(|label| window.place(label));
    window.hold(start, vertices).expect("may be a corner");
    view_when(&mut window, "vertices", |view| share(view, is_green) < 0.001 && difference(&first, view) > 0.08);
    window.point_at(decide).release().expect("Supposing");
    view_when(&mut window, "deciding", |view| share(view, is_green) > 0.003);

    // Going backwards, nothing flashes. After a step forward, the picture is the same once the flash has faded.
    window.press("End").press("Prior").press("Prior").press("Prior").press("Prior").expect("Vertex 8 at");
    let eighth = view_when(&mut window, "vertex-8", |view| share(view, is_cause) > 0.003);
    window.click("Step back").expect("Vertex 7 at");
    view_when(&mut window, "vertex-7", |view| difference(&eighth, view) > 0.002);
    window.press("Right").expect("Vertex 8 at");
    view_when(&mut window, "vertex-8-again", |view| difference(&eighth, view) == 0.0);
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

    window.click("Take into Model").press("ctrl+s").click("Save");
    window.wait_for("the save", |report| !report.shows("unsaved"));
    let mut files = std::fs::read_dir(window.folder.path("")).unwrap().map(|entry| entry.unwrap().path());
    let path =
        files.find(|path| path.extension().is_some_and(|it| it == "ron") && !path.ends_with("part.ron")).unwrap();
    let saved = Document::from(read(path, &Default::default(), &Progress::new()).unwrap().content);
    assert_eq!(saved.objects.last().unwrap().solid.volume(), Some(48_000.0));
    assert_eq!(saved.drawing.unwrap().views.iter().map(|view| view.lines.len()).collect::<Vec<_>>(), [5, 6, 5]);
}
