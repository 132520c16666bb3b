//! The labels by which the rows of a labelled format name each other.

use rustc_hash::FxHashMap;

use crate::formats::error::{Result, quoted};
use crate::formats::text::Row;
use crate::geometry::Progress;

/// The position of each label in its list. Letter case counts only where it tells two labels apart.
pub(super) struct Labels<'a> {
    thing: &'static str,
    exact: FxHashMap<&'a str, u32>,
    folded: FxHashMap<String, Option<u32>>,
}

impl<'a> Labels<'a> {
    /// The labels are the first fields of the rows.
    pub(super) fn new(thing: &'static str, rows: impl Iterator<Item = Row<'a>>, progress: &Progress) -> Result<Self> {
        let mut labels = Self { thing, exact: FxHashMap::default(), folded: FxHashMap::default() };
        for (position, row) in (0..).zip(rows) {
            progress.check()?;
            let label = row.keyword();
            if labels.exact.insert(label, position).is_some() {
                let cause = format!("the {thing} label {} is used twice", quoted(label));
                return Err(row.error(cause).with_cure(format!("give each {thing} a label of its own")));
            }
            labels.folded.entry(label.to_lowercase()).and_modify(|found| *found = None).or_insert(Some(position));
        }
        Ok(labels)
    }

    pub(super) fn find(&self, row: &Row<'_>, label: &str) -> Result<u32> {
        self.exact.get(label).copied().or_else(|| *self.folded.get(&label.to_lowercase())?).ok_or_else(|| {
            row.error(format!("no {} has the label {}", self.thing, quoted(label)))
                .with_cure(format!("correct the label, or list that {}", self.thing))
        })
    }
}

/// The label that we write for a vertex, an edge or a surface, such as `v1`.
pub(super) fn label(letter: char, index: usize) -> String {
    format!("{letter}{}", index + 1)
}
