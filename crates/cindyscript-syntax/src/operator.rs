//! The operators: their spellings, precedence and position.

/// Declares each operator once. Levels go from the tightest to the loosest.
macro_rules! operators {
    ($($level:literal $associativity:ident { $($name:ident: $first:literal $($other:literal)*,)+ })+) => {
        /// An operator.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Operator {
            $($(#[doc = concat!("`", $first, "`")] $name,)+)+
        }

        impl Operator {
            pub(crate) fn spelled(text: &str) -> Option<Self> {
                match text {
                    $($($first $(| $other)* => Some(Self::$name),)+)+
                    _ => None,
                }
            }

            pub(crate) fn binding(self) -> Binding {
                match self {
                    $($(Self::$name)|+ => Binding::$associativity($level),)+
                }
            }
        }
    };
}

operators! {
    1 left { Key: ":", Field: ".", Degree: "°", Take: "_", }
    2 right { Power: "^", Root: "√", }
    3 left { Multiply: "*" "\u{2062}" "⋅" "·", Cross: "×", Divide: "/" "÷" "∕" "∶", }
    4 left { Add: "+", Subtract: "-" "−", Not: "!" "¬", }
    5 left { Range: "..", }
    6 left {
        Equal: "==" "≟", NotEqual: "!=" "<>" "≠",
        Less: "<", Greater: ">", LessOrEqual: "<=" "≤" "≦", GreaterOrEqual: ">=" "≥" "≧",
        AlmostEqual: "~=" "≈", ClearlyUnequal: "~!=" "≉",
        ClearlyLess: "~<" "⪉", ClearlyGreater: "~>" "⪊",
        AlmostLessOrEqual: "~<=" "⪅", AlmostGreaterOrEqual: "~>=" "⪆",
        In: "∈", NotIn: "∉",
    }
    7 left { And: "&" "∧", Or: "%" "∨", }
    8 right { Prepend: "<:", }
    9 left { Concat: "++" "∪", Remove: "--" "∖", Common: "~~" "∩", Append: ":>", }
    10 right { Assign: "=", Define: ":=", Undefine: ":=_", Bind: "::=", }
    11 left { Semicolon: ";", }
    12 left { Modifier: "->" "→", }
    13 right { Comma: ",", }
}

/// The most characters that an operator has.
pub(crate) const LONGEST: usize = 3;

/// How an operator competes for the operand between it and a neighbour. Lower is tighter.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Binding {
    pub(crate) leftward: u8,
    pub(crate) rightward: u8,
}

impl Binding {
    const fn left(level: u8) -> Self {
        Self { leftward: 2 * level, rightward: 2 * level }
    }

    const fn right(level: u8) -> Self {
        Self { leftward: 2 * level, rightward: 2 * level + 1 }
    }
}

impl Operator {
    /// Why the operator cannot stand with operands on just these sides.
    pub(crate) fn misuse(self, left: bool, right: bool) -> Option<&'static str> {
        let postfix = matches!(self, Self::Degree | Self::Undefine);
        let prefix_only = matches!(self, Self::Not | Self::Root);
        let prefix = prefix_only || matches!(self, Self::Add | Self::Subtract);
        match (left, right) {
            _ if matches!(self, Self::Semicolon | Self::Comma) => None,
            (true, true) => (postfix || prefix_only).then_some("Operator may not be used infix"),
            (true, false) => (!postfix).then_some("Operator may not be used postfix"),
            (false, true) => (!prefix).then_some("Operator may not be used prefix"),
            (false, false) => Some("Operator without operands"),
        }
    }
}
