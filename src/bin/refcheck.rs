//! Runs the examples in Markdown pages.

fn main() -> std::process::ExitCode {
    refcheck_cli::runner::main()
}
