use super::driver::{Point, Window};
use crate::scratch::Scratch;

#[test]
#[ignore = "needs Xvfb and a Vulkan driver"]
fn an_exercise_is_answered_wrongly_and_then_rightly() {
    let folder = Scratch::new();
    folder.json("exercise part.off --kind missing-view -o set.ron --key key.ron");
    let [question, key] = ["set.ron", "key.ron"].map(|name| {
        let loaded = threeview::formats::read(folder.path(name), &Default::default(), &Default::default()).unwrap();
        loaded.content.drawing().unwrap().clone()
    });
    let asked = key.views.iter().find(|view| question.view(view.name).is_none()).unwrap();
    assert!(asked.lines.iter().all(|line| line.kind == threeview::drawing::LineKind::Visible));

    let mut window = Window::open(folder, &["set.ron"]);
    window.expect(&format!("Draw the {} view", asked.name)).expect("10 mm");
    let [left, top, right, bottom] = window.rect(&format!("First cell of the {} view", asked.name));
    let place = |[u, v]: [f64; 2]| -> Point { [left + u / 10.0 * (right - left), bottom + v / 10.0 * (top - bottom)] };
    for line in &asked.lines[1..] {
        window.hold(place(line.start.into()), place(line.end.into())).release();
    }
    window.hold(place([0.0, 0.0]), place([10.0, 10.0])).release();
    assert!(!window.report().shows("Not yet"), "nothing is marked unasked");
    window.click("Check").expect("Not yet").expect("1 line missing").expect("1 line extra");

    window.press("ctrl+z").hold(place(asked.lines[0].start.into()), place(asked.lines[0].end.into())).release();
    window.click("Check").expect("Right: full marks").expect("The solid of your views");
}
