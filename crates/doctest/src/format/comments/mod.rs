//! Code whose results stand in comments, such as `//=> 6`.

mod claim;
mod scan;

use super::contract::{Dialect, Format, Found};
use crate::diagnostic::{Diagnostic, Rule};
use crate::document::{Block, CodeLine, Document};
use crate::engine::Mode;
use crate::example::{Example, Input, Role};
use claim::Claim;
use scan::{ARROWS, Comment};

pub(super) struct Comments;

impl Format for Comments {
    fn name(&self) -> &'static str {
        "comments"
    }

    fn suits_any_language(&self) -> bool {
        true
    }

    fn may_mark(&self, line: &str, _: &Dialect) -> bool {
        let starts = |arrow: &&str| line.as_bytes().contains(&arrow.as_bytes()[0]);
        ARROWS.iter().any(|arrow| starts(arrow) && line.contains(arrow))
    }

    fn find(&self, document: &Document, dialect: &Dialect) -> Result<Found, String> {
        let mut found = Found::default();
        for block in &document.blocks {
            if block.name.is_empty() || dialect.claims(&block.name) {
                read_block(document, block, dialect, &mut found);
            }
        }
        Ok(found)
    }
}

fn read_block(document: &Document, block: &Block, dialect: &Dialect, found: &mut Found) {
    let Found { examples, findings } = found;
    let codes: Vec<_> = block.lines.iter().map(|line| document.code(line)).collect();
    let mut next = 0;
    for comment in scan::results(&codes) {
        let mut code = codes[next..comment.first].to_vec();
        code.push(codes[comment.first][..comment.column].trim_end());
        let lines = &block.lines[next..=comment.last];
        next = comment.last + 1;
        let Some(input) = input(lines, &code) else {
            let warning =
                Diagnostic::warning("this result has no code before it, and is not checked");
            let help = "put it right after its statement, in the same block";
            findings.push((block.lines[comment.first].number, warning.rule(Rule::NoInput, help)));
            continue;
        };
        let span = input.lines[0].number..=block.lines[comment.last].number;
        let example = Example::new(block.lines[comment.first].number, span, block.first(), input);
        let claim = Claim::new(document, block, &comment, dialect.void);
        examples.push(example.expecting(claim.stated(shown(&codes, &comment)), claim));
    }
    if next > 0
        && let Some(input) = input(&block.lines[next..], &codes[next..])
    {
        let line = input.lines[0].number;
        let aside = Example::new(line, line..=line, block.first(), input);
        examples.push(Example { role: Role::Aside, ..aside });
    }
}

/// `None` unless there is some `code`, which stands on the first of `lines`.
fn input(lines: &[CodeLine], code: &[&str]) -> Option<Input> {
    let is_filled = |line: &&str| !line.trim().is_empty();
    let (first, last) = (code.iter().position(is_filled)?, code.iter().rposition(is_filled)?);
    let numbered = (first..=last).map(|index| (lines[index].number, code[index].to_owned()));
    // The statement whose result it is starts on the last line that is not indented or a bracket.
    let starts =
        |line: &&&str| line.starts_with(|c: char| !c.is_whitespace() && !")]}/#".contains(c));
    let title = code.iter().rfind(starts).unwrap_or(&code[first]);
    Some(Input { title: Some((*title).into()), ..Input::of(numbered, Mode::Statement) })
}

fn shown(codes: &[&str], comment: &Comment) -> Vec<String> {
    let first = &codes[comment.first][comment.column..];
    let rest = codes[comment.first + 1..=comment.last].iter().copied();
    std::iter::once(first).chain(rest).map(str::to_owned).collect()
}
