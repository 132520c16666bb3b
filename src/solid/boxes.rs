//! A tree of boxes, for finding what lies near a place.

use crate::geometry::Bounds;

/// Boxes, halved again and again along their longest extent.
pub(super) struct BoxTree {
    /// Each run of entries keeps its root in the middle, with the bounds of the whole run.
    entries: Vec<Entry>,
}

struct Entry {
    item: u32,
    own: Bounds,
    run: Bounds,
}

impl BoxTree {
    pub fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        let mut entries: Vec<Entry> = boxes.zip(0..).map(|(own, item)| Entry { item, own, run: own }).collect();
        arrange(&mut entries);
        Self { entries }
    }

    /// Visits the position of each box that passes a test, which must also pass any box round one that does.
    pub fn search(&self, passes: impl Fn(Bounds) -> bool, mut visit: impl FnMut(usize)) {
        search(&self.entries, &passes, &mut visit);
    }
}

fn arrange(entries: &mut [Entry]) {
    if entries.len() > 1 {
        let run = Bounds::of(entries.iter().flat_map(|entry| [entry.own.min, entry.own.max]));
        let axis = run.size().max_position();
        let place = |entry: &Entry| entry.own.min[axis] + entry.own.max[axis];
        let (before, root, after) =
            entries.select_nth_unstable_by(entries.len() / 2, |a, b| place(a).total_cmp(&place(b)));
        root.run = run;
        arrange(before);
        arrange(after);
    }
}

fn search(entries: &[Entry], passes: &impl Fn(Bounds) -> bool, visit: &mut impl FnMut(usize)) {
    let middle = entries.len() / 2;
    if let Some(root) = entries.get(middle).filter(|root| passes(root.run)) {
        if passes(root.own) {
            visit(root.item as usize);
        }
        search(&entries[..middle], passes, visit);
        search(&entries[middle + 1..], passes, visit);
    }
}
