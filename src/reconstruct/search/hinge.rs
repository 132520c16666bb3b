//! The rules about an edge and the faces that meet at it.
//!
//! Each plane through an edge has at most two faces there, one on either side: they are *mates*. An edge is true if
//! it is a crease. So with no true face, or just two mates, it is false; with two others it is true; and with four
//! or more, which needs edge contact, it is true as well.

use smallvec::SmallVec;

use super::state::{Contradiction, Ground, Literal, State};
use crate::reconstruct::{Element, Rule};

pub(in crate::reconstruct) struct Hinge {
    pub(in crate::reconstruct) edge: Literal,
    /// Each face with the number of its plane, by plane.
    pub(in crate::reconstruct) faces: SmallVec<[(Literal, u32); 4]>,
    pub(in crate::reconstruct) shown: Option<Element>,
}

/// A face that is not false.
#[derive(Clone, Copy)]
struct Live {
    face: Literal,
    plane: u32,
    is_true: bool,
    /// Its mate, if it has one, and whether that is not false.
    mate: Option<(Literal, bool)>,
}

impl Live {
    fn live_mate(&self) -> Option<Literal> {
        self.mate.filter(|&(_, is_live)| is_live).map(|(mate, _)| mate)
    }

    fn lost_mate(&self) -> Option<Literal> {
        self.mate.filter(|&(_, is_live)| !is_live).map(|(mate, _)| !mate)
    }
}

impl Hinge {
    /// Applies each rule once. Whatever that changes brings the hinge up again.
    pub(super) fn apply(&self, state: &mut State, edge_contact: bool) -> Result<(), Contradiction> {
        let (mut live, mut lost) = (SmallVec::<[Live; 8]>::new(), SmallVec::<[Literal; 8]>::new());
        for (at, &(face, plane)) in self.faces.iter().enumerate() {
            let beside = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| self.faces.get(at));
            let mate = beside.into_iter().find(|other| other.1 == plane).map(|&(mate, _)| mate);
            let mate = mate.map(|mate| (mate, state.holds(mate) != Some(false)));
            match state.holds(face) {
                Some(false) => lost.push(!face),
                known => live.push(Live { face, plane, is_true: known.is_some(), mate }),
            }
        }
        let planes = live.chunk_by(|a, b| a.plane == b.plane).count();
        if planes < 2 {
            let rule = if live.len() < 2 { Rule::LoneFace } else { Rule::FlatEdge };
            state.imply(!self.edge, self.ground(rule), lost.iter().copied())?;
        }
        self.follow_true_faces(state, &live, edge_contact)?;
        match state.holds(self.edge) {
            Some(true) => self.make_crease(state, &live, &lost, planes, edge_contact)?,
            Some(false) => self.keep_flat(state, &live)?,
            None => {}
        }
        self.keep_even(state, &live, &lost)
    }

    fn ground(&self, rule: Rule) -> Ground {
        Ground::new(rule, self.shown)
    }

    fn follow_true_faces(&self, state: &mut State, live: &[Live], edge_contact: bool) -> Result<(), Contradiction> {
        let mut trues = live.iter().enumerate().filter(|(_, face)| face.is_true);
        let Some((first_at, first)) = trues.next() else { return Ok(()) };
        if let Some((_, other)) = trues.clone().find(|(_, other)| other.plane != first.plane) {
            state.imply(self.edge, self.ground(Rule::TwoFaces), [first.face, other.face])?;
        } else if first.live_mate().is_none() {
            state.imply(self.edge, self.ground(Rule::ForcedPair), [first.face].into_iter().chain(first.lost_mate()))?;
        }
        if let Some((second_at, second)) = trues.next().filter(|_| !edge_contact) {
            for (_, other) in live.iter().enumerate().filter(|&(at, _)| at != first_at && at != second_at) {
                state.imply(!other.face, self.ground(Rule::TwoFaces), [first.face, second.face])?;
            }
        }
        Ok(())
    }

    fn make_crease(
        &self,
        state: &mut State,
        live: &[Live],
        lost: &[Literal],
        planes: usize,
        edge_contact: bool,
    ) -> Result<(), Contradiction> {
        for face in live {
            match face.live_mate() {
                None if planes == 2 => {
                    let causes = [self.edge].into_iter().chain(lost.iter().copied());
                    state.imply(face.face, self.ground(Rule::ForcedPair), causes)?;
                }
                Some(mate) if face.is_true && !edge_contact => {
                    state.imply(!mate, self.ground(Rule::VisibleSeam), [self.edge, face.face])?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn keep_flat(&self, state: &mut State, live: &[Live]) -> Result<(), Contradiction> {
        let first_true = live.iter().find(|face| face.is_true);
        for face in live {
            match (face.live_mate(), first_true) {
                (None, _) => {
                    let rule = if live.len() == 1 { Rule::LoneFace } else { Rule::FlatEdge };
                    state.imply(!face.face, self.ground(rule), [!self.edge].into_iter().chain(face.lost_mate()))?;
                }
                (Some(mate), _) if face.is_true => {
                    state.imply(mate, self.ground(Rule::FlatEdge), [!self.edge, face.face])?
                }
                (_, Some(other)) if other.plane != face.plane => {
                    state.imply(!face.face, self.ground(Rule::FlatEdge), [!self.edge, other.face])?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The true faces must pair up, so the last open one has no choice.
    fn keep_even(&self, state: &mut State, live: &[Live], lost: &[Literal]) -> Result<(), Contradiction> {
        let mut open = live.iter().filter(|face| !face.is_true);
        let (last, more) = (open.next(), open.next());
        let trues = live.iter().filter(|face| face.is_true).map(|face| face.face);
        let count = trues.clone().count();
        let causes = trues.chain(lost.iter().copied());
        match last {
            Some(last) if more.is_none() && count % 2 == 0 => {
                state.imply(!last.face, self.ground(Rule::TwoFaces), causes)
            }
            Some(last) if more.is_none() => {
                let rule = if count == 1 { Rule::ForcedPair } else { Rule::TwoFaces };
                state.imply(last.face, self.ground(rule), causes)
            }
            None if count % 2 == 1 => Err(state.contradict(self.ground(Rule::TwoFaces), causes)),
            _ => Ok(()),
        }
    }
}
