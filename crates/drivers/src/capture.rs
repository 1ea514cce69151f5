//! What an example prints, and what becomes of one that does not end well.
//!
//! A driver keeps the protocol's two streams to itself. All that an example and its children write
//! goes to the process's standard error, where the driver ends it with a mark.

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use refcheck_doctest::Fault;
use refcheck_process::{Child, Trouble};

/// A short limit on examples must not keep an interpreter from starting.
pub(crate) const TIME_TO_START: Duration = Duration::from_secs(20);

/// The mark is written before the reply, so it only has to come through the pipe.
const TIME_FOR_MARK: Duration = Duration::from_secs(5);

/// Text that no example prints by chance.
pub(crate) fn new_mark() -> String {
    format!("refcheck-{:016x}", RandomState::new().hash_one(0))
}

/// All that was printed up to `mark`.
pub(crate) fn printed(child: &mut Child, mark: &str) -> Result<String, Fault> {
    let bytes = child.take_log(mark.as_bytes(), TIME_FOR_MARK).map_err(|why| ended(child, &why))?;
    Ok(decode(&bytes))
}

pub(crate) fn decode(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    if cfg!(windows) { text.replace("\r\n", "\n") } else { text.into() }
}

/// `text` as the output of an outcome. Whether its last line is ended makes no difference.
pub(crate) fn entries(text: &str) -> Vec<String> {
    let lines = text.strip_suffix('\n').unwrap_or(text);
    if text.is_empty() { Vec::new() } else { vec![lines.into()] }
}

/// Stops `child` with all that it started, and says why.
pub(crate) fn ended(child: &mut Child, trouble: &Trouble) -> Fault {
    Fault::Ended(match child.stop().trim_end() {
        "" => explain(trouble),
        tail => format!("{}\nits output ends with:\n{tail}", explain(trouble)),
    })
}

pub(crate) fn explain(trouble: &Trouble) -> String {
    match trouble {
        Trouble::Hung(time) => Fault::TimeOut(*time).to_string(),
        Trouble::Died(status) => format!("the example ended its interpreter ({status})"),
        Trouble::Closed => "the example cut its interpreter off".into(),
        Trouble::Flooded(_) => "the example printed more than can be kept".into(),
    }
}
