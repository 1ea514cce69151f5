//! What only `cindy` has.

mod applets;
mod files;
mod pictures;

use crate::sandbox::Sandbox;

#[test]
fn print_adds_no_newline_and_a_warning_shows_its_place() {
    let script = "print(1); print(2);\nsqr(4);\nrepeat(3, [1]_2);\ndraw([0, 0], color->\"red\");\nsin(1, 2); println(3)";
    insta::assert_snapshot!(Sandbox::new().with("a.cindy", script).run("cindy run a.cindy"));
}

#[test]
fn warnings_and_errors_in_functions_show_the_chain_of_calls() {
    let script = "Inner(l) := l_3;\nouter(l) := eval(Inner(l));\nouter([1]);\n\
                  down(n) := 1 + down(n + 1);\nstart() := down(0);\nstart()";
    insta::assert_snapshot!(Sandbox::new().with("a.cindy", script).run("cindy run a.cindy"));
}

#[test]
fn square_brackets_get_the_help_to_write_an_index() {
    let sandbox = Sandbox::new()
        .with("a.cindy", "Row = [1, 2]; k = 1;\nRow[1];\nRow[k + 1, k] = 3;\nRow_[1, 2] = 0")
        .with("b.cindy", "m[1][2]");
    let shown = ["cindy run a.cindy", "cindy check b.cindy"].map(|line| sandbox.run(line).err);
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn regional_ends_with_its_block_only_when_asked() {
    let sandbox = Sandbox::new().with("a.cindy", "t = 1; if(true, regional(t); t = 2); print(t)");
    assert_eq!(sandbox.run("cindy run a.cindy").out, "2");
    assert_eq!(sandbox.run("cindy run a.cindy --regional block").out, "1");
}

#[test]
fn values_that_hold_each_other_are_freed_and_those_in_use_are_not() {
    let cycles = [
        "a = {}; b = {}; a.big = 1..500; a.other = b; b_1 = [[a]]",
        r#"a = {"big": 1..500}; s = "text"; s:1 = a; a:"text" = s"#,
        "o = []; o:1 = 1..500; (o:1)_1 = o",
        "o = []; o:1 = []; o:1:2 = 1..500; o:1:3 = o",
    ];
    for cycle in cycles {
        let script = format!(
            "ring = {{}}; ring.next = {{}}; ring.next.next = ring; ring.n = 7; kept = ring.next; \
             ring = 0; repeat(5000, {cycle}); print(kept.next.next.next.n)"
        );
        let run = Sandbox::new().with("a.cindy", script).run("cindy run a.cindy --memory-limit 8");
        assert_eq!((&*run.out, &*run.err), ("7", ""), "{cycle}");
    }
}

#[test]
fn check_finds_calls_that_no_file_defines_and_runs_nothing() {
    let sandbox = Sandbox::new()
        .with("init.cindy", "import(\"lib\"); twice(x) := 2 * x; println(1); while(true, 1)")
        .with("lib.cjs", "half(x) := x / 2")
        .with("draw.cindy", "twice(half(1)); twise(2)");
    insta::assert_snapshot!(sandbox.run("cindy check init.cindy draw.cindy"));
}

#[test]
fn a_faulty_element_is_named_and_the_rest_is_loaded() {
    let free = "{name: 'A', type: 'Free', pos: [0, 0]}";
    let faults = [
        "{name: 'X', type: 'Spiral'}",
        "{name: 'X', type: 'Mid', args: ['A', 'B']}",
        "{name: 'X', type: 'Mid', args: ['A']}",
        "{name: 'X', type: 'Meet', args: ['A', 'A']}",
        free,
        "{name: 'X', type: 'Mid', args: ['A', 'Y']}, {name: 'Y', type: 'Mid', args: ['A', 'X']}",
    ];
    let message = |fault| {
        Sandbox::new()
            .with("g.json5", format!("[{free}, {fault}]"))
            .run("cindy eval A.x --geometry g.json5")
            .ends(0, "0")
            .err
    };
    insta::assert_snapshot!(faults.map(message).concat());
    let cut_short = Sandbox::new().with("g.json5", "[{name: ");
    cut_short.run("cindy eval 1 --geometry g.json5").complains(2, "cannot load the construction");
}
