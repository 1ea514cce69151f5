//! Machine code is made where it pays, keeps the limits, and shows in nothing that a script does.
#![cfg(feature = "jit")]

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use cindyscript::{Diagnostic, ErrorKind, Host, Interpreter, Jit};

#[derive(Default)]
struct Log(Vec<String>);

impl Host for Log {
    fn print(&mut self, text: &str) {
        self.0.push(text.into());
    }

    fn warn(&mut self, warning: &Diagnostic) {
        self.0.push(described(warning));
    }
}

fn described(diagnostic: &Diagnostic) -> String {
    let calls: Vec<_> = diagnostic.calls().iter().map(described).collect();
    format!("{} {:?} {calls:?}", diagnostic.message(), diagnostic.range())
}

/// Holds both ways of compiling against closures, and returns what the last script gave.
fn agreed(scripts: &[&str]) -> String {
    let [closures, hot, always] = [Jit::Off, Jit::Hot, Jit::Always].map(|jit| {
        let mut interpreter = Interpreter::new(Log::default());
        interpreter.set_jit(jit);
        for script in scripts {
            let outcome = match interpreter.eval(script) {
                Ok(value) => value.to_string(),
                Err(error) => error.diagnostic().map_or(error.to_string(), described),
            };
            interpreter.host_mut().0.push(outcome);
        }
        assert_eq!(interpreter.compilations() == 0, jit == Jit::Off, "{jit:?} on {scripts:?}");
        std::mem::take(&mut interpreter.host_mut().0)
    });
    assert_eq!(hot, closures);
    assert_eq!(always, closures);
    closures.last().unwrap().clone()
}

#[test]
fn cold_code_is_not_compiled() {
    let mut interpreter = Interpreter::new(());
    interpreter.eval("f(x) := x * x + 1; sum(1..500, f(#))").unwrap();
    assert_eq!(interpreter.compilations(), 0);
}

#[test]
fn a_type_changes_in_a_hot_loop() {
    let script = r#"x = 0; repeat(9000, k, x = x + if(k == 8998, "!", if(k == 7000, i, 1))); x"#;
    assert_eq!(agreed(&[script]), "8996 + i*1!11");
    assert_eq!(
        agreed(&["x = 1; repeat(9000, x = x * 1.1); [re(x) > 0, isreal(x)]"]),
        "[false, false]"
    );
}

#[test]
fn types_that_keep_changing_are_not_compiled_without_end() {
    let mut interpreter = Interpreter::new(());
    let script =
        r#"l = [1, i, "a", [1, 2], true]; repeat(200000, k, x = l_(-1 - mod(k, 5)); y = x + x)"#;
    interpreter.eval(script).unwrap();
    assert!((1..=4).contains(&interpreter.compilations()), "{}", interpreter.compilations());
}

#[test]
fn a_callee_reads_and_writes_the_variables_of_its_callers() {
    let functions = r#"inner() := (a = a + k; parse("b = b + a")); outer(a) := (regional(b); b = 1; inner(); a + b)"#;
    assert_eq!(
        agreed(&[functions, "a = b = 0; [sum(1..5000, k, outer(1)), a, b]"]),
        "[25020000, 0, 0]"
    );
    let deferred = "d := n + m; f(n) := if(n < 1, d, f(n - 1) + d); sum(1..4000, m, f(2))";
    assert_eq!(agreed(&[deferred]), "24018000");
}

#[test]
fn a_function_is_redefined_in_a_hot_loop() {
    let script = "f(x) := 1; g() := (f(x) := 2; abs(x) := 0); sum(1..9000, k, if(k == 8001, g()); f(k) + abs(-1))";
    assert_eq!(agreed(&[script]), "18000");
    let recursive = "f(n) := if(n < 1, 0, if(n + k == 4010, f(n) := 100); f(n - 1) + 1); sum(1..4001, k, f(10))";
    assert_eq!(agreed(&[recursive]), "40191");
}

#[test]
fn lists_stay_values() {
    let script = "a = [0, 0]; repeat(5000, k, b = a; a_1 = k; c = a; a = a + [0, 1]); [a, b, c]";
    assert_eq!(agreed(&[script]), "[[5000, 5000], [4999, 4999], [5000, 4999]]");
}

#[test]
fn what_grows_in_place_leaves_its_copies_alone() {
    let lists = "a = []; repeat(5000, k, if(k == 4990, b = a); a = a :> k); [length(a), length(b)]";
    assert_eq!(agreed(&[lists]), "[5000, 4989]");
    let texts = r#"s = ""; repeat(5000, k, if(k == 4990, t = s); s = s + "a" + mod(k, 10)); [length(s), length(t)]"#;
    assert_eq!(agreed(&[texts]), "[10000, 9978]");
    let itself = "repeat(5000, k, a = [k]; a = a :> a; a = a ++ a); a";
    assert_eq!(agreed(&[itself]), "[5000, [5000], 5000, [5000]]");
}

#[test]
fn characters_are_compared_by_their_units() {
    let script = r#"s = sum(1..5000, "ab") + "αb"; [sum(1..10002, if(s_# == "b", 1, 0)), s_10001]"#;
    assert_eq!(agreed(&[script]), "[5001, α]");
    let script = r#"l = ["", "a", "ab", "ac"]; sum(1..8000, if(l_(mod(#, 4) + 1) == l_(mod(floor(# / 4), 4) + 1), 1, 0))"#;
    assert_eq!(agreed(&[script]), "2000");
}

#[test]
fn a_term_of_a_string_is_printed_before_the_next_one_runs() {
    let script = r#"d = {"n": 0}; repeat(5000, k, s = "" + d + (d.n = k; "!")); s"#;
    assert_eq!(agreed(&[script]), "{n:4999}!");
}

#[test]
fn a_kernel_gives_way_to_other_results() {
    let script =
        "repeat(5000, k, m = inverse([[1, 0], [0, 5001 - k]]); r = sqrt(4999 - k + 0 * i)); [m, r]";
    assert_eq!(agreed(&[script]), "[[[1, 0], [0, 1]], 0 + i*1]");
    assert_eq!(agreed(&["sum(1..5000, max([1, if(# == 5000, 2 + i, 0), -1]))"]), "5001 + i*1");
}

#[test]
fn a_sum_of_complex_terms_may_have_none() {
    let script = "apply([4000, 0, 1, 2], n, sum(1..n, if(# == 2, 1, i)))";
    assert_eq!(agreed(&[script]), "[1 + i*3999, 0, 0 + i*1, 1 + i*1]");
}

#[test]
fn tests_of_a_type_hold_for_what_comes_late() {
    let script = r#"l = apply(1..4000, #) ++ [-3, 2.5, 2 + i, "a", [1]];
        r = apply(l, [isodd(#), iseven(#), isinteger(#), isstring(#), islist(#)]);
        apply(r_(4000..4005), row, select(1..5, row_#))"#;
    assert_eq!(agreed(&[script]), "[[2, 3], [1, 3], [], [], [4], [5]]");
}

#[test]
fn a_slice_may_leave_its_list() {
    let script = "l = [1, 2, 3]; repeat(5000, k, part = l_(2..if(k < 5000, 3, 4))); part";
    assert_eq!(agreed(&[script]), "[2, 3, ___]");
}

#[test]
fn warnings_and_errors_have_the_calls_that_were_inlined() {
    let functions =
        "f(x) := 1 / x + length(1..x * x * x * 0 + if(x == 6000, 10^9, 1)); g(x) := f(x) + 1";
    assert!(agreed(&[functions, "repeat(9000, k, g(k - 2500))"]).contains("in `g`"));
}

#[test]
fn the_depth_limit_is_exact_and_variables_come_back() {
    let functions = "n = 7; leaf(x) := x + 1; f(n) := if(n < 1, leaf(n), 1 + f(n - 1))";
    assert_eq!(agreed(&[functions, "repeat(50, f(100)); f(99998)"]), "99999");
    assert!(agreed(&[functions, "repeat(50, f(100)); f(99999)"]).contains("more than 100000 deep"));
    assert_eq!(agreed(&[functions, "f(10^6)", "n"]), "7");
}

#[test]
fn the_stop_flag_ends_machine_code() {
    for script in
        ["x = 0; while(true, x = x + 1)", "f(n) := if(n < 1, 1, f(n - 1) + f(n - 1)); f(200)"]
    {
        let (mut interpreter, stop) = (Interpreter::new(()), Arc::new(AtomicBool::new(false)));
        interpreter.set_stop_flag(Arc::clone(&stop));
        while interpreter.compilations() == 0 {
            stop.store(false, Ordering::Relaxed);
            let error = std::thread::scope(|scope| {
                scope.spawn(|| {
                    std::thread::sleep(Duration::from_millis(500));
                    stop.store(true, Ordering::Relaxed);
                });
                interpreter.eval(script).unwrap_err()
            });
            assert_eq!(error.kind(), ErrorKind::Interrupted);
        }
    }
}
