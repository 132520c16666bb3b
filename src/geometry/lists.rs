//! Many short lists kept end to end in one array.

use std::ops::{Index, IndexMut, Range};

/// Lists numbered from zero. Items are pushed onto an open list at the end, which `close` then numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    pub items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
}

impl<T> Lists<T> {
    pub(crate) fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self { starts, items: Vec::with_capacity(items) }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    #[inline]
    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.close();
    }

    /// Where one list lies among the items.
    #[inline]
    pub(crate) fn range(&self, list: usize) -> Range<usize> {
        self.span(list..list + 1)
    }

    /// Where a run of lists lies among the items.
    #[inline]
    pub(crate) fn span(&self, lists: Range<usize>) -> Range<usize> {
        self.starts[lists.start] as usize..self.starts[lists.end] as usize
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        (0..self.len()).map(|list| &self[list])
    }
}

impl Lists<u32> {
    /// For each key below `count`, the positions in `keys` that hold it, in rising order.
    pub(crate) fn grouped(count: usize, keys: impl Iterator<Item = usize> + Clone) -> Self {
        // Each list's start is kept one place late, where filling the list turns it into the next list's start.
        let mut starts = vec![0_u32; count + 2];
        keys.clone().for_each(|key| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![0; starts[count + 1] as usize];
        for (position, key) in keys.enumerate() {
            items[starts[key + 1] as usize] = position as u32;
            starts[key + 1] += 1;
        }
        starts.pop();
        Self { starts, items }
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }
}

impl<T> IndexMut<usize> for Lists<T> {
    #[inline]
    fn index_mut(&mut self, list: usize) -> &mut [T] {
        let range = self.range(list);
        &mut self.items[range]
    }
}

/// Each item of a ring with the one after it.
#[inline]
pub(crate) fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> + Clone + '_ {
    (0..ring.len()).map(|at| [ring[at], ring[if at + 1 == ring.len() { 0 } else { at + 1 }]])
}
