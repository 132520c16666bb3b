//! When no solid fits: the lines at fault, and a button for each repair.

use bevy_egui::egui::{self, RichText, Ui};

use super::{Asker, Board};
use crate::drawing::LineKind;
use crate::editor::reconstruct::Solver;
use crate::editor::reconstruct::request::Request;
use crate::editor::toolkit::widgets::{Chip, note, small_font};
use crate::editor::toolkit::{capitalised, count, icons};
use crate::reconstruct::RepairAction;

const MOST_REPAIRS: usize = 6;
const MOST_FAULTS: usize = 4;

pub(super) fn show(ui: &mut Ui, requests: &mut Asker, board: &mut Board, solver: &Solver) {
    let (faults, repairs) = (&solver.diagnosis().unexplained, &solver.diagnosis().repairs);
    let lines = |number| count(number, "line", "lines").trim_start_matches("1 ").to_owned();
    match (faults.len(), solver.diagnosis().missing.len()) {
        (0, 0) => {}
        (spare, 0) => note(ui, format!("No solid explains the {} marked red.", lines(spare))),
        (0, missing) => note(ui, format!("The drawing lacks the {} marked red.", lines(missing))),
        (spare, missing) => {
            note(ui, format!("Marked red: {spare} that no solid explains, and {missing} that the drawing lacks."))
        }
    }
    match repairs.len() {
        0 if faults.is_empty() || solver.answer.nearest.is_some() => {}
        0 => {
            for fault in faults.iter().take(MOST_FAULTS) {
                let text = RichText::new(capitalised(fault)).font(small_font());
                board.pointed_at = board.pointed_at.take().or(ui.label(text).hovered().then(|| fault.clone()));
            }
            note(ui, "A line may be missing where these end, or in line with them in another view.");
        }
        1 => note(ui, "This change gives a solid:"),
        _ => note(ui, "Any one of these changes gives a solid:"),
    }
    for (at, repair) in repairs.iter().enumerate().take(MOST_REPAIRS) {
        let (icon, verb) = match (repair.action, repair.line.kind) {
            (RepairAction::Delete, _) => (icons::ERASER, "Erase it"),
            (RepairAction::Add, _) => (icons::PENCIL_SIMPLE, "Draw it"),
            (_, LineKind::Visible) => (icons::SWAP, "Make it hidden"),
            (_, LineKind::Hidden) => (icons::SWAP, "Make it visible"),
        };
        let row = ui.horizontal(|ui| {
            let button = Chip { is_primary: at == 0, ..Chip::new(verb).with_icon(icon).width(124.0) };
            requests.write_batch(ui.add_enabled(!solver.is_busy(), button).clicked().then_some(Request::Repair(at)));
            ui.add_space(4.0);
            ui.add(egui::Label::new(RichText::new(capitalised(&repair.line)).font(small_font())).wrap());
        });
        board.pointed_at = board.pointed_at.take().or(row.response.contains_pointer().then(|| repair.line.clone()));
    }
}
