//! Requests and replies as lines of JSON, matched by their ids.

use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::child::Child;
use crate::trouble::Trouble;

/// A child that speaks the protocol of `docs/engines.md`.
pub struct Peer {
    /// The process.
    pub child: Child,
    last_id: u64,
}

/// Why a request has no reply.
#[derive(Debug, thiserror::Error)]
pub enum Unanswered {
    /// The peer reports a fault of its own, and can go on.
    #[error("{0}")]
    Declined(String),
    /// The process failed.
    #[error(transparent)]
    Trouble(#[from] Trouble),
    /// The line that came is no reply to this request.
    #[error("wrote nonsense ({cause}): {start}")]
    Nonsense {
        /// What is wrong with it.
        cause: String,
        /// How it starts.
        start: String,
    },
}

#[derive(Deserialize)]
struct Envelope {
    id: u64,
    fault: Option<String>,
}

impl Peer {
    /// Talks to `child`.
    pub fn new(child: Child) -> Self {
        Self { child, last_id: 0 }
    }

    /// Gives the object `request` an id, sends it and reads its reply.
    pub fn ask<T: DeserializeOwned>(
        &mut self,
        mut request: Value,
        timeout: Duration,
    ) -> Result<T, Unanswered> {
        self.last_id += 1;
        request["id"] = self.last_id.into();
        // Some line readers also break at these two separators.
        let line =
            request.to_string().replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029");
        let line = self.child.exchange(line, timeout)?;
        let cause = match serde_json::from_slice::<Envelope>(&line) {
            Ok(Envelope { id, .. }) if id != self.last_id => {
                format!("the reply to request {} has the id {id}", self.last_id)
            }
            Ok(Envelope { fault: Some(message), .. }) => return Err(Unanswered::Declined(message)),
            Ok(_) => match serde_json::from_slice(&line) {
                Ok(reply) => return Ok(reply),
                Err(error) => error.to_string(),
            },
            Err(error) => error.to_string(),
        };
        let start = String::from_utf8_lossy(&line[..line.len().min(200)]).trim_end().into();
        Err(Unanswered::Nonsense { cause, start })
    }
}
