//! A command that works when it is typed in the caller's folder works for the harness, or gets a hint.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::support::Exit;
use crate::{FINISHES, HONEST, Project, REJECTED, TRAPS, assert_one_error};

/// Prints the file `one` from the first folder that has it, of those that its words or variables name.
const FINDER: &str = r#"#!/bin/sh
IFS=:
for word in "$@" $PYTHONPATH $CLASSPATH $zhstd; do
  word=${word#--*=}; word=${word#-I}
  for entry in ${word%\*}; do
    entry=${entry%/Cargo.toml}
    [ -f "$entry/one" ] && exec cat "$entry/one"
  done
done
exit 1"#;

fn with_tools(files: &[(&str, &str)]) -> Project {
    let project = Project::new(&[&[FINISHES, ("lib/one", "1\n")], files].concat(), HONEST);
    for tool in ["zh", "java", "python3", "node", "cargo"] {
        let path = format!("bin/{tool}");
        project.0.write(&path, FINDER);
        fs::set_permissions(project.0.path(&path), fs::Permissions::from_mode(0o755)).unwrap();
    }
    project
}

fn command(project: &Project, args: &[&str]) -> Command {
    let mut command = project.command(args);
    command.env("PATH", format!("bin:{}", std::env::var("PATH").unwrap()));
    command.env("HOME", project.0.root()).env_remove("zhstd");
    command.env_remove("PYTHONPATH").env_remove("CLASSPATH");
    command
}

#[test]
fn relative_paths_are_found_in_options_lists_and_variables() {
    let project = with_tools(&[]);
    for line in [
        "zh --std=./lib",
        "zh --std=lib",
        "zh --std lib",
        "zh --anything=./lib",
        "zh -I./lib",
        "zh --std=~/lib",
        "java -cp none.jar:lib Main",
        "java -cp 'lib/*' Main",
        "python3 -u lib",
        "zhstd=lib zh",
        "PYTHONPATH=none:lib PATH=bin:$PATH zh",
        "~/bin/zh ~/lib",
        "$HOME/bin/zh $HOME/lib",
        "cd lib && ../bin/zh .",
    ] {
        let exit = Exit::of(&mut command(&project, &["--cmd", line]));
        assert_eq!(exit.status, Some(0), "{line}: {}", exit.text);
    }
    for name in ["PYTHONPATH", "CLASSPATH", "zhstd"] {
        Exit::of(command(&project, &["--cmd", "zh"]).env(name, "lib")).assert(0, "1 passed");
    }
}

#[test]
fn runtimes_find_what_lies_in_the_callers_folder() {
    let project =
        with_tools(&[("one", "1\n"), ("Main.class", ""), ("myzi.py", ""), ("Cargo.toml", "")]);
    for line in ["java -cp . Main", "java Main", "python3 -m myzi", "node .", "cargo run -q --"] {
        let exit = Exit::of(&mut command(&project, &["--cmd", line]));
        assert_eq!(exit.status, Some(0), "{line}: {}", exit.text);
    }
}

#[test]
fn what_a_build_makes_and_a_case_brings_is_not_taken_for_the_users() {
    let project = with_tools(&[("one", "wrong\n")]);
    project.0.write("lib/one", "wrong\n");
    let build = r#"['sh', '-c', 'd=$${0#*=}; mkdir -p $d; echo 1 >$d/one; echo 1 >one', '--out=./lib', '{file}']"#;
    for run in ["'bin/java', '-cp', '.'", "'bin/java', '-cp', 'lib'", "'bin/zh', '--std=./lib'"] {
        project.runner(&format!("build = {build}\nrun = [{run}]")).assert(0, "1 passed");
    }
    assert_eq!(project.0.read("lib/one").unwrap(), "wrong\n");

    let case = ("cases/a.zh", "//@ outcome: finished\nuse 'lib/m'\n//> lib\n");
    let project = Project::new(&[case, ("cases/lib/m.zh", ""), ("lib/x", "")], "echo $2");
    project.runner("run = ['sh', 'fake.sh', '-I', 'lib', '{file}']").assert(0, "1 passed");
}

#[test]
fn a_command_that_needs_the_callers_folder_is_told_how_to_start_there() {
    for fake in
        ["cat lib/one", "./bin/zh lib", "[ -d ../\"${PWD##*/}\"/lib -a ! -L lib ] && echo 1"]
    {
        let project = with_tools(&[]);
        project.0.write("fake.sh", fake);
        assert_one_error(&project.fake(&[]), "put `cd . &&` before the command");
        project.run(&["--cmd", "cd . && sh fake.sh"]).assert(0, "1 passed");
        let file = "run = ['sh', 'fake.sh', '{file}']";
        assert_one_error(&project.runner(file), "add `cd = \".\"` to the runner file");
        project.runner(&format!("cd = '.'\n{file}")).assert(0, "1 passed");
    }
}

#[test]
fn a_library_that_only_some_programs_open_gets_the_hint_too() {
    let fake = r#"grep -q TRAP "$1" || { echo 1; exit; }; cat std/one || exit 1; exit 3"#;
    let project = Project::new(&[FINISHES, TRAPS, ("std/one", "1\n")], fake);
    project.fake(&["--jobs=1"]).assert(2, "put `cd . &&` before the command");
    assert_eq!(project.verdicts(), ["pass"]);
}

#[test]
fn the_search_for_a_hint_spares_the_users_files_and_costs_a_healthy_implementation_nothing() {
    for fake in [
        "echo >out.c; echo >new.c",
        "echo >out.c; rm out.c",
        "rm -f ./*.c",
        "[ -d cases ] && echo >out.c",
    ] {
        let project = Project::new(&[FINISHES, ("out.c", "mine")], &format!("{fake}; exit 2"));
        project.fake(&[]).assert(1, "1 failed");
        assert_eq!(project.0.read("out.c").unwrap(), "mine", "{fake}");
        assert_eq!(project.0.read("new.c"), None);
    }

    let project = Project::new(&[REJECTED, TRAPS], &format!(r#"echo >>"$0.runs"; {HONEST}"#));
    project.fake(&[]).assert(0, "2 passed");
    assert_eq!(project.0.read("fake.sh.runs").unwrap().len(), 3, "two cases and a twin");
}

#[test]
fn the_printed_command_starts_in_the_same_folder() {
    let project = Project::new(&[FINISHES, ("two", "2\n")], r#"[ -f "$1" ] && cat two"#);
    project.run(&["--cmd", "cd . && sh fake.sh"]).assert(1, "1 failed");
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(&project.field("command")[0]).env("TMPDIR", project.0.root());
    assert_eq!(shell.output().unwrap().stdout, b"2\n");
}
