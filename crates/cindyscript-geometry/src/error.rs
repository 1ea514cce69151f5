/// Why an element cannot be added. Each message names the element.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{subject}: {problem}")]
pub struct Error {
    subject: String,
    problem: String,
}

impl Error {
    pub(crate) fn new(element: &str, problem: impl Into<String>) -> Self {
        Self::about(format!("element `{element}`"), problem)
    }

    /// An error about something that has no name.
    pub(crate) fn about(subject: impl Into<String>, problem: impl Into<String>) -> Self {
        Error { subject: subject.into(), problem: problem.into() }
    }
}
