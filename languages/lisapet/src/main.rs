//! The `lisapet` command.

fn main() -> std::process::ExitCode {
    lisapet::main()
}
