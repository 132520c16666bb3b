use threeview::formats::{Document, read};
use threeview::geometry::{DVec3, Progress};

use super::driver::{Window, difference, share};
use crate::scratch::Scratch;

fn is_cap([red, green, blue]: [i32; 3]) -> bool {
    red > 120 && red > green + 30 && green > blue + 25 && blue > 45
}

fn is_face([red, _, blue]: [i32; 3]) -> bool {
    red > 90 && (10..50).contains(&(blue - red))
}

#[test]
#[ignore = "needs Xvfb and a Vulkan driver"]
fn an_example_is_cut_by_dragging_and_its_half_is_saved_and_opened_again() {
    let mut window = Window::open(Scratch::new(), &[]);
    window.click("Open Cube").expect("64000 mm³");
    let whole = window.picture("3D view", "model");
    assert!(share(&whole, is_face) > 0.1 && share(&whole, is_cap) < 0.001);

    window.click("Slice").expect("32000 mm³");
    let [x, y] = window.place("Plane arrow");
    window.hold([x, y], [x - 60.0, y - 23.0]);
    assert!(!window.report().shows("32000 mm³"), "the figures follow the drag");
    assert!(share(&window.picture("3D view", "dragging"), is_cap) > 0.01);
    assert!(share(&window.picture("section view", "section"), |[red, _, blue]| red > blue + 25) > 0.02);
    window.release().click("Keep left").expect("Undo keep half");
    // With no pause between its keys, a shortcut begins and ends within one frame.
    window.input(&["key", "--delay", "0", "ctrl+z"]).expect("Undo move plane").press("ctrl+z").expect("32000 mm³");
    window.press("ctrl+shift+z").press("ctrl+shift+z").expect("Undo keep half");

    window.click("Model").press("ctrl+s").click("Save").expect("Saved Cube.ron");
    let saved =
        Document::from(read(window.folder.path("Cube.ron"), &Default::default(), &Progress::new()).unwrap().content);
    let ([half], Some(plane)) = (&saved.objects[..], saved.slicing_plane) else { panic!("{saved:?}") };
    assert!(plane.normal() == DVec3::X && (5.0..15.0).contains(&plane.offset()), "{plane:?}");
    assert!(
        half.solid.defects(&Default::default()).unwrap().is_empty()
            && (half.solid.volume().unwrap() - 1600.0 * plane.offset()).abs() < 1e-6
    );
    window.wait_for("the notice to go", |report| !report.shows("Saved"));
    let kept = window.picture("3D view", "kept");
    assert!(difference(&whole, &kept) > 0.05);

    window.press("ctrl+n").press("ctrl+o").click("Cube.ron").click("Open").expect("Object Cube").click("Model");
    assert!(difference(&kept, &window.picture("3D view", "reopened")) < 0.005);
}

#[test]
#[ignore = "needs Xvfb and a Vulkan driver"]
fn unsaved_work_is_recovered_after_the_editor_is_killed() {
    let mut window = Window::open(Scratch::new(), &["part.off"]);
    window.expect("12000 mm³").click("Add a box…").click("Add").expect("Object Box");
    window.restart(&[]);
    window.click("Recover").expect("Object Box").expect("Object part").expect("unsaved");
}
