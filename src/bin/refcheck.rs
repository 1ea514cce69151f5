//! Runs the examples in Markdown pages.

#[global_allocator]
static ALLOCATOR: refcheck_cli::Allocator = refcheck_cli::Allocator;

fn main() -> std::process::ExitCode {
    refcheck_cli::runner::main()
}
