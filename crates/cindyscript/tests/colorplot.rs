//! A picture whose rows are shared among threads is the one that a single thread makes.

use cindyscript::{Diagnostic, Host, Interpreter};

#[derive(Default)]
struct Warnings(Vec<String>);

impl Host for Warnings {
    fn warn(&mut self, warning: &Diagnostic) {
        self.0.push(format!("{} {:?}", warning.message(), warning.range()));
    }
}

/// `slow` takes long enough for threads to be started.
const SETUP: &str = r#"createimage("p", 48, 48); a = b = count = 0; table = [0.2, [0.4, 30°], "c"];
slow(z) := (regional(n); n = 0; while(n < 900, n = n + 1); re(z) * im(z) * n / 900);"#;

/// The modifier `alpha` keeps a picture on one thread. Returns what `a`, `b` and `count` are afterwards.
fn compared(expression: &str) -> String {
    let [shared, alone] = ["", ", alpha -> 1"].map(|modifier| {
        let mut interpreter = Interpreter::new(Warnings::default());
        interpreter.eval(SETUP).unwrap();
        let plot =
            interpreter.eval(&format!(r#"colorplot((0, 0), (1, 0), "p", {expression}{modifier})"#));
        let mut show = |script| interpreter.eval(script).unwrap().to_string();
        (
            show("[a, b, count]"),
            show(r#"readpixels("p")"#),
            plot.is_ok(),
            interpreter.host().0.clone(),
        )
    });
    assert!(shared == alone, "{expression}: {} and {}", shared.0, alone.0);
    shared.0
}

#[test]
fn a_pure_expression_gives_the_same_pixels() {
    compared("hue(slow(complex(#))) * table_1 + [table_2_1, sin(table_2_2), length(table_3) / 9]");
}

#[test]
fn variables_end_as_the_last_pixel_to_assign_them_left_them() {
    let left = compared("(a = #; if(|#, (0.5, 0.4)| < 0.1, b = #); slow(complex(a)))");
    assert!(left.starts_with("[[0.9896, 0.0104], [0.5"), "{left}");
}

#[test]
fn an_expression_that_depends_on_earlier_pixels_stays_in_order() {
    assert_eq!(compared("(count = count + 1; slow(complex(#)) + count / 4000)"), "[0, 0, 2304]");
    compared("(if(#_1 < 0.1 & #_2 > 0.5, a = #_2); slow(complex(#)) + a)");
}

#[test]
fn warnings_and_limits_come_as_they_would() {
    compared("slow(complex(#)) / if(|#, (0.5, 0.2)| < 0.03, 0, 1)");
    compared("(a = #; if(#_2 < 0.3, 1..10^9); slow(complex(#)))");
}
