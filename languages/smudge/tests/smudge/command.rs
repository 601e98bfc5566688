//! The command line: arguments, streams, flags and exit statuses.

use std::fs;
use std::io::{Read, Write};
use std::process::{Command, Stdio};

use kit_testing::{FINISHED, LIMIT, REJECTED, TRAP};

use crate::support::{SMUDGE, in_main, run_beside, run_main};

#[test]
fn every_word_after_the_file_reaches_the_program() {
    let words = ["a.sm", "-7", "--", "--check", "", "ж ж"];
    SMUDGE.run_with(&words, in_main("io << args;")).prints("[-7, --, --check, , ж ж]");
}

#[test]
fn each_outcome_has_its_status() {
    run_main("return 7;").prints("");
    run_main("io.println(1)").says(REJECTED, &["error[E0201]", "a.sm:3:1", "is a `;` missing"]);
    run_main("1 / 0;").says(TRAP, &["trap[trap.division-by-zero]"]);
    run_main("[0] * 1000000000000;").says(LIMIT, &["limit[limit.memory]"]);
}

#[test]
fn check_reads_every_box_and_runs_none() {
    let check = |other: &str| {
        let files = [("a.sm", &b"import b; func main;"[..]), ("b.sm", other.as_bytes())];
        SMUDGE.run_among(&["--check", "a.sm"], &files, b"")
    };
    check("var x = 1 / 0;").prints("");
    check("\nvar x = ;").says(REJECTED, &["E0201", "b.sm:2:9"]);
}

#[test]
fn an_import_of_the_main_file_is_the_main_box() {
    let main = b"import std.io, b; var n = 5; func main io << b.a << b.a.n;";
    let files = [("a.sm", &main[..]), ("b.sm", b"import a;")];
    SMUDGE.run_among(&["./a.sm"], &files, b"").prints("<box a>5");
}

#[test]
fn the_call_stack_runs_through_built_ins_and_destructors() {
    let classes = "class Bad { func to_string return 1 / 0; }\n\
                   class Holder { func delete io << [Bad()]; }\n";
    let ran = run_beside("io << 1;\nHolder();", classes);
    ran.says(
        TRAP,
        &["Bad.to_string at a.sm:5:35", "Holder.delete at a.sm:6:28", "main at a.sm:3:1"],
    );
    assert_eq!(ran.stdout, "1");
}

#[test]
fn a_callback_is_traced_like_any_call() {
    let program = in_main("[Odd(), Odd()].sort();") + "class Odd { func < (other) return 7; }";
    let trace = SMUDGE.run_with(&["--trace", "a.sm"], program).stderr;
    let rules: Vec<_> = trace.lines().filter_map(|line| line.split(' ').next()).collect();
    let call =
        ["list.sort", "fn.call", "expr.literal", "fn.return", "builtin.callback", "list.sort"];
    assert!(rules.windows(call.len()).any(|steps| steps == call), "{trace}");
}

#[test]
fn the_error_stream_gets_what_is_written_to_it() {
    let ran = run_main("io.e_print(1, [2]).print(3).e_println(4);");
    assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (FINISHED, "3", "1[2]4\n"));
}

#[test]
fn a_prompt_is_shown_before_input_is_awaited() {
    let program = format!("{}/prompt.sm", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&program, in_main("io << \"?\" << io.line();")).unwrap();
    let mut command = Command::new(SMUDGE.binary);
    let mut child =
        command.arg(program).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut prompt = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    child.stdin.as_mut().unwrap().write_all(b"ink\n").unwrap();
    assert_eq!((&prompt, &child.wait_with_output().unwrap().stdout[..]), (b"?", &b"ink"[..]));
}

#[test]
fn explain_shows_the_rule_and_no_rust() {
    let by_code = SMUDGE.run_with(&["--explain", "E0202"], "").stdout;
    assert!(by_code.starts_with("E0202: grammar.var-comma"), "{by_code}");
    let by_id = SMUDGE.run_with(&["--explain", "life.delete"], "").stdout;
    assert!(by_id.contains("last holder") && !by_id.contains("#include"), "{by_id}");
}

#[test]
fn emit_tokens_gives_places_and_kinds() {
    let ran = SMUDGE.run_with(&["--emit", "tokens", "a.sm"], b"if $x?: # no\n '\xff\n' .5 0x7");
    ran.prints(
        "1:1 keyword if\n1:4 name $x\n1:6 symbol ?:\n2:2 string '\u{FFFD}\\n'\n3:3 float .5\n3:6 int 0x7\n",
    );
}

#[test]
fn emit_ast_brackets_each_operation() {
    let program = "func f(a = 1.e20, b...) for(;;) x = y += -a[0].f++ * 2 < 3 ?: 'a' '\\xff';";
    SMUDGE.run_with(&["--emit", "ast", "a.sm"], program).prints(
        "func f(a = 1.0e20, b...) for (;;) (x = (y += ((((-(a[0].f++)) * 2) < 3) ?: \"a\\xff\")));\n",
    );
}

#[test]
fn a_diagnostic_can_be_one_line_of_json() {
    let ran = SMUDGE.run_with(&["--error-format", "json", "a.sm"], in_main("  break;"));
    ran.is_rejected_in_json("E0203", "grammar.break", "a.sm:2:3");
}
