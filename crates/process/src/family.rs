//! Sees to it that no child, nothing that a child started and no scratch folder outlives the run.

use std::path::{Path, PathBuf};
use std::process::{ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError, RwLock};
use std::{fs, io};

use process_wrap::std::{ChildWrapper, CommandWrap};

use crate::{signals, strays};

/// Signals arrive for the whole process, so these lists are global.
static LIVING: Mutex<Vec<Arc<Head>>> = Mutex::new(Vec::new());
static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Shared while a child starts or is asked how it ended, and taken for good when the run ends.
static OPEN: RwLock<()> = RwLock::new(());

pub(crate) type Pipes = (Option<ChildStdin>, Option<ChildStdout>, Option<ChildStderr>);

/// How far a family is set apart from us.
#[derive(Clone, Copy)]
pub(crate) enum Apart {
    /// Quick to start.
    Group,
    /// With no terminal, so that asking for a password fails and does not hang.
    Session,
}

/// A child and all that it starts. Dropping it kills them.
pub(crate) struct Family(Arc<Head>);

struct Head {
    child: Mutex<Box<dyn ChildWrapper>>,
    /// The variable that all of the family inherit, as `NAME=VALUE`.
    mark: String,
}

impl Family {
    pub(crate) fn spawn(mut command: Command, apart: Apart) -> io::Result<(Self, Pipes)> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        heed_signals();
        // The name differs from run to run, since an example may run refcheck.
        let name = format!("REFCHECK_FAMILY_{}", std::process::id());
        let value = COUNT.fetch_add(1, Ordering::Relaxed).to_string();
        command.env(&name, &value);
        let mut command = CommandWrap::from(command);
        set_apart(&mut command, apart);
        let _open = OPEN.read();
        let mut child = command.spawn()?;
        let pipes = (child.stdin().take(), child.stdout().take(), child.stderr().take());
        let head = Arc::new(Head { child: Mutex::new(child), mark: format!("{name}={value}") });
        lock(&LIVING).push(Arc::clone(&head));
        Ok((Self(head), pipes))
    }

    /// How the child itself ended, if it has.
    pub(crate) fn status(&self) -> Option<ExitStatus> {
        let _open = OPEN.read();
        // The wrapper's own method reaps the whole group, and can lose the status on the way.
        lock(&self.0.child).inner_mut().try_wait().ok().flatten()
    }

    /// Whether it is certain that nothing lives but the child itself.
    pub(crate) fn is_child_alone(&self) -> bool {
        let leader = lock(&self.0.child).id();
        strays::find(leader, &self.0.mark).is_some_and(|strays| strays.is_empty())
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        let _open = OPEN.read();
        self.0.kill();
        lock(&LIVING).retain(|head| !Arc::ptr_eq(head, &self.0));
    }
}

impl Head {
    fn kill(&self) {
        let mut child = lock(&self.child);
        // These fail only for what is already gone.
        let _ = child.start_kill();
        let _ = child.inner_mut().start_kill();
        let _ = child.inner_mut().wait();
        strays::kill(child.id(), &self.mark);
    }
}

#[cfg(unix)]
fn set_apart(command: &mut CommandWrap, apart: Apart) {
    match apart {
        Apart::Group => command.wrap(process_wrap::std::ProcessGroup::leader()),
        Apart::Session => command.wrap(process_wrap::std::ProcessSession),
    };
}

#[cfg(windows)]
fn set_apart(command: &mut CommandWrap, _: Apart) {
    command.wrap(process_wrap::std::JobObject);
}

/// An empty temporary folder, which goes when this is dropped or a signal ends the run.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    /// Makes the folder.
    pub fn new() -> io::Result<Self> {
        Self::within(&std::env::temp_dir())
    }

    /// Makes it in a given folder, so that a file can be renamed from the one to the other.
    pub fn within(parent: &Path) -> io::Result<Self> {
        heed_signals();
        let _open = OPEN.read();
        let folder = tempfile::Builder::new().prefix("refcheck-").tempdir_in(parent)?;
        lock(&FOLDERS).push(folder.path().into());
        Ok(Self(folder))
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _open = OPEN.read();
        let _ = fs::remove_dir_all(self.path());
        lock(&FOLDERS).retain(|folder| folder != self.path());
    }
}

/// Kills every child and removes every scratch folder, for a process that is about to exit. From
/// then on, a thread that starts a child or looks at one waits for ever.
pub fn end_all() {
    std::mem::forget(OPEN.write());
    lock(&LIVING).iter().for_each(|head| head.kill());
    lock(&FOLDERS).iter().for_each(|folder| _ = fs::remove_dir_all(folder));
}

fn heed_signals() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        signals::on_ending(|status| {
            end_all();
            std::process::exit(status);
        });
    });
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
