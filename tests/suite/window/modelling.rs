use std::f64::consts::PI;

use super::driver::Window;
use crate::scratch::Scratch;

#[test]
#[ignore = "needs Xvfb and a Vulkan driver"]
fn a_bracket_gets_a_slot_and_two_holes_is_measured_and_goes_to_step() {
    let mut window = Window::open(Scratch::new(), &["part.off"]);
    window.expect("12000 mm³").click("Sketch and sweep").click("Slot").click_on([20.0, 10.0, 10.0]);
    window.click_on([32.0, 10.0, 10.0]).click("Cut").picture("3D view", "slot");
    window.click("Apply").expect("Undo extrude").click("Drill a hole").type_in("Diameter", "4");
    for z in [8.0, 22.0] {
        let before = window.expect("Click a flat face").click_on([5.0, 0.0, z]).picture("3D view", "hole");
        window.type_in("At x", "5").type_in("At z", &z.to_string()).click("Apply").expect("Click a flat face");
        assert_ne!(window.picture("3D view", "drilled"), before);
    }
    window.click("Select").click_on([3.0, 0.0, 8.0]).xdotool(&["keydown", "shift"]);
    window.click_on([3.0, 0.0, 22.0]).xdotool(&["keyup", "shift"]);
    window.expect("14 mm").picture("3D view", "measured");

    window.press("ctrl+e").click("STEP").click("Choose a file…").click("Save").expect("part.step");
    let (slot, holes) = (10.0 * (12.0 * 6.0 + 9.0 * PI), 2.0 * 20.0 * 4.0 * PI);
    window.folder.assert_volume("part.step", 12_000.0 - slot - holes);
    assert_eq!(window.folder.json("info part.step")["surfaces"]["cylinder"], 4);
}
