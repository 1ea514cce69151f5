//! Runs a command to its end.

use std::io::{self, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use crate::family::{Apart, Family};
use crate::pipes::{Drain, NativeDrain};
use crate::trouble::{FLOOD, Trouble};

/// What every platform's pipe takes without waiting for a reader.
const PIPE_CAPACITY: usize = 4096;

/// How often to look whether the child ended while something that it started holds its pipe open.
const PULSE: Duration = Duration::from_millis(50);

/// Runs `command` with `input`, and gives what it wrote to both streams, in that order, and how it
/// ended. The outer error says that it could not be started.
pub fn run_once(
    mut command: Command,
    input: &[u8],
    timeout: Duration,
) -> io::Result<Result<(Vec<u8>, ExitStatus), Trouble>> {
    let start = Instant::now();
    let (reader, writer) = io::pipe()?;
    command.stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer);
    let (family, (stdin, ..)) = Family::spawn(command, Apart::Group)?;
    // A command need not read its input.
    let feed = |input: &[u8]| _ = stdin.map(|mut stdin| stdin.write_all(input));
    if input.len() <= PIPE_CAPACITY {
        feed(input);
    } else {
        let input = input.to_vec();
        thread::spawn(move || feed(&input));
    }
    let mut drain = NativeDrain::new(reader);
    let mut output = None;
    let mut pause = Duration::from_micros(20);
    let status = loop {
        match &output {
            None => output = drain.finish(PULSE),
            Some(_) => {
                thread::sleep(pause);
                pause = PULSE.min(pause * 2);
            }
        }
        match family.status() {
            _ if output.as_ref().is_some_and(|output| output.len() == FLOOD) => {
                return Ok(Err(Trouble::Flooded("output")));
            }
            Some(status) => break status,
            None if start.elapsed() >= timeout => return Ok(Err(Trouble::Hung(timeout))),
            None => {}
        }
    };
    drop(family);
    let output = output.or_else(|| drain.finish(timeout));
    Ok(output.map(|output| (output, status)).ok_or(Trouble::Hung(timeout)))
}
