//! Facets that stand for no face: those that close a crack between others, and those of a face that is given up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use crate::geometry::{DVec3, distance_in_space};
use crate::reconstruct::surfaces::seat::{Fit, gap, tangent_plane};
use crate::reconstruct::surfaces::skin::{Label, Skin};

/// Gives the facets that do not follow their surfaces to their neighbours.
pub(super) fn adopt(skin: &mut Skin, fit: Fit) {
    let is_astray = skin.facets.iter().map(|facet| {
        let plane = tangent_plane(skin.surface(facet.label), facet.middle);
        plane.height_of(facet.middle).abs() > 2.0 * fit.stray || plane.normal().dot(facet.normal).abs() < 0.7
    });
    let is_astray = is_astray.collect();
    flood(skin, is_astray);
}

/// Gives the narrowest region by each set of points to its neighbours, and tells whether any was narrow enough.
pub(super) fn dissolve(skin: &mut Skin, troubles: &[Vec<DVec3>], fit: Fit) -> bool {
    let (regions, count) = skin.regions();
    let (mut areas, mut lengths) = (vec![0.0; count], vec![0.0; count]);
    skin.facets.iter().zip(&regions).for_each(|(facet, &region)| areas[region as usize] += facet.area);
    let rims = skin.rims().map(|side| (regions[skin.sides[side].facet] as usize, skin.ends(side))).collect_vec();
    rims.iter().for_each(|(region, [from, to])| lengths[*region] += from.distance(*to));
    let width = |region: usize| 2.0 * areas[region] / lengths[region];
    let narrow = rims.iter().filter(|rim| width(rim.0) <= 2.0 * fit.stray).collect_vec();
    let narrowest = |points: &Vec<DVec3>| {
        let near = narrow.iter().filter(|rim| points.iter().any(|&at| distance_in_space(at, rim.1) <= 4.0 * fit.stray));
        near.map(|rim| rim.0).min_by(|&a, &b| width(a).total_cmp(&width(b)))
    };
    let lost = troubles.iter().filter_map(narrowest).collect_vec();
    flood(skin, regions.iter().map(|&region| lost.contains(&(region as usize))).collect());
    !lost.is_empty()
}

/// Spreads the labels of the other facets over those that are lost, where their surfaces are nearest first.
fn flood(skin: &mut Skin, mut is_lost: Vec<bool>) {
    let offer = |skin: &Skin, side: usize| {
        let surface = skin.surface(skin.labels(side)[1]);
        (Reverse(skin.corners(side).map(|corner| gap(&[surface], corner)).fold(0.0, f64::max).to_bits()), side)
    };
    let shore = (0..skin.sides.len()).filter(|&side| skin.beside(side).map(|facet| is_lost[facet]) == [true, false]);
    let mut offers: BinaryHeap<_> = shore.map(|side| offer(skin, side)).collect();
    while let Some((_, side)) = offers.pop() {
        let (facet, label): (usize, Label) = (skin.sides[side].facet, skin.labels(side)[1]);
        if std::mem::take(&mut is_lost[facet]) {
            skin.facets[facet].label = label;
            let beyond = skin.ring(side).map(|own| skin.sides[own].twin);
            offers.extend(beyond.filter(|&its| is_lost[skin.sides[its].facet]).map(|its| offer(skin, its)));
        }
    }
}
