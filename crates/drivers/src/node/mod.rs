//! The machine's Node.js.

use refcheck_doctest::{Engine, Fault, Registration, Setup};
use serde_json::json;

use crate::driven::Driven;
use crate::launch::{Directory, Launch};

/// The engine `node`.
pub const NODE: Registration = Registration::new("node", "js", start)
    .with_options(&["command", "directory", "setup"])
    .with_format("comments")
    .with_fences(&["javascript", "mjs", "cjs", "node"])
    .with_prompts("> ", "... ")
    .with_void("undefined")
    .unconfined();

/// Runs the first line of its input. It reads no further, since the rest is for its child.
const LOADER: &str = "for(var b=Buffer.alloc(1<<20),n=0;b[n-1]!=10;)\
    n+=fs.readSync(0,b,n,b.length-n)||process.exit();eval(JSON.parse(b.toString('utf8',0,n)))";

fn start(setup: &Setup) -> Result<Box<dyn Engine>, Fault> {
    let launch = Launch::new(setup, "node", Directory::Page)?;
    let mut command = launch.command();
    command.arg(format!("--max-old-space-size={}", setup.limits.memory >> 20)).args(["-e", LOADER]);
    let modules = json!({
        "./driver.js": include_str!("driver.js"),
        "./equal.js": include_str!("equal.js"),
        "./modules.js": include_str!("modules.js"),
        "./statements.js": include_str!("statements.js"),
    });
    let supervisor = include_str!("supervisor.js");
    let driver = format!("(module => {{{supervisor}\n return module.exports}})({{}})({modules})");
    let advice = "install Node.js, or name it in the option `command`";
    Driven::start(launch, command, &driver, advice, None)
}
