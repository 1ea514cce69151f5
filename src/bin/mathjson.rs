//! The `mathjson` command.

#[global_allocator]
static ALLOCATOR: refcheck_cli::Allocator = refcheck_cli::Allocator;

fn main() -> std::process::ExitCode {
    refcheck_cli::languages::mathjson(include!(concat!(env!("OUT_DIR"), "/mathjson.rs")))
}
