//! Carrying what a user has done to the dimensions over to those of the model as it is now.

use itertools::Itertools;

use crate::drawing::MetricThread;
use crate::drawing::dimensions::{Dimension, Dimensioning};
use crate::drawing::sheet::options::Amendment;
use crate::geometry::{DAffine3, DVec3};
use crate::solid::FaceId;

/// A dimension of a sheet, as an editor needs to know it.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "editor"), expect(dead_code))]
pub(crate) struct Source {
    /// What has been done to it; nothing, if it has no `slot`.
    pub(crate) amendment: Amendment,
    /// The place of that among the options' amendments.
    pub(crate) slot: Option<usize>,
    pub(crate) facets: Vec<FaceId>,
    /// The thread that its holes have, or could have.
    pub(crate) thread: Option<MetricThread>,
}

/// The dimensions that are left or added, each with its source, and how many amendments no longer fit any.
pub(super) fn amended(
    dimensions: Vec<Dimension>,
    dimensioning: Option<&Dimensioning>,
    amendments: &[Amendment],
    (pose, reach): (DAffine3, f64),
) -> (Vec<Dimension>, Vec<Source>, usize) {
    let (count, back) = (dimensions.len(), pose.inverse());
    let names = dimensions.iter().map(|it| it.name().map(|point| back.transform_point3(point))).collect_vec();
    let shared =
        |a: [DVec3; 2], b: [DVec3; 2]| a.iter().filter(|own| b.iter().any(|it| it.distance(**own) <= reach)).count();
    let mut slots = vec![None; count];
    let mut lost = amendments.iter().positions(|amendment| !amendment.is_added).collect_vec();
    // One that has kept both its points has the first claim.
    for kept in [2, 1] {
        lost.retain(|&slot| {
            let Amendment { name, rank, .. } = amendments[slot];
            let fits = |&it: &usize| {
                slots[it].is_none() && shared(name, names[it]) == kept && (kept == 2 || rank == [it, count])
            };
            (0..count).sorted_by_key(|&it| it != rank[0]).find(fits).map(|it| slots[it] = Some(slot)).is_none()
        });
    }
    let own = |(number, slot): (usize, Option<usize>)| {
        let done = slot.map(|slot| amendments[slot].clone()).unwrap_or_default();
        (Amendment { name: names[number], rank: [number, count], ..done }, slot)
    };
    let kept = dimensions.into_iter().zip(slots.into_iter().enumerate().map(own)).filter(|(_, own)| !own.0.is_deleted);
    let (mut dimensions, mut owns): (Vec<_>, Vec<_>) = kept.unzip();
    for (slot, amendment) in amendments.iter().enumerate().filter(|(_, amendment)| amendment.is_added) {
        let name = amendment.name.map(|point| pose.transform_point3(point));
        match dimensioning.and_then(|it| it.distance(name, &dimensions)) {
            Some(distance) => {
                dimensions.push(distance);
                owns.push((amendment.clone(), Some(slot)));
            }
            None => lost.push(slot),
        }
    }
    let source = |(dimension, (amendment, slot)): (&mut Dimension, (Amendment, _))| {
        if !amendment.tolerance.trim().is_empty() {
            dimension.label.after.insert_str(0, &format!(" {}", amendment.tolerance.trim()));
        }
        Source {
            facets: dimensioning.map(|it| it.facets(dimension)).unwrap_or_default(),
            thread: dimension.thread().map(|it| it.0),
            amendment,
            slot,
        }
    };
    let sources = dimensions.iter_mut().zip(owns).map(source).collect();
    (dimensions, sources, lost.len())
}
