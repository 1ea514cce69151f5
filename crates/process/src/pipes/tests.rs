//! Both kinds of pipes keep one contract.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::Pipes;
use super::polled::Polled;
use super::threaded::Threaded;
use crate::family::{Apart, Family, Scratch};
use crate::trouble::Trouble;

const LONG: Duration = Duration::from_secs(60);

fn start<P: Pipes>(script: &str) -> (Family, P) {
    let mut command = Command::new("sh");
    command.args(["-c", script]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let (family, (input, output, errors)) = Family::spawn(command, Apart::Group).unwrap();
    (family, P::new(input.unwrap(), output.unwrap(), errors.unwrap()).unwrap())
}

fn keeps_the_contract<P: Pipes>() {
    // More than a pipe holds goes each way at once.
    let (_family, mut pipes) = start::<P>("head -c 300000 /dev/zero >&2; cat; printf end");
    let long = "x".repeat(300_000) + "\n";
    pipes.send(long.clone() + "short\n");
    assert_eq!(pipes.receive(LONG).unwrap().unwrap(), long.as_bytes());
    assert_eq!(pipes.receive(LONG).unwrap().unwrap(), b"short\n");
    assert_eq!(pipes.log(LONG, |log| log.len() >= 300_000).bytes.len(), 300_000);
    assert!(pipes.receive(Duration::from_millis(20)).is_none());
    pipes.close_input();
    assert_eq!(pipes.receive(LONG).unwrap().unwrap(), b"end");
    assert!(matches!(pipes.receive(LONG), Some(Err(Trouble::Closed))));
    assert!(pipes.log(LONG, |_| false).is_closed());

    let (_family, mut deaf) = start::<P>("sleep 600");
    deaf.send(long);
    assert!(deaf.receive(Duration::from_millis(20)).is_none());

    for (redirection, stream) in [("", "output"), (">&2", "error")] {
        let (_family, mut pipes) = start::<P>(&format!("cat /dev/zero {redirection}"));
        assert!(matches!(pipes.receive(LONG), Some(Err(Trouble::Flooded(it))) if it == stream));
    }

    // A child gets on while nobody asks it anything.
    let (folder, begun) = (Scratch::new().unwrap(), Instant::now());
    let done = folder.path().join("done");
    let _idle = start::<P>(&format!("head -c 1000000 /dev/zero >&2; : >'{}'", done.display()));
    while !done.exists() {
        assert!(begun.elapsed() < LONG);
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn polled_ones() {
    keeps_the_contract::<Polled>();
}

#[test]
fn threaded_ones() {
    keeps_the_contract::<Threaded>();
}
