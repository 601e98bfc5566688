//! What is wrong with the machine, or with the implementation's files, is an error and no verdict.

use std::process::Command;

use crate::support::{ANSWER, Exit};
use crate::{FINISHES, HONEST, Project, REJECTED, TRAPS, assert_one_error};

/// Builds a program in the case's folder, as a compiler does.
const BUILD: &str = r#"printf '#!/bin/sh\necho 1\n' >a.out; chmod +x a.out"#;

/// Runs the harness after a line of shell, which `launcher` starts.
fn after(project: &Project, launcher: &[&str], line: &str, args: &[&str]) -> Exit {
    let inner = project.command(args);
    let mut command = Command::new(launcher[0]);
    command.args(&launcher[1..]).args(["sh", "-c", &format!(r#"{line} && exec "$@""#), "sh"]);
    command.arg(inner.get_program()).args(inner.get_args());
    Exit::of(command.current_dir(project.0.root()).env("TMPDIR", project.0.path("tmp dir's")))
}

fn can_mount() -> bool {
    let mut mount = Command::new("unshare");
    mount.args(["-rm", "mount", "-t", "tmpfs", "none"]).arg(std::env::temp_dir());
    let can = mount.output().is_ok_and(|it| it.status.success());
    if !can {
        eprintln!("skipped: no file system can be mounted here");
    }
    can
}

/// The temporary folder is a file system with these options, which no other process sees.
fn on_tmpfs(project: &Project, options: &str, args: &[&str]) -> Exit {
    let mount = format!(r#"mount -t tmpfs -o {options} none "$TMPDIR""#);
    after(project, &["unshare", "-rm"], &mount, args)
}

#[test]
fn a_folder_that_cannot_run_programs_stops_compilers_and_not_interpreters() {
    if !can_mount() {
        return;
    }
    let run = |fake: &str, args| {
        let project = Project::new(&[FINISHES, ("cases/real.zh", ANSWER)], fake);
        project.0.write("r.toml", "build = ['sh', 'fake.sh']\nrun = ['{dir}/a.out']");
        on_tmpfs(&project, "noexec", args)
    };
    let wrapper = &["--cmd", "sh fake.sh"][..];
    for (then, args) in [
        ("", &["--runner", "r.toml"][..]),
        ("", &["--runner", "c", "real"]),
        ("./a.out", wrapper),
        ("./a.out; true", wrapper),
        ("./a.out 2>/dev/null || exit 3", wrapper),
    ] {
        assert_one_error(&run(&format!("{BUILD}\n{then}"), args), "`noexec`");
    }
    on_tmpfs(&Project::new(&[FINISHES, REJECTED, TRAPS], HONEST), "noexec", wrapper)
        .assert(0, "3 passed");
    run("exit 2", wrapper).assert(1, "2 failed");
}

#[test]
fn a_folder_that_fills_or_is_read_only_is_one_error() {
    if !can_mount() {
        return;
    }
    let wrapper = &["--cmd", "sh fake.sh"][..];
    for (options, fake, args) in [
        ("ro", HONEST, wrapper),
        ("nr_inodes=3", HONEST, wrapper),
        ("size=64k", "head -c 99999 /dev/zero >out || { rm out; exit 1; }", wrapper),
        ("size=64k", "head -c 99999 /dev/zero >out 2>&-", wrapper),
        ("size=16k", "", &["--runner", "c"]),
    ] {
        let exit = on_tmpfs(&Project::new(&[("cases/a.zh", ANSWER)], fake), options, args);
        assert_one_error(&exit, "set `TMPDIR`");
    }
}

#[test]
fn a_missing_folder_is_one_error() {
    let project = Project::new(&[FINISHES], HONEST);
    let exit = Exit::of(project.command(&["--cmd", "sh fake.sh"]).env("TMPDIR", "/no/such"));
    assert_one_error(&exit, "cannot use the temporary folder /no/such (set `TMPDIR`");
}

#[test]
fn a_lack_is_an_error_if_every_program_meets_it_and_is_forgotten_if_it_passes() {
    for (said, advice) in [
        ("sh: 1: Cannot fork", "ulimit -u"),
        ("zc: Too many open files", "ulimit -n"),
        ("sh: 1: ./zc: Text file busy", "build has ended"),
        ("cc1: No space left on device", "TMPDIR"),
    ] {
        let fail = format!("{{ echo '{said}' >&2; exit 1; }}");
        assert_one_error(&Project::new(&[FINISHES], &fail).fake(&[]), advice);
        let once = format!(r#"mkdir "$0.once" 2>&- && {fail}; echo 1"#);
        Project::new(&[FINISHES], &once).fake(&[]).assert(0, "1 passed");
        let own = format!(r#"grep -q TRAP "$1" && {fail}; echo 1"#);
        Project::new(&[TRAPS], &own).fake(&[]).assert(1, "1 failed");
    }
}

#[test]
fn limits_on_files_are_errors_that_name_the_limit() {
    let project = Project::new(&[FINISHES], "exec head -c 99999 /dev/zero >out");
    let run = |limit, args| after(&project, &["env"], limit, args);
    assert_one_error(&run("ulimit -n 10", &["--cmd", "true"]), "ulimit -n");
    assert_one_error(&run("ulimit -c 0; ulimit -f 8", &["--cmd", "sh fake.sh"]), "ulimit -f");
    run("ulimit -f 8", &["--cmd", "true", "--html", "site"]).assert(2, "cannot write site");
}

#[test]
fn a_script_that_vanishes_or_changes_ends_the_run() {
    for (fake, error) in [
        (r#"echo 1; rm "$0""#, "fake.sh` has vanished"),
        (r#"echo 1; echo 'exit 1' >"$0.new"; mv "$0.new" "$0""#, "fake.sh` has changed"),
        (r#"cat "${0%/*}/part" || exit 1; rm "${0%/*}/part""#, "a part of it has vanished"),
    ] {
        let project = Project::new(&[FINISHES, REJECTED, TRAPS, ("part", "1\n")], fake);
        project.fake(&["--jobs=1"]).assert(2, error);
        assert_eq!(project.verdicts(), ["pass"]);
    }
}

#[test]
fn files_that_the_commands_themselves_write_may_change() {
    let fake = format!(r#"echo >>"$3"; {HONEST}"#);
    let project = Project::new(&[FINISHES, REJECTED, TRAPS, ("a.log", ""), ("made.sh", "")], &fake);
    let file =
        "build = ['sh', '-c', 'cp \"$0\" \"$1\"; echo \" #$$\" >>\"$1\"', 'fake.sh', 'made.sh']
        run = ['sh', 'made.sh', '{file}', '--log', 'a.log']";
    project.0.write("r.toml", file);
    project.run(&["--runner", "r.toml", "--jobs=1", "finishes", "traps"]).assert(0, "2 passed");
}
