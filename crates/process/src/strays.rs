//! Finds the processes that have left a child's group, as daemons and a shell's jobs do.

/// Kills what [`find`] finds.
#[cfg(target_os = "linux")]
pub(crate) fn kill(leader: u32, mark: &str) {
    use rustix::process::{Pid, Signal, kill_process};

    /// A stray may start another while we look.
    const ROUNDS: usize = 10;

    for _ in 0..ROUNDS {
        let strays = find(leader, mark).into_iter().flatten().filter_map(Pid::from_raw);
        if strays.filter(|&id| kill_process(id, Signal::KILL).is_ok()).count() == 0 {
            return;
        }
    }
}

/// The other processes that are in the session of `leader`, or have `mark` in their environment.
/// Gives nothing where there is no way to tell.
#[cfg(target_os = "linux")]
pub(crate) fn find(leader: u32, mark: &str) -> Option<Vec<i32>> {
    use std::fs;

    let leader = i32::try_from(leader).ok()?;
    // rustix's `getsid` cannot give the 0 of a session that began outside a container.
    let living_session_of = |id: &i32| {
        let status = fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
        let mut fields = status.rsplit(')').next()?.split_whitespace();
        fields.next().filter(|&state| state != "Z")?;
        fields.nth(2)?.parse().ok()
    };
    let is_marked = |id: &i32| {
        let variables = fs::read(format!("/proc/{id}/environ")).unwrap_or_default();
        variables.split(|&byte| byte == 0).any(|variable| variable == mark.as_bytes())
    };
    let is_stray = |id: &i32| is_marked(id) || living_session_of(id) == Some(leader);
    Some(ids_after(leader)?.into_iter().filter(is_stray).collect())
}

/// Ids are given in order, so only these can be of the leader's offspring.
#[cfg(target_os = "linux")]
fn ids_after(leader: i32) -> Option<Vec<i32>> {
    use std::fs;
    use std::path::Path;

    /// Trying so many is quicker than listing all processes.
    const FEW: i32 = 16;

    let load = fs::read_to_string("/proc/loadavg").unwrap_or_default();
    let latest = load.split_whitespace().last().and_then(|id| id.parse::<i32>().ok());
    if let Some(latest) = latest.filter(|latest| (0..=FEW).contains(&(latest - leader))) {
        // Threads have ids too, which the list leaves out.
        let is_own_thread = |id: &i32| Path::new(&format!("/proc/{leader}/task/{id}")).exists();
        return Some((leader + 1..=latest).filter(|id| !is_own_thread(id)).collect());
    }
    let has_wrapped = latest.is_none_or(|latest| latest < leader);
    let is_later = |id: &i32| *id > leader || has_wrapped && *id != leader;
    let entries = fs::read_dir("/proc").ok()?.flatten();
    let ids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    Some(ids.filter(is_later).collect())
}

/// A job object on Windows lets nothing leave. Other systems have no cheap way to look.
#[cfg(not(target_os = "linux"))]
pub(crate) fn kill(_leader: u32, _mark: &str) {}

#[cfg(not(target_os = "linux"))]
pub(crate) fn find(_leader: u32, _mark: &str) -> Option<Vec<i32>> {
    None
}
