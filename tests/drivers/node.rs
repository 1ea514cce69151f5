//! Node.

use crate::sandbox::Sandbox;
use crate::verdict::{blessing_mends_it, only_the_marked_fail};

#[test]
fn result_comments_are_compared_by_meaning() {
    let sandbox = Sandbox::new()
        .with("package.json", r#"{"name": "own-package", "main": "main.js"}"#)
        .with("main.js", "module.exports = 1")
        .with("local.cjs", "module.exports = 2");
    only_the_marked_fail(&sandbox, "--engine node", include_str!("pages/node.md"), 27);
    blessing_mends_it(&sandbox, "--engine node");
}

#[test]
fn an_error_before_the_last_statement_is_not_the_one_that_is_expected() {
    let page = "```js\nmissing(); 1 //=> throws // WRONG\nconst a = 1;\nf( //=> throws // WRONG\na //=> 1\n```\n";
    only_the_marked_fail(&Sandbox::new(), "--engine node", page, 3);
}

#[test]
fn a_session_shows_values_as_the_repl_does() {
    let page = "```js\n> const a = [1,\n... 'b']\nundefined\n> let b = 2\n> a\n[ 1, 'b' ]\n> _.length\n2\n\
        > console.log('c'); 1\nc\n1\n> b // WRONG\n> 'b' // WRONG\nb\n\
        > null.a\nUncaught TypeError: Cannot read properties of null (reading 'a')\n    at REPL1:1:6\n\
        > throw 1 // WRONG\n1 \n```\n";
    let sandbox = Sandbox::new();
    only_the_marked_fail(&sandbox, "--engine node --format session", page, 9);
    blessing_mends_it(&sandbox, "--engine node --format session");
}
