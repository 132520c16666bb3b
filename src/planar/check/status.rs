//! A sequence that can be searched, and changed beside a known item without a search.
//!
//! It is a treap threaded with a ring. Priorities are random, so no input can make it deep; its shape changes no answer.

use std::hash::{BuildHasher, RandomState};

/// The place of an item. It holds for as long as the item stays.
pub(super) type Slot = u32;

/// Stands before the first item and after the last. As a child, it means that there is none.
pub(super) const END: Slot = 0;

pub(super) struct Status<T> {
    /// The root of the tree is the right child of [`END`].
    nodes: Vec<Node<T>>,
    free: Vec<Slot>,
    random: u64,
}

#[derive(Clone, Copy, Default)]
struct Node<T> {
    item: T,
    /// The slots before and after.
    beside: [Slot; 2],
    children: [Slot; 2],
    parent: Slot,
    priority: u32,
}

impl<T: Copy + Default> Status<T> {
    pub(super) fn new() -> Self {
        let end = Node { priority: u32::MAX, ..Node::default() };
        Self { nodes: vec![end], free: Vec::new(), random: RandomState::new().hash_one(()) | 1 }
    }

    #[inline]
    pub(super) fn get(&self, slot: Slot) -> Option<&T> {
        (slot != END).then(|| &self.node(slot).item)
    }

    #[inline]
    pub(super) fn set(&mut self, slot: Slot, item: T) {
        self.node_mut(slot).item = item;
    }

    #[inline]
    pub(super) fn before(&self, slot: Slot) -> Slot {
        self.node(slot).beside[0]
    }

    #[inline]
    pub(super) fn after(&self, slot: Slot) -> Slot {
        self.node(slot).beside[1]
    }

    /// The last item that passes a test, which all items before it must pass too; [`END`] if none does.
    pub(super) fn last_where(&self, passes: impl Fn(&T) -> bool) -> Slot {
        let (mut last, mut slot) = (END, self.node(END).children[1]);
        while let Some(item) = self.get(slot) {
            let passed = passes(item);
            last = if passed { slot } else { last };
            slot = self.node(slot).children[usize::from(passed)];
        }
        last
    }

    pub(super) fn insert_after(&mut self, before: Slot, item: T) -> Slot {
        let after = self.after(before);
        let (parent, side) = if self.node(before).children[1] == END { (before, 1) } else { (after, 0) };
        let node = Node { item, beside: [before, after], children: [END; 2], parent, priority: self.next_priority() };
        let slot = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(node);
            self.nodes.len() as Slot - 1
        });
        *self.node_mut(slot) = node;
        self.node_mut(parent).children[side] = slot;
        self.node_mut(before).beside[1] = slot;
        self.node_mut(after).beside[0] = slot;
        while self.node(self.node(slot).parent).priority < node.priority {
            self.rotate_up(slot);
        }
        slot
    }

    pub(super) fn remove(&mut self, slot: Slot) {
        let heir = loop {
            match self.node(slot).children {
                [END, only] | [only, END] => break only,
                [a, b] => self.rotate_up(if self.node(a).priority > self.node(b).priority { a } else { b }),
            }
        };
        let Node { beside: [before, after], parent, .. } = *self.node(slot);
        self.adopt(parent, self.side_of(slot), heir);
        self.node_mut(before).beside[1] = after;
        self.node_mut(after).beside[0] = before;
        self.free.push(slot);
    }

    fn rotate_up(&mut self, slot: Slot) {
        let (parent, side) = (self.node(slot).parent, self.side_of(slot));
        self.adopt(self.node(parent).parent, self.side_of(parent), slot);
        self.adopt(parent, side, self.node(slot).children[1 - side]);
        self.adopt(slot, 1 - side, parent);
    }

    /// The parent of [`END`] is never read, so it may be written like any other.
    #[inline]
    fn adopt(&mut self, parent: Slot, side: usize, child: Slot) {
        self.node_mut(parent).children[side] = child;
        self.node_mut(child).parent = parent;
    }

    #[inline]
    fn side_of(&self, slot: Slot) -> usize {
        usize::from(self.node(self.node(slot).parent).children[1] == slot)
    }

    /// Marsaglia's xorshift.
    fn next_priority(&mut self) -> u32 {
        self.random ^= self.random << 13;
        self.random ^= self.random >> 7;
        self.random ^= self.random << 17;
        (self.random >> 32) as u32
    }

    #[inline]
    fn node(&self, slot: Slot) -> &Node<T> {
        &self.nodes[slot as usize]
    }

    #[inline]
    fn node_mut(&mut self, slot: Slot) -> &mut Node<T> {
        &mut self.nodes[slot as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_keeps_the_order_that_a_list_keeps() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut status, mut list) = (Status::<u32>::new(), Vec::<(u32, Slot)>::new());
        for _ in 0..5000 {
            let item = rng.u32(..300);
            let position = list.partition_point(|&(other, _)| other < item);
            let before = status.last_where(|&other| other < item);
            assert_eq!(before, position.checked_sub(1).map_or(END, |last| list[last].1));
            if status.get(status.after(before)) == Some(&item) {
                status.remove(list.remove(position).1);
            } else {
                list.insert(position, (item, status.insert_after(before, item)));
            }
        }
    }
}
