//! The distinct values that a drawing uses along each axis. Views share them, so that "the same x" is decided once,
//! here, and is plain equality ever after.

use crate::drawing::Frame;
use crate::geometry::{Cancelled, DVec2, DVec3, Progress, UntilCancelled};

/// For each axis, values more than a tolerance apart, in order.
#[derive(Clone, Debug, Default)]
pub(super) struct Stations([Vec<f64>; 3]);

impl Stations {
    /// Adds stations for points on the pages of views along the axes.
    pub(super) fn add(
        &mut self,
        points: impl IntoIterator<Item = (Frame, DVec2)>,
        gap: f64,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let mut values: [Vec<f64>; 3] = Default::default();
        for (frame, point) in points.into_iter().until_cancelled(progress) {
            for (direction, value) in [(frame.right, point.x), (frame.up, point.y)] {
                values[direction.abs().max_position()].push(value * direction.element_sum());
            }
        }
        self.0.iter_mut().zip(values).try_for_each(|(stations, values)| add_clusters(stations, values, gap, progress))
    }

    /// Adds stations for points in space.
    pub(super) fn add_points(&mut self, points: &[DVec3], gap: f64, progress: &Progress) -> Result<(), Cancelled> {
        for (axis, stations) in self.0.iter_mut().enumerate() {
            add_clusters(stations, points.iter().map(|point| point[axis]).collect(), gap, progress)?;
        }
        Ok(())
    }

    /// The station nearest to a coordinate along a page direction.
    pub(super) fn nearest(&self, direction: DVec3, value: f64) -> f64 {
        let sign = direction.element_sum();
        nearest(&self.0[direction.abs().max_position()], value * sign) * sign + 0.0
    }

    /// A point on a page, moved to the nearest stations.
    pub(super) fn snap(&self, frame: Frame, point: DVec2) -> DVec2 {
        DVec2::new(self.nearest(frame.right, point.x), self.nearest(frame.up, point.y))
    }

    /// A point in space, moved to the nearest stations.
    pub(super) fn snap_point(&self, point: DVec3) -> DVec3 {
        DVec3::from_array([0, 1, 2].map(|axis| nearest(&self.0[axis], point[axis])))
    }
}

/// Adds a station for each cluster of the values that is not already at one.
fn add_clusters(stations: &mut Vec<f64>, values: Vec<f64>, gap: f64, progress: &Progress) -> Result<(), Cancelled> {
    let is_new = |&value: &f64| stations.is_empty() || (nearest(stations, value) - value).abs() > gap;
    let mut values: Vec<f64> = values.into_iter().until_cancelled(progress).filter(is_new).collect();
    sort(&mut values, progress)?;
    let mut rest = &values[..];
    while let Some(&first) = rest.first() {
        progress.pace(stations.len())?;
        // A cluster is cut off, so that a fine run of values is not drawn together into one.
        let width = rest.partition_point(|&value| value - first <= 2.0 * gap).max(1);
        let cluster = rest[..width].chunk_by(|a, b| b - a <= gap).next().unwrap_or(rest);
        stations.push(cluster[cluster.len() / 2] + 0.0);
        rest = &rest[cluster.len()..];
    }
    // These are two sorted runs, which the stable sort just merges.
    stations.sort_by(f64::total_cmp);
    Ok(())
}

/// Sorts in steps short enough for a cancel to be answered between them.
fn sort(values: &mut [f64], progress: &Progress) -> Result<(), Cancelled> {
    const AT_ONCE: usize = 1 << 18;
    progress.check()?;
    if values.len() <= AT_ONCE {
        values.sort_unstable_by(f64::total_cmp);
        return Ok(());
    }
    let (lower, _, higher) = values.select_nth_unstable_by(values.len() / 2, f64::total_cmp);
    sort(lower, progress)?;
    sort(higher, progress)
}

/// The station nearest to a value; the value itself if there is none.
pub(super) fn nearest(stations: &[f64], value: f64) -> f64 {
    let after = stations.partition_point(|&station| station < value);
    let neighbours = &stations[after.saturating_sub(1)..stations.len().min(after + 1)];
    neighbours.iter().copied().min_by(|a, b| (a - value).abs().total_cmp(&(b - value).abs())).unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn more_values_than_are_sorted_at_once_still_give_one_station_each() {
        let values = (0..300_000_u64).map(|step| (step * 7919 % 150_000) as f64).collect();
        let mut stations = vec![0.5];
        add_clusters(&mut stations, values, 0.1, &Progress::new()).unwrap();
        assert!(stations.len() == 150_001 && stations.is_sorted());
    }
}
