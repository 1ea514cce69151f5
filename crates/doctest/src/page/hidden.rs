//! Pragmas and setup code in comments that readers never see.

use super::reader::Reader;
use crate::diagnostic::{Diagnostic, Finding, Rule};
use crate::document::{Block, Document, Hidden};
use crate::engine::Mode;
use crate::example::{Example, Input, Pragmas, Role};

const SETUP: &str = "setup";

pub(super) fn apply(
    document: &Document,
    readers: &[Reader],
    examples: &mut Vec<Example>,
    findings: &mut Vec<Finding>,
) {
    let mut setups = Vec::new();
    for comment in &document.hidden {
        let end = *comment.extent.end();
        let later = examples.partition_point(|example| example.line <= end);
        let code = comment.lines.iter().position(|(_, text)| after_setup(text).is_some());
        let (pragma_lines, code) = comment.lines.split_at(code.unwrap_or(comment.lines.len()));
        if !code.is_empty() {
            let neighbour = examples.get(later).or(examples.last());
            setups.extend(neighbour.and_then(|next| setup(comment, code, readers, next.engine)));
        }

        let mut pragmas = Pragmas::default();
        let mut first = None;
        for (line, text) in pragma_lines.iter().filter(|(_, text)| !text.trim().is_empty()) {
            findings.extend(pragmas.read(*line, text).err().map(|finding| (*line, *finding)));
            first.get_or_insert(*line);
        }
        let Some(line) = first else { continue };
        // The next block may well be one for an engine that is not in use.
        let next = document.blocks.partition_point(|block| block.first() <= end);
        let blocks = document.blocks.get(next).map(Block::first).into_iter();
        let Some(block) = blocks.chain(examples.get(later).map(|example| example.block)).min()
        else {
            let warning = Diagnostic::warning("no block follows this pragma");
            findings.push((line, warning.rule(Rule::BadPragma, "put it above its block")));
            continue;
        };
        for example in examples[later..].iter_mut().take_while(|example| example.block == block) {
            example.pragmas.inherit(pragmas.hand_out());
        }
        if let Some((applet, next)) = pragmas.applet.zip(examples.get_mut(later)) {
            next.pragmas.applet.get_or_insert(applet);
        }
    }
    examples.append(&mut setups);
    examples.sort_by_key(|example| example.line);
}

fn after_setup(text: &str) -> Option<&str> {
    let rest = text.trim().strip_prefix(SETUP)?;
    (rest.is_empty() || rest.starts_with([' ', ':'])).then(|| rest.trim_start_matches([' ', ':']))
}

/// The code of `setup`, `setup ENGINE` or `setup: CODE`. `None` if that engine is not in use.
fn setup(
    comment: &Hidden,
    lines: &[(usize, String)],
    readers: &[Reader],
    nearest: usize,
) -> Option<Example> {
    let ((line, head), body) = lines.split_first()?;
    let rest = after_setup(head)?;
    let has_body = body.iter().any(|(_, text)| !text.trim().is_empty());
    let is_name = has_body && !rest.is_empty() && !rest.contains([' ', '=', '(', ';']);
    let named = || readers.iter().find(|reader| reader.names.iter().any(|name| name == rest));
    let engine = if is_name { named()?.engine } else { nearest };
    let inline = (!is_name && !rest.is_empty()).then(|| (*line, rest.to_owned()));
    let mut code: Vec<_> = inline.into_iter().chain(body.iter().cloned()).collect();
    while code.pop_if(|(_, text)| text.trim().is_empty()).is_some() {}
    let example =
        Example::new(*line, comment.extent.clone(), *line, Input::of(code, Mode::Program));
    Some(Example { role: Role::Setup, engine, ..example })
}
