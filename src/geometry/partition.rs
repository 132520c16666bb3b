//! Disjoint sets, for grouping things that belong together.

/// A partition of `0..len`. Each set is named by its least member, so the order of joins does not matter.
#[derive(Clone, Debug)]
pub(crate) struct Partition {
    parents: Vec<u32>,
}

impl Partition {
    pub(crate) fn new(len: usize) -> Self {
        Self { parents: (0..len as u32).collect() }
    }

    /// The least member of the set that holds `member`.
    pub(crate) fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] as usize != member {
            self.parents[member] = self.parents[self.parents[member] as usize];
            member = self.parents[member] as usize;
        }
        member
    }

    /// Unites two sets, and tells whether they were apart.
    pub(crate) fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b)] = a.min(b) as u32;
        a != b
    }

    /// Numbers the sets from zero in order of their least members: each member's number, and how many there are.
    pub(crate) fn numbered(mut self) -> (Vec<u32>, usize) {
        let mut count = 0;
        for member in 0..self.parents.len() {
            let parent = self.parents[member] as usize;
            // A parent is never greater than its child, so its entry already holds the set's number.
            self.parents[member] = if parent == member { count } else { self.parents[parent] };
            count += u32::from(parent == member);
        }
        (self.parents, count as usize)
    }
}
