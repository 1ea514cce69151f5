//! One HTML file that needs nothing else. It is well-formed XML too.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::matrix::{LEGEND, Matrix};
use super::model::{PageReport, Report, Run};
use super::record::{Failure, Record, Verdict};
use crate::compare::{Pictures, Side};
use crate::show::{self, markup, say};

const STYLE: &str = include_str!("style.css");
const SCRIPT: &str = include_str!("filter.js");
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub(crate) fn render(report: &Report) -> String {
    let totals = report.totals();
    let remarks: String =
        totals.remarks().iter().map(|text| format!("<p>{}</p>\n", markup(text))).collect();
    let filters = [
        ("failed", totals.failed - totals.known + totals.fixed),
        ("known", totals.known),
        ("passed", totals.passed - totals.fixed),
        ("skipped", totals.skipped),
    ];
    let filters = filters.iter().filter(|&&(name, count)| name != "known" || count > 0);
    let filters: String = filters
        .map(|(name, count)| {
            format!("<label class=\"{name}\"><input type=\"checkbox\" value=\"{name}\" checked=\"\"/> {count} {name}</label>\n")
        })
        .collect();
    let diagnostics = diagnostics(report);
    let matrix = Matrix::of(report).as_ref().map(matrix).unwrap_or_default();
    // Pages with failures come first.
    let mut pages: Vec<_> =
        report.pages.iter().filter(|page| page.records().next().is_some()).collect();
    pages.sort_by_cached_key(|page| !page.records().any(|(_, record)| record.fails_the_run()));
    let pages: String = pages.into_iter().map(|page| section(report, page)).collect();
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<meta http-equiv="Content-Security-Policy" content="{POLICY}"/>
<title>refcheck: {totals}</title>
<style>
{STYLE}</style>
</head>
<body>
<main>
<h1>refcheck: {totals}</h1>
{remarks}{diagnostics}{matrix}<form role="search">
<fieldset><legend>Verdicts</legend>
{filters}</fieldset>
<label class="search">Search <input type="search" placeholder="page, heading or code"/></label>
<output></output>
</form>
{pages}</main>
<script>
{SCRIPT}</script>
</body>
</html>
"#
    )
}

fn diagnostics(report: &Report) -> String {
    let mut out = String::new();
    for (noun, is_error, open) in [("error", true, " open=\"\""), ("warning", false, "")] {
        let found = report.distinct_diagnostics().filter(|found| found.is_error() == is_error);
        let found: Vec<_> = found.map(|found| markup(&show::plain(&found.render()))).collect();
        if !found.is_empty() {
            let (count, text) = (show::counted(found.len(), noun), found.join("\n"));
            say!(
                out,
                "<details class=\"{noun}s\"{open}><summary>{count}</summary><pre>{text}</pre></details>"
            );
        }
    }
    out
}

fn matrix(matrix: &Matrix) -> String {
    let mut out = String::from("<h2>Engines</h2>\n<div class=\"matrix\" tabindex=\"0\"><table>\n");
    say!(out, "<caption>{LEGEND}</caption>");
    for (index, row) in matrix.rows.iter().enumerate() {
        let cells = row.iter().enumerate().map(|(column, cell)| match (index, column) {
            (0, _) => format!("<th scope=\"col\">{}</th>", markup(cell)),
            (_, 0) => format!("<th scope=\"row\">{}</th>", markup(cell)),
            _ if cell.split_once('/').is_some_and(|(passed, ran)| passed != ran) => {
                format!("<td class=\"failed\">{cell}</td>")
            }
            _ => format!("<td>{cell}</td>"),
        });
        say!(out, "<tr>{}</tr>", cells.collect::<String>());
    }
    let items = matrix.disagreements.iter().map(|line| format!("<li>{}</li>\n", markup(line)));
    say!(
        out,
        "</table></div>\n<p>{}</p>\n<ul>{}</ul>",
        matrix.verdict(),
        items.collect::<String>()
    );
    out
}

fn section(report: &Report, page: &PageReport) -> String {
    let examples: String =
        page.records().map(|(run, record)| example(report, page, run, record)).collect();
    format!("<section>\n<h2>{}</h2>\n{examples}</section>\n", markup(&page.path))
}

fn example(report: &Report, page: &PageReport, run: &Run, record: &Record) -> String {
    let (class, open) = match record.verdict {
        _ if record.fails_the_run() => ("failed", " open=\"\""),
        Verdict::Failed => ("known", ""),
        Verdict::Passed => ("passed", ""),
        Verdict::Skipped | Verdict::NotRun => ("skipped", ""),
    };
    let (place, heading) = (markup(&report.place(page, run, record)), markup(&record.heading));
    let mut out = format!("<details data-verdict=\"{class}\"{open}>");
    say!(out, "<summary><b class=\"{class}\">{class}</b> <code>{place}</code> {heading}</summary>");
    say!(out, "<pre>{}</pre>", markup(&record.input.join("\n")));
    match &record.failure {
        Some(failure) => out += &details(failure),
        None if class != "passed" => say!(out, "<p>{}</p>", markup(&record.summary())),
        None => {}
    }
    out + "</details>\n"
}

fn details(failure: &Failure) -> String {
    let mut out = String::new();
    out.extend(
        failure.fault.iter().map(|fault| format!("<h3>fault</h3><pre>{}</pre>\n", markup(fault))),
    );
    for mismatch in &failure.mismatches {
        say!(out, "<h3>{} <small>(- expected, + actual)</small></h3>", mismatch.headline());
        out.extend(mismatch.pictures.as_ref().map(pictures));
        let lines = mismatch.diff.iter().map(|line| {
            let tag = match line.side {
                Side::Expected => "del",
                Side::Actual => "ins",
                Side::Both | Side::Gap => "span",
            };
            format!("<{tag}>{}</{tag}>", markup(&line.signed()))
        });
        say!(out, "<pre class=\"diff\">{}</pre>", lines.collect::<String>());
    }
    out.extend(failure.notes.iter().map(|note| format!("<p>Note: {}</p>\n", markup(note))));
    say!(out, "<p>Rerun: <code>{}</code></p>", markup(&failure.rerun));
    out
}

/// As an image, a page's SVG file can run no script. The browser works out the difference.
fn pictures(pictures: &Pictures) -> String {
    let image = |svg: &str, text: &str| {
        let data = utf8_percent_encode(svg, NON_ALPHANUMERIC);
        format!("<img alt=\"{text}\" src=\"data:image/svg+xml,{data}\"/>")
    };
    let expected = image(&pictures.expected, "The expected drawing");
    let actual = image(&pictures.actual, "The actual drawing");
    format!(
        "<div class=\"pictures\">\n\
         <figure>{expected}<figcaption>expected</figcaption></figure>\n\
         <figure>{actual}<figcaption>actual</figcaption></figure>\n\
         <figure><div class=\"difference\" role=\"img\" aria-label=\"Where the drawings differ\">\
         {expected}{actual}</div><figcaption>difference</figcaption></figure>\n</div>\n"
    )
}
