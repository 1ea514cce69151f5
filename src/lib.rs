//! The binaries of this package live in `src/bin`.
