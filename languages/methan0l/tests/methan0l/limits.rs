//! Deep calls, deep values and large ones. Where a test is large, it would take minutes if its time
//! were quadratic.

use kit_testing::LIMIT;

use crate::{run, run_with};

#[test]
fn endless_recursion_of_each_kind_ends_at_the_limit() {
    for program in [
        "g = func: () -> g(); g()",
        "u = -> { u }; u",
        "e = noeval: e; <% e",
        "g = func: a => g() {}; g()",
        "g = func: l -> $(l).map(#g); g(1)",
        "class: A @(to_string => method: () -> $$this); <% new: A()",
        "try { load(\"a\") } catch: e {}",
    ] {
        run_with("--max-depth 20000", program).says(LIMIT, &["limit.depth"]);
    }
}

#[test]
fn a_name_under_100_000_calls_is_found_at_once() {
    for definition in [
        // A plain name under weak scopes, and an outer one under call scopes that have that name.
        "down = @: n -> n == 0 ? 0 : one + down(n - 1)",
        "down = func: n, one => 0 -> n == 0 ? 0 : #one + down(n - 1)",
        "down = func: n, %one -> n == 0 ? 0 : one + down(n - 1)",
        // A called name under variables that hide nothing, held directly and through references.
        "down = func: n, size => 0 -> n == 0 ? 0 : size(\"a\") + down(n - 1)",
        "down = func: n, %size -> n == 0 ? 0 : size(\"a\") + down(n - 1)",
        // The scopes of one box, and of as many boxes as calls.
        "b = box { k = 1; g = func: n -> n == 0 ? 0 : abs(k) + #b.g(n - 1) }; down = @: n -> b.g(n)",
        "down = func: n -> (box { var: g = func: n -> n == 0 ? 0 : abs(#one) + down(n - 1) }).g(n)",
    ] {
        run(format!("one = 1; {definition}\n<% down(100 000)")).prints("100000\n");
    }
}

#[test]
fn a_value_that_is_nested_deeply_is_printed_compared_copied_and_dropped() {
    for wrap in ["$(v)", "@(k => v)", "defset $(v)", "new: Pair(v, 0)"] {
        let program = format!(
            "deep = func: () {{ v = 0; for (i = 0, i < 100 000, ++i) v <- {wrap}; v! }}
            a <- deep(); s = defset $(a)
            <% $(($$a).size() > 200 000, a == a, s[a])"
        );
        run(program).prints("{true, true, true}\n");
    }
}

#[test]
fn a_value_that_holds_itself_ends_at_a_limit() {
    for using in ["<% l", "l == l", "hashcode: l", "defset $(l)"] {
        run(format!("l = $(1); l[] <- (**l)\ntry {{ {using} }} catch: e {{}}")).says(LIMIT, &[]);
    }
}

#[test]
fn a_comparison_that_would_take_for_ever_meets_the_limit_on_steps() {
    let program = "l = $(); for (i, 1..60) l = $(l, l)\n<% l == l";
    run_with("--max-steps 100000", program).says(LIMIT, &["limit.steps"]);
}

#[test]
fn a_huge_result_is_a_limit_that_no_try_catches() {
    for huge in [
        "1..9 000 000 000 000 000 000",
        "$()[9 000 000 000 000 000 000]",
        "$().fill(1..1000, 10 000)",
        "\"ab\".repeat(9 000 000 000 000 000 000)",
        "$\"{%99999999999999999999}\" 1",
        "$\"{.99999999999}\" 1.0",
        "s = \"a\"; while (true) s[] = s",
        "s = \"a\"; while (true) s.replace(\"a\", s :: s)",
        "\",\".repeat(500 000).split(\",\")",
        "l = $(); for (i, 1..60) l = $(l, l); <% l",
        "l = $(); for (i, 1..60) l = $(l, l); l.convert(Set)",
        "m = @(); for (i = 0, true, ++i) m[i] = i",
        "o = new: @(); for (i = 0, true, ++i) o[i] = i",
        "g = func: () -> g(); g()",
    ] {
        let program = format!("try {{ {huge} }} catch: e {{}}");
        run_with("--max-memory 1000000", &program).says(LIMIT, &["limit.memory"]);
    }
}

#[test]
fn garbage_does_not_count_even_in_a_cycle() {
    let program = "kept = @(); for (i = 0, i < 20 000, ++i) {
        l = $(\"ab\".repeat(50), new: Pair(i, box { n = #i })); l[] = **l
        kept[i % 7] = l[1]
    }
    <% kept[0].x() :: \" \" :: kept[6].y().n";
    run_with("--max-memory 100000", program).prints("19999 19998\n");
}

#[test]
fn growing_and_draining_take_linear_time() {
    let program = "s = \"\"; t = \"\"; l = $(); m = @()
        for (i = 0, s.size() < 1 000 000, ++i) { s = s :: \"abcde\"; t[] = i; l[] = i; m[i] = i }
        while (!l.is_empty()) m[~l[~0]]
        <% $(s.size(), t.size(), m)";
    run(program).prints("{1000000, 1088890, {}}\n");
}
