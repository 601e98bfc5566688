//! The checks of indexes are exact, and so is the end of the elements after any change.

use std::io;
use zhaba::{Limits, Outcome, Rule, Source};

/// The message of the out-of-bounds stop of these statements, or none if they finish.
fn stop(statements: &str) -> Option<String> {
    let text = format!("use str\nfn main\n  {statements}\n");
    let program = Source::new("test.zh", &*text).compile().unwrap_or_else(|it| panic!("{it}"));
    let run = program.run(Limits::default(), &mut io::empty(), &mut io::sink()).unwrap();
    let out_of_bounds = Outcome::Undefined(Rule::UndefinedOutOfBounds);
    assert!(run.outcome == Outcome::Finished || run.outcome == out_of_bounds, "{text}");
    run.diagnostic.map(|diagnostic| diagnostic.message().to_owned())
}

/// Runs `call` with each index for `I`. Exactly those from `least` through `most` must finish.
fn assert_exact(setup: &str, size: i64, call: &str, least: i64, most: i64) {
    let far = [i64::MIN, i64::MIN + 1, -200_000, 1 << 32, (1 << 61) + 1, i64::MAX];
    for index in (-size - 2..=size + 2).chain(far) {
        let statements = format!("{setup}; i := {index}; {}", call.replace('I', "i"));
        let message = format!("index {index} is out of bounds for size {size}");
        let wanted = (!(least..=most).contains(&index)).then_some(message);
        assert_eq!(stop(&statements), wanted, "{statements}");
    }
}

#[test]
fn each_bad_index_of_a_vector_is_reported_with_the_size() {
    for (setup, size) in [("v := Vec<int>()", 0), ("v := iota(0 3); v.double_cap()", 3)] {
        assert_exact(setup, size, "v[I]", -size, size - 1);
        assert_exact(setup, size, "v.at(I)", 0, size - 1);
        assert_exact(setup, size, "v.erase(I)", 0, size - 1);
        assert_exact(setup, size, "v.atP(I)", 0, size);
    }
}

#[test]
fn each_bad_index_of_a_string_is_reported_with_the_size() {
    for (setup, size) in [("s := Str()", 0), ("s := $'frog'; s.pop_back()", 3)] {
        assert_exact(setup, size, "s[I]", -size, size);
        assert_exact(setup, size, "s.at(I)", 0, size);
        assert_exact(setup, size, "s.atP(I)", 0, size);
    }
}

#[test]
fn an_empty_container_has_no_ends() {
    let calls = ["front", "back", "pop", "pop_back", "min", "max"].map(|it| format!("v.{it}()"));
    for call in calls.iter().map(String::as_str).chain(["s.pop()", "s.pop_back()"]) {
        for emptying in ["", "v += 1; v.pop(); s += 'a'; s.pop();"] {
            let message = stop(&format!("v := Vec<int>(); s := Str(); {emptying} {call}"));
            assert!(message.is_some_and(|it| it.ends_with("for size 0")), "{call}");
        }
    }
}

#[test]
fn the_last_element_of_a_vector_can_be_accessed_and_nothing_after_it() {
    let changes = [
        "v.push_back(1)",
        "v += v",
        "v,,1",
        "v.pop()",
        "v.erase(0)",
        "v.double_cap()",
        "v.sort()",
        "v = v[1 4]",
        "v = v[]",
        "v = Vec<int>(3)",
        "v = Vec<int>(3 1)",
        "v = 1,,2,,3",
        "v = v.map((intR n) -> n)",
        "v = v.filter((intR n) -> n > 1)",
    ];
    for change in changes {
        let after =
            |access| stop(&format!("v := iota(0 5); {change}; p := v.atP(v.size); {access}"));
        assert_eq!(after("*(p - 1) = *(p - 1)"), None, "{change}");
        assert!(after("out *p").is_some() && after("*p = 1").is_some(), "{change}");
    }
}

#[test]
fn the_terminator_of_a_string_can_only_be_read_and_nothing_after_it() {
    let changes = [
        "s += 'x'",
        "s += s",
        "s.pop()",
        "s.sort()",
        "up s",
        "s = s[1 3]",
        "s = Str(s)",
        "s = s + ''",
        "s = 'ab' * 3",
        "s = reversed(s)",
        "s = s.split('a')[0]",
        "s = Str()",
    ];
    for change in changes {
        let after =
            |access| stop(&format!("s := $'toads'; {change}; p := s.atP(s.size); {access}"));
        assert_eq!(after("out *p; ? s.size > 0: *(p - 1) = chr 'x'"), None, "{change}");
        assert!(after("*p = chr 'x'").is_some() && after("out *(p + 1)").is_some(), "{change}");
    }
}
