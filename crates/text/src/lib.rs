//! Reads text files as people save them, and edits them without changing another byte.
//!
//! Pages, scripts and configuration files all pass through [`decode`], so everything after it sees
//! UTF-8 with `\n` line ends and no byte-order mark.
//!
//! ```
//! let file = refcheck_text::decode(b"\xEF\xBB\xBFone\r\ntwo\r\n")?;
//! assert_eq!(file.text(), "one\ntwo\n");
//! # Ok::<(), refcheck_text::DecodeError>(())
//! ```

mod confusable;
mod cp437;
mod encoding;
mod error;
mod file;

pub use confusable::explain_confusable;
pub use error::{DecodeError, EncodeError};
pub use file::{Edit, ReadError, TextFile, decode, decode_dos, read};
