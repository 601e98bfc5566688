//! The pages of the book that collect what its chapters say must be complete and true.

use std::collections::{BTreeMap, BTreeSet};
use zhaba::Source;
use zhaba_spec::BOOK;

fn page(path: &str) -> &'static str {
    BOOK.chapters.iter().find(|chapter| chapter.path == path).unwrap().text
}

/// The cells of each row of the first table after a heading, without its head.
fn table(path: &str, heading: &str) -> Vec<Vec<&'static str>> {
    let lines = page(path).lines().skip_while(|line| *line != heading);
    let rows = lines.skip_while(|line| !line.starts_with('|')).take_while(|line| !line.is_empty());
    rows.skip(2).map(|row| row[1..row.len() - 1].split('|').map(str::trim).collect()).collect()
}

/// The productions of a page, by name, with single spaces.
fn productions(text: &str) -> BTreeMap<String, String> {
    let mut found = BTreeMap::new();
    for block in text.split("```text\n").skip(1) {
        let block = block.split("\n```").next().unwrap().replace("\n ", " ");
        for line in block.lines() {
            let words: Vec<&str> = line.split_whitespace().collect();
            match words[..] {
                [name, "=", ..] => found.insert(name.to_owned(), words[2..].join(" ")),
                _ => break,
            };
        }
    }
    found
}

#[test]
fn the_grammar_has_each_production_of_the_chapters() {
    let (grammar, mut count) = (productions(page("grammar.md")), 0);
    for chapter in BOOK.chapters.iter().take_while(|chapter| chapter.path != "core.md") {
        for (name, body) in productions(chapter.text) {
            assert_eq!(grammar.get(&name), Some(&body), "`{name}` of {}", chapter.path);
            count += 1;
        }
    }
    assert!(count >= 8, "{count}");
}

#[test]
fn the_grammar_defines_what_it_uses_and_uses_what_it_defines() {
    let grammar = productions(page("grammar.md"));
    let mut used = BTreeSet::from(["file", "token", "comment"]);
    for body in grammar.values().filter(|body| !body.starts_with("one or more of")) {
        let words = body.split(' ').map(|word| word.trim_matches(['(', ')', '?', '*', '+']));
        used.extend(words.filter(|word| word.starts_with(|it: char| it.is_ascii_lowercase())));
    }
    assert_eq!(used, grammar.keys().map(String::as_str).collect());
}

#[test]
fn the_index_has_a_line_on_each_error_code_in_order() {
    let rows = table("errors.md", "## Rejections");
    assert!(rows.iter().all(|row| !row[2].is_empty()));
    let listed: Vec<_> = rows.iter().map(|row| (row[0], row[1].to_owned())).collect();
    let codes = BOOK.rules.iter().filter_map(|rule| Some((rule.code?, format!("[`{rule}`]"))));
    assert_eq!(listed, Vec::from_iter(codes.collect::<BTreeSet<_>>()));
}

#[test]
fn the_index_has_a_line_on_each_way_that_a_run_stops() {
    let parts =
        [("Traps", "trap."), ("Undefined behaviour", "undefined."), ("Limits of a run", "limit.")];
    for (heading, prefix) in parts {
        let rows = table("errors.md", &format!("## {heading}"));
        assert!(rows.iter().all(|row| !row[1].is_empty()));
        let rules = BOOK.rules.iter().filter(|rule| rule.id.starts_with(prefix));
        let wanted: Vec<_> = rules.map(|rule| format!("[`{rule}`]")).collect();
        assert_eq!(rows.iter().map(|row| row[0]).collect::<Vec<_>>(), wanted);
    }
}

#[test]
fn one_list_has_all_the_rules_that_say_that_something_is_not_detected() {
    let rows = table("outcome.md", "## What is not detected");
    let listed: BTreeSet<&str> =
        rows.iter().flat_map(|row| row[0].split('`').skip(1).step_by(2)).collect();
    let rules = BOOK.rules.iter().filter(|rule| rule.remark("Not detected").is_some());
    assert_eq!(listed, rules.map(|rule| rule.id).collect());
}

#[test]
fn the_table_of_built_ins_has_each_rule_on_them() {
    for rule in BOOK.rules.iter().filter(|rule| rule.chapter.path == "op.md") {
        assert!(page("builtins.md").contains(&format!("[`{rule}`]")), "{rule}");
    }
}

/// The integer types, the floats, the other primitive types and one pointer type.
const TYPES: [&str; 14] = [
    "i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64", "char", "f32", "f64", "bool", "str",
    "u8P",
];

/// A use of an operator, in which each operand is a variable that is named for its type.
fn call(name: &str, role: &str, operands: &[&str]) -> String {
    let operands: Vec<String> = operands.iter().map(|ty| format!("{ty}_")).collect();
    match role {
        "infix" => format!("{} {name} {}", operands[0], operands[1]),
        _ => format!("{name}({})", operands.join(", ")),
    }
}

fn is_accepted(statement: &str) -> bool {
    let parameters: String = TYPES.iter().map(|ty| format!(" {ty} {ty}_")).collect();
    let text = format!("fn test{parameters}\n  {statement}\nfn main: out 1\n");
    Source::new("a.zh", text).compile().is_ok()
}

/// The names in the table of built-in operators, and each use that it allows with its result.
fn listed_operators() -> (BTreeSet<String>, BTreeMap<String, &'static str>) {
    let (mut names, mut uses) = (BTreeSet::new(), BTreeMap::new());
    for row in table("builtins.md", "## Operators") {
        let group = match row[2].split('*').nth(1) {
            Some("integer") => &TYPES[..9],
            Some("float") => &TYPES[9..11],
            Some("primitive") => &TYPES[..13],
            _ => &TYPES[13..],
        };
        let plain = row[0].replace("&#124;", "|").replace("<code>", "").replace("</code>", "");
        for name in plain.replace('`', "").split(' ') {
            for member in group {
                let ty = |cell: &'static str| {
                    if cell.starts_with('*') { *member } else { cell.trim_matches('`') }
                };
                let operands: Vec<&str> = row[2].split_terminator(", ").map(ty).collect();
                uses.insert(call(name, row[1], &operands), ty(row[3]));
            }
            names.insert(name.to_owned());
        }
    }
    (names, uses)
}

#[test]
fn each_built_in_of_the_table_exists_with_its_result() {
    for (call, result) in listed_operators().1 {
        assert!(is_accepted(&call), "{call}");
        match result {
            "" => assert!(!is_accepted(&format!("result := {call}")), "{call}"),
            _ => assert!(is_accepted(&format!("{result}_ = {call}")), "{call}"),
        }
    }
}

#[test]
fn no_built_in_takes_other_operands_than_the_table_gives() {
    let (names, uses) = listed_operators();
    for name in names.iter().map(String::as_str).chain(["<<", ">>"]) {
        let mut calls = vec![call(name, "prefix", &[])];
        for ty in TYPES {
            // These two are among the forms for every type.
            if !["&", "*"].contains(&name) {
                calls.push(call(name, "prefix", &[ty]));
            }
            calls.push(call(name, "prefix", &[ty, ty]));
            calls.extend([[ty, ty], [ty, "i64"], ["i64", ty]].map(|it| call(name, "infix", &it)));
        }
        for call in calls.iter().filter(|call| !uses.contains_key(*call)) {
            assert!(!is_accepted(call), "{call}");
        }
    }
}
