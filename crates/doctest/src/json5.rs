//! JSON as people write it.

use serde_json::Value;

const MAX_NESTING: usize = 100;

/// Parses JSON5, as on a `G` line. Its parser recurses, so deep nesting is an error.
pub fn parse_json5(text: &str) -> Result<Value, String> {
    let mut depth = 0_usize;
    for byte in text.bytes() {
        match byte {
            b'[' | b'{' if depth == MAX_NESTING => {
                return Err(format!("brackets are nested over {MAX_NESTING} deep"));
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    ::json5::from_str(text).map_err(|error| error.to_string())
}
