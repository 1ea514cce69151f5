//! The `mathjson` command.

fn main() -> std::process::ExitCode {
    refcheck_cli::languages::mathjson(include!(concat!(env!("OUT_DIR"), "/mathjson.rs")))
}
