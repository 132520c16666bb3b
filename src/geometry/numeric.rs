//! Roots and integrals of smooth functions of one number.

use std::f64::consts::PI;
use std::sync::LazyLock;

/// The most points of a rule of integration.
pub(crate) const FINEST_RULE: usize = 8;

/// Where a function is zero, between two places at which it has these values, of opposite signs. By the Illinois rule.
pub(crate) fn root(mut places: [f64; 2], mut values: [f64; 2], mut function: impl FnMut(f64) -> f64) -> f64 {
    let enough = 1e-14 * (values[0] - values[1]).abs();
    for _ in 0..48 {
        let at = places[1] + (places[0] - places[1]) * values[1] / (values[1] - values[0]);
        if !at.is_finite() || places.contains(&at) {
            return if at.is_finite() { at } else { places[1] };
        }
        let value = function(at);
        if value.abs() <= enough {
            return at;
        }
        if (value > 0.0) == (values[1] > 0.0) {
            values[0] /= 2.0;
        } else {
            (places[0], values[0]) = (places[1], values[1]);
        }
        (places[1], values[1]) = (at, value);
    }
    places[1]
}

/// The places and weights of Gauss's rule of so many points, from one number to another.
pub(crate) fn gauss(count: usize, [from, to]: [f64; 2]) -> impl Iterator<Item = (f64, f64)> {
    static RULES: LazyLock<Vec<Vec<(f64, f64)>>> = LazyLock::new(|| (0..=FINEST_RULE).map(rule).collect());
    let (middle, half) = (from.midpoint(to), (to - from) / 2.0);
    RULES[count].iter().map(move |&(place, weight)| (middle + half * place, half * weight))
}

/// The roots of Legendre's polynomial, by Newton's method, with their weights.
fn rule(count: usize) -> Vec<(f64, f64)> {
    let degree = count as f64;
    let value_and_slope = |x: f64| {
        let next = |(last, before): (f64, f64), n: f64| (((2.0 * n - 1.0) * x * last - (n - 1.0) * before) / n, last);
        let (value, before) = (1..=count).map(|n| n as f64).fold((1.0, 0.0), next);
        (value, degree * (x * value - before) / (x * x - 1.0))
    };
    let node = |number: usize| {
        let guess = (PI * (number as f64 + 0.75) / (degree + 0.5)).cos();
        let x = (0..8).fold(guess, |x, _| x - value_and_slope(x).0 / value_and_slope(x).1);
        (x, 2.0 / ((1.0 - x * x) * value_and_slope(x).1.powi(2)))
    };
    (0..count).map(node).collect()
}

/// The numbers that divide a span into so many equal steps, both ends included.
pub(crate) fn steps([from, to]: [f64; 2], count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |step| if step == count { to } else { from + (to - from) * step as f64 / count as f64 })
}

/// Halves the gaps between some numbers until `is_fine` holds of each, or it has been halved `depth` times.
pub(crate) fn halved(numbers: &[f64], depth: u32, mut is_fine: impl FnMut([f64; 2]) -> bool) -> Vec<f64> {
    let mut done = numbers[..numbers.len().min(1)].to_vec();
    let mut pending: Vec<(f64, u32)> = numbers.iter().skip(1).rev().map(|&number| (number, depth)).collect();
    while let (Some(&from), Some((to, depth))) = (done.last(), pending.pop()) {
        if depth == 0 || is_fine([from, to]) {
            done.push(to);
        } else {
            pending.extend([(to, depth - 1), (from.midpoint(to), depth - 1)]);
        }
    }
    done
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_is_exact_below_twice_its_count() {
        for count in 1..=FINEST_RULE {
            let power = 2 * count as i32 - 1;
            let sum: f64 = gauss(count, [0.0, 1.0]).map(|(x, weight)| weight * x.powi(power)).sum();
            assert!((sum - 1.0 / f64::from(power + 1)).abs() < 1e-15);
        }
    }

    #[test]
    fn a_root_is_found_to_the_last_digits() {
        assert!((root([0.0, 2.0], [-2.0, 6.0], |x| x.powi(3) - 2.0) - 2_f64.cbrt()).abs() < 1e-13);
    }
}
