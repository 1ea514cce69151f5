//! `.pre-commit-hooks.yaml`, on the real pre-commit.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use serde_json::json;

use super::user;
use crate::{python, tools};

/// Runs the hooks with the binaries in `bin`, or else lets pre-commit build the latest commit.
pub fn check(home: &Path, bin: Option<&Path>) -> Result<()> {
    let (project, pre_commit) = (home.join("project"), python::tool("pre-commit")?);
    fs::create_dir(&project)?;
    let git = |folder: &Path, args: &[&str]| {
        tools::output(Command::new("git").args(args).current_dir(folder))
    };
    let hooks = ["refcheck", "refcheck-lint"].map(|id| match bin {
        Some(_) => json!({"id": id, "language": "system"}),
        None => json!({"id": id}),
    });
    let mut repository = tools::root();
    if bin.is_some() {
        // Only this file counts then, so it is taken as it is, committed or not.
        const HOOKS: &str = ".pre-commit-hooks.yaml";
        repository = home.join("hooks");
        git(home, &["init", "--quiet", "hooks"])?;
        fs::copy(tools::root().join(HOOKS), repository.join(HOOKS))?;
        git(&repository, &["add", "--force", HOOKS])?;
        let settings = ["user.name=xtask", "user.email=xtask@example.org", "commit.gpgsign=false"];
        let settings = settings.map(|setting| ["-c", setting]);
        git(&repository, &[settings.as_flattened(), &["commit", "--message=Hooks"]].concat())?;
    }
    let commit = git(&repository, &["rev-parse", "HEAD"])?;
    let config = json!({"repos": [{"repo": repository, "rev": commit.trim(), "hooks": hooks}]});
    fs::write(project.join(".pre-commit-config.yaml"), config.to_string())?;
    fs::write(project.join("CHANGES.md"), "A page with no examples.\n")?;
    git(&project, &["init", "--quiet"])?;

    for (hook, page, code, wanted) in [
        ("refcheck", "    > 6 * 7\n    < 42\n", 0, "Passed"),
        ("refcheck-lint", "    > 6 * 7\n    < 42\n", 0, "Passed"),
        ("refcheck", "    > 6 * 7\n    < 41\n", 1, "FAIL page.md:1"),
        ("refcheck-lint", "[a link](lost.md)\n\n    > 6 * 7\n    < 42\n", 1, "lost.md"),
    ] {
        fs::write(project.join("page.md"), page)?;
        git(&project, &["add", "."])?;
        let mut run = Command::new(&pre_commit);
        run.args(["run", hook]).current_dir(&project).env("PRE_COMMIT_HOME", home.join("cache"));
        match bin {
            Some(bin) => run.env("PATH", user::path(bin)?),
            // pre-commit asks for a release build, which need not be a quick program here.
            None => run
                .env("CARGO_TARGET_DIR", std::path::absolute(tools::scratch("install-check")?)?)
                .envs([
                    ("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0"),
                    ("CARGO_PROFILE_RELEASE_LTO", "off"),
                ]),
        };
        user::expect(&mut run, code, &[wanted])?;
    }
    Ok(())
}
