//! `--shard` and `merge`.

use crate::sandbox::{Sandbox, page};

fn sharded() -> Sandbox {
    let sandbox = Sandbox::new();
    for k in 0..12 {
        sandbox.write(
            &format!("docs/{k}.md"),
            page(&format!("> {k}\n< {}\n\n- skip: no\n> 1\n< 1", k % 10)),
        );
    }
    for k in 1..=3 {
        sandbox.run(&format!("refcheck docs --shard {k}/3 --json {k}.json"));
    }
    sandbox
}

#[test]
fn three_shards_add_up_to_the_whole() {
    let sandbox = sharded();
    let whole =
        sandbox.run("refcheck docs --tap whole.tap").ends(1, "10 passed, 2 failed, 12 skipped");
    let merged = sandbox.run("refcheck merge 3.json 1.json 2.json --tap merged.tap");
    assert_eq!((merged.code, merged.out), (whole.code, whole.out));
    assert_eq!(sandbox.read("merged.tap"), sandbox.read("whole.tap"));
}

/// Shards of one run may come from different releases and platforms.
#[test]
fn a_page_stays_in_its_shard() {
    let sandbox = sharded();
    let shard = |k| {
        (0..12)
            .filter(|page| sandbox.read(&format!("{k}.json")).contains(&format!("docs/{page}.md")))
            .collect::<Vec<_>>()
    };
    insta::assert_snapshot!(format!("{:?}", [1, 2, 3].map(shard)));
}

#[test]
fn merge_refuses_a_set_that_is_not_one_whole_run() {
    let sandbox = sharded();
    sandbox.run("refcheck merge 1.json 3.json").complains(2, "shard 2/3 is missing");
    sandbox.run("refcheck merge 1.json 2.json 3.json 2.json").complains(2, "shard 2/3 is doubled");
    sandbox.run("refcheck docs --shard 2/3 --filter 1 --json 2.json");
    sandbox.run("refcheck merge 1.json 2.json 3.json").complains(2, "other pages or flags");
    sandbox.run("refcheck merge docs/1.md").complains(2, "no JSON report");
}

#[test]
fn an_empty_shard_is_fine() {
    let sandbox = Sandbox::new().with("a.md", page("> 1\n< 1"));
    let mut lines = [1, 2]
        .map(|k| sandbox.run(&format!("refcheck --shard {k}/2")))
        .map(|run| (run.code, run.out));
    lines.sort();
    assert_eq!(
        lines.map(|(code, out)| format!("{code}: {out}")),
        ["0: 0 passed, 0 failed, 0 skipped\n", "0: 1 passed, 0 failed, 0 skipped\n"]
    );
}
