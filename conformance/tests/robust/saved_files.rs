//! Cases, snapshots, runner files and lists of known failures, as editors save them.

use crate::support::{Cases, Exit};
use crate::{CASE, SNAPSHOT, command, project};

/// The text in each form that must mean the same.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        text.replace('\n', "\r").into(),
        text.replacen('\n', "\r\n", 1).into(),
        text.replace('\n', " \t\n").into(),
        format!("{text}\n  \n\n").into(),
        text.trim_end().into(),
    ]
}

fn run(cases: &Cases, args: &[&str]) -> Exit {
    command(cases, &[&["run", "--cases", "."], args].concat())
}

/// A runner that prints the harness's help, and so fails every case.
fn runner(rest: &str) -> String {
    format!(
        "run = [{:?}, 'run', '--help', '{{file}}']\n{rest}",
        env!("CARGO_BIN_EXE_zhaba-conformance")
    )
}

#[test]
fn a_case_and_its_snapshot_pass_in_every_form_and_under_any_name() {
    let cases = Cases::new(&[]);
    for (index, (case, snapshot)) in forms(CASE).iter().zip(forms(SNAPSHOT)).enumerate() {
        cases.write(&format!("мои (new) cases/café {index}.zh"), case);
        cases.write(&format!("мои (new) cases/café {index}.snap"), snapshot);
    }
    cases.write("latin-1.zh", [b"// caf\xe9\n", CASE.as_bytes()].concat());
    cases.run(&[]).assert(0, "9 passed");
}

#[test]
fn a_runner_file_and_its_list_apply_in_every_form() {
    let cases = Cases::new(&[("моя папка/café 1.zh", CASE)]);
    let list = "# Почему\n\nмоя папка/café 1\u{a0}# slow\n";
    for (runner, list) in forms(&runner("name = 'жаба'\n")).iter().zip(forms(list)) {
        cases.write("мой runner.toml", runner);
        cases.write("мой runner.known-failures", list);
        let exit = run(&cases, &["--runner", "мой runner.toml"]);
        exit.assert(0, "жаба: 0 passed");
        exit.assert(0, "1 known");
    }
}

#[test]
fn a_code_page_in_a_runner_file_is_refused_outside_comments() {
    let cases = project();
    let mut text = [runner("").as_bytes(), b"# caf\xe9\n"].concat();
    cases.write("r.toml", &text);
    run(&cases, &["--runner", "r.toml"]).assert(1, "1 failed");
    text.extend(b"rejected.stderr = '\xee\xf8\xe8\xe1\xea\xe0'\n# \xe9\n");
    cases.write("r.toml", &text);
    run(&cases, &["--runner", "r.toml"]).assert(2, "r.toml:3: this string is not UTF-8");
}

const QUOTE: &str = "curly quote (U+201C)";
const SPACE: &str = "no-break space (U+00A0)";

#[test]
fn a_pasted_character_is_named_in_a_case_and_a_snapshot() {
    for (file, text, from, to, status, parts) in [
        ("a.zh", CASE, "finished", "“finished”", 2, ["a.zh:3:", QUOTE]),
        ("a.zh", CASE, "rules: io.print", "features: “files”", 2, ["a.zh:2:", QUOTE]),
        ("a.zh", CASE, " outcome", "\u{a0}outcome", 2, ["a.zh:3:", SPACE]),
        ("a.zh", CASE, "//@ outcome", "\u{a0}//@ outcome", 1, ["a.zh:3:", "no-break space"]),
        ("a.snap", SNAPSHOT, "finished", "“finished”", 1, ["a.snap:4:", QUOTE]),
        ("a.snap", SNAPSHOT, "end", "\u{a0}end", 1, ["a.snap:7:", SPACE]),
    ] {
        let cases = project();
        cases.write(file, text.replace(from, to));
        let exit = run(&cases, &[]);
        parts.iter().for_each(|part| exit.assert(status, part));
    }
}

#[test]
fn a_pasted_character_is_named_in_a_runner_file_a_command_and_a_list() {
    let cases = project();
    for (line, name) in [
        ("name = “mine”".as_bytes(), QUOTE),
        (b"name = \x93mine\x94", QUOTE),
        ("name\u{a0}= 'mine'".as_bytes(), SPACE),
        ("name = 'mine'\u{a0}".as_bytes(), SPACE),
    ] {
        cases.write("r.toml", [runner("").as_bytes(), line].concat());
        let exit = run(&cases, &["--runner", "r.toml"]);
        exit.assert(2, "r.toml:2:");
        exit.assert(2, name);
    }
    run(&cases, &["--cmd", "“my zhaba” {file}"]).assert(2, QUOTE);
    cases.write("known", "“a”\na\u{a0}b\ngone # “for now”\n");
    let exit = run(&cases, &["--known-failures", "known"]);
    exit.assert(1, &format!("known:1: `“a”` names no case (found a {QUOTE}"));
    exit.assert(1, &format!("known:2: `a\u{a0}b` names no case (found a {SPACE}"));
    exit.assert(1, "known:3: `gone` names no case\n");
}
