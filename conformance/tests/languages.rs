//! Choosing a language, a program's arguments, and a `suite.toml` for a language with no reference.

#![cfg(unix)]

mod support;

use serde_json::Value;
use support::{ANSWER, Cases, Exit, harness};

fn command(folder: &Cases, args: &[&str]) -> Exit {
    Exit::of(harness().current_dir(folder.root()).args(args))
}

fn json(folder: &Cases, name: &str) -> Value {
    serde_json::from_str(&folder.read(name).unwrap()).unwrap()
}

fn languages_in(folder: &Cases, name: &str) -> Vec<String> {
    let runs = json(folder, name)["runs"].take();
    runs.as_array()
        .unwrap()
        .iter()
        .map(|run| run["language"].as_str().unwrap().to_owned())
        .collect()
}

const ECHO: &str = "//@ outcome: finished\n//@ args: -n 'a  b'\n//@ args: '' '$x'\n\
    main(int argc, array string argv[]) {\n    for (int i = 0; i < argc; i++) { println(argv[i]); }\n}\n\
    //> -n\n//> a  b\n//>\n//> $x\n";

#[test]
fn every_language_runs_its_corpus_and_shards_merge_by_language() {
    let folder = Cases::new(&[]);
    let run =
        |args: &[&str]| command(&folder, &[&["run", "--language=all", "lex/"], args].concat());
    let exit = run(&["--json=all.json"]);
    exit.assert(0, "zhaba reference: ");
    exit.assert(0, "slowrace reference: ");
    let all = Vec::from_iter(languages::ALL.iter().map(|it| it.description().name));
    assert_eq!(languages_in(&folder, "all.json"), all);
    run(&["--shard=1/2", "--json=1.json"]).assert(0, "shard 1/2");
    run(&["--shard=2/2", "--json=2.json"]).assert(0, "shard 2/2");
    command(&folder, &["report", "2.json", "1.json", "--json=merged.json"]).assert(0, "manual");
    assert_eq!(folder.read("merged.json"), folder.read("all.json"));
}

#[test]
fn under_all_a_filter_need_match_in_one_language_only() {
    let folder = Cases::new(&[]);
    command(&folder, &["run", "--language=all", "std-frog/", "--json=a.json"])
        .assert(0, "0 failed");
    assert_eq!(languages_in(&folder, "a.json"), ["zhaba"]);
    command(&folder, &["run", "--language=all", "std-frog/", "struct/default"])
        .assert(0, "slowrace reference");
    command(&folder, &["run", "--language=all", "nowhere"]).assert(2, "matches no case");
}

#[test]
fn list_show_and_export_take_a_language() {
    let folder = Cases::new(&[("cases/echo.sr", ECHO), ("cases/other.zh", ANSWER)]);
    let slowrace = |args: &[&str]| {
        command(&folder, &[args, &["--language=slowrace", "--cases=cases"]].concat())
    };
    assert_eq!(slowrace(&["list"]).text, "echo\tfinished\t\n");
    slowrace(&["show", "echo.sr"]).assert(0, "==> echo.sr <==");
    slowrace(&["export", "out"]).assert(0, "exported 1 case");
    let manifest = json(&folder, "out/manifest.json");
    assert_eq!(manifest["language"], "slowrace");
    assert_eq!(manifest["cases"][0]["args"], serde_json::json!(["-n", "a  b", "", "$x"]));
    command(&folder, &["list", "--language=slowrace", "--origin=manual", "--rule=op.add"])
        .assert(0, "op/");
}

#[test]
fn a_wrong_choice_of_language_is_a_usage_error() {
    let folder = Cases::new(&[
        ("sr.toml", "language = 'slowrace'\nrun = ['true', '{file}']"),
        ("zh.toml", "run = ['true', '{file}']"),
    ]);
    let wrong: [(&[&str], &str); 7] = [
        (&["run", "--language=cobol"], "unknown language `cobol`; there are `zhaba`, `slowrace`"),
        (&["list", "--language=all"], "only `run` takes"),
        (&["run", "--language=all", "--cases=."], "not with `--cases`"),
        (&["run", "--language=all", "--cmd=true"], "`--cmd` judges one language"),
        (&["run", "--language=slowrace", "--runner=c"], "slowrace has the built-in `reference`,"),
        (&["run", "--language=zhaba", "--runner=sr.toml"], "sr.toml is for `slowrace`"),
        (&["run", "--runner=sr.toml", "--runner=zh.toml"], "zh.toml names no `language`"),
    ];
    for (args, cause) in wrong {
        command(&folder, args).assert(2, cause);
    }
}

#[test]
fn a_runner_gets_the_arguments_at_its_end_or_where_it_says() {
    let print = r#"'for word; do [ -f "$word" ] || printf "%s\n" "$word"; done'"#;
    let folder = Cases::new(&[("cases/echo.sr", ECHO)]);
    let run = |words: &str| {
        folder.write(
            "mine.toml",
            format!("language = 'slowrace'\nrun = ['sh', '-c', {print}, 'sh', {words}]"),
        );
        command(&folder, &["run", "--cases=cases", "--runner=mine.toml", "--json=out.json"])
    };
    command(&folder, &["run", "--cases=cases", "--language=slowrace"]).assert(0, "1 passed");
    run("'{file}'").assert(0, "1 passed");
    run("'{args}', '{file}'").assert(0, "1 passed");
    run("'{file}', '--args={args}'").assert(2, "must be a whole argument");
    run("'{file}', '{args}', 'last'").assert(1, "--language slowrace");
    let alone = json(&folder, "out.json")["runs"][0]["cases"][0]["command"].take();
    let mut shell = std::process::Command::new("sh");
    shell.env("TMPDIR", folder.root()).args(["-c", alone.as_str().unwrap()]);
    assert_eq!(Exit::of(&mut shell).text, "-n\na  b\n\n$x\nlast\n");
}

/// A suite for the shell, and a runner file that checks a script before it runs it.
fn shell_suite() -> Cases {
    Cases::new(&[
        ("suite/suite.toml", "name = 'Shell'\nextension = 'sh'\nmarker = '#'\nhelpers = ['lib']\n"),
        ("suite/lib/greet.sh", "greet() { echo \"hello, $1\"; }\n"),
        (
            "suite/io/greets.sh",
            "#!/bin/sh\n# Greets.\n#@ outcome: finished\n#@ args: 'a b'\n. ./lib/greet.sh\ngreet \"$1\"  #> hello, a b\n",
        ),
        (
            "suite/io/reads.sh",
            "#@ rules: io.read\n#@ outcome: finished\n#@ stdin: 6\\n\nread n\necho $((n * 7))  #> 42\n",
        ),
        ("suite/stops.sh", "#@ outcome: trap\nexit 3\n"),
        ("suite/syntax.sh", "#@ outcome: rejected\necho 1\nfi  #~ no `if`\n"),
        (
            "sh.toml",
            "build = ['sh', '-n', '{file}']\nrun = ['sh', '{file}']\nrejected.status = 2\n",
        ),
    ])
}

#[test]
fn a_suite_file_gives_another_language_cases_twins_shards_and_reports() {
    let folder = shell_suite();
    let run = |args: &[&str]| {
        command(&folder, &[&["run", "--cases=suite", "--runner=sh.toml"], args].concat())
    };
    run(&["--json=all.json", "--html=site", "--junit=r.xml"]).assert(0, "sh: 4 passed, 0 failed\n");
    assert_eq!(languages_in(&folder, "all.json"), ["Shell"]);
    assert!(!folder.read("site/index.html").unwrap().contains("Zhaba"));
    run(&["--shard=1/2", "--json=1.json"]).assert(0, "2 passed");
    run(&["--shard=2/2", "--json=2.json"]).assert(0, "2 passed");
    command(&folder, &["report", "1.json", "2.json", "--json=merged.json"]).assert(0, "4 passed");
    assert_eq!(folder.read("merged.json"), folder.read("all.json"));
    command(&folder, &["export", "out", "--cases=suite"]).assert(0, "exported 4 cases");
    assert_eq!(folder.read("out/twins/syntax/syntax.sh").unwrap(), "\necho 1\n");

    folder.write("suite/syntax.sh", "#@ outcome: rejected\nfi\nfi  #~\n");
    run(&[]).assert(1, "the twin (the case without its `#~` line) is `rejected`");
    run(&["--update-known-failures"]).assert(0, "1 added");
    folder.write("sh.known-failures", "syntax\ngone\n");
    run(&[]).assert(1, "`gone` names no case");
}

#[test]
fn a_silent_stop_counts_only_if_the_empty_program_or_a_finishing_case_finishes() {
    let folder = shell_suite();
    let run = |script: &str| {
        command(
            &folder,
            &["run", "stops", "--cases=suite", "--cmd", &format!("sh -c '{script}' sh {{file}}")],
        )
    };
    run("exit 3").assert(1, "even a trivial program is `trap`");
    run(r#"test -s "$1" && sh "$1""#).assert(0, "1 passed");
    folder.write(
        "suite/suite.toml",
        "name = 'Shell'\nextension = 'sh'\nmarker = '#'\ntrivial = 'exit 3'",
    );
    run(r#"sh "$1""#).assert(1, "even a trivial program");
}

#[test]
fn markers_may_be_in_comments_that_must_be_closed() {
    let folder = Cases::new(&[
        ("suite.toml", "name = 'Cat'\nextension = '.cat'\nmarker = '/*'\nmarker-end = '*/'\n"),
        ("a.cat", "/*@ outcome: finished */\n7 /*> 7 */\n"),
    ]);
    command(&folder, &["run", "--cases=.", "--cmd=grep ."]).assert(0, "1 passed");
}

#[test]
fn what_needs_a_reference_is_a_usage_error_under_a_suite_file() {
    let folder = shell_suite();
    for args in [
        &["run"][..],
        &["run", "--runner=c"],
        &["run", "--cmd=sh", "--vary=1"],
        &["show", "stops", "--vary=1"],
        &["fuzz", "--cmd=sh"],
    ] {
        command(&folder, &[args, &["--cases=suite"]].concat())
            .assert(2, "needs a reference interpreter");
    }
    command(&folder, &["list", "--cases=suite", "--language=zhaba"]).assert(2, "says `Shell`");
    command(&folder, &["list", "--cases=suite/io"]).assert(2, "is not read; give that folder");
}

#[test]
fn a_faulty_suite_file_is_refused_with_its_cause_and_line() {
    let folder = shell_suite();
    for (text, cause) in [
        ("name = 'a'\nextension = 'sh'", "missing key `marker`"),
        ("name = 'a'\nextension = 'sh'\nmarker = ''", "suite.toml:3: `marker` needs a text"),
        ("name = 'a'\nextension = '*.sh'\nmarker = '#'", "suite.toml:2: `extension` is the end"),
        (
            "name = 'a'\nextension = 'sh'\nmarker = '#'\nhelper = []",
            "suite.toml:4: unknown key `helper`",
        ),
        (
            "name = 'a'\nextension = 'sh'\nmarker = '#'\nhelpers = ['*.x']",
            "suite.toml:4: the pattern `*.x` matches no",
        ),
        ("name = 'a'\nextension = 'sh'\nmarker = '#'", "`helpers` in suite.toml does not name it"),
        ("format = 2", "reads format 1, not 2"),
    ] {
        folder.write("suite/suite.toml", text);
        command(&folder, &["list", "--cases=suite"]).assert(2, cause);
    }
}
