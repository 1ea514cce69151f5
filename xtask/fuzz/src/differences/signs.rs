//! Differences that show in the two values at which the engines part, and in the inputs that led there.

use crate::outcome::is_close;
use crate::probes::Parting;

type Test = fn(&Parting) -> bool;

const SIGNS: &[(&str, Test)] = &[
    ("CindyJS throws", |parting| parting.is_thrown),
    ("CindyJS has a value that is none of the language", is_no_value),
    ("a number is not finite", is_not_finite),
    ("a dictionary holds itself", is_cut_elsewhere),
];

pub fn explaining(parting: &Parting) -> Option<&'static str> {
    SIGNS.iter().find(|(_, test)| test(parting)).map(|(reason, _)| *reason)
}

fn is_no_value(parting: &Parting) -> bool {
    let is_none = |text: &str| text.contains("_??_") || text.contains("_?_");
    is_undefined_where(is_none, parting)
}

/// An item is finite on neither side, or on one after an input that was not, or we refuse to give NaN.
fn is_not_finite(parting: &Parting) -> bool {
    let is_wild = |text: &str| ["NaN", "Infinity", "null"].iter().any(|word| text.contains(word));
    let was_wild = parting.inputs.iter().any(|input| is_wild(input));
    let is_excused = |ours: &str, theirs: &str| match [ours, theirs].map(is_wild) {
        [true, true] => true,
        [ours, theirs] => was_wild && (ours || theirs),
    };
    differs_only_where(is_excused, parting) || is_undefined_where(is_wild, parting)
}

fn is_cut_elsewhere(parting: &Parting) -> bool {
    let cuts = parting.ours.find(":...").zip(parting.theirs.find(":..."));
    let shown = |text: &str, length| text.get(..length).map(str::to_owned);
    cuts.is_some_and(|(a, b)| shown(&parting.ours, a.min(b)) == shown(&parting.theirs, a.min(b)))
}

/// Whether we have `___` for what CindyJS has, or for a list that holds it.
fn is_undefined_where(is_odd: fn(&str) -> bool, parting: &Parting) -> bool {
    (parting.ours == "___" && is_odd(&parting.theirs))
        || differs_only_where(|ours, theirs| ours.ends_with("___") && is_odd(theirs), parting)
}

/// Whether both have the same brackets and items, but for pairs of items that `is_excused`.
fn differs_only_where(is_excused: impl Fn(&str, &str) -> bool, parting: &Parting) -> bool {
    let [ours, theirs] = [&parting.ours, &parting.theirs].map(|text| items(text));
    let frame = |text: &str| text.matches(PUNCTUATION).collect::<String>();
    frame(&parting.ours) == frame(&parting.theirs)
        && ours.iter().zip(&theirs).all(|(a, b)| is_close(a, b) || is_excused(a, b))
}

const PUNCTUATION: [char; 7] = ['[', ']', '{', '}', '(', ')', ','];

fn items(text: &str) -> Vec<&str> {
    text.split(PUNCTUATION).map(str::trim).collect()
}
