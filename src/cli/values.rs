//! The values that options take: lists of numbers, planes, and names.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::formats::number;
use crate::geometry::{DVec3, Plane};

pub(super) fn finite(text: &str) -> Result<f64, String> {
    number::parse(text.trim()).filter(|value| value.is_finite()).ok_or_else(|| format!("\"{text}\" is not a number"))
}

pub(super) fn positive(text: &str) -> Result<f64, String> {
    Some(finite(text)?).filter(|&value| value > 0.0).ok_or_else(|| "it must be greater than zero".to_owned())
}

pub(super) fn count(text: &str) -> Result<usize, String> {
    number::parse_whole(text).filter(|&count| count > 0).ok_or_else(|| "give a whole number from 1 up".to_owned())
}

fn list<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let numbers: Vec<f64> = text.split(',').map(finite).collect::<Result<_, _>>()?;
    numbers.try_into().map_err(|_| format!("give {N} numbers with commas between them"))
}

pub(super) fn vector(text: &str) -> Result<DVec3, String> {
    list(text).map(DVec3::from)
}

/// An axis such as `z` or `-x`, or a vector that is not zero, as the plane through the origin that faces along it.
pub(super) fn direction(text: &str) -> Result<Plane, String> {
    let (sign, name) = text.strip_prefix('-').map_or((1.0, text), |name| (-1.0, name));
    let along = match ["x", "y", "z"].iter().position(|axis| name.eq_ignore_ascii_case(axis)) {
        Some(axis) => DVec3::AXES[axis] * sign + 0.0,
        None if text.contains(',') => vector(text)?,
        None => return Err("give x, y or z, or 3 numbers with commas between them".to_owned()),
    };
    Plane::new(DVec3::ZERO, along).ok_or_else(|| "a direction cannot be zero".to_owned())
}

pub(super) fn plane(text: &str) -> Result<Plane, String> {
    Plane::from_equation(list(text)?).ok_or_else(|| "A, B and C cannot all be zero".to_owned())
}

/// Takes one of `choices` by its name, which the help and the completions list.
pub(super) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&choice| name(choice))).try_map(move |given: String| {
        choices.iter().copied().find(|&choice| name(choice).eq_ignore_ascii_case(&given)).ok_or("no such choice")
    })
}
