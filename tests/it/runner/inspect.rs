//! `lint` and `coverage`.

use crate::sandbox::{Sandbox, page};

const FAULTY: &str = "# Faults

   > 1
   < 1

A [link](gone.md), an [anchor](never.md#gone), a [good one](never.md#top) and ![an image](gone.png).

    >2

    - skip test
    > 3
    < 4

    - skip test: it once failed
    > 5
    < 5

    - sometimes
    > 6 +
    ? 6
    < 6
    < 7

    > 8
    ~ 9
    < 8
    > 10
    ~ (

- A list

    > 11
    < 11

A paragraph
    > 12
    < 12
";

fn faulty() -> Sandbox {
    Sandbox::new()
        .with("a.md", FAULTY)
        .with("never.md", "# Top\n\n    > 1 1 +\n")
        .with("orphan.md", page("< 1"))
}

#[test]
fn lint_names_each_fault_with_its_place_and_its_mend() {
    let run = faulty().run("refcheck lint");
    insta::assert_snapshot!(format!("{}\n{}{}", run.code, run.out, run.err));
}

#[test]
fn a_rule_can_be_turned_off() {
    let sandbox = faulty().with("refcheck.toml", "lint.off = ['never-run', 'syntax']");
    sandbox.run("refcheck lint never.md").ends(0, "0 findings in 1 page");
    sandbox
        .with("refcheck.toml", "lint.off = ['nver-run']")
        .run("refcheck lint")
        .complains(2, "refcheck.toml:1");
}

#[test]
fn coverage_sorts_builtins_into_four_groups_and_can_be_a_gate() {
    let text = format!(
        "# `used(a)`\n\n# `named(a)`\n\n# `absent(a)`\n\n{}",
        page("> used(1)\n< 1\n\n- skip: no\n> secret()\n< 1")
    );
    let sandbox = Sandbox::new().with_stand_in().with("a.md", text);
    insta::assert_snapshot!(sandbox.run("refcheck coverage -v"));
    assert_eq!(
        [33, 34].map(|min| sandbox.run(&format!("refcheck coverage --min {min}")).code),
        [0, 1]
    );
}
