//! The `zhaba-conformance` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    zhaba_conformance::cli::main()
}
