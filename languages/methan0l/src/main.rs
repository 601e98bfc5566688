//! The `methan0l` command.

fn main() -> std::process::ExitCode {
    kit::command::main(&methan0l::Methan0l)
}
