//! Runs the examples in a manual's pages.

#[global_allocator]
static ALLOCATOR: refcheck_cli::Allocator = refcheck_cli::Allocator;

fn main() -> std::process::ExitCode {
    refcheck_cli::runner::main(include!(concat!(env!("OUT_DIR"), "/cindyscript.rs")))
}
