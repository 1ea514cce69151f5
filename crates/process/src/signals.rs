//! The signals that end a run.

/// Calls `end` on the first such signal, with the status that a shell gives for it. Does nothing
/// where the embedding program has taken the signals for itself.
#[cfg(unix)]
pub(crate) fn on_ending(end: fn(i32)) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    // `nohup` asks us to live through a hang-up.
    let hang_up = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    let wanted = [SIGINT, SIGQUIT, SIGTERM].into_iter().chain(hang_up);
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) {
        std::thread::spawn(move || signals.forever().for_each(|signal| end(128 + signal)));
    }
}

#[cfg(not(unix))]
pub(crate) fn on_ending(end: fn(i32)) {
    const INTERRUPTED: i32 = 130;
    let _ = ctrlc::set_handler(move || end(INTERRUPTED));
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
