//! Candidate faces: the parts of a surface that hang together without crossing an edge that the views show.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::geometry::Partition;

/// The part of a patch between two blocks: the patch, the block behind its surface, and the block before it.
pub(super) type Pane = (u32, [u32; 2]);

#[derive(Clone, Default)]
pub(super) struct Sheet {
    pub panes: Vec<Pane>,
    /// The share of its rim along which it could go on neither round a drawn edge nor smoothly.
    pub doubt: f64,
}

#[derive(Default)]
pub(super) struct Panes {
    numbers: FxHashMap<Pane, usize>,
    /// Each with the length of its sheet's rim along it, and the part of that which is not drawn.
    all: Vec<(Pane, [f64; 2])>,
    joins: Vec<[usize; 2]>,
}

impl Panes {
    fn number(&mut self, pane: Pane) -> usize {
        *self.numbers.entry(pane).or_insert_with(|| {
            self.all.push((pane, [0.0; 2]));
            self.all.len() - 1
        })
    }

    /// Says that two stand or fall together.
    pub(super) fn join(&mut self, panes: [Pane; 2]) {
        let join = panes.map(|pane| self.number(pane));
        self.joins.extend((join[0] != join[1]).then_some(join));
    }

    /// Says that a sheet may end along so much of a pane's edge, or must although nothing is drawn there.
    pub(super) fn end(&mut self, pane: Pane, length: f64, is_dead: bool) {
        let number = self.number(pane);
        self.all[number].1[0] += length;
        self.all[number].1[1] += if is_dead { length } else { 0.0 };
    }

    pub(super) fn into_sheets(self) -> Vec<Sheet> {
        let mut partition = Partition::new(self.all.len());
        self.joins.iter().for_each(|&[one, other]| _ = partition.join(one, other));
        let numbered = partition.numbered().0.into_iter().zip(self.all).sorted_by_key(|pane| pane.0).collect_vec();
        let sheet = |own: &[(u32, (Pane, [f64; 2]))]| {
            let [rim, dead] = [0, 1].map(|at| own.iter().map(|(_, (_, lengths))| lengths[at]).sum::<f64>());
            Sheet { panes: own.iter().map(|(_, (pane, _))| *pane).collect(), doubt: dead / rim.max(f64::MIN_POSITIVE) }
        };
        numbered.chunk_by(|a, b| a.0 == b.0).map(sheet).collect()
    }
}
