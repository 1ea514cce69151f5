//! Relative links, anchors and images.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use percent_encoding::percent_decode_str;

use crate::diagnostic::{Diagnostic, Finding, Rule};
use crate::document::{Link, Outline, Syntax, is_markdown};
use crate::files;
use crate::project::Loaded;
use crate::source::Source;

/// The anchors of each page that a link has led to.
#[derive(Default)]
pub(crate) struct Anchors(Mutex<HashMap<PathBuf, Arc<HashSet<String>>>>);

impl Anchors {
    pub(super) fn check_links(&self, loaded: &Loaded) -> Vec<Finding> {
        let (page, own) = (&loaded.source.files[0].path, Arc::new(anchors_in(&loaded.outline)));
        let check = |link: &Link| Some((link.line, self.check(page, &own, link)?));
        loaded.outline.links.iter().filter_map(check).collect()
    }

    fn check(&self, page: &Path, own: &Arc<HashSet<String>>, link: &Link) -> Option<Diagnostic> {
        let (path, anchor) = link.target.split_once('#').unwrap_or((&link.target, ""));
        let path = path.split('?').next().unwrap_or_default();
        // Only a site's server knows what lies behind a scheme or a leading slash.
        if path.starts_with('/') || path.split('/').next().is_some_and(|first| first.contains(':'))
        {
            return None;
        }
        let [path, anchor] =
            [path, anchor].map(|part| percent_decode_str(part).decode_utf8_lossy());
        let named = files::folder_of(page).join(&*path);
        let found =
            if path.is_empty() { Some(page.into()) } else { source_of(named, link.is_image) };
        let Some(target) = found else {
            let (rule, noun) = if link.is_image {
                (Rule::BrokenImage, "image")
            } else {
                (Rule::BrokenLink, "linked file")
            };
            let finding = Diagnostic::warning(format!("the {noun} `{path}` does not exist"));
            return Some(finding.rule(rule, "mend the path, which starts at this page's folder"));
        };
        if anchor.is_empty() || anchor == "top" || !(path.is_empty() || is_markdown(&target)) {
            return None;
        }
        let anchors = if path.is_empty() { Arc::clone(own) } else { self.of(&target)? };
        let page = if path.is_empty() { "this page".into() } else { format!("`{path}`") };
        let help = "use a heading's text in lower case, with `-` for spaces and no punctuation";
        let spellings = [anchor.to_string(), anchor.to_lowercase(), signature_of_anchor(&anchor)];
        (!spellings.iter().any(|spelling| anchors.contains(spelling))).then(|| {
            Diagnostic::warning(format!("{page} has no anchor `#{anchor}`"))
                .rule(Rule::BrokenAnchor, help)
        })
    }

    fn of(&self, page: &Path) -> Option<Arc<HashSet<String>>> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = files::absolute(page);
        if !known.contains_key(&key) {
            let source = Source::new(refcheck_text::read(page).ok()?.into_text());
            let outline = Syntax::Markdown.read(&source).outline;
            known.insert(key.clone(), Arc::new(anchors_in(&outline)));
        }
        known.get(&key).cloned()
    }
}

/// The file at `target`, or the page from which a site generator builds what is there.
fn source_of(target: PathBuf, is_image: bool) -> Option<PathBuf> {
    let is_built = !is_image && target.extension().is_none_or(|end| end == "html" || end == "htm");
    let is_index = target.file_stem().is_some_and(|stem| stem == "index");
    let pages = ["md", "mdx", "markdown"].map(|ending| target.with_extension(ending));
    let pages = pages.into_iter().chain(is_index.then(|| target.with_file_name("README.md")));
    std::iter::once(target.clone()).chain(pages.filter(|_| is_built)).find(|path| path.exists())
}

/// Explicit anchors, those that GitHub makes of headings, and the headings' signatures.
fn anchors_in(outline: &Outline) -> HashSet<String> {
    let mut slugger = github_slugger::Slugger::default();
    let slugs = outline.headings.iter().map(|heading| slugger.slug(&heading.text));
    let code = outline.headings.iter().flat_map(|heading| &heading.code);
    slugs.chain(code.flat_map(|code| signatures(code))).chain(outline.anchors.clone()).collect()
}

/// The site of CindyJS's manual makes anchors of signatures: `sort$1` for `sort(‹list›)`, and
/// `_$b0u` for `‹x›°`. This gives what [`signatures`] gives for the heading of such an anchor.
fn signature_of_anchor(anchor: &str) -> String {
    let Some((name, rest)) = anchor.split_once('$') else { return anchor.into() };
    let sign = |piece: &str| {
        let code = piece.trim_end_matches('_').strip_suffix('u')?;
        char::from_u32(u32::from_str_radix(code, 16).ok()?)
    };
    let signs: Option<String> = rest.split('$').map(sign).collect();
    format!("${}", signs.unwrap_or(name.into()))
}

/// The name of the function and the signs of the operator that `code` may show, each after a `$`.
fn signatures(code: &str) -> [String; 2] {
    let name = code.split('(').next().unwrap_or_default();
    let signs = code.replace(|c: char| c.is_alphanumeric() || " ‹›".contains(c), "");
    [format!("${name}"), format!("${signs}")]
}
