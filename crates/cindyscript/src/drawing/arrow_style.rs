//! Which heads an arrow has, and how they look.

#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub(super) is_shown: bool,
    pub(super) head: Head,
    pub(super) sides: Sides,
    /// How far along the segment the tip is.
    pub(super) position: f64,
    /// The length of a head, in pixels.
    pub(super) length: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    Line,
    Empty,
    Full,
    /// Filled, with barbs that sweep back.
    Jet,
}

#[derive(Clone, Copy)]
pub(super) struct Sides {
    pub(super) start: bool,
    pub(super) end: bool,
}

impl Arrow {
    pub(super) const NONE: Self = Self {
        is_shown: false,
        head: Head::Line,
        sides: Sides { start: false, end: true },
        position: 1.0,
        length: 10.0,
    };

    pub(super) fn shown(&mut self) -> &mut Self {
        self.is_shown = true;
        self
    }
}

impl Head {
    pub(super) const RENAMED: [(&str, &str); 3] =
        [("default", "line"), ("hollow", "empty"), ("delta", "jet")];

    pub(super) fn named(name: &str) -> Option<Self> {
        match Self::RENAMED.iter().find(|(old, _)| *old == name).map_or(name, |(_, new)| new) {
            "line" => Some(Self::Line),
            "empty" => Some(Self::Empty),
            "full" => Some(Self::Full),
            "jet" => Some(Self::Jet),
            _ => None,
        }
    }
}

impl Sides {
    pub(super) fn named(name: &str) -> Option<Self> {
        matches!(name, "==>" | "<==" | "<==>")
            .then(|| Self { start: name.starts_with('<'), end: name.ends_with('>') })
    }
}
