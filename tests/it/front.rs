//! The commands that `cindy`, `mathjson` and `sci` share.

use crate::sandbox::Sandbox;

/// For each binary: a program that prints 7 and gives 3, and one that does not parse.
const PROGRAMS: [(&str, &str, &str); 3] = [
    ("cindy", "println(7);\n1 + 2", "1 +\n* 2"),
    ("mathjson", "[\"Block\", [\"Print\", 7],\n[\"Add\", 1, 2]]", "[\"Add\",\n1 2]"),
    ("sci", "(Printf \"%d\" 7)\n(+ 1 2)", "(+ 1\n2))"),
];

#[test]
fn run_prints_the_output_and_eval_also_the_value() {
    for (binary, good, _) in PROGRAMS {
        let sandbox = Sandbox::new().with("program.any", good);
        assert_eq!(sandbox.run(&format!("{binary} run program.any")).ends(0, "7").out, "7\n");
        assert_eq!(sandbox.feed(&format!("{binary} run -"), good).out, "7\n");
        assert_eq!(sandbox.run(&format!("{binary} eval '{good}'")).ends(0, "3").out, "7\n3\n");
        sandbox.run(&format!("{binary} check program.any")).ends(0, "");
        sandbox.run(&format!("{binary} run missing")).complains(2, "missing");
    }
}

#[test]
fn a_syntax_error_shows_its_place() {
    let report = |(binary, _, bad): (&str, &str, &str)| {
        let sandbox = Sandbox::new().with("program", bad);
        let run = sandbox.run(&format!("{binary} run program")).ends(1, "");
        assert_eq!(sandbox.run(&format!("{binary} check program")).ends(1, "").err, run.err);
        run.err
    };
    insta::assert_snapshot!(PROGRAMS.map(report).concat());
}

#[test]
fn the_repl_reads_on_while_a_bracket_is_open_and_survives_errors() {
    let dialogues = [
        ("cindy", "x = [1,\n2]\n)\nsum(x)\n:help hue\n", "colour wheel"),
        ("mathjson", "[\"Assign\", \"x\",\n2]\n]\n[\"Add\", \"x\", 1]\n:help Loop\n", "Loop"),
        ("sci", "(= x\n2)\n)\n(+ x 1)\n:help cond\n", "cond"),
    ];
    for (binary, input, help) in dialogues {
        Sandbox::new()
            .feed(&format!("{binary} repl"), input)
            .says("\n3\n")
            .says(help)
            .complains(0, "error");
    }
}

#[test]
fn every_flag_and_command_has_help_text() {
    let commands = ["run", "eval", "check", "repl"];
    let interpreters = PROGRAMS
        .iter()
        .flat_map(|(binary, ..)| commands.map(|command| format!("{binary} {command}")));
    let runner = ["", "list", "lint", "coverage", "merge", "completions"]
        .map(|command| format!("refcheck {command}"));
    for command in interpreters.chain(runner) {
        let help = Sandbox::new().run(&format!("{command} -h")).says("Usage").out;
        let lines: Vec<_> = help.lines().chain([""]).collect();
        for [line, next] in
            lines.array_windows().filter(|[line, _]| line.trim_start().starts_with('-'))
        {
            assert!(
                line.trim().contains("  ") || next.starts_with("          "),
                "{command}: {line}"
            );
        }
    }
}

#[test]
fn mathjson_check_names_each_operator_that_stays_unevaluated() {
    let program = r#"["Assign", "twice", ["Function", ["f", ["f", "x"]], "f", "x"]]
        ["Zeta", ["twice", "Negate", ["Zeta", ["Erf", 1]]]] ["Hold", ["Quoted"]]"#;
    let run = Sandbox::new().feed("mathjson check -", program).complains(0, "<stdin>:2:9");
    let warnings = run.err.lines().filter(|line| line.starts_with("warning"));
    assert_eq!(Vec::from_iter(warnings.filter_map(|line| line.split('`').nth(1))), ["Zeta", "Erf"]);
}
