//! The real editor in a display of its own, with a real pointer and keyboard.
//!
//! It needs `Xvfb`, `xdotool`, ImageMagick's `import` and a Vulkan driver. Every step waits for what the editor
//! reports, never for a fixed time. With `THREEVIEW_SHOTS` set to a folder, each picture is also saved there.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde::Deserialize;

use crate::scratch::{PROGRAM, Scratch};

const SIZE: [usize; 2] = [1280, 720];
const PATIENCE: Duration = Duration::from_secs(180);

pub(crate) type Point = [f64; 2];

/// What the editor says of its last frame.
#[derive(Debug, Default, Deserialize)]
pub(crate) struct Report {
    at_rest: bool,
    inputs: usize,
    pointer: Point,
    corners: [Point; 4],
    widgets: Vec<Widget>,
}

#[derive(Debug, Deserialize)]
struct Widget {
    label: String,
    rect: [f64; 4],
}

impl Report {
    /// Whether any label contains this text.
    pub(crate) fn shows(&self, text: &str) -> bool {
        self.widgets.iter().any(|widget| widget.label.contains(text))
    }

    /// The topmost widget with this label, or else with one that ends so.
    fn rect(&self, label: &str) -> Option<[f64; 4]> {
        let exact = self.widgets.iter().filter(|widget| widget.label == label);
        let found = exact.min_by(|a, b| b.rect[1].total_cmp(&a.rect[1]));
        found.or_else(|| self.widgets.iter().find(|widget| widget.label.ends_with(label))).map(|widget| widget.rect)
    }
}

/// A process that is ended with the test.
struct Owned(Child);

impl Drop for Owned {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub(crate) struct Window {
    editor: Option<Owned>,
    _server: Owned,
    display: String,
    /// The editor's working folder, and its home.
    pub folder: Scratch,
}

impl Window {
    /// Starts a display, and in it the editor with these arguments.
    pub(crate) fn open(folder: Scratch, arguments: &[&str]) -> Self {
        let screen = format!("{}x{}x24", SIZE[0], SIZE[1]);
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", &screen]);
        let mut server = Owned(server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is needed"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        assert!(!number.is_empty(), "Xvfb found no free display");
        let mut window = Self { editor: None, _server: server, display: format!(":{}", number.trim()), folder };
        window.restart(arguments);
        window
    }

    /// Kills the editor, as a crash would, and starts it again.
    pub(crate) fn restart(&mut self, arguments: &[&str]) {
        self.editor = None;
        std::fs::remove_file(self.folder.path("probe.json")).ok();
        let mut editor = self.command(PROGRAM);
        editor.args(arguments).current_dir(self.folder.path("")).env_remove("WAYLAND_DISPLAY");
        editor.env("THREEVIEW_PROBE", self.folder.path("probe.json")).env("XDG_DATA_HOME", self.folder.path(".data"));
        self.editor = Some(Owned(editor.env("XDG_RUNTIME_DIR", self.folder.path("")).spawn().unwrap()));
        self.wait_for("the first frames", |report| report.at_rest && report.shows("File"));
        // There is no window manager to give it the keyboard.
        self.xdotool(&[
            "search",
            "--onlyvisible",
            "--name",
            "threeview",
            "windowmove",
            "0",
            "0",
            "windowfocus",
            "--sync",
        ]);
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env("DISPLAY", &self.display);
        command
    }

    /// Sends input without waiting for the editor to come to rest.
    pub(crate) fn xdotool(&self, arguments: &[&str]) {
        assert!(self.command("xdotool").args(arguments).status().expect("xdotool is needed").success());
    }

    pub(crate) fn report(&self) -> Report {
        serde_json::from_slice(&std::fs::read(self.folder.path("probe.json")).unwrap_or_default()).unwrap_or_default()
    }

    #[track_caller]
    pub(crate) fn wait_for(&mut self, what: &str, condition: impl Fn(&Report) -> bool) -> Report {
        let started = Instant::now();
        loop {
            let report = self.report();
            if condition(&report) {
                return report;
            }
            let ended = self.editor.as_mut().and_then(|editor| editor.0.try_wait().unwrap());
            assert!(ended.is_none(), "the editor ended ({ended:?}) before {what}");
            let labels = || report.widgets.iter().map(|widget| &widget.label).collect::<Vec<_>>();
            assert!(started.elapsed() < PATIENCE, "waited in vain for {what}; the window has {:?}", labels());
            std::thread::sleep(Duration::from_millis(40));
        }
    }

    /// Waits until some label contains this text.
    #[track_caller]
    pub(crate) fn expect(&mut self, text: &str) -> &mut Self {
        self.wait_for(text, |report| report.shows(text));
        self
    }

    /// The left, top, right and bottom of a widget or a landmark, once it is there.
    #[track_caller]
    pub(crate) fn rect(&mut self, label: &str) -> [f64; 4] {
        self.wait_for(label, |report| report.at_rest && report.rect(label).is_some()).rect(label).unwrap()
    }

    #[track_caller]
    pub(crate) fn place(&mut self, label: &str) -> Point {
        let [left, top, right, bottom] = self.rect(label);
        [left.midpoint(right), top.midpoint(bottom)]
    }

    #[track_caller]
    pub(crate) fn point_at(&mut self, point: Point) -> &mut Self {
        let point = point.map(f64::round);
        self.xdotool(&["mousemove", &point[0].to_string(), &point[1].to_string()]);
        self.wait_for("the pointer", |report| report.at_rest && report.pointer == point);
        self
    }

    /// Runs an `xdotool` command that presses or releases something, and waits until the editor has dealt with it.
    #[track_caller]
    pub(crate) fn input(&mut self, arguments: &[&str]) -> &mut Self {
        let before = self.report().inputs + usize::from(matches!(arguments, ["click", "1"] | ["key", ..]));
        self.xdotool(arguments);
        self.wait_for(&arguments.join(" "), |report| report.at_rest && report.inputs > before);
        self
    }

    /// Presses keys by their `xdotool` names, such as `ctrl+z`.
    #[track_caller]
    pub(crate) fn press(&mut self, keys: &str) -> &mut Self {
        self.input(&["key", keys])
    }

    #[track_caller]
    pub(crate) fn click(&mut self, label: &str) -> &mut Self {
        let place = self.place(label);
        self.point_at(place).input(&["click", "1"])
    }

    /// Clicks on a point of the document, in an orthographic view.
    #[track_caller]
    pub(crate) fn click_on(&mut self, point: [f64; 3]) -> &mut Self {
        let [origin, units @ ..] = self.wait_for("the camera", |report| report.at_rest).corners;
        let along = |axis: usize| (0..3).map(|at| point[at] * (units[at][axis] - origin[axis])).sum::<f64>();
        self.point_at([0, 1].map(|axis| origin[axis] + along(axis))).input(&["click", "1"])
    }

    /// Replaces the number in a field.
    #[track_caller]
    pub(crate) fn type_in(&mut self, label: &str, text: &str) -> &mut Self {
        self.click(label).press("ctrl+a").input(&["type", text]).press("Return")
    }

    /// Presses at one place and moves to another, without letting go.
    #[track_caller]
    pub(crate) fn hold(&mut self, from: Point, to: Point) -> &mut Self {
        self.point_at(from).input(&["mousedown", "1"]);
        self.point_at([0, 1].map(|axis| from[axis].midpoint(to[axis]))).point_at(to)
    }

    #[track_caller]
    pub(crate) fn release(&mut self) -> &mut Self {
        self.input(&["mouseup", "1"])
    }

    /// The pixels of a widget or a landmark, once they have stopped changing.
    #[track_caller]
    pub(crate) fn picture(&mut self, label: &str, name: &str) -> Vec<[u8; 3]> {
        let [left, top, right, bottom] = self.rect(label).map(|side| side as usize);
        let crop = format!("{}x{}+{left}+{top}", right - left, bottom - top);
        let import = |arguments: &[&str]| {
            let output = self.command("import").args(["-silent", "-window", "root"]).args(arguments).output();
            output.expect("ImageMagick is needed").stdout
        };
        let shots = std::iter::repeat_with(|| import(&["-crop", &crop, "-depth", "8", "rgb:-"])).take(100);
        let (bytes, _) =
            itertools::Itertools::tuple_windows(shots).find(|(a, b)| a == b).expect("it never holds still");
        if let Ok(folder) = std::env::var("THREEVIEW_SHOTS") {
            import(&[&format!("{folder}/{name}.png")]);
        }
        assert_eq!(bytes.len(), 3 * (right - left) * (bottom - top));
        bytes.as_chunks().0.to_vec()
    }
}

/// The share of the pixels that pass a test.
pub(crate) fn share(picture: &[[u8; 3]], test: impl Fn([i32; 3]) -> bool) -> f64 {
    picture.iter().filter(|pixel| test(pixel.map(i32::from))).count() as f64 / picture.len() as f64
}

/// The share of the pixels that differ visibly between two pictures.
pub(crate) fn difference(one: &[[u8; 3]], other: &[[u8; 3]]) -> f64 {
    let differs = |(a, b): &(&[u8; 3], &[u8; 3])| (0..3).any(|channel| a[channel].abs_diff(b[channel]) > 24);
    one.iter().zip(other).filter(differs).count() as f64 / one.len() as f64
}
