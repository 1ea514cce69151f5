/// Why an element cannot be added. Each message names the element.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{subject}: {problem}")]
pub struct Error {
    subject: String,
    problem: String,
    element: Option<String>,
    is_kept: bool,
}

impl Error {
    /// The name of the element at fault, if it has one.
    pub fn element(&self) -> Option<&str> {
        self.element.as_deref()
    }

    /// Whether the element is in the construction all the same.
    pub fn is_kept(&self) -> bool {
        self.is_kept
    }

    pub(crate) fn new(element: &str, problem: impl Into<String>) -> Self {
        Error {
            element: Some(element.into()),
            ..Self::about(format!("element `{element}`"), problem)
        }
    }

    /// An error about something that has no name.
    pub(crate) fn about(subject: impl Into<String>, problem: impl Into<String>) -> Self {
        Error { subject: subject.into(), problem: problem.into(), element: None, is_kept: false }
    }

    pub(crate) fn kept(self) -> Self {
        Error { is_kept: true, ..self }
    }
}
