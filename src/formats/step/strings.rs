//! The strings of the exchange structure, which hold ASCII and spell every other character in hexadecimal.

use std::fmt::Write;

/// Begins the name of a face that stands for a thread.
pub(super) const THREAD: &str = "thread ";

/// What stands between a string's outer quotes, as text.
pub(super) fn decoded(mut rest: &str) -> String {
    let mut text = String::new();
    let code = |digits: &str| u32::from_str_radix(digits, 16).ok();
    while let Some(first) = rest.chars().next() {
        let spelt = |opening: &str, width: usize| {
            let (digits, after) = rest.strip_prefix(opening)?.split_once("\\X0\\")?;
            Some((
                (0..digits.len() / width).filter_map(|at| code(digits.get(at * width..(at + 1) * width)?)).collect(),
                after,
            ))
        };
        let latin = || rest.strip_prefix("\\X\\").and_then(|after| Some((vec![code(after.get(..2)?)?], &after[2..])));
        let shifted = || {
            rest.strip_prefix("\\S\\")
                .and_then(|after| Some((vec![u32::from(after.get(..1)?.as_bytes()[0]) + 128], &after[1..])))
        };
        let doubled = || ["''", "\\\\"].iter().find_map(|pair| Some((vec![first.into()], rest.strip_prefix(pair)?)));
        let found = spelt("\\X2\\", 4).or_else(|| spelt("\\X4\\", 8)).or_else(latin).or_else(shifted).or_else(doubled);
        let (codes, after): (Vec<u32>, _) = found.unwrap_or_else(|| (vec![first.into()], &rest[first.len_utf8()..]));
        text.extend(codes.into_iter().filter_map(char::from_u32).filter(|character| !character.is_control()));
        rest = after;
    }
    text
}

/// Text as a string, with its quotes.
pub(super) fn encoded(text: &str) -> String {
    let mut string = String::from("'");
    for character in text.chars() {
        match character {
            '\'' | '\\' => string.extend([character; 2]),
            ' '..='~' => string.push(character),
            ..='\u{ffff}' => _ = write!(string, "\\X2\\{:04X}\\X0\\", u32::from(character)),
            _ => _ = write!(string, "\\X4\\{:08X}\\X0\\", u32::from(character)),
        }
    }
    string + "'"
}
