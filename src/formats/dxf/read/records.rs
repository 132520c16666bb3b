//! The syntax of DXF, text and binary: pairs of a group code and a value, gathered into records.

use std::borrow::Cow;

use crate::formats::error::{FileError, Result, quoted};
use crate::formats::text::lines;
use crate::formats::{limits, number};
use crate::geometry::{DVec3, Progress};

pub(super) const BINARY_SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

#[derive(Clone, Debug)]
enum Value<'a> {
    Text(Cow<'a, str>),
    Number(f64),
}

#[derive(Clone, Debug)]
pub(super) struct Pair<'a> {
    pub(super) code: i32,
    value: Value<'a>,
    /// The line of the value; zero in a binary file.
    line: usize,
}

impl Pair<'_> {
    pub(super) fn text(&self) -> &str {
        match &self.value {
            Value::Text(text) => text,
            Value::Number(_) => "",
        }
    }

    pub(super) fn number(&self) -> Result<f64> {
        let number = match &self.value {
            Value::Number(number) => Ok(*number),
            Value::Text(text) => number::parse(text)
                .ok_or_else(|| FileError::new(format!("{} is not a number", quoted(text))).with_cure("correct it")),
        };
        number.and_then(limits::check_coordinate).map_err(|error| self.locate(error))
    }

    fn locate(&self, error: FileError) -> FileError {
        if self.line > 0 { error.at_line(self.line) } else { error }
    }
}

/// An entity, a table entry or a section's head: a pair of code 0, and those up to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record<'a>(pub(super) &'a [Pair<'a>]);

impl<'a> Record<'a> {
    pub(super) fn all(pairs: &'a [Pair<'a>]) -> Vec<Self> {
        pairs.chunk_by(|_, next| next.code != 0).map(Self).collect()
    }

    pub(super) fn kind(self) -> &'a str {
        self.0[0].text()
    }

    pub(super) fn locate(self, error: FileError) -> FileError {
        self.0[0].locate(error)
    }

    pub(super) fn each(self, code: i32) -> impl Iterator<Item = &'a Pair<'a>> {
        self.0.iter().filter(move |pair| pair.code == code)
    }

    pub(super) fn text(self, code: i32) -> Option<&'a str> {
        self.each(code).next().map(Pair::text)
    }

    /// A name in capitals, since case does not tell names apart.
    pub(super) fn name(self, code: i32) -> String {
        self.text(code).unwrap_or_default().to_uppercase()
    }

    pub(super) fn number_or(self, code: i32, default: f64) -> Result<f64> {
        self.each(code).next().map_or(Ok(default), Pair::number)
    }

    pub(super) fn numbers(self, code: i32) -> Result<Vec<f64>> {
        self.each(code).map(Pair::number).collect()
    }

    pub(super) fn has_flag(self, code: i32, flag: i64) -> Result<bool> {
        Ok(self.number_or(code, 0.0)? as i64 & flag != 0)
    }

    pub(super) fn point_or(self, code: i32, default: DVec3) -> Result<DVec3> {
        let [x, y, z] = [0, 1, 2].map(|axis| self.number_or(code + 10 * axis, default[axis as usize]));
        Ok(DVec3::new(x?, y?, z?))
    }

    pub(super) fn point(self, code: i32) -> Result<DVec3> {
        self.point_or(code, DVec3::ZERO)
    }

    /// Every point that has this code.
    pub(super) fn points(self, code: i32) -> Result<Vec<DVec3>> {
        let (x, y, z) = (self.numbers(code)?, self.numbers(code + 10)?, self.numbers(code + 20)?);
        let z = z.into_iter().chain(std::iter::repeat(0.0));
        Ok(itertools::izip!(x, y, z).map(DVec3::from).collect())
    }
}

/// Adds a pair, and tells whether the file goes on.
fn push<'a>(pairs: &mut Vec<Pair<'a>>, mut pair: Pair<'a>, progress: &Progress) -> Result<bool> {
    const COMMENT: i32 = 999;
    progress.check()?;
    if pair.code == 0 && pair.text().bytes().any(|byte| byte.is_ascii_lowercase()) {
        pair.value = Value::Text(pair.text().to_uppercase().into());
    }
    let is_end = pair.code == 0 && pair.text() == "EOF";
    if pair.code != COMMENT {
        limits::check_count(pairs.len() / 2, "pairs of values")?;
        pairs.push(pair);
    }
    Ok(!is_end)
}

pub(super) fn text_pairs<'a>(text: &'a str, progress: &Progress) -> Result<Vec<Pair<'a>>> {
    let trimmed =
        |(number, line)| (number, str::trim_matches(line, |c: char| c <= ' ' || c.is_whitespace() || c == '\u{feff}'));
    let mut lines = lines(text).map(trimmed);
    // Whatever stands before the first section is a title or a comment.
    let (line, _) = lines.find(|(_, line)| line.eq_ignore_ascii_case("SECTION")).ok_or_else(|| {
        FileError::new("there is no SECTION, with which a DXF file begins").with_cure("save it as DXF again")
    })?;
    let is_double_spaced = lines.clone().step_by(2).take(6).all(|(_, line)| line.is_empty());
    let mut lines = lines.skip(usize::from(is_double_spaced)).step_by(1 + usize::from(is_double_spaced));
    let mut pairs = vec![Pair { code: 0, value: Value::Text("SECTION".into()), line }];
    while let Some((line, code)) = lines.find(|(_, line)| !line.is_empty()) {
        let code: i32 = code.parse().map_err(|_| {
            FileError::new(format!("expected a group code, but found {}", quoted(code)))
                .at_line(line)
                .with_cure("a line is missing or extra near here; save the file again")
        })?;
        // Only a string may be empty.
        let may_be_empty = code != 0 && width(code).is_none();
        let Some((line, value)) = lines.find(|(_, line)| may_be_empty || !line.is_empty()) else { break };
        if !push(&mut pairs, Pair { code, value: Value::Text(value.into()), line }, progress)? {
            break;
        }
    }
    Ok(pairs)
}

/// How many bytes a number of this code takes in a binary file, and whether it is whole. `None` for a string.
fn width(code: i32) -> Option<(usize, bool)> {
    match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => Some((8, false)),
        290..=299 => Some((1, true)),
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => Some((2, true)),
        90..=99 | 420..=429 | 440..=459 | 1071 => Some((4, true)),
        160..=169 => Some((8, true)),
        _ => None,
    }
}

/// The pairs after the sentinel, as far as they are whole.
pub(super) fn binary_pairs<'a>(mut bytes: &'a [u8], progress: &Progress) -> Result<Vec<Pair<'a>>> {
    // Up to R12 a code is one byte, so that the first string follows the first zero at once.
    let has_short_codes = bytes.get(1) != Some(&0) && !bytes.starts_with(&999_i16.to_le_bytes());
    let mut pairs = Vec::new();
    while let Some(pair) = binary_pair(&mut bytes, has_short_codes) {
        if !push(&mut pairs, pair, progress)? {
            break;
        }
    }
    Ok(pairs)
}

fn binary_pair<'a>(bytes: &mut &'a [u8], has_short_codes: bool) -> Option<Pair<'a>> {
    let whole = |bytes: &mut &[u8], width: usize| {
        let (last, rest) = bytes.split_off(..width)?.split_last()?;
        Some(rest.iter().rev().fold(i64::from(last.cast_signed()), |sum, &byte| sum << 8 | i64::from(byte)))
    };
    let short = if has_short_codes { *bytes.split_off_first()? } else { u8::MAX };
    let code = if short == u8::MAX { whole(bytes, 2)? as i32 } else { i32::from(short) };
    let value = match width(code) {
        Some((width, true)) => Value::Number(whole(bytes, width)? as f64),
        Some((width, false)) => Value::Number(f64::from_bits(whole(bytes, width)?.cast_unsigned())),
        None if matches!(code, 310..=319 | 1004) => {
            let length = usize::from(*bytes.split_off_first()?);
            bytes.split_off(..length)?;
            Value::Text("".into())
        }
        None => {
            let string = bytes.split_off(..=memchr::memchr(0, bytes)?)?;
            Value::Text(crate::formats::text::decode(&string[..string.len() - 1]))
        }
    };
    Some(Pair { code, value, line: 0 })
}
