//! Shares out the blocks of a page that has several engines or formats.

use super::reader::{Reader, Taken, extent};
use crate::document::Document;
use crate::format::Found;

/// A block goes to a reader that claims its fence, and else to the one with the earliest example.
pub(super) fn find_all(document: &Document, readers: &[Reader]) -> Result<Found, String> {
    let find = |reader: &Reader| reader.format.find(document, &reader.dialect);
    let mut each = readers.iter().map(find).collect::<Result<Vec<_>, _>>()?;
    if each.len() == 1 {
        return Ok(each.remove(0));
    }
    let mut bids = Vec::new();
    for (index, (reader, found)) in readers.iter().zip(&each).enumerate() {
        for block in found.examples.chunk_by(|left, right| left.block == right.block) {
            let rank = (!reader.claims(document, block[0].line), *block[0].span.start(), index);
            bids.push((rank, extent(document, block)));
        }
    }
    bids.sort_by_key(|&(rank, _)| rank);
    let mut taken = Taken::default();
    for ((.., index), lines) in bids {
        if taken.owner(&lines).is_none_or(|&owner| owner == index) {
            taken.take(lines, index);
        }
    }
    let mut all = Found::default();
    for (index, (reader, found)) in readers.iter().zip(each).enumerate() {
        let owner = |line| taken.owner(&(line..=line)).copied();
        for mut example in found.examples {
            example.engine = reader.engine;
            all.examples.extend((owner(example.line) == Some(index)).then_some(example));
        }
        let findings = found.findings.into_iter();
        all.findings.extend(findings.filter(|&(line, _)| owner(line).is_none_or(|o| o == index)));
    }
    all.examples.sort_by_key(|example| example.line);
    Ok(all)
}
