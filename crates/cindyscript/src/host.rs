//! What an interpreter may reach of the world.

use std::any::Any;
use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, SystemTime};

use refcheck_canvas::Canvas;

use crate::diagnostic::Diagnostic;

/// The console, the canvas, the clock and the files of an [`Interpreter`](crate::Interpreter).
///
/// By default output and drawing are dropped, the clock is the system's in UTC, and every file is
/// refused.
pub trait Host: Any {
    /// Shows the text of one `print` call.
    fn print(&mut self, _text: &str) {}

    /// Shows the text of one `println` call, and ends the line.
    fn println(&mut self, text: &str) {
        self.print(text);
        self.print("\n");
    }

    /// Reports a run-time warning. The script goes on.
    fn warn(&mut self, _warning: &Diagnostic) {}

    /// Reports a likely mistake that CindyJS does not print, such as a colour that is no colour.
    fn advise(&mut self, _advice: &Diagnostic) {}

    /// The canvas to draw on, if anybody looks at the drawing.
    fn canvas(&mut self) -> Option<&mut dyn Canvas> {
        None
    }

    /// The current time.
    fn now(&mut self) -> SystemTime {
        SystemTime::now()
    }

    /// How many seconds local time is ahead of UTC.
    fn utc_offset(&mut self) -> i32 {
        0
    }

    /// Pauses. A long wait comes in short pieces, so that it can be interrupted.
    fn sleep(&mut self, duration: Duration) {
        std::thread::sleep(duration);
    }

    /// The text of a file, for `load` and `import`.
    fn read_file(&mut self, _path: &Path) -> io::Result<String> {
        Err(no_files())
    }

    /// Creates or empties a file, for `openfile`.
    fn create_file(&mut self, _path: &Path) -> io::Result<Box<dyn Write>> {
        Err(no_files())
    }
}

/// The host with every default.
impl Host for () {}

fn no_files() -> io::Error {
    io::Error::new(io::ErrorKind::PermissionDenied, "files are not available here")
}
