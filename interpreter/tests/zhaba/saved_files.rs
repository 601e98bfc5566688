//! Programs, modules and standard input as editors save them.

use crate::support::{Folder, finish, run};

const PROGRAM: &str = "// Удваивает, café\nfn int twice int x\n  <<< x * 2\n\n\
                       fn main\n  ? 1 < 2\n    out twice(21)\n  out 'жаба é'\n";
const OUTPUT: &str = "42\nжаба é\n";

/// The text in each form that must mean the same.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        text.replace('\n', "\r").into(),
        text.replacen('\n', "\r\n", 1).into(),
        text.replace("  ", "\t").into(),
        text.replace('\n', " \t\n").into(),
        format!("\n{}", text.replace('\n', "\n \n\n")).into(),
        text.trim_end().into(),
    ]
}

#[test]
fn a_program_prints_the_same_in_every_form() {
    for form in forms(PROGRAM) {
        Folder::with(form).run(&["a.zh"]).prints(OUTPUT);
    }
}

#[test]
fn a_module_means_the_same_in_every_form() {
    for form in forms("fn int five\n  <<< 5\n") {
        Folder::with("use b\nfn main: out five()").and("b.zh", form).run(&["a.zh"]).prints("5\n");
    }
}

#[test]
fn input_reads_the_same_in_every_form() {
    let folder = Folder::with("fn main\n  out(in_i64() - in_i64())\n  out in_str()\n");
    for form in forms("50  8\nжаба\n") {
        finish(&mut folder.command(&["a.zh"]), &form).prints("42\nжаба\n");
    }
}

#[test]
fn latin_1_in_a_string_keeps_its_bytes() {
    let folder = Folder::with(b"// caf\xe9\nfn main: out 'caf\xe9'\n");
    let output = folder.command(&["a.zh"]).output().unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"caf\xe9\n"[..]));
}

#[test]
fn a_path_may_have_spaces_and_any_letters() {
    let path = "мои файлы (2)/café 1.zh";
    let folder = Folder::with("")
        .and(path, "use b\nfn main: out five(); out(1 / 0)")
        .and("мои файлы (2)/b.zh", "fn int five: <<< 5");
    let (reference, c) = (folder.run(&[path]), folder.run(&["--c", path]));
    reference.says(3, &[&format!("{path}:2:")]);
    c.says(3, &["trap.division-by-zero"]);
    assert_eq!([reference.stdout, c.stdout], ["5\n"; 2]);
}

#[test]
fn a_pasted_character_is_named() {
    run("fn main\n  out ‘a’").says(1, &["a.zh:2:7", "curly quote", "U+2018"]);
    run("fn main\n  out “a”").says(1, &["a.zh:2:7", "curly quote", "U+201C"]);
    run("fn main\n\u{a0} out 1").says(1, &["a.zh:2:1", "no-break space", "U+00A0"]);
    run("use std\u{a0}\nfn main: out 1").says(1, &["a.zh:1:8", "no-break space"]);
    Folder::with(b"fn main: out\xa01").run(&["a.zh"]).says(1, &["0xA0", "no-break space"]);
    Folder::with(b"fn main: out \x93a\x94").run(&["a.zh"]).says(1, &["0x93", "curly quote"]);
    run("fn main: out '“a”\u{a0}'  // ‘b’\u{a0}").prints("“a”\u{a0}\n");
}
