//! The `cindy` command.

fn main() -> std::process::ExitCode {
    refcheck_cli::languages::cindy(include!(concat!(env!("OUT_DIR"), "/cindyscript.rs")))
}
