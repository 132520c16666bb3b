use super::driver::{Window, difference};
use crate::scratch::Scratch;

#[test]
#[ignore = "needs Xvfb and a Vulkan driver"]
fn dimensions_are_moved_added_and_deleted_and_the_sheet_is_saved_opened_again_and_exported() {
    let mut window = Window::open(Scratch::new(), &["part.off"]);
    window.expect("12000 mm³").click("Sheet").expect("Complete");
    let plain = window.picture("3D view", "sheet");
    let [x, y] = window.place("Dimension 40");
    window.point_at([x, y]);
    assert!(difference(&plain, &window.picture("3D view", "pointed")) > 0.002, "its faces are lit");

    window.hold([x, y], [x + 10.0, y + 20.0]).release().expect("Undo move dimension");
    let moved = window.place("Dimension 40");
    assert!((moved[0] - x - 10.0).abs() < 2.0 && (moved[1] - y - 20.0).abs() < 2.0, "{moved:?}");
    window.type_in("Tolerance", "h11").expect("Dimension 40 h11");

    window.click("Dimension 30").press("Delete").expect("1 thing is open").expect("The place of the flat face");
    window.picture("3D view", "open");
    let [left, top, _, bottom] = window.rect("front view on the page");
    window.click("Add").point_at([left + 8.0, bottom]).input(&["click", "1"]);
    window.point_at([left + 8.0, top]).input(&["click", "1"]).expect("Undo add dimension").expect("Complete");

    let moved = window.place("Dimension 40 h11");
    window.press("ctrl+s").click("Save").expect("Saved part.ron");
    window.restart(&["part.ron"]);
    assert_eq!(window.click("Sheet").expect("Complete").place("Dimension 40 h11"), moved);
    window.press("ctrl+e").click("SVG").click("Choose a file…").click("Save").expect("Exported part.svg");
    assert!(window.folder.read("part.svg").contains(">40 h11<"));
    assert!(window.folder.json("project part.ron -o part.dxf")["dimensions"].to_string().contains("40 h11"));
}
