//! A complete refcheck engine. Its language adds each number to a running total.

use serde_json::{Value, json};

fn main() -> std::io::Result<()> {
    let mut total = 0.0;
    for line in std::io::stdin().lines() {
        let request: Value = serde_json::from_str(&line?)?;
        let mut reply = match request["op"].as_str() {
            Some("hello") => json!({"protocol": 1, "names": ["tally"], "version": "1.0"}),
            Some("reset") => {
                total = request["options"]["start"].as_f64().unwrap_or(0.0);
                json!({})
            }
            Some("evaluate") => evaluate(request["input"].as_str().unwrap_or(""), &mut total),
            _ => json!({"fault": "unknown request"}),
        };
        reply["id"] = request["id"].clone();
        println!("{reply}");
    }
    Ok(())
}

fn evaluate(input: &str, total: &mut f64) -> Value {
    let mut output = Vec::new();
    for word in input.split_whitespace() {
        match word.parse::<f64>() {
            Ok(number) => *total += number,
            Err(_) if word == "print" => output.push(total.to_string()),
            Err(_) => return json!({"error": format!("unknown word {word}"), "output": output}),
        }
    }
    json!({"value": total.to_string(), "output": output})
}
