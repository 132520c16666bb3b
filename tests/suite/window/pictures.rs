use std::process::Command;

use super::driver::Window;
use crate::scratch::Scratch;

#[test]
#[ignore = "needs Xvfb and a Vulkan driver"]
fn the_3d_view_is_exported_as_a_picture_and_a_moving_cut_as_an_animation() {
    let mut window = Window::open(Scratch::new(), &["part.off"]);
    let [left, top, right, bottom] = window.expect("12000 mm³").click("Slice").rect("3D view");
    window.click("File").click("Export the 3D view as PNG…").click("Save").expect("Exported part.png");
    window.click("File").click("Export a moving cut as GIF…").click("Save").expect("Exported part.gif");
    assert!(window.report().shows("Undo nothing"), "the plane is where it was");

    let [still, frames] = ["part.png", "part.gif"].map(|name| {
        let listed =
            Command::new("identify").args(["-format", "%Wx%H\n"]).arg(window.folder.path(name)).output().unwrap();
        String::from_utf8(listed.stdout).unwrap().lines().map(String::from).collect::<Vec<_>>()
    });
    assert_eq!(still, [format!("{}x{}", right - left, bottom - top)]);
    assert!(frames.len() > 50 && frames.iter().all(|size| *size == still[0]), "{frames:?}");
}
