//! What a step has been seen to give.

use std::ops::BitOr;

/// A set of kinds of value.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub struct Kinds(u32);

/// The size of a small vector or square matrix of real numbers, which code keeps in registers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(C)]
pub struct Grid {
    /// Zero for a vector.
    pub rows: u32,
    /// The length of the vector, or of each row.
    pub columns: u32,
}

/// How a value is held in registers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Shape {
    Undefined,
    Boolean,
    Real,
    Angle,
    /// A real and an imaginary part, which is never -0.
    Complex,
    Grid(Grid),
}

#[allow(missing_docs, reason = "the names say it")]
impl Kinds {
    pub const NONE: Self = Self(0);
    /// A finite real number that is no angle.
    pub const REAL: Self = Self(1);
    /// A real number that is infinite or NaN.
    pub const ENDLESS: Self = Self(1 << 1);
    pub const COMPLEX: Self = Self(1 << 2);
    /// A real angle.
    pub const ANGLE: Self = Self(1 << 3);
    pub const BOOLEAN: Self = Self(1 << 4);
    pub const UNDEFINED: Self = Self(1 << 5);
    /// What a variable holds before its first assignment.
    pub const UNSET: Self = Self(1 << 6);
    pub const TEXT: Self = Self(1 << 7);
    pub const RECORD: Self = Self(1 << 8);
    /// Any object that has no kind of its own.
    pub const OTHER: Self = Self(1 << 9);
    /// A list that is neither empty nor a [`Grid`].
    pub const LIST: Self = Self(1 << 10);

    pub const EMPTY: Self = Self(1 << 31);

    pub(crate) const REALS: Self = Self(Self::REAL.0 | Self::ENDLESS.0);
    pub(crate) const NUMBERS: Self = Self(Self::REALS.0 | Self::COMPLEX.0);
    /// All that own nothing.
    pub(crate) const SCALARS: Self = Self(Self::TEXT.0 - 1);
    pub(crate) const LISTS: Self = Self(!(Self::LIST.0 - 1));

    /// The kind of a list of this size, all of whose entries are real.
    #[inline]
    pub fn of_grid(grid: Grid) -> Self {
        let position = Grid::ALL.iter().position(|known| *known == grid);
        position.map_or(Self::LIST, |position| Self(Self::LIST.0 << (position + 1)))
    }

    /// Whether something was seen, and all of it is among `others`.
    pub(crate) fn are(self, others: Self) -> bool {
        self != Self::NONE && self.0 & !others.0 == 0
    }

    pub(crate) fn include(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    /// The grid, if nothing else was seen.
    pub(crate) fn grid(self) -> Option<Grid> {
        Grid::ALL.into_iter().find(|&grid| Self::of_grid(grid) == self)
    }
}

/// Two kinds of list count as all, since code is the same for them and need not learn of a third.
impl BitOr for Kinds {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        let both = self.0 | other.0;
        let lists = both & Self::LISTS.0;
        Self(if lists & lists.wrapping_sub(1) == 0 { both } else { both | Self::LISTS.0 })
    }
}

impl Grid {
    /// No grid has a longer row.
    pub const WIDEST: usize = 4;

    pub(crate) const ALL: [Self; 6] = [
        Self::vector(2),
        Self::vector(3),
        Self::vector(4),
        Self::square(2),
        Self::square(3),
        Self::square(4),
    ];

    /// A vector of this length.
    pub const fn vector(length: usize) -> Self {
        Self { rows: 0, columns: length as u32 }
    }

    /// A matrix with so many rows and columns.
    pub const fn square(size: usize) -> Self {
        Self { rows: size as u32, columns: size as u32 }
    }

    pub(crate) fn exists(self) -> bool {
        Self::ALL.contains(&self)
    }

    /// How many numbers it has.
    #[inline]
    pub(crate) const fn size(self) -> usize {
        (if self.rows == 0 { self.columns } else { self.rows * self.columns }) as usize
    }
}

impl Shape {
    /// How many registers it takes.
    pub const fn parts(self) -> usize {
        match self {
            Self::Undefined => 0,
            Self::Boolean | Self::Real | Self::Angle => 1,
            Self::Complex => 2,
            Self::Grid(grid) => grid.size(),
        }
    }

    /// All that it can hold.
    pub(crate) fn kinds(self) -> Kinds {
        match self {
            Self::Undefined => Kinds::UNDEFINED,
            Self::Boolean => Kinds::BOOLEAN,
            Self::Real => Kinds::REALS,
            Self::Angle => Kinds::ANGLE,
            Self::Complex => Kinds::NUMBERS,
            Self::Grid(grid) => Kinds::of_grid(grid),
        }
    }
}
