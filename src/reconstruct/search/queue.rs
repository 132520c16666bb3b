//! Which variable to make an assumption about: the one that was last involved in a dead end.

const NONE: u32 = u32::MAX;

/// The variables as a linked list, from the one moved last to the front.
pub(super) struct Queue {
    earlier: Vec<u32>,
    later: Vec<u32>,
    stamps: Vec<u64>,
    front: u32,
    /// No variable before this one is open.
    cursor: u32,
}

impl Queue {
    /// The highest variable is at the front.
    pub(super) fn new(count: usize) -> Self {
        let count = count as u32;
        Self {
            earlier: (0..count).map(|variable| variable.wrapping_sub(1)).collect(),
            later: (1..=count).map(|variable| if variable < count { variable } else { NONE }).collect(),
            stamps: (0..u64::from(count)).collect(),
            front: count.wrapping_sub(1),
            cursor: count.wrapping_sub(1),
        }
    }

    /// Moves variables that have a value to the front, in the order that they had.
    pub(super) fn promote(&mut self, variables: &mut [usize]) {
        variables.sort_unstable_by_key(|&variable| self.stamps[variable]);
        for &mut variable in variables {
            let (earlier, later) = (self.earlier[variable], self.later[variable]);
            if later == NONE {
                continue;
            }
            if self.cursor == variable as u32 {
                self.cursor = earlier;
            }
            self.earlier[later as usize] = earlier;
            if earlier != NONE {
                self.later[earlier as usize] = later;
            }
            (self.earlier[variable], self.later[variable]) = (self.front, NONE);
            self.later[self.front as usize] = variable as u32;
            self.stamps[variable] = self.stamps[self.front as usize] + 1;
            self.front = variable as u32;
        }
    }

    pub(super) fn reopen(&mut self, variable: usize) {
        if self.cursor == NONE || self.stamps[variable] > self.stamps[self.cursor as usize] {
            self.cursor = variable as u32;
        }
    }

    pub(super) fn first(&mut self, is_open: impl Fn(usize) -> bool) -> Option<usize> {
        while self.cursor != NONE && !is_open(self.cursor as usize) {
            self.cursor = self.earlier[self.cursor as usize];
        }
        (self.cursor != NONE).then_some(self.cursor as usize)
    }
}
