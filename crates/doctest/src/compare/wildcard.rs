//! `...` for any text.

pub(super) const WILDCARD: &str = "...";

/// Whether `actual` is `expected` with any text in the place of each wildcard.
pub(crate) fn matches(expected: &str, actual: &str) -> bool {
    let mut pieces = expected.split(WILDCARD).collect::<Vec<_>>().into_iter();
    let Some(rest) = pieces.next().and_then(|first| actual.strip_prefix(first)) else {
        return false;
    };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    // The earliest place of a piece leaves the most for those after it.
    let after = |rest: &'_ str, piece: &str| rest.find(piece).map(|start| start + piece.len());
    let rest = rest.strip_suffix(last);
    rest.and_then(|rest| pieces.try_fold(rest, |rest, piece| Some(&rest[after(rest, piece)?..])))
        .is_some()
}

/// The same for any items: whether `actual` is the `pieces` with anything between them.
pub(super) fn matches_by<T>(
    pieces: &[Vec<T>],
    actual: &[T],
    same: impl Fn(&T, &T) -> bool,
) -> bool {
    let equal = |piece: &[T], part: &[T]| {
        piece.len() == part.len() && piece.iter().zip(part).all(|(left, right)| same(left, right))
    };
    let [first, middle @ .., last] = pieces else {
        return pieces.first().is_some_and(|only| equal(only, actual));
    };
    let Some(end) = actual.len().checked_sub(last.len()).filter(|&end| end >= first.len()) else {
        return false;
    };
    let mut rest = &actual[first.len()..end];
    equal(first, &actual[..first.len()])
        && equal(last, &actual[end..])
        && middle.iter().filter(|piece| !piece.is_empty()).all(|piece| {
            let start = rest.windows(piece.len()).position(|part| equal(piece, part));
            start.map(|start| rest = &rest[start + piece.len()..]).is_some()
        })
}
