//! What is large must work, and what runs away must end with a short report.

use crate::sandbox::{Sandbox, page};

/// Each input fails alone, for a limit, and its page goes on.
#[track_caller]
fn stopped(engine: &str, inputs: &[&str]) {
    let sandbox = Sandbox::new();
    for (index, input) in inputs.iter().enumerate() {
        sandbox.write(&format!("{index}.md"), page(&format!("> {input}\n< 0\n> 1\n< 1")));
    }
    let run = sandbox.run(&format!("refcheck --engine {engine} --timeout 0.5 --memory-limit 200"));
    let run = run.ends(1, &format!("{0} passed, {0} failed, 0 skipped", inputs.len()));
    let is_cut_short = |report: &str| {
        ["fault: ", "nested", "too large", "more than"].iter().any(|cause| report.contains(cause))
    };
    for report in run.out.split("FAIL ").skip(1) {
        assert!(is_cut_short(report) && report.len() < 2000, "{report:.3000}");
    }
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inner + &close.repeat(depth)
}

#[test]
fn endless_cindyscript() {
    stopped(
        "cindyscript",
        &[
            "while(true, 1)",
            "repeat(1e18, 1)",
            "f(n) := f(n + 1); f(0)",
            "x := x; x",
            "r = {}; r.a := self().a; r.a",
            "s = \"parse(s)\"; parse(s)",
            "while(true, println(\"again\"))",
            "while(true, draw([0, 0]))",
            "while(true, gsave())",
            "plot(x, stop->1e18)",
            "plot([t, t], steps->1e30)",
            "mapgrid(#, resolution->1e7)",
            "wait(1e9)",
        ],
    );
}

#[test]
fn huge_cindyscript() {
    stopped(
        "cindyscript",
        &[
            "1..1e12",
            "zeromatrix(1e6, 1e6)",
            "combinations(1..60, 30)",
            "triples(1..1e4)",
            "p = polygon(apply(1..9000, [sin(#^2), cos(#)])); p ++ p",
            "createimage(\"a\", 9, 9); canvas([0, 0], [1, 0], \"a\", fillpoly(apply(1..50000, [sin(#), mod(#, 2)])))",
            "createimage(\"a\", 1e6, 1e6)",
            "s = \"a\"; while(true, s = s + s)",
            "l = [1]; while(true, l = l ++ l)",
            "l = []; while(true, l = [l, 1..1000])",
            "m = apply(1..1500, 1..1500); det(m * m * m)",
            "a = [1]; repeat(99, a = [a, a]); a",
            "a = [1]; b = [1]; repeat(99, a = [a, a]; b = [b, b]); a == b",
            "a = [1]; repeat(99, a = [a, a]); length(flatten(a, levels->\"all\"))",
            &nested("(", "1", ")", 100_000),
        ],
    );
}

#[test]
fn runaway_mathjson() {
    stopped(
        "mathjson",
        &[
            r#"["Loop", 1]"#,
            r#"["Loop", ["Print", 1]]"#,
            r#"["Block", ["Assign", "f", ["Function", ["f", "n"], "n"]], ["f", 1]]"#,
            r#"["Power", 7, 1e12]"#,
            r#"["Join", ["Range", 1e12], ["List", 1]]"#,
            r#"["Block", ["Assign", "a", ["List", 1]], ["Loop", ["Assign", "a", ["Join", "a", "a"]]]]"#,
            r#"["Block", ["Assign", "a", 1], ["Loop", ["Assign", "a", ["List", "a", "a"]], ["Range", 99]], "a"]"#,
            &nested("[\"List\", ", "1", "]", 100_000),
        ],
    );
}

#[test]
fn runaway_sci() {
    stopped(
        "sci",
        &[
            "(repeat 1)",
            "(repeat (Prints \"again\"))",
            "(procedure (F) (F)) (F)",
            "(procedure (F &tmp [a 30000]) (F)) (F)",
            &nested("(+ 1 ", "1", ")", 100_000),
        ],
    );
}

#[test]
fn a_pattern_that_backtracks_without_end() {
    let lines = format!("> \"{}\"\n~ \"(a+)+b\"\n> 1\n< 1", "a".repeat(60));
    Sandbox::new()
        .with("a.md", page(&lines))
        .run("refcheck")
        .ends(1, "1 passed, 1 failed, 0 skipped")
        .says("pattern");
}

#[test]
fn a_time_out_and_a_memory_limit_hold_on_the_command_line() {
    let sandbox = Sandbox::new();
    sandbox.run("cindy eval --timeout 0.1 'while(true, 1)'").complains(1, "--timeout");
    sandbox
        .run("cindy eval --memory-limit 20 'l = []; while(true, l = [l, 1..99])'")
        .complains(1, "--memory-limit");
}

#[test]
fn large_programs_work() {
    let programs = [
        ("cindy", "f(n) := if(n == 0, 0, 1 + f(n - 1)); println(f(10000))".into(), "10000"),
        ("cindy", format!("println({})", nested("(1 + ", "0", ")", 500)), "500"),
        ("cindy", "println(length(1..10^7))".into(), "10000000"),
        ("cindy", format!("n = 0; {} println(n)", "n = n + 1;\n".repeat(100_000)), "100000"),
        ("cindy", format!("println(0{})", " + 1".repeat(100_000)), "100000"),
        ("cindy", "a = []; b = []; repeat(10^6, a = [a]; b = [b]); println([a == b, length(text(a))])".into(), "[true, 2000002]"),
        ("cindy", "a = {}; repeat(10^6, a = {\"next\": a}); a = 0; println(a)".into(), "0"),
        ("cindy", "a = {}; a.me = a; a.too = a; println([a == a, length(text(a)) < 10^6])".into(), "[true, true]"),
        ("mathjson", format!("[\"Print\", {}]", nested("[\"Add\", 1, ", "0", "]", 500)), "500"),
        ("mathjson", r#"["Block", ["Assign", "f", ["Function", ["If", ["Equal", "n", 0], 0, ["Add", 1, ["f", ["Subtract", "n", 1]]]], "n"]], ["Print", ["f", 10000]]]"#.into(), "10000"),
        ("sci", format!("(Printf \"%d\" {})", nested("(+ 1 ", "0", ")", 500)), "500"),
        ("sci", "(procedure (F n) (return (if n (+ 1 (F (- n 1))) else 0))) (Printf \"%d\" (F 10000))".into(), "10000"),
        ("sci", format!("(= n 0) {} (Printf \"%u\" n)", "(++ n)\n".repeat(100_000)), "34464"),
    ];
    for (binary, program, result) in programs {
        let run = Sandbox::new().with("program", program).run(&format!("{binary} run program"));
        assert_eq!(run.code, 0, "{run}");
        assert_eq!(run.out.lines().last(), Some(result));
    }
}

#[test]
fn a_page_of_ten_megabytes_works() {
    let section = format!("{}\n\n{}\n", "Some prose. ".repeat(200), page("> 1 + 1\n< 2"));
    let sandbox = Sandbox::new().with("a.md", section.repeat(4200));
    sandbox.run("refcheck").ends(0, "4200 passed, 0 failed, 0 skipped");
}
