//! The `slowrace` command.

fn main() -> std::process::ExitCode {
    kit::command::main(&slowrace::Slowrace)
}
