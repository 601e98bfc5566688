//! Flags, exit statuses and streams.

use crate::support::{Folder, finish, run};
use std::io::{Read, Write};

const RECURSION: &str = "fn f int n: ? n > 0: f(n - 1)\nfn main: f(98)";

#[test]
fn each_outcome_has_its_exit_status_and_keeps_earlier_output() {
    run("fn main: out 1").prints("1\n");
    for (last, status, stdout) in
        [("out x", 1, ""), ("out(1 / 0)", 3, "1"), ("out *(0 as intP)", 4, "1"), ("main()", 5, "1")]
    {
        let ran =
            Folder::with(format!("fn main: put 1; {last}")).run(&["a.zh", "--max-depth", "1"]);
        assert_eq!((ran.status, &*ran.stdout), (status, stdout), "{last}");
    }
}

#[test]
fn wrong_usage_and_unreadable_files_exit_with_2() {
    let folder = Folder::with("fn main: out 1");
    folder.run(&[]).says(2, &["FILE.zh"]);
    folder.run(&["a.zh", "--nonsense"]).says(2, &["--nonsense"]);
    folder.run(&["b.zh"]).says(2, &["cannot read `b.zh`"]);
    folder.run(&["."]).says(2, &["cannot read `.`"]);
    folder.run(&["--explain", "E9999"]).says(2, &["E9999"]);
    finish(folder.command(&["a.zh"]).env("zhstd", "nowhere"), b"").says(2, &["zhstd", "nowhere"]);
}

#[test]
fn check_runs_nothing() {
    Folder::with("fn main: out(1 / 0)").run(&["--check", "a.zh"]).prints("");
    Folder::with("fn main: out x").run(&["--check", "a.zh"]).says(1, &["E0504"]);
}

#[test]
fn each_limit_is_exact() {
    Folder::with(RECURSION).run(&["a.zh", "--max-depth", "100"]).prints("");
    Folder::with(RECURSION)
        .run(&["a.zh", "--max-depth", "99"])
        .says(5, &["limit.depth", "(98 times)"]);
    Folder::with("fn main: out 1").run(&["a.zh", "--max-steps", "2"]).prints("1\n");
    Folder::with("fn main: out 1").run(&["a.zh", "--max-steps", "1"]).says(5, &["limit.steps"]);
    let twice = Folder::with("fn main: free malloc 6000; p := malloc 6000");
    twice.run(&["a.zh", "--max-memory", "7000"]).prints("");
    twice.run(&["a.zh", "--max-memory", "6000"]).says(5, &["limit.memory"]);
}

#[test]
fn emit_prints_each_form_and_runs_nothing() {
    let folder = Folder::with("fn main\n  out(1 + 2 * -3)");
    let tokens = folder.run(&["a.zh", "--emit", "tokens"]).stdout;
    assert!(tokens.contains("2:3 line '  '\n2:3 name out\n2:6 bracket (\n2:7 i64 1\n"), "{tokens}");
    folder
        .run(&["a.zh", "--emit", "ast"])
        .prints("fn main\n  (prefix out (+ 1 (* 2 (prefix - 3))))\n");
    let core = folder.run(&["a.zh", "--emit", "ir"]).stdout;
    assert!(
        core.contains("r0 = mul.i64 2, r0\n    r0 = add.i64 1, r0\n    out.i64 r0\n"),
        "{core}"
    );
}

#[test]
fn the_trace_has_a_line_for_each_step() {
    let ran = Folder::with("fn main\n  out(1 + 2)").run(&["a.zh", "--trace"]);
    let rules: Vec<_> = ran.stderr.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(rules, ["step.start", "step.integer", "step.print", "step.finish"]);
    ran.says(0, &["a.zh:2: out(1 + 2)"]);
    assert_eq!(ran.stdout, "3\n");
}

#[test]
fn the_flags_of_the_manual_leave_the_output_alone() {
    let folder = Folder::with("fn main: out 1");
    folder.run(&["a.zh", "--B", "--pure"]).prints("1\n");
    let flags = "--tokens --show_ast --show_st --show_st_cool --show_original --show_preprocessed \
                 --exp_parser_logs --show_c --show_bytecode --stack_trace";
    for flags in flags.split(' ').map(|flag| vec![flag]).chain([flags.split(' ').collect()]) {
        let ran = folder.run(&[&["a.zh"], &flags[..]].concat());
        assert_eq!(
            (ran.status, &*ran.stdout, ran.stderr.is_empty()),
            (0, "1\n", false),
            "{flags:?}"
        );
    }
}

#[test]
fn a_prompt_appears_before_input_is_read() {
    let folder = Folder::with("fn main: put 'n? '; out(in_i64() * 2)");
    let mut child = folder.command(&["a.zh"]).spawn().unwrap();
    let mut prompt = [0; 3];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    assert_eq!(&prompt, b"n? ");
    child.stdin.take().unwrap().write_all(b"21\n").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"42\n");
}

#[test]
fn zhstd_names_the_library() {
    let folder = Folder::with("use std\nfn main: out five()")
        .and("other lib/std.zh", "use 'parts/five'")
        .and("other lib/parts/five.zh", "fn int five: <<< 5");
    finish(folder.command(&["a.zh"]).env("zhstd", "other lib"), b"").prints("5\n");
}

#[test]
fn json_diagnostics_are_one_object_on_a_line() {
    let ran = Folder::with("fn main\n  out 'я', out x").run(&["a.zh", "--error-format", "json"]);
    let json: serde_json::Value = serde_json::from_str(&ran.stderr).unwrap();
    assert_eq!(ran.stderr.lines().count(), 1);
    assert_eq!([&json["code"], &json["rule"], &json["file"]], ["E0504", "name.unknown", "a.zh"]);
    assert_eq!([&json["line"], &json["column"]], [2, 16]);
}

#[test]
fn colour_is_used_only_where_it_is_wanted() {
    let folder = Folder::with("fn main: out x");
    let coloured = |variables: &[&str]| {
        let mut command = folder.command(&["a.zh"]);
        finish(command.envs(variables.iter().map(|name| (name, "1"))), b"").stderr.contains('\x1b')
    };
    assert_eq!(
        [coloured(&[]), coloured(&["CLICOLOR_FORCE"]), coloured(&["CLICOLOR_FORCE", "NO_COLOR"])],
        [false, true, false]
    );
}

#[test]
fn explain_gives_a_wrong_and_a_right_example_for_every_code() {
    let folder = Folder::with("");
    for (rule, code) in zhaba::Rule::all().iter().filter_map(|rule| Some((rule, rule.code()?))) {
        let text = folder.run(&["--explain", code]).stdout;
        assert!(text.starts_with(&format!("{code}: {rule} ")), "{text}");
        assert!(text.contains("Wrong:\n\n    ") && text.contains("Right:\n\n    "), "{text}");
    }
}
