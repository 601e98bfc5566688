//! How `--cmd` and runner files are read, and what is an error in them.

use std::os::unix::fs::symlink;

use crate::support::Exit;
use crate::{FINISHES, HONEST, Project, REJECTED, TRAPS, assert_one_error};

#[test]
fn a_command_that_cannot_work_is_one_error() {
    let project = Project::new(&[FINISHES, REJECTED, TRAPS], "no-such-zhaba-compiler \"$1\"");
    for (command, cause) in [
        ("no-such-zhaba-compiler {file}", "`no-such-zhaba-compiler`: there is no such program"),
        ("./missing {file}", "missing`: there is no such file"),
        ("./fake.sh {file}", "fake.sh`: it is not an executable file"),
        ("sh fake.sh {file}", "no-such-zhaba-compiler"),
        ("", "the command is empty"),
        ("{file}", "must name a program"),
        ("sh 'fake.sh", "not closed"),
        ("sh {flie}", "unknown placeholder `{flie}`"),
        ("cc {file} && ./a.out", "`&&` needs a shell"),
    ] {
        assert_one_error(&project.run(&["--cmd", command]), cause);
    }
}

#[test]
fn a_faulty_runner_file_is_one_error_with_its_line() {
    let project = Project::new(&[FINISHES, REJECTED], HONEST);
    for (text, cause) in [
        ("rnu = 1", "mine.toml:2: unknown key `rnu`"),
        ("[trap]\nstatos = 1", "mine.toml:3: unknown key `statos`"),
        ("[trap]", "a sign needs `status`"),
        ("trap = 3", "such as `{ status = 1 }`"),
        ("crash.stderr = '('", "mine.toml:2: `(` is not a regular expression: unclosed group"),
        ("rejected.stderr = 'x*'", "matches even where nothing is printed"),
        ("format = 2\nnew = 1", "mine.toml:2: this version reads format 1, not 2"),
        ("build = ['true', 1]", "mine.toml:2: `build` must be a list of strings"),
        ("build = ['./missing']", "mine.toml:2: cannot start"),
        ("env.A = '${ZHABA_UNSET}'", "mine.toml:2: the environment variable `ZHABA_UNSET` is not"),
        ("known-failures = 'gone'", "gone: there is no such file"),
        ("name = ", "mine.toml:2: "),
    ] {
        assert_one_error(&project.runner(&format!("run = ['sh', '{{file}}']\n{text}")), cause);
    }
    assert_one_error(&project.runner(""), "missing key `run`");
    assert_one_error(&project.runner("run = ['sh']"), "add `{file}`");
    assert_one_error(&project.run(&["--runner", "other.toml"]), "cannot read other.toml");
}

#[test]
fn a_runner_file_reads_the_same_however_it_was_saved() {
    let project = Project::new(&[FINISHES], HONEST);
    let text = "\u{feff}format = 1 \r\nname = 'жаба'  \r\nrun = ['sh', 'fake.sh', '{name}']\r\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    for bytes in [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        project.0.write("mine.toml", bytes);
        project.run(&["--runner", "mine.toml"]).assert(0, "жаба: 1 passed");
    }
}

#[test]
fn relative_paths_start_at_the_runner_file_and_those_of_variables_at_the_caller() {
    let project = Project::new(&[FINISHES, ("lib/one", "1\n"), ("my dir/in.sh", HONEST)], HONEST);
    symlink("/bin/sh", project.0.path("my dir/sh")).unwrap();
    project.run(&["--cmd", "'my dir/sh' fake.sh {file}"]).assert(0, "1 passed");
    for text in [
        "run = ['./sh', 'in.sh', '{file}']",
        "run = ['${ZHABA_UNSET:-./sh}', '{here}/in.sh', '{dir}/{stem}.zh']",
        "run = ['${PROGRAM}', '-c', 'cat \"$${L}/one\"', '{file}']\nenv.L = '${LIBRARY}'",
    ] {
        project.0.write("my dir/r.toml", text);
        let mut command = project.command(&["--runner", "my dir/r.toml"]);
        Exit::of(command.env("PROGRAM", "my dir/sh").env("LIBRARY", "lib")).assert(0, "1 passed");
    }
}

#[test]
fn a_subcommand_or_an_output_is_not_taken_for_the_users_file() {
    let case = ("cases/a.zh", "//@ outcome: finished\n//> build -o a.out\n");
    let project = Project::new(&[case, ("build", ""), ("a.out", "")], r#"echo "$1 $2 $3""#);
    project.run(&["--cmd", "sh fake.sh build -o a.out"]).assert(0, "1 passed");
}

#[test]
fn words_reach_the_program_as_they_are_with_no_shell_between() {
    let name = "it's \"$(x)\" {dir} *;.zh";
    let case = format!("//@ outcome: finished\n//> [{name}][$HOME *][{{file}}]\\c\n");
    let project = Project::new(&[(&format!("cases/{name}"), &case)], "");
    project.run(&["--cmd", "printf [%s] {name} '$HOME *' {{file}}"]).assert(0, "1 passed");
}

#[test]
fn each_program_has_a_folder_with_its_own_modules_and_no_others() {
    let files = [
        ("cases/a.zh", "//@ outcome: finished\nuse 'sub/m'\n//> ./a.zh\n//> ./sub/m.zh\n"),
        ("cases/b.zh", "//@ outcome: finished\n//> ./b.zh\n"),
        ("cases/sub/m.zh", ""),
    ];
    Project::new(&files, "find . -type f | sort; touch litter").fake(&[]).assert(0, "2 passed");
}

#[test]
fn one_program_can_be_judged_with_several_options() {
    let project = Project::new(&[FINISHES], "echo $1");
    let exit = project.run(&["--cmd", "sh fake.sh 1", "--cmd", "sh fake.sh 2"]);
    exit.assert(1, "sh fake.sh 1: 1 passed");
    exit.assert(1, "sh fake.sh 2: 0 passed");
}
