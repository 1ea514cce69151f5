//! What only `cindy` has.

mod files;
mod pictures;

use crate::sandbox::Sandbox;

#[test]
fn print_adds_no_newline_and_a_warning_shows_its_place() {
    let script = "print(1); print(2);\nsqr(4);\nrepeat(3, [1]_2);\ndraw([0, 0], color->\"red\");\nsin(1, 2); println(3)";
    insta::assert_snapshot!(Sandbox::new().with("a.cindy", script).run("cindy run a.cindy"));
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
