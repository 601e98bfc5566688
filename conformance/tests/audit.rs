//! Each check of the audit, on a small corpus that has its fault and on one that has not.

use harness::audit::corpus::Audit;
use harness::audit::counts::Counts;
use harness::suite::tree::Memory;
use kit::{Language, RuleName};
use zhaba::{Rule, Zhaba};

const PRINT: &str = "fn main\n  out 1  //> 1\n";
const STRAY: &str = "fn main\n  out 1\n  out \"  //~\n";

fn case(rules: &str, outcome: &str, body: &str) -> String {
    format!("// Shows it.\n//@ rules: {rules}\n//@ outcome: {outcome}\n{body}")
}

fn finished(body: &str) -> String {
    case("lex.word", "finished", body)
}

fn audit(files: &[(&str, &str)], rules: &[Rule]) -> Audit {
    let rules = rules.iter().map(|rule| rule.rule());
    Audit::of(&Zhaba, &Memory::new("", files), rules.clone().collect(), rules.collect()).unwrap()
}

/// The faults of a corpus of one case and its snapshot.
fn faults(text: &str, rules: &[Rule]) -> String {
    audit(&[("a.zh", text), ("a.snap", "")], rules).faults().join("\n")
}

/// The faults of a corpus of two cases and their snapshots.
fn pair(a: &str, b: &str) -> String {
    audit(&[("a.zh", a), ("a.snap", ""), ("b.zh", b), ("b.snap", "")], &[]).faults().join("\n")
}

#[test]
fn a_rule_needs_a_case_unless_it_is_not_testable() {
    let rules = [Rule::LexWord, Rule::LexBool, Rule::LimitSteps];
    assert_eq!(faults(&finished(PRINT), &rules), "lex.bool: no case cites this rule");
}

#[test]
fn a_rule_needs_code_even_if_it_is_not_testable() {
    let text = finished(PRINT);
    let tree = Memory::new("", &[("a.zh", &*text), ("a.snap", "")]);
    let audit = Audit::of(&Zhaba, &tree, vec![Rule::LimitSteps.rule()], [].into()).unwrap();
    assert_eq!(audit.faults(), ["limit.steps: no code implements this rule"]);
}

#[test]
fn an_error_code_needs_a_rejected_case() {
    let accepted = case("lex.stray", "finished", "fn main: out 'é'  //> é\n");
    assert_eq!(faults(&accepted, &[Rule::LexStray]), "lex.stray: no case is rejected with E0101");
    assert_eq!(faults(&case("lex.stray", "rejected E0101", STRAY), &[Rule::LexStray]), "");
}

#[test]
fn a_cited_rule_must_exist_and_be_applied() {
    let expected = "a.zh: cites the unknown rule `lex.frog`\na.zh: cites the unknown rule `E0101`\n\
                    a.zh: cites `lex.bool` but never applies it";
    assert_eq!(faults(&case("lex.frog E0101 lex.bool lex.word", "finished", PRINT), &[]), expected);
}

#[test]
fn a_rejected_case_is_credited_with_what_its_twin_applies() {
    let text = case("step.start", "rejected E0101", STRAY);
    assert_eq!(faults(&text, &[]), "");
    assert!(faults(&format!("{text}//@ twin: none, why"), &[]).contains("never applies"));
}

#[test]
fn a_twin_must_finish() {
    for line in ["out missing", "out(1 / (1 - 1))"] {
        let text = case("lex.stray", "rejected E0101", &STRAY.replace("out 1", line));
        assert_eq!(faults(&text, &[]), "a.zh: has a twin that does not finish");
    }
}

#[test]
fn a_code_or_kind_must_exist() {
    for (outcome, body) in [
        ("rejected E9999", STRAY),
        ("rejected lex.stray", STRAY),
        ("trap null", PRINT),
        ("undefined panic", PRINT),
    ] {
        let expected = "a.zh: expects a code or kind that the book does not have";
        assert_eq!(faults(&case("lex.word", outcome, body), &[]), expected);
    }
}

#[test]
fn a_case_needs_a_sentence_a_rule_and_a_prediction() {
    let expected = "a.zh: has no sentence\na.zh: cites no rule\n\
                    a.zh: finishes but has no `//>` line";
    assert_eq!(faults("//@ outcome: finished\nfn main: out 1", &[]), expected);
    assert_eq!(faults(&finished(PRINT).replace("Shows", "TODO"), &[]), "a.zh: has no sentence");
}

#[test]
fn cases_and_snapshots_go_in_pairs() {
    let text = finished(&format!("use lib\n{PRINT}"));
    let files = [("a.zh", &*text), ("gone.snap", ""), ("lib.zh", ""), ("lib.snap", "")];
    let expected = [
        "a.zh: has no snapshot",
        "gone.snap: no case has this snapshot",
        "lib.snap: no case has this snapshot",
    ];
    assert_eq!(audit(&files, &[]).faults(), expected);
}

#[test]
fn a_library_case_names_its_feature() {
    let text = finished(&format!("use util\n{PRINT}"));
    assert_eq!(faults(&text, &[]), "a.zh: uses the library but lacks `//@ features: std`");
    assert_eq!(faults(&format!("{text}//@ features: std"), &[]), "");
}

#[test]
fn a_library_case_leaks_exactly_if_it_says_so() {
    let tidy = finished(&format!("//@ features: std\nuse util\n{PRINT}"));
    let (leaky, says) = (format!("{tidy}  p := malloc(8)\n"), "//@ leaks: on purpose");
    assert_eq!(faults(&leaky, &[]), "a.zh: leaks but has no `//@ leaks:` line");
    assert_eq!(faults(&(leaky + says), &[]), "");
    assert_eq!(faults(&(tidy + says), &[]), "a.zh: has a `//@ leaks:` line but does not leak");
}

#[test]
fn comments_and_spacing_do_not_hide_a_copy() {
    let copy = finished("fn  main /* a\n */\n\n\tout/**/1// b //> 1");
    assert_eq!(pair(&finished(PRINT), &copy), "b.zh: has the same tokens as `a`");
}

#[test]
fn blocks_input_and_helpers_tell_cases_apart() {
    let inside = finished("fn main\n  ? true\n    out 1\n    out 2  //> 2\n");
    assert_eq!(pair(&inside, &inside.replace("    out 2", "  out 2")), "");
    assert_eq!(pair(&finished(PRINT), &(finished(PRINT) + "//@ stdin: x")), "");
    let text = finished(&format!("use lib\n{PRINT}"));
    for (helper, is_copy) in [("fn f: out 1", true), ("fn f: out(1 + 1)", false)] {
        let files = [
            ("a/a.zh", &*text),
            ("a/lib.zh", "fn f: out 1"),
            ("b/a.zh", &text),
            ("b/lib.zh", helper),
        ];
        let faults = audit(&files, &[]).faults();
        assert_eq!(faults.iter().any(|fault| fault.contains("`a/a`")), is_copy);
    }
}

#[test]
fn an_encoding_or_line_end_tells_cases_apart_only_if_it_is_their_subject() {
    type Change = fn(&str) -> String;
    let changes: [(_, Change); 2] = [
        ("lex.encoding", |text| format!("\u{feff}{text}")),
        ("lex.line-end", |text| text.replace('\n', "\r\n")),
    ];
    for (rule, change) in changes {
        let (plain, about) = (finished(PRINT), change(&case(rule, "finished", PRINT)));
        assert_eq!(pair(&plain, &about), "");
        assert_eq!(pair(&plain, &change(&plain)), "b.zh: has the same tokens as `a`");
        assert_eq!(pair(&about, &about), "b.zh: has the same tokens as `a`");
    }
}

#[test]
fn names_and_constants_do_not_make_a_new_case() {
    let text = finished("fn main\n  a := 1\n  out(a + 2)  //> 3\n  out 'x'\n");
    let renamed = finished("fn main\n  total := 0x10\n  out(total + 7)  //> 23\n  out 'y'\n");
    assert_eq!(pair(&text, &renamed), "b.zh: differs from `a` only in names or constants");
    assert_eq!(pair(&text, &text.replace('+', "*")), "");
    assert_eq!(pair(&text, &text.replace(":= 1", ":= 1u8").replace("+ 2", "+ 2u8")), "");
}

#[test]
fn the_table_tells_applied_citations_from_idle_ones() {
    let text = case("lex.word lex.bool", "finished", PRINT);
    let rules = [Rule::LexWord, Rule::LexBool, Rule::LexStray, Rule::LimitSteps];
    let table = audit(&[("a.zh", &text)], &rules).to_string();
    for part in [
        "(lex.md): 1 of 3 rules covered, 0 not testable\n  lex.word (manual)\n    applied  a\n",
        "  lex.bool (manual)\n    NOT APPLIED  a\n  lex.stray (decision, E0101)\n    NO CASE\n",
        "  limit.steps (decision)\n    not testable: ",
        "In all: 1 of 4 rules covered, 1 not testable\n",
    ] {
        assert!(table.contains(part), "{part:?} is not in\n{table}");
    }
}

#[test]
fn each_sort_of_case_is_counted() {
    let lines = |count: usize| finished(&format!("fn main\n{}", "  out 1\n\n".repeat(count - 1)));
    let files = [
        ("programs/long.zh", &*lines(50)),
        ("programs/short.zh", &lines(49)),
        ("long.zh", &lines(50)),
        ("twin.zh", &case("lex.stray", "rejected E0101", STRAY)),
        ("single.zh", &case("lex.stray", "rejected E0101", "//@ twin: none, why\n\"")),
        ("trap.zh", &case("std.vec.push", "trap panic", "//@ generated: table.txt")),
    ];
    let expected = Counts {
        total: 6,
        finished: 3,
        rejected: 2,
        trap: 1,
        undefined: 0,
        with_twins: 1,
        library: 1,
        programs: 1,
        generated: 1,
    };
    assert_eq!(audit(&files, &[]).counts(), expected);
}

#[test]
fn a_rule_that_only_the_markers_apply_is_not_applied() {
    let text = case("lex.comment.line", "finished", PRINT);
    let line_comment = "a.zh: cites `lex.comment.line` but never applies it";
    assert_eq!(faults(&text, &[]), line_comment);
    assert_eq!(faults(&format!("{text}// mine\n"), &[]), "");
}

#[test]
fn a_case_must_not_need_its_markers() {
    let program =
        format!("//@ rules: lex.encoding\n//@ outcome: rejected E0101\n{NO_TWIN}{MAIN} }}\n");
    let faults = |before: &[u8]| {
        let text = [before, program.as_bytes()].concat();
        let tree = Memory::new("", &[("a.sr", &text)]);
        Audit::of(slowrace(), &tree, Vec::new(), [].into()).unwrap().faults()
    };
    let fault = "a.sr: ends or prints otherwise without its sentence and markers".to_owned();
    assert!(faults(b"// Caf\xe9 is not UTF-8.\n").contains(&fault));
    assert!(!faults(b"// This is not UTF-8.\n//\n// caf\xe9\n").contains(&fault));
}

const SILENT: &str = "prints nothing before it reaches its faulty line";
const UNMEASURED: &str = "cannot be run up to its faulty statement, to see that it prints first";
const NO_TWIN: &str = "//@ twin: none, why\n";

/// What the audit says on when a rejected case `a` prints. Any other file is a helper.
fn lateness(language: &'static dyn Language, files: &[(&str, &str)]) -> Option<&'static str> {
    let text = case("any", "rejected E1", files[0].1);
    let files = [&[(files[0].0, &*text)], &files[1..]].concat();
    let audit = Audit::of(language, &Memory::new("", &files), Vec::new(), [].into()).unwrap();
    let faults = audit.faults().join("\n");
    assert!(!faults.contains("twin that does not finish"), "{text}");
    [SILENT, UNMEASURED].into_iter().find(|fault| faults.contains(fault))
}

/// The case is silent without the `print` that `PRINT` stands for, and sound with it.
#[track_caller]
fn assert_needs_print(language: &'static dyn Language, print: &str, text: &str) {
    let name = format!("a.{}", language.description().extension);
    let with = |print| lateness(language, &[(&name, &text.replace("PRINT", print))]);
    assert_eq!((with(""), with(print)), (Some(SILENT), None), "{text}");
}

fn slowrace() -> &'static dyn Language {
    *languages::ALL.iter().find(|it| it.description().name == "slowrace").unwrap()
}

const MAIN: &str = "main(int argc, array string argv[]) {";

#[test]
fn a_case_must_print_before_a_faulty_statement_of_an_indented_language() {
    for text in [
        "fn main\n  PRINT\n  out missing  //~\n  out 2\n",
        "fn f\n  out missing  //~\n  out 2\nfn main\n  PRINT\n  f()\n",
        "fn main\n  PRINT\n  out(1 +\n    missing +  //~\n    2)\n",
        "fn main\n  PRINT\n  ? fls: out 1\n  | missing: out 2  //~\n  \\ out 3\n",
        "fn main\n  PRINT\n  ? tru:\n  ? missing  //~\n    out 1\n",
        "fn main\n  PRINT\n  ?? 2\n    1: out 1\n    2: out missing  //~\n",
        "fn main\n  PRINT\n  s := 'a\n  b'; out missing  //~\n  //'\n",
        "fn f: out 1\nfn main\n  PRINT\n  fn f: out missing  //~\n  f()\n",
    ] {
        assert_needs_print(&Zhaba, "out 0", text);
    }
}

#[test]
fn a_case_must_print_before_a_faulty_statement_of_a_braced_language() {
    for body in [
        "println(missing);  //~\nprintln(2);",
        "println(1 +\nmissing +  //~\n2);",
        "if (false) {\nprintln(1);\n} elif (missing) {  //~\nprintln(2);\n}",
        "if (false) {\nprintln(1);\n}\nelif (missing) {}  //~",
        "println(\"a\nb\" + missing +  //~\n\"\n\" +\n\"c\");\n//@ twin: none, why",
    ] {
        assert_needs_print(slowrace(), "println(0);", &format!("{MAIN}\nPRINT\n{body}\n}}\n"));
    }
}

#[test]
fn a_case_with_no_twin_must_print_first_too() {
    for text in [
        "fn main: PRINT out missing  //~\n",
        "fn main\n  PRINT\n  x := missing\n  out x\n",
        "fn int f: <<< missing  //~\nfn main: PRINT out f()\n",
    ] {
        assert_needs_print(&Zhaba, "out 0;", &format!("{NO_TWIN}{text}"));
    }
    for text in [
        format!("{MAIN} PRINT println(missing); }}  //~\n"),
        format!("{MAIN}\nPRINT\nwhile (missing) {{  //~\nprintln(1);\n}}\n}}\n"),
    ] {
        assert_needs_print(slowrace(), "println(0);", &format!("{NO_TWIN}{text}"));
    }
}

#[test]
fn a_faulty_statement_in_a_helper_counts() {
    let helper = ("lib.zh", "fn f: out missing\n");
    let with = |main| lateness(&Zhaba, &[("a.zh", &format!("{NO_TWIN}use lib\n{main}")), helper]);
    assert_eq!((with("fn main: f()"), with("fn main: out 0; f()")), (Some(SILENT), None));
}

#[test]
fn a_statement_that_cannot_be_probed_is_a_fault() {
    let text = format!("{NO_TWIN}func int f() {{ return missing; }}\n{MAIN} println(f()); }}\n");
    assert_eq!(lateness(slowrace(), &[("a.sr", &text)]), Some(UNMEASURED));
}

#[test]
fn a_fault_that_is_never_reached_or_is_no_statement_needs_no_print() {
    for text in [
        "fn main\n  ? fls\n    out missing  //~\n    out 1\n",
        "fn unused: out missing  //~\nfn main: out 1\n",
        "fn f\n  out 1\nfn f: out 2  //~\nfn main: f()\n",
        "type Box\n  int a\n  void b  //~\nfn main: out 1\n",
    ] {
        assert_eq!(lateness(&Zhaba, &[("a.zh", text)]), None, "{text}");
    }
}

#[test]
fn a_marker_inside_a_block_comment_leaves_that_comment_closed() {
    // How many tokens follow decides where a search for the marker's token looks.
    for more in 0..8 {
        let body = format!("fn main\n  /* a //> 1 */ out({}1)\n", "+ ".repeat(more));
        assert_eq!(faults(&finished(&body), &[]), "");
    }
}
