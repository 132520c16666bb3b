//! The marks of a class, as text, JSON or CSV.

use std::path::Path;

use itertools::{Itertools, Position};
use serde_json::{Value, json};

use super::Result;
use super::info::solid_json;
use super::reconstruct::described;
use super::trace::stretch_json;
use crate::exercise::{Exercise, Hint, Marking, Verdict};

/// How many mistakes in one exercise the text and the table list. The JSON has them all.
const SHOWN: usize = 12;

/// One learner's file.
pub(super) struct Script<'a> {
    pub(super) path: &'a Path,
    /// For each exercise, unless no answer to it was found.
    pub(super) markings: Result<Vec<Option<Marking>>>,
}

pub(super) struct Marks<'a> {
    pub(super) exercises: &'a [Exercise],
    pub(super) scripts: &'a [Script<'a>],
    /// So many hints stand in for the mistakes.
    pub(super) hints: Option<usize>,
}

/// The mean score as a whole percentage. It is rounded down, so that 100 means no mistake.
fn percentage(markings: &[Option<Marking>]) -> u32 {
    let mean = markings.iter().flatten().map(Marking::score).sum::<f64>() / markings.len() as f64;
    (100.0 * mean + 1e-9) as u32
}

fn count(markings: &[Option<Marking>], verdict: Verdict) -> usize {
    markings.iter().flatten().map(|marking| marking.count(verdict)).sum()
}

fn key_of(verdict: Verdict) -> String {
    verdict.name().replace(' ', "_")
}

impl Marks<'_> {
    fn hints(&self, exercise: &Exercise, marking: &Marking) -> Vec<String> {
        exercise.hints(marking).iter().flatten().take(self.hints.unwrap_or(0)).map(Hint::to_string).collect()
    }

    /// All that there is to say of one answer but its score.
    fn remarks(&self, exercise: &Exercise, marking: Option<&Marking>) -> Vec<String> {
        let Some(marking) = marking else { return vec!["found no answer to it".to_owned()] };
        let mut remarks = self.hints(exercise, marking);
        if self.hints.is_none() {
            let mut mistakes = marking.mistakes().map(|(verdict, line)| format!("{}: {line}", verdict.name()));
            remarks.extend(mistakes.by_ref().take(SHOWN));
            remarks.extend(Some(mistakes.count()).filter(|&rest| rest > 0).map(|rest| format!("and {rest} more")));
        }
        remarks.extend(marking.notes.iter().cloned());
        let other = marking.solid.as_ref().filter(|solid| !std::sync::Arc::ptr_eq(solid, &exercise.solid));
        remarks.extend(other.map(|solid| format!("its views show a solid of {}", described(solid))));
        remarks
    }

    pub(super) fn text(&self) -> String {
        let mut rows = Vec::new();
        for Script { path, markings } in self.scripts {
            let Ok(markings) = markings else {
                rows.push(format!("{}: not marked", path.display()));
                continue;
            };
            let tally = Verdict::ALL.iter().map(|&verdict| format!("{} {}", count(markings, verdict), verdict.name()));
            rows.push(format!("{}: {}% ({})", path.display(), percentage(markings), tally.format(", ")));
            for (at, (exercise, marking)) in self.exercises.iter().zip(markings).enumerate() {
                let (remarks, is_one_of_many) = (self.remarks(exercise, marking.as_ref()), markings.len() > 1);
                if is_one_of_many && !remarks.is_empty() {
                    rows.push(format!("  Exercise {}: {}%", at + 1, percentage(&markings[at..=at])));
                }
                let indent = if is_one_of_many { "    " } else { "  " };
                rows.extend(remarks.iter().map(|remark| format!("{indent}{remark}")));
            }
        }
        rows.join("\n")
    }

    pub(super) fn json(&self) -> Value {
        let of_exercise = |(exercise, marking): (&Exercise, &Option<Marking>)| {
            let Some(own) = marking else { return Value::Null };
            let mut json = json!({
                "score": percentage(std::slice::from_ref(marking)),
                "solid": own.solid.as_deref().map(solid_json),
                "notes": own.notes,
                "hints": self.hints(exercise, own),
            });
            for verdict in Verdict::ALL {
                json[key_of(verdict)] = own.lines(verdict).map(|line| stretch_json(&line)).collect();
            }
            json
        };
        let of_script = |Script { path, markings }: &Script| {
            let (marked, error) = (markings.as_ref().ok(), markings.as_ref().err());
            let exercises = marked.iter().flat_map(|markings| self.exercises.iter().zip(*markings)).map(of_exercise);
            json!({
                "file": path.to_string_lossy(),
                "score": marked.map(|markings| percentage(markings)),
                "exercises": exercises.collect_vec(),
                "error": error.map(ToString::to_string),
            })
        };
        json!({ "answers": self.scripts.iter().map(of_script).collect_vec() })
    }

    pub(super) fn csv(&self) -> String {
        let each = (1..=self.exercises.len()).map(|number| format!("score_{number}"));
        let numbers = ["score".to_owned()].into_iter().chain(Verdict::ALL.map(key_of)).chain(each).collect_vec();
        let mut rows = vec![[&["file".to_owned()], &numbers[..], &["mistakes", "error"].map(String::from)].concat()];
        for Script { path, markings } in self.scripts {
            let mut row = vec![as_text(&path.to_string_lossy())];
            match markings {
                Ok(markings) => {
                    row.push(percentage(markings).to_string());
                    row.extend(Verdict::ALL.map(|verdict| count(markings, verdict).to_string()));
                    row.extend(markings.chunks(1).map(|one| percentage(one).to_string()));
                    let remarks =
                        (1..).zip(self.exercises.iter().zip(markings)).filter_map(|(number, (exercise, it))| {
                            let remarks = self.remarks(exercise, it.as_ref());
                            (!remarks.is_empty()).then(|| format!("Exercise {number}: {}", remarks.join("; ")))
                        });
                    row.extend([remarks.format(" | ").to_string(), String::new()]);
                }
                Err(error) => {
                    row.resize(numbers.len() + 2, String::new());
                    row.push(as_text(&error.to_string()));
                }
            }
            rows.push(row);
        }
        table(&rows)
    }
}

/// Puts an apostrophe before what a spreadsheet would take for a formula, a number, a date or a truth value.
fn as_text(words: &str) -> String {
    let first = words.chars().next().unwrap_or(' ');
    let is_formula = !first.is_alphanumeric() && !matches!(first, '.' | '/' | '_');
    let has_extension = words.rsplit_once('.').is_some_and(|(_, end)| end.starts_with(char::is_alphabetic));
    if is_formula || !has_extension && !words.contains(": ") { format!("'{words}") } else { words.to_owned() }
}

/// All text is quoted, since in some countries a spreadsheet splits at semicolons. Without a byte-order mark, Excel
/// misreads letters beyond ASCII.
fn table(rows: &[Vec<String>]) -> String {
    let mut writer = csv_core::WriterBuilder::new().quote_style(csv_core::QuoteStyle::NonNumeric).build();
    // Quoting at most doubles a field, and adds three bytes to it.
    let (mut bytes, mut end) = (vec![0; rows.iter().flatten().map(|field| 2 * field.len() + 3).sum()], 0);
    for (position, field) in rows.iter().flat_map(|row| row.iter().with_position()) {
        end += writer.field(field.as_bytes(), &mut bytes[end..]).2;
        let rest = &mut bytes[end..];
        end += if position == Position::Last { writer.terminator(rest).1 } else { writer.delimiter(rest).1 };
    }
    let text = String::from_utf8_lossy(&bytes[..end]);
    format!("{}{}", if text.is_ascii() { "" } else { "\u{feff}" }, text.trim_end())
}
