//! What `zhaba-conformance` offers to someone who has only the binary.

mod support;

use support::{ANSWER, Cases, Exit, harness};

#[test]
fn help_has_examples_and_the_version_is_the_package_s() {
    Exit::of(harness().arg("--help")).assert(0, "Examples:\n  zhaba-conformance run");
    let version = concat!("zhaba-conformance ", env!("CARGO_PKG_VERSION"));
    Exit::of(harness().arg("--version")).assert(0, version);
}

#[test]
fn completions_know_the_options_of_commands() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        Exit::of(harness().args(["completions", shell])).assert(0, "known-failures");
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_an_option_after_a_command() {
    let script = r#"eval "$("$0" completions bash)"
        COMP_WORDS=(zhaba-conformance run --kn) COMP_CWORD=2
        _zhaba__conformance zhaba-conformance --kn run
        echo "<${COMPREPLY[*]}>""#;
    let mut bash = std::process::Command::new("bash");
    bash.args(["-c", script]).arg(harness().get_program());
    Exit::of(&mut bash).assert(0, "<--known-failures>");
}

#[test]
fn no_color_wins_over_forced_colour() {
    let cases = Cases::new(&[("wrong.zh", &ANSWER.replace("out 42", "out 43"))]);
    for args in [&["run", "--cases", "."][..], &["run", "--cases", "missing"], &["--help"]] {
        let coloured = |no_color| {
            let mut command = harness();
            command.args(args).current_dir(cases.root());
            command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color);
            Exit::of(&mut command).text.contains('\x1b')
        };
        assert_eq!([coloured(""), coloured("1")], [true, false], "{args:?}");
    }
}
