//! `refcheck`.
