//! The names that scripts and lists hold: flags, rules, error codes and cases.

use std::collections::BTreeSet;

use zhaba_spec::Rule;

use crate::support::{Exit, harness};

#[test]
fn every_flag_is_still_in_its_help() {
    for line in include_str!("data/flags.txt").lines() {
        let (command, flags) = line.split_once(':').unwrap();
        let help = Exit::of(harness().args(command.split_whitespace()).arg("--help"));
        help.assert(0, "Usage:");
        // A flag counts where it heads an entry, not where another's text mentions it.
        let heads = help.text.lines().flat_map(|line| {
            let words = line.split([' ', ',']).filter(|word| !word.is_empty());
            words.take_while(|word| word.starts_with('-'))
        });
        let listed: BTreeSet<_> = heads.collect();
        for flag in flags.split_whitespace() {
            assert!(listed.contains(flag), "`{command}` has lost `{flag}`");
        }
    }
}

#[test]
fn every_rule_keeps_its_id_code_and_variant() {
    for line in include_str!("data/rules.txt").lines() {
        let id = line.split(' ').next().unwrap();
        let rule = Rule::find(id).unwrap_or_else(|| panic!("the rule `{id}` is gone"));
        assert_eq!(format!("{} {} {rule:?}", rule.id(), rule.code().unwrap_or("-")), line);
        assert!(rule.code().is_none_or(|code| Rule::find(code) == Some(rule)), "{line}");
        assert!(Rule::all().contains(&rule), "{line}");
    }
}

#[test]
fn every_case_keeps_its_id() {
    let list = Exit::of(harness().arg("list"));
    list.assert(0, "\t");
    let ids: BTreeSet<_> = list.text.lines().filter_map(|line| line.split('\t').next()).collect();
    let released = include_str!("data/case-ids.txt").lines();
    let gone: Vec<_> = released.filter(|id| !ids.contains(id)).collect();
    assert!(gone.is_empty(), "these cases are gone: {gone:?}");
}
