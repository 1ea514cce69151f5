//! Finds the processes that have left a child's group, as daemons and a shell's jobs do.

/// Kills what is in the session of `leader`, or has `mark` in its environment.
#[cfg(target_os = "linux")]
pub(crate) fn kill(leader: u32, mark: &str) {
    use std::fs;

    use rustix::process::{Pid, Signal, kill_process};

    /// A stray may start another while we look.
    const ROUNDS: usize = 10;

    let Ok(leader) = i32::try_from(leader) else { return };
    // rustix's `getsid` cannot give the 0 of a session that began outside a container.
    let session_of = |id: &Pid| {
        let status = fs::read_to_string(format!("/proc/{}/stat", id.as_raw_pid())).ok()?;
        status.rsplit(')').next()?.split_whitespace().nth(3)?.parse().ok()
    };
    let belongs = |id: &Pid| {
        let environment = fs::read(format!("/proc/{}/environ", id.as_raw_pid()));
        // A process that has ended has no environment left.
        environment.is_ok_and(|variables| {
            variables.split(|&byte| byte == 0).any(|variable| variable == mark.as_bytes())
                || !variables.is_empty() && session_of(id) == Some(leader)
        })
    };
    for _ in 0..ROUNDS {
        // Ids are given in order, so only those after the leader's can be its offspring.
        let load = fs::read_to_string("/proc/loadavg").unwrap_or_default();
        let latest = load.split_whitespace().last().and_then(|id| id.parse::<i32>().ok());
        if latest == Some(leader) {
            return;
        }
        let is_later = |id: &i32| *id > leader || latest.is_none_or(|latest| latest < leader);
        let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
        let ids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
        let strays = ids.filter(is_later).filter_map(Pid::from_raw).filter(belongs);
        if strays.filter(|&id| kill_process(id, Signal::KILL).is_ok()).count() == 0 {
            return;
        }
    }
}

/// A job object on Windows lets nothing leave. Other systems have no cheap way to look.
#[cfg(not(target_os = "linux"))]
pub(crate) fn kill(_leader: u32, _mark: &str) {}
