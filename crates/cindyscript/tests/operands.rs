//! The compiler has a copy of each hot operation for each kind of operand. All must agree.

use cindyscript::{Diagnostic, Host, Interpreter};

const VALUES: &[&str] = &[
    "0",
    "2",
    "-3",
    "1.5",
    "10^200",
    "exp(1000)",
    "1 + 2*i",
    "30°",
    "true",
    "false",
    "(;)",
    "\"w\"",
    "\"word\"",
    "[]",
    "[1, 2]",
    "[4, 5, 6]",
    "[1, i]",
    "[[1, 2], [3, 4]]",
    "{\"x\": 7, \"w\": 8}",
];

/// A variable, a call and a deferred variable, for the operand `a`.
const KINDS: [&str; 3] = ["a", "same(a)", "latea"];

struct Silent;

impl Host for Silent {
    fn print(&mut self, _: &str) {}

    fn warn(&mut self, _: &Diagnostic) {}
}

/// `@a` and `@b` stand for the operands. The templates of a group mean the same.
fn assert_alike(groups: &[Vec<String>]) {
    let mut interpreter = Interpreter::new(Silent);
    let mut eval = |source: &str| interpreter.eval(source).unwrap().to_string();
    eval("same(x) := x; latea := a; lateb := b");
    for (index, group) in groups.iter().enumerate() {
        let mut variants = Vec::new();
        for template in group {
            for a in KINDS {
                let with_a = template.replace("@a", a);
                variants.extend(["b", "same(b)", "lateb"].map(|b| with_a.replace("@b", b)));
            }
        }
        let texts: Vec<_> = variants.iter().map(|variant| format!("text({variant})")).collect();
        eval(&format!("results{index}() := set([{}])", texts.join(", ")));
    }
    for a in VALUES {
        for b in VALUES {
            eval(&format!("a = {a}; b = {b}"));
            for (index, group) in groups.iter().enumerate() {
                let count = eval(&format!("found = results{index}(); length(found)"));
                assert_eq!(count, "1", "{group:?} for {a} and {b}: {}", eval("found"));
            }
        }
    }
}

fn groups(groups: &[&[&str]]) -> Vec<Vec<String>> {
    groups.iter().map(|group| group.iter().map(|&text| text.to_owned()).collect()).collect()
}

#[test]
fn operators_do_not_depend_on_the_kind_of_their_operands() {
    assert_alike(&groups(&[
        &["@a + @b", "add(@a, @b)", "s = @a; s = s + @b; s", "s = [@a]; s_1 = s_1 + @b; s_1"],
        &["@a - @b", "sub(@a, @b)"],
        &["@a * @b", "mult(@a, @b)"],
        &["@a / @b", "div(@a, @b)"],
        &["@a ^ @b", "pow(@a, @b)"],
        &["mod(@a, @b)"],
        &["@a & @b"],
        &["@a % @b"],
        &["(@a)_(@b)", "take(@a, @b)"],
        &["(@a)_(@b + 1)", "take(@a, @b + 1)"],
    ]));
}

#[test]
fn functions_do_not_depend_on_the_kind_of_their_operand() {
    assert_alike(&groups(&[
        &["-@a"],
        &["|@a|", "abs(@a)"],
        &["√@a", "sqrt(@a)"],
        &["round(@a)"],
        &["length(@a)"],
        &["(@a).x"],
        &["(@a).y"],
    ]));
}

#[test]
fn a_condition_compares_as_its_operator_does() {
    let group =
        |operator| vec![format!("@a {operator} @b"), format!("if(@a {operator} @b, true, false)")];
    assert_alike(&["==", "!=", "<", ">", "<=", ">="].map(group));
}

#[test]
fn the_left_operand_is_read_before_the_right_one_runs() {
    let mut interpreter = Interpreter::new(Silent);
    let source = "a = 1; l = [5]; [a + (a = 10), l_(l = [6]; 1), if(a < (a = 20), \"less\")]";
    assert_eq!(interpreter.eval(source).unwrap().to_string(), "[11, 5, less]");
}
