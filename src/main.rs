//! The `loopc` command.

#[global_allocator]
static ALLOCATOR: loopc::cli::Allocator = loopc::cli::Allocator;

fn main() -> std::process::ExitCode {
    loopc::cli::main()
}
