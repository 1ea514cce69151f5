//! An outside engine that does what its input says, misbehaving included.
//!
//! Each line of input is a word and the rest. The option `accent` is appended to every value, so
//! that two engines can differ.

use std::io::Write;
use std::process::{Command, exit};
use std::time::Duration;
use std::{env, fs, io, thread};

use serde_json::{Value, json};

fn main() {
    match env::args().nth(1).as_deref() {
        Some("sleep") => hang(),
        Some("die") => die(),
        Some("shout") => return shout(),
        _ => {}
    }
    let (mut accent, mut memory) = (String::new(), String::new());
    for line in io::stdin().lines() {
        let request: Value = serde_json::from_str(&line.unwrap()).unwrap();
        let input = request["input"].as_str().unwrap_or_default();
        let mut reply = match request["op"].as_str().unwrap() {
            "hello" => json!({
                "protocol": request["options"].get("protocol").unwrap_or(&json!(1)),
                "names": ["StandIn"],
                "version": "2.1",
                "version_aliases": {"1999": "2.1"},
                "builtins": [{"name": "used"}, {"name": "named", "arity": 1}, {"name": "secret"}],
                "check": true,
            }),
            "reset" if request["construction"][0] == "bad" => json!({"fault": "bad construction"}),
            "reset" => {
                accent = request["options"]["accent"].as_str().unwrap_or_default().into();
                memory = request["construction"].to_string();
                json!({})
            }
            "check" => match input.lines().position(|line| line.starts_with('(')) {
                Some(index) => json!({"error": "stray bracket", "line": index + 1}),
                None => json!({}),
            },
            _ => evaluate(input, &accent, &mut memory),
        };
        reply["id"] = request["id"].clone();
        println!("{reply}");
    }
}

fn evaluate(input: &str, accent: &str, memory: &mut String) -> Value {
    let (mut value, mut output, mut trace) = (String::new(), Vec::new(), Vec::new());
    for line in input.lines() {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        let rest = serde_json::from_str(rest).unwrap_or(rest.to_owned());
        match word {
            "value" => value = rest,
            "remember" => *memory = rest,
            "recall" => value.clone_from(memory),
            "print" => output.push(rest),
            "count" => output.extend((0..rest.parse().unwrap()).map(|n: u32| n.to_string())),
            "draw" => trace.push(rest),
            "error" => return json!({"error": rest, "output": output}),
            "limit" => return json!({"fault": "out of beans"}),
            "mistype" => return json!({"value": 1}),
            "append" => {
                let mut file = fs::File::options().append(true).open(rest).unwrap();
                file.write_all(b"An edit.\n").unwrap();
            }
            "fork" => fork(&rest),
            "babble" => println!("not JSON"),
            "stutter" => println!("{}", json!({"id": 0})),
            "flood" if rest == "stderr" => flood(io::stderr()),
            "flood" => flood(io::stdout()),
            "hang" => hang(),
            "die" => die(),
            _ => {}
        }
    }
    json!({"value": value + accent, "output": output, "trace": trace})
}

/// As a filter, it writes its input in capitals, and its tags.
fn shout() {
    let input = io::read_to_string(io::stdin()).unwrap();
    print!("{}{}", input.to_uppercase(), env::var("REFCHECK_TAGS").unwrap());
    match input.trim() {
        "die" => die(),
        "hang" => hang(),
        _ => {}
    }
}

/// Starts a process that outlives this one, and writes both ids to `file`.
fn fork(file: &str) {
    let child = Command::new(env::current_exe().unwrap()).arg("sleep").spawn().map(|c| c.id());
    fs::write(file, format!("{} {}\n", std::process::id(), child.unwrap())).unwrap();
}

fn flood(mut stream: impl Write) {
    while stream.write_all(&[b'x'; 1 << 16]).is_ok() {}
}

fn hang() {
    eprintln!("falling asleep");
    thread::sleep(Duration::from_secs(120));
    exit(0);
}

fn die() {
    eprintln!("last words");
    exit(3);
}
