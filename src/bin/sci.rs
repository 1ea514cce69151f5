//! The `sci` command.

#[global_allocator]
static ALLOCATOR: refcheck_cli::Allocator = refcheck_cli::Allocator;

fn main() -> std::process::ExitCode {
    refcheck_cli::languages::sci(include!(concat!(env!("OUT_DIR"), "/sci.rs")))
}
