//! Trimming the true surfaces of a choice of blocks to each other.
//!
//! The facets say which face meets which, and roughly where. Slivers that only the facets have are removed, corners and
//! edges are moved onto the true surfaces, and the faces are tessellated anew.

mod cusps;
mod edges;
mod faults;
mod net;
mod slivers;
mod strays;

use itertools::Itertools;

use self::net::Net;
use super::seat::Fit;
use super::skin::Skin;
use super::tidy::Tidy;
use crate::geometry::{Cancelled, DVec3, Precision, Progress};
use crate::solid::Solid;

/// Places as near as these shares of the size are taken as one, each if the one before gives no solid.
const TOLERANCES: [f64; 3] = [1e-4, 4e-4, 1.2e-3];
/// How often narrow faces may be given up at each of them.
const REPAIRS: usize = 2;
/// With more faulty faces than this, that is not tried.
const MOST_TROUBLES: usize = 200;

/// A solid with no defect, or else some points of each place where the faces do not fit.
type Outcome = Result<Solid, Vec<Vec<DVec3>>>;

/// The solid of a skin with its true surfaces, if their edges can be worked out.
pub(super) fn trimmed(original: &Skin, tidy: &Tidy, progress: &Progress) -> Result<Option<Solid>, Cancelled> {
    for share in TOLERANCES {
        let (mut skin, fit) = (original.clone(), Fit::new((share * tidy.size).max(tidy.grain), tidy));
        strays::adopt(&mut skin, fit);
        for _ in 0..=REPAIRS {
            slivers::remove(&mut skin, fit, progress)?;
            match attempt(&skin, fit, tidy, progress)? {
                Ok(solid) => return Ok(Some(solid)),
                Err(troubles) if troubles.len() <= MOST_TROUBLES && strays::dissolve(&mut skin, &troubles, fit) => {}
                Err(_) => break,
            }
        }
    }
    Ok(None)
}

fn attempt(skin: &Skin, fit: Fit, tidy: &Tidy, progress: &Progress) -> Result<Outcome, Cancelled> {
    let net = Net::of(skin, fit, progress)?;
    let Some(mut boundary) = edges::boundary(skin, &net, fit, progress)? else { return Ok(Err(Vec::new())) };
    cusps::untwist(&mut boundary, fit);
    edges::pin(&mut boundary, fit);
    let faults = faults::faults(&boundary, fit);
    if !faults.is_empty() {
        return Ok(Err(faults));
    }
    let outcome = boundary.clone().tessellated(None, Some(Precision::Within(tidy.grain / 4.0)), progress);
    let Ok((solid, flaws)) = outcome else { return progress.check().map(|()| Err(Vec::new())) };
    let mut troubles = flaws.iter().map(|&(face, _)| faults::points_of(&boundary, face)).collect_vec();
    if troubles.is_empty() {
        troubles.extend(solid.defects(progress)?.iter().map(|defect| vec![defect.place()]));
    }
    if troubles.is_empty() {
        troubles = faults::splinters(&solid.traced(progress)?.boundary, boundary.faces.len(), fit);
    }
    Ok(if troubles.is_empty() { Ok(solid) } else { Err(troubles) })
}
