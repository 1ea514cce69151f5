//! Transcripts: a prompt starts an example, and the lines after it are what it shows.

mod python;
mod repl;
mod shell;
mod transcript;

use super::contract::{Dialect, Format, Found};
use crate::diagnostic::{Diagnostic, Finding, Rule};
use crate::document::{Block, Document};
use transcript::{Row, Rules};

pub(super) struct Session;

/// For an engine that names no prompt.
const PROMPTS: (&str, &str) = ("> ", "... ");

impl Format for Session {
    fn name(&self) -> &'static str {
        "session"
    }

    fn is_unmistakable(&self, dialect: &Dialect) -> bool {
        prompts(dialect).0 == python::PROMPT
    }

    fn may_mark(&self, line: &str, dialect: &Dialect) -> bool {
        line.trim_start().starts_with(prompts(dialect).0)
    }

    fn may_be_in_prose(&self, document: &Document, dialect: &Dialect) -> bool {
        let (text, prompt) = (document.source.text().as_bytes(), prompts(dialect).0.as_bytes());
        (document.is_plain || self.is_unmistakable(dialect))
            && memchr::memmem::find(text, prompt).is_some()
    }

    fn find(&self, document: &Document, dialect: &Dialect) -> Result<Found, String> {
        let (prompt, continuation) = prompts(dialect);
        let rules: Box<dyn Rules> = match prompt {
            python::PROMPT => Box::new(python::Python::new(dialect)?),
            shell::PROMPT => Box::new(shell::Shell),
            _ => Box::new(repl::Repl { prompt, continuation, void: dialect.void }),
        };
        let reads_prose = document.is_plain || rules.reads_prose();
        let loose = if reads_prose { document.loose_runs() } else { Vec::new() };
        let blocks = document.blocks.iter().filter(|_| !document.is_plain);
        let mut blocks: Vec<_> = blocks.chain(&loose).collect();
        blocks.sort_by_key(|block| block.first());
        let mut found = Found::default();
        for block in blocks {
            let rows = Row::all(document, block, rules.expands_tabs());
            found.findings.extend(rows.iter().filter_map(|row| odd_space(row, prompt)));
            read_block(document, &rows, &*rules, &mut found);
        }
        Ok(found)
    }
}

/// Without the space after them.
fn prompts(dialect: &Dialect) -> (&str, &str) {
    let own = dialect.prompts.as_ref().map(|(first, next)| (first.as_str(), next.as_str()));
    let (prompt, continuation) = own.unwrap_or(PROMPTS);
    (prompt.trim(), continuation.trim())
}

/// Text from a web page may have a no-break space after its prompt. Other lines may start with a `$`
/// or a `>`, but hardly with Python's prompt.
fn odd_space(row: &Row, prompt: &str) -> Option<Finding> {
    let next = row.text.trim_start().strip_prefix(prompt)?.chars().next()?;
    let is_odd =
        next.is_whitespace() && next != ' ' || prompt == python::PROMPT && !" >".contains(next);
    let help = refcheck_text::explain_confusable(next).unwrap_or("put one space after it".into());
    let warning = Diagnostic::warning("no space follows this prompt, so it is not run");
    is_odd.then(|| (row.number, warning.rule(Rule::MissingSpace, help)))
}

fn read_block(document: &Document, rows: &[Row], rules: &dyn Rules, found: &mut Found) {
    // Where no markup makes blocks, a session lasts until prose comes between its prompts.
    let mut session = None;
    let mut at = 0;
    while at < rows.len() {
        let Some(transcript) = rules.read(&rows[at..], document.is_plain) else {
            session = session.filter(|_| rows[at].is_blank());
            at += 1;
            continue;
        };
        let line = rows[at].number;
        let own = *session.get_or_insert(line);
        let block = document.block_at(line).map_or(own, Block::first);
        at += transcript.length();
        found.examples.extend(rules.example(transcript, block, &mut found.findings));
    }
}
