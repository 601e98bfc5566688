//! The `smudge` command.

fn main() -> std::process::ExitCode {
    kit::command::main(&smudge::Smudge::WITH_STDERR)
}
