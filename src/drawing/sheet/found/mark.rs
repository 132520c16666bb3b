//! What is drawn on someone's sheet, and what it is taken for.

use crate::drawing::LineKind;
use crate::drawing::sheet::page::Shape;

/// A line, a curve or some lettering, in millimetres of the sheet.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    pub(crate) shape: Shape,
    pub(crate) ink: Ink,
    pub(crate) role: Role,
    /// Marks that the file holds as one thing, such as a dimension, share this number and lie together.
    pub(crate) entity: u32,
}

/// What the file says of a mark, apart from its shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ink {
    /// What its line type stands for, and whether that is its own and not its layer's.
    pub(crate) dashes: Role,
    pub(crate) are_dashes_own: bool,
    /// What the name of its layer, group or block suggests.
    pub(crate) named: Option<Role>,
    /// What the format itself makes it, such as a part of a dimension, or not shown.
    pub(crate) stated: Option<Skip>,
    pub(crate) has_arrows: bool,
    /// Its width, in any unit that holds for the whole sheet.
    pub(crate) weight: f32,
}

impl Mark {
    /// Whether it could be an edge, as lettering cannot.
    pub(crate) fn is_line(&self) -> bool {
        !matches!(self.shape, Shape::Text(_))
    }
}

impl Ink {
    pub(crate) const PLAIN: Self =
        Self { dashes: Role::VISIBLE, are_dashes_own: true, named: None, stated: None, has_arrows: false, weight: 0.0 };

    /// The same, unless the format has said something else already.
    pub(crate) fn being(self, skip: Skip) -> Self {
        Self { stated: self.stated.or(Some(skip)), ..self }
    }

    /// What it suggests alone.
    ///
    /// Exporters lose or swap line types far more often than they rename layers, so a name that tells wins. Only a
    /// chain type that the line has for itself overrules a hidden layer.
    pub(crate) fn role(self, heeds_names: bool) -> Role {
        match (self.stated, self.named.filter(|&named| heeds_names || named == Role::HIDDEN)) {
            (Some(Skip::Filled | Skip::Text), Some(named @ Role::Skipped(_))) => named,
            (Some(skip), _) => Role::Skipped(skip),
            (_, Some(Role::HIDDEN)) if self.are_dashes_own && self.dashes == Role::CENTRE => self.dashes,
            (_, named) => named.unwrap_or(self.dashes),
        }
    }
}

/// What a mark is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Edge(LineKind),
    Skipped(Skip),
}

/// Why a mark is no part of a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Skip {
    CentreLine,
    Dimension,
    Text,
    Hatching,
    Frame,
    Pictorial,
    Section,
    Construction,
    /// It marks where a long part is shortened.
    Break,
    /// It is finer or bolder than the edges.
    OtherPen,
    Filled,
    Invisible,
    /// It could be an edge, but lies in none of the views.
    Outside,
    #[cfg(feature = "editor")]
    ByUser,
}

impl Skip {
    /// So many things skipped for this reason, such as "3 centre lines".
    pub(crate) fn counted(self, count: usize) -> String {
        let (noun, rest) = match self {
            Self::CentreLine => ("centre line", ""),
            Self::Dimension => ("dimension mark", ""),
            Self::Text => ("text", ""),
            Self::Hatching => ("hatch line", ""),
            Self::Frame => ("line", " of the frame and title block"),
            Self::Pictorial => ("line", " of a pictorial view"),
            Self::Section => ("line", " of a section view"),
            Self::Construction => ("construction line", ""),
            Self::Break => ("line", " of a break"),
            Self::OtherPen => ("line", " of another weight than the edges"),
            Self::Filled => ("filled shape", ""),
            Self::Invisible => ("line", " switched off"),
            Self::Outside => ("line", " outside the views"),
            #[cfg(feature = "editor")]
            Self::ByUser => ("line", " left out by you"),
        };
        format!("{count} {noun}{}{rest}", if count == 1 { "" } else { "s" })
    }
}

impl Role {
    pub(crate) const VISIBLE: Self = Self::Edge(LineKind::Visible);
    pub(crate) const HIDDEN: Self = Self::Edge(LineKind::Hidden);
    pub(crate) const CENTRE: Self = Self::Skipped(Skip::CentreLine);

    /// What a list of dashes and gaps in turn means. An odd number of them is used twice over.
    pub(crate) fn of_pattern(lengths: Vec<f64>) -> Self {
        let lengths = lengths.repeat(1 + lengths.len() % 2);
        let has_gaps = lengths.iter().skip(1).step_by(2).any(|&gap| gap > 0.0);
        Self::of_dashes(lengths.into_iter().step_by(2).filter(|_| has_gaps))
    }

    /// What a pattern of dashes means, given the lengths of its ink: equal dashes are hidden, unequal ones a chain.
    pub(crate) fn of_dashes(ink: impl Iterator<Item = f64>) -> Self {
        match itertools::Itertools::minmax(ink).into_option() {
            None => Self::VISIBLE,
            Some((shortest, longest)) if longest > 1.5 * shortest => Self::CENTRE,
            Some(_) => Self::HIDDEN,
        }
    }

    /// What the name of a line type says, if anything.
    pub(crate) fn of_line_type(name: &str) -> Option<Self> {
        let name = name.to_lowercase().replace(['_', '-', ' '], "");
        let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        let iso = name.split_once("iso").and_then(|(_, rest)| rest.get(..2)?.parse::<u8>().ok());
        if has(&["center", "centre", "dashdot", "dotdash", "phantom", "divide", "border", "chain"]) {
            Some(Self::CENTRE)
        } else if has(&["hidden", "dash", "dot"]) || matches!(iso, Some(2 | 3 | 7)) {
            Some(Self::HIDDEN)
        } else {
            matches!(iso, Some(4..=15)).then_some(Self::CENTRE)
        }
    }

    /// What the name of a layer says, if anything. A word that ends in `*` may go on.
    pub(crate) fn of_layer(name: &str) -> Option<Self> {
        const WORDS: [(Role, &str); 9] = [
            (Role::Skipped(Skip::Dimension), "dim dims dimension* defpoints bemassung* bemaßung* cota cotas cotation*"),
            (Role::Skipped(Skip::Text), "text texts note notes annotation*"),
            (Role::Skipped(Skip::Hatching), "hatch hatches hatching schraffur* hachure*"),
            (Role::Skipped(Skip::Frame), "frame border title titleblock rahmen schriftfeld cartouche"),
            (Role::Skipped(Skip::Pictorial), "pictorial isometric"),
            (Role::Skipped(Skip::Section), "section cutting"),
            (Role::Skipped(Skip::Construction), "construction* constr guide guides hilfslinie*"),
            (Role::CENTRE, "center* centre* axis mittellinie* eje ejes"),
            (Role::HIDDEN, "hidden* hid hide dashed invisible verdeckt* unsichtbar* ocult* caché* cache* nascost*"),
        ];
        let name = name.to_lowercase();
        let words = || name.split(|letter: char| !letter.is_alphabetic());
        let is_said = |known: &str| match known.strip_suffix('*') {
            Some(stem) => words().any(|word| word.starts_with(stem)),
            None => words().any(|word| word == known),
        };
        let role = WORDS.into_iter().find(|(_, known)| known.split(' ').any(is_said))?.0;
        // "Frame outline" and "Cutting edges" hold the edges of a part that is so called.
        let holds_edges = ["visible", "outline*", "contour*", "edge*"].into_iter().any(is_said);
        match role {
            Self::Skipped(Skip::Frame | Skip::Section | Skip::Construction) if is_said("hidden*") => Some(Self::HIDDEN),
            Self::Skipped(Skip::Frame | Skip::Section | Skip::Construction) if holds_edges => None,
            _ => Some(role),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layers_are_known_by_whole_words() {
        for name in ["Hidden", "HIDDEN_LINES", "02-hid", "Hidden (ISO)", "Verdeckte Kanten", "frame-hidden"] {
            assert_eq!(Role::of_layer(name), Some(Role::HIDDEN), "{name}");
        }
        for name in ["0", "Visible (ISO)", "Dimple", "Texture", "Frame outline", "orchid"] {
            assert_eq!(Role::of_layer(name), None, "{name}");
        }
        assert_eq!(Role::of_layer("CenterLines"), Some(Role::CENTRE));
    }

    #[test]
    fn line_types_are_known_by_name_or_by_pattern() {
        for name in ["HIDDEN2", "DashedX2", "ACAD_ISO02W100", "DOT"] {
            assert_eq!(Role::of_line_type(name), Some(Role::HIDDEN), "{name}");
        }
        for name in ["CENTER2", "DASH_DOT", "ACAD_ISO04W100", "PHANTOM"] {
            assert_eq!(Role::of_line_type(name), Some(Role::CENTRE), "{name}");
        }
        assert_eq!(Role::of_line_type("Continuous"), None);
        assert_eq!(Role::of_dashes([3.0, 3.0].into_iter()), Role::HIDDEN);
        assert_eq!(Role::of_dashes([6.0, 0.0].into_iter()), Role::CENTRE);
    }
}
