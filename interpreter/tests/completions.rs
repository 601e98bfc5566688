//! `zhaba --completions`, which `cargo xtask dist` relies on.

use std::process::Command;

#[test]
fn completions_need_no_program_and_know_the_options() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zhaba"));
        let output = command.args(["--completions", shell]).output().unwrap();
        assert!(output.status.success(), "{shell}");
        assert!(String::from_utf8_lossy(&output.stdout).contains("report-leaks"), "{shell}");
    }
}
