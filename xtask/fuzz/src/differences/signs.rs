//! Differences that show in the two values at which the engines part, and in the inputs that led there.

use crate::outcome::{are_conjugates, is_close};
use crate::probes::Parting;

type Test = fn(&Parting) -> bool;

const SIGNS: &[(&str, Test)] = &[
    ("CindyJS throws", |parting| parting.is_thrown),
    ("CindyJS has a value that is none of the language", is_no_value),
    ("a number is not finite", is_not_finite),
    ("a dictionary holds itself", is_cut_elsewhere),
    ("dictionaries or lists of mixed types are ordered", is_ordered_otherwise),
    ("conjugates come in another order", are_conjugates_swapped),
    ("the derivative of a list", is_derivative_of_list),
];

pub fn explaining(parting: &Parting) -> Option<&'static str> {
    SIGNS.iter().find(|(_, test)| test(parting)).map(|(reason, _)| *reason)
}

fn is_no_value(parting: &Parting) -> bool {
    let is_none = |text: &str| text.contains("_??_") || text.contains("_?_");
    let is_missing_cell = parting.theirs.contains(r#"Text("_??_""#)
        && is_close(&parting.ours, &parting.theirs.replace("_??_", ""));
    is_missing_cell || is_undefined_where(is_none, parting)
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

/// Both are the same up to the first cut, or CindyJS warns of the cycle where we make our cut.
fn is_cut_elsewhere(parting: &Parting) -> bool {
    let Parting { ours, theirs, .. } = parting;
    let Some(our_cut) = ours.find(":...") else { return false };
    let is_same_up_to = |cut: usize| ours.get(..cut) == theirs.get(..cut);
    theirs.contains("Dictionary is probably cyclic")
        || theirs.find(":...").is_some_and(|cut| is_same_up_to(cut.min(our_cut)))
}

/// The input has no order in CindyJS, and we give the same items in another, or pick one of them.
fn is_ordered_otherwise(parting: &Parting) -> bool {
    let input = parting.inputs.join(", ");
    let (numbers, others): (Vec<_>, Vec<_>) =
        sorted_items(&input).into_iter().partition(|item| is_number(item));
    let is_mixed = input.contains('[') && !numbers.is_empty() && !others.is_empty();
    let has_no_order =
        input.contains('{') || input.contains("Error: ") || is_mixed || is_uneven(&input);
    let is_picked = parting.calls(&["min", "max"]) && input.contains(&parting.ours);
    let [mut ours, mut theirs] = [&parting.ours, &parting.theirs].map(|text| sorted_items(text));
    if !parting.calls(&["sort"]) {
        // CindyJS finds a set's repeated items by sorting.
        ours.dedup();
        theirs.dedup();
    }
    let is_permuted = parting.calls(&["sort", "set", "common", "($L ~~ $L)"]) && ours == theirs;
    has_no_order && (is_picked || is_permuted)
}

fn are_conjugates_swapped(parting: &Parting) -> bool {
    let lower_half = |text: &str| text.matches(" - i*").count();
    parting.calls(&["roots", "eigenvalues"])
        && lower_half(&parting.ours) == lower_half(&parting.theirs)
        && differs_only_where(are_conjugates, parting)
}

fn is_derivative_of_list(parting: &Parting) -> bool {
    let is_list = |text: &String| text.starts_with('[');
    parting.calls(&["d"])
        && parting.inputs.first().is_some_and(is_list)
        && is_list(&parting.ours)
        && parting.theirs.starts_with("NaN")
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

/// Whether some items lie deeper in lists than others.
fn is_uneven(text: &str) -> bool {
    let depth =
        |at: usize| text[..at].matches('[').count().abs_diff(text[..at].matches(']').count());
    let mut depths = text.match_indices(char::is_alphanumeric).map(|(at, _)| depth(at));
    depths.next().is_some_and(|first| depths.any(|other| other != first))
}

fn is_number(text: &str) -> bool {
    text.trim_start_matches('-').starts_with(char::is_numeric) && !text.contains(',')
}

const PUNCTUATION: [char; 7] = ['[', ']', '{', '}', '(', ')', ','];

fn items(text: &str) -> Vec<&str> {
    text.split(PUNCTUATION).map(str::trim).collect()
}

fn sorted_items(text: &str) -> Vec<&str> {
    let mut items = items(text);
    items.retain(|item| !item.is_empty());
    items.sort_unstable();
    items
}
