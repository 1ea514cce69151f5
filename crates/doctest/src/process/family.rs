//! Sees to it that no child, and nothing that a child started, outlives the run.

use std::io;
use std::process::{Child, Command};
use std::sync::{Mutex, Once};

use super::child::lock;

/// The shell's status for a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// Signals arrive for the whole process, so this list is global.
static LIVING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

pub(super) fn spawn(command: &mut Command) -> io::Result<Child> {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // This fails only where the embedding program handles signals itself.
        let _ = ctrlc::set_handler(|| {
            // The lock is never released, so no worker starts a new child or reports a dead one.
            let living = lock(&LIVING);
            living.iter().for_each(|&id| kill_tree(id));
            std::process::exit(INTERRUPTED);
        });
    });
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut living = lock(&LIVING);
    let child = command.spawn()?;
    living.push(child.id());
    Ok(child)
}

pub(super) fn kill(child: &mut Child) {
    let mut living = lock(&LIVING);
    living.retain(|&id| id != child.id());
    kill_tree(child.id());
    drop(living);
    // Both fail only when the child is already gone.
    let _ = child.kill();
    let _ = child.wait();
}

#[cfg(unix)]
fn kill_tree(id: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(group) = i32::try_from(id).ok().and_then(Pid::from_raw) {
        let _ = kill_process_group(group, Signal::KILL);
    }
}

#[cfg(not(unix))]
fn kill_tree(id: u32) {
    let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &id.to_string()]).output();
}
