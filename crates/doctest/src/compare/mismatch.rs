//! How a part of an outcome differs from what the page says. The JSON report stores these types.

use serde::{Deserialize, Serialize};

use crate::show;

#[derive(Serialize, Deserialize)]
pub(crate) struct Mismatch {
    pub part: Part,
    pub expected: Vec<String>,
    pub actual: Vec<String>,
    pub diff: Vec<DiffLine>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pictures: Option<Pictures>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Part {
    Value,
    Pattern,
    Sample,
    Output,
    Error,
    Trace,
    Picture,
    /// What a session or a result comment shows, be it a value, output or an error.
    Shown,
    Status,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct DiffLine {
    pub side: Side,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Side {
    Both,
    Expected,
    Actual,
    /// The text says what is left out.
    Gap,
}

/// Two SVG documents.
#[derive(Serialize, Deserialize)]
pub(crate) struct Pictures {
    pub expected: String,
    pub actual: String,
}

impl Mismatch {
    pub(crate) fn headline(&self) -> &'static str {
        match (self.part, self.expected.is_empty(), self.actual.is_empty()) {
            (Part::Value | Part::Pattern, _, true) => "there is no value",
            (Part::Value, ..) => "the value differs",
            (Part::Pattern, ..) => "the value does not match the pattern",
            (Part::Sample, ..) => "the sample does not match the pattern",
            (Part::Output, true, _) => "there is unexpected output",
            (Part::Output, _, true) => "the output is missing",
            (Part::Output, ..) => "the output differs",
            (Part::Error, true, _) => "there is an unexpected error",
            (Part::Error, _, true) => "the error is missing",
            (Part::Error, ..) => "the error differs",
            (Part::Shown, true, _) => "the page shows no result, but there is one",
            (Part::Shown, _, true) => "there is no result",
            (Part::Shown, ..) => "the result differs",
            (Part::Status, ..) => "the exit status differs",
            (Part::Trace, ..) => "the trace differs",
            (Part::Picture, _, true) => "the picture is missing",
            (Part::Picture, ..) => "the picture differs",
        }
    }
}

impl DiffLine {
    /// The line with its sign, and with every character visible.
    pub(crate) fn signed(&self) -> String {
        let sign = match self.side {
            Side::Both => '|',
            Side::Expected => '-',
            Side::Actual => '+',
            Side::Gap => '⋮',
        };
        format!("{sign} {}", show::visible(&self.text)).trim_end().into()
    }
}
