//! The limits of a run, and work that must not grow faster than the program asks for.

use kit_testing::LIMIT;

use crate::support::run;

const LITTLE_MEMORY: [&str; 2] = ["--max-memory", "2000000"];

#[test]
fn endless_runs_end_at_their_limits() {
    run("while true", &["--max-steps", "1000"]).says(LIMIT, &["limit.steps"]);
    run("f = () -> f()\nf()", &[]).says(LIMIT, &["limit.depth", "(999999 times)"]);
    run("f = n -> [n].map(f)\nf(0)", &LITTLE_MEMORY).says(LIMIT, &["limit.memory"]);
    let countdown = "f = n -> n ? f(n - 1) : 0\nprint(f(8))";
    run(countdown, &["--max-depth", "10"]).prints("0\n");
    run(countdown, &["--max-depth", "9"]).says(LIMIT, &["more than 9 calls"]);
}

#[test]
fn a_huge_value_is_a_limit() {
    for program in [
        "[1..10 ** 30]",
        "3 ** (10 ** 30)",
        "1 << 10 ** 12",
        "n = 3\nwhile true /: n *= n",
        "s = 'ab'\nwhile true /: s += s",
        "s = [1]\nwhile true /: s += s",
        "s = []\nwhile true /: s <- 1",
        "d = {}\nfor n <- iter(10 ** 30) /: d[n] = n",
        "'%99999999999999999999999d' << 1",
        "'%.99999999999f' << 1",
        "~'{1:99999999999d}'",
        "s = '%9999s' << ''\ns.replace('', s)",
        "s = '%9999s' << ''\nreplace(s, re'', s)",
        "tolist('%99999s' << '')",
        "a = [1]\nfor n <- iter(99) /: a = [a, a]\nprint(a)",
    ] {
        run(program, &LITTLE_MEMORY).says(LIMIT, &["limit.memory"]);
    }
}

#[test]
fn cycles_of_closures_and_values_use_up_no_memory() {
    let program = "func make(n)\n  struct S me\n  func s:S m()\n  s = S{}; s.me = s\n  \
                   func f()\n    (f, s, n)\nfor n <- iter(20000) /: last = make(n)\nprint('done')";
    run(program, &["--max-memory", "50000"]).prints("done\n");
}

#[test]
fn a_value_that_holds_itself_has_no_text_and_no_comparison() {
    let start = "a = []; a <- a; b = []; b <- b; b <- 1; d = {}; d[0] = d\n";
    for end in ["print(1, a)", "tostr(d)", "a == a", "d ?> [d]", "a < b"] {
        let ran = run(&[start, end].concat(), &[]);
        ran.says(LIMIT, &["limit.cycle"]);
        assert_eq!(ran.stdout, "");
    }
    run(&[start, "print(a == b, [1, a] < [2, a])"].concat(), &[]).prints("False True\n");
}

#[test]
fn deep_values_overflow_nothing() {
    let program = "struct Link next\na, b, s = (0,), (1,), null\n\
                   for n <- iter(200000) /: a = (a,); b = (b,); s = Link(s)\n\
                   print(a == a, a < b, s == s, {a: 1}[a], len(tostr(a)), len(~'{s}'))";
    run(program, &[]).prints("True True True 1 400003 3000004\n");
}

#[test]
fn shared_parts_are_compared_hashed_and_matched_once() {
    let pattern = format!("{}0{}", "(*, ".repeat(60), ", *)".repeat(60));
    let program = format!(
        "t = (1,)\nfor n <- iter(99) /: t = (t, t)\nprint(t == t, t <= t, len({{t: 0}}))\n\
         match t\n  {pattern} !- print('fits')\n  _ !- print('no')"
    );
    run(&program, &[]).prints("True True 1\nno\n");
}

#[test]
fn many_gaps_do_not_backtrack() {
    let program =
        format!("match [1; n <- iter(500)]\n  [{}2] !- 0\n  _ !- print('no')", "*, 1, ".repeat(99));
    run(&program, &[]).prints("no\n");
}

#[test]
fn a_runaway_regexp_is_a_limit_and_no_failure_to_match() {
    let subject = "a".repeat(60);
    run(&format!("print(re`(a|aa)+\\1b` =~ '{subject}')"), &[]).says(LIMIT, &["limit.regexp"]);
    let nested = format!("re'{}a{}'", "(".repeat(1000), ")".repeat(1000));
    run(&nested, &[]).says(LIMIT, &["limit.regexp"]);
}

#[test]
fn the_regexps_that_the_book_demands_work() {
    let nested = format!("{}a{}", "(".repeat(30), "){1}".repeat(30));
    run(&format!("print(len((re`{nested}|` ?~ 'ba')[1]), re`a{{1000}}` =~ 'a')"), &[])
        .prints("31 False\n");
}

/// Each of these would take minutes if a round took time in line with the length.
#[test]
fn building_indexing_and_deleting_take_linear_time() {
    let program = "s, q, d, n = '', iter(300000), {}, 0\n\
                   for i <- q /: s += 'éé'; d[i] = i\n\
                   for i <- iter(300000) /: n += (q - [0]) - (d - [i]) + len(s[2 * i])\n\
                   print(n, len(s), q, d)";
    run(program, &[]).prints("300000 600000 [] {}\n");
}
