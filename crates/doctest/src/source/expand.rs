//! Puts included files in the place of the lines that name them.

use std::path::{Path, PathBuf};

use refcheck_text::TextFile;

use super::directive::{self, Directive, Reader, Role, Tool};
use super::{File, Origin, Source};
use crate::diagnostic::{Diagnostic, Rule};
use crate::files;

/// As in mdBook.
const MAX_DEPTH: usize = 10;
/// Files that each include the next many times over would fill any memory.
const MAX_BYTES: usize = 32 << 20;
const MAX_INCLUSIONS: usize = 5000;

/// Where the path of an included file starts.
#[derive(Clone, Copy)]
pub(crate) enum Include<'a> {
    /// In the folder of this file.
    Beside(&'a Path),
    /// In the site's folder.
    FromSite,
}

/// The files around a page.
pub(crate) trait Site {
    /// Finds and reads a file, or says why not.
    fn read(&self, path: &str, start: Include) -> Result<(PathBuf, TextFile), String>;
}

/// The text of `page` with all that it includes, and a warning for each file that is left out.
pub(crate) fn expand(page: File, site: &dyn Site) -> (Source, Vec<Diagnostic>) {
    let text = page.contents.text().to_owned();
    if !directive::may_occur(&text) {
        return (Source { files: vec![page], ..Source::new(text) }, Vec::new());
    }
    let (files, origins, warnings) = (vec![page], Vec::new(), Vec::new());
    let mut expander = Expander { site, text: String::new(), origins, files, warnings, count: 0 };
    expander.add(&(1..).zip(text.split('\n')).collect::<Vec<_>>(), &[0], "", None);
    let Expander { mut text, origins, files, warnings, .. } = expander;
    text.pop();
    (Source { origins, files, ..Source::new(text) }, warnings)
}

struct Expander<'a> {
    site: &'a dyn Site,
    text: String,
    origins: Vec<Origin>,
    files: Vec<File>,
    warnings: Vec<Diagnostic>,
    count: usize,
}

impl Expander<'_> {
    /// Adds `lines` of the last of the files in `chain`, each of which includes the next.
    fn add(&mut self, lines: &[(usize, &str)], chain: &[usize], indent: &str, at: Option<usize>) {
        let file = chain[chain.len() - 1];
        let mut reader = Reader::default();
        for (index, &(line, text)) in lines.iter().enumerate() {
            let page_line = at.unwrap_or(line);
            let kept = match reader.role(text, &lines[index + 1..]) {
                Role::Text => text,
                Role::Nothing => continue,
                Role::Directive(directive) => {
                    let indent = [indent, &text[..text.len() - text.trim_start().len()]].concat();
                    let Err(cause) = self.include(&directive, chain, &indent, page_line) else {
                        continue;
                    };
                    let message = format!("`{}` is not included: {cause}", directive.path);
                    let help = "no example in it runs until this is mended";
                    let warning = Diagnostic::warning(message).rule(Rule::BrokenInclude, help);
                    self.warnings.push(warning.at(line, text).in_file(&self.files[file].name));
                    text
                }
            };
            self.text.extend([indent, kept, "\n"]);
            self.origins.push(Origin { file, line, page_line, indent: indent.len() });
        }
    }

    fn include(
        &mut self,
        directive: &Directive,
        chain: &[usize],
        indent: &str,
        page_line: usize,
    ) -> Result<(), String> {
        self.count += 1;
        if chain.len() > MAX_DEPTH {
            return Err(format!("files include each other over {MAX_DEPTH} deep"));
        } else if self.count > MAX_INCLUSIONS || self.text.len() > MAX_BYTES {
            return Err("the page has grown too large".into());
        } else if directive.path.contains("://") {
            return Err("refcheck reads nothing from the network".into());
        }
        let start = match directive.tool {
            Tool::MdBook => Include::Beside(&self.files[chain[chain.len() - 1]].path),
            Tool::MkDocs => Include::FromSite,
        };
        let (path, contents) = self.site.read(directive.path, start)?;
        let text = contents.text().to_owned();
        let known = self.files.iter().position(|file| files::same(&file.path, &path));
        let file = known.unwrap_or_else(|| {
            self.files.push(File { name: files::name(&path), path, contents });
            self.files.len() - 1
        });
        let lines = directive.select(&text)?;
        // A file may show a part of itself.
        if chain.contains(&file) && lines.len() == text.lines().count() {
            return Err("it includes itself".into());
        }
        self.add(&lines, &[chain, &[file]].concat(), indent, Some(page_line));
        Ok(())
    }
}
