//! All that a program lets anyone see.

use std::fmt::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use cindyscript::{Diagnostic, ErrorKind, Host, Interpreter, Jit, Value};

/// Stops a program that has blown up.
pub struct Watchdog {
    stop: Arc<AtomicBool>,
    patience: Sender<Duration>,
}

#[derive(Default)]
struct Recorder(String);

impl Host for Recorder {
    fn print(&mut self, text: &str) {
        self.0.push_str(text);
    }

    fn warn(&mut self, warning: &Diagnostic) {
        describe(&mut self.0, warning);
    }
}

impl Watchdog {
    pub fn new() -> Self {
        let (stop, (patience, orders)) = (Arc::new(AtomicBool::new(false)), channel());
        let flag = Arc::clone(&stop);
        std::thread::spawn(move || {
            let mut patience = Duration::MAX;
            loop {
                match orders.recv_timeout(patience) {
                    Ok(next) => patience = next,
                    Err(RecvTimeoutError::Timeout) => flag.store(true, Ordering::Relaxed),
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        });
        Self { stop, patience }
    }

    /// The record, and how many pieces of machine code were made. `None` if it took too long.
    pub fn run(
        &self,
        scripts: &[String],
        jit: Jit,
        has_block_scope: bool,
        patience: Duration,
    ) -> Option<(String, usize)> {
        let mut interpreter = Interpreter::new(Recorder::default());
        interpreter.set_jit(jit);
        interpreter.set_block_scope(has_block_scope);
        interpreter.set_stop_flag(Arc::clone(&self.stop));
        self.patience.send(patience).ok()?;
        self.stop.store(false, Ordering::Relaxed);
        for script in scripts {
            let result = interpreter.eval(script);
            let record = &mut interpreter.host_mut().0;
            match result {
                Ok(value) => exactly(record, &value, 6),
                Err(error) if error.kind() == ErrorKind::Interrupted => return None,
                Err(error) => {
                    assert!(error.kind() == ErrorKind::Limit, "{error} in {script}");
                    error.diagnostic().into_iter().for_each(|place| describe(record, place));
                }
            }
            record.push('\n');
        }
        Some((std::mem::take(&mut interpreter.host_mut().0), interpreter.compilations()))
    }
}

fn describe(record: &mut String, diagnostic: &Diagnostic) {
    _ = write!(record, "<{} at {:?}", diagnostic.message(), diagnostic.range());
    diagnostic.calls().iter().for_each(|call| describe(record, call));
    record.push_str(">\n");
}

/// Numbers show with all their bits and the sign of zero. Only NaNs are all alike.
fn exactly(record: &mut String, value: &Value, depth: u32) {
    match (value.to_complex(), value.items()) {
        (Some(parts), _) => {
            _ = write!(
                record,
                "{parts:?}{}",
                if value.to_string().ends_with('°') { "°" } else { "" }
            )
        }
        (_, Some(_)) if depth == 0 => record.push('…'),
        (_, Some(items)) => {
            record.push('[');
            items.iter().take(100).for_each(|item| exactly(record, item, depth - 1));
            record.push(']');
        }
        _ => _ = write!(record, "{value};"),
    }
}
