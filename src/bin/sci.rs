//! The `sci` command.

fn main() -> std::process::ExitCode {
    refcheck_cli::languages::sci(include!(concat!(env!("OUT_DIR"), "/sci.rs")))
}
