//! A hash that is the same on every platform and in every release.

/// Hashes a sequence of texts. Shards and baselines store the result, so it must never change.
pub(crate) fn stable<T: AsRef<str>>(parts: impl IntoIterator<Item = T>) -> u64 {
    // FNV-1a. No text contains the separator 0xFF.
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = parts.into_iter().fold(0xcbf2_9ce4_8422_2325, |hash, part| {
        step(part.as_ref().bytes().fold(hash, step), 0xFF)
    });
    // The low bits of FNV depend on the low bits of the input alone.
    hash ^ (hash >> 32)
}
