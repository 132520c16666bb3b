//! The conventions by which a sheet may be read, and which the user may switch.

/// A way in which drafters leave something unsaid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Convention {
    HiddenLeftOut,
    HiddenContinuous,
    Sections,
    Threads,
    HoleNotes,
    SingleView,
    Breaks,
    MoreViews,
}

impl Convention {
    /// What it means, as the label of its switch.
    #[cfg(feature = "editor")]
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::HiddenLeftOut => "Hidden lines are left out",
            Self::HiddenContinuous => "Hidden lines are drawn continuous",
            Self::Sections => "Hatching marks a section",
            Self::Threads => "Thin lines mark a thread",
            Self::HoleNotes => "Notes settle holes and diameters",
            Self::SingleView => "One view is enough",
            Self::Breaks => "A broken view is mended",
            Self::MoreViews => "Further views count too",
        }
    }
}
