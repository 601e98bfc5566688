//! The three limits of a run, and values that are huge, deep or circular.

use kit_testing::{LIMIT, Ran};

use crate::support::{SMUDGE, in_main, run_beside};

const DECLARATIONS: &str = "
    var deleted = 0;
    class Link { var next; func new(n) next = n; func delete deleted++; }
    class Loud { func to_string return '' + this; }
    class Echo { var to_string, hash; }
    func depth(n) return n ? depth(n - 1) + 1 : 0;
    func nested(times, empty) {
        var inner = empty;
        while (times--) inner = empty + [inner];
        return inner;
    }
";

fn run(statements: &str) -> Ran {
    run_beside(statements, DECLARATIONS)
}

fn limited(flag: &str, limit: u64, statements: &str) -> Ran {
    SMUDGE.run_with(&[flag, &limit.to_string(), "a.sm"], in_main(statements) + DECLARATIONS)
}

#[test]
fn an_endless_loop_or_an_endless_built_in_runs_out_of_steps() {
    let doubling = "var l = []; for (var i = 0; i < 99; i++) l = [l, l];";
    for endless in ["for (;;);", "l == l;", "cast.string(l);"] {
        let ran = limited("--max-steps", 9000, &[doubling, endless].concat());
        ran.says(LIMIT, &["limit.steps", "9000 steps"]);
    }
}

#[test]
fn the_depth_counts_main() {
    limited("--max-depth", 10, "io << depth(8);").prints("8");
    limited("--max-depth", 10, "io << depth(9);").says(LIMIT, &["limit.depth", "10 calls"]);
}

#[test]
fn deep_recursion_works_and_endless_recursion_ends() {
    run("io << depth(100000);").prints("100000");
    run("depth(-1);").says(LIMIT, &["limit.depth", "(999999 times)"]);
    limited("--max-depth", 100_000, "io << Loud();").says(LIMIT, &["limit.depth"]);
}

#[test]
fn what_holds_itself_meets_the_limit_on_depth() {
    for circular in [
        "var l = [1]; l.push(l); io << l;",
        "var l = []; l.push((l, 1)); l == l;",
        "var l = []; l.push(l); l.count(l);",
        "var l = [0]; l.copy_list(0, [ref(l[0])]); l[0] + 1;",
        "var l = [0]; l.copy_list(0, [ref(l[0])]); cast.value(ref(l[0]));",
        "var l = [0]; l.copy_list(0, [ref(l[0])]); cast.typeof(ref(l[0]));",
        "var e = Echo(); e.hash = (e, 1).hash; e.hash();",
    ] {
        run(circular).says(LIMIT, &["limit.depth", "holds itself"]);
    }
}

#[test]
fn a_value_nested_a_million_deep_is_printed_compared_hashed_and_dropped() {
    run("var t = nested(1000000, ()); io << cast.string(t).len() << (t == t) << t.hash();")
        .prints("200000210");
}

#[test]
fn a_chain_of_a_million_destructors_is_no_depth_of_calls() {
    let chain = "var l; for (var i = 0; i < 1000000; i++) l = Link(l); l = null; io << deleted;";
    limited("--max-depth", 3, chain).prints("1000000");
}

#[test]
fn a_huge_value_is_refused_before_it_is_made() {
    for size in ["1000000000000", "9223372036854775807"] {
        for making in ["'ab' * N", "'ab' * -N", "[1, 2] * N", "(1, 2) * (-N - 1)", "[].resize(N)"] {
            run(&(making.replace('N', size) + ";")).says(LIMIT, &["limit.memory"]);
        }
        run(&"[].reserve(N); io << '' * N << [] * -N;".replace('N', size)).prints("[]");
    }
    run("('a' * 1000000).replace('a', 'b' * 1000000);").says(LIMIT, &["limit.memory"]);
}

#[test]
fn every_kind_of_value_counts_and_so_does_the_stack() {
    for growing in [
        "var s = 'a'; for (;;) s += s;",
        "var s = ''; for (;;) s += 'a';",
        "var l = []; for (;;) l.push_front(0);",
        "var l = [0]; for (;;) l.append(l);",
        "var l; for (;;) l = Link(l);",
        "for (;;) { var l = []; l.push(l); }",
        "var t = lang.Table(); for (;;) t[t.size()];",
        "('a' * 100000).chars();",
        "'-'.join(['a' * 1000] * 10000);",
        "var e = Echo(); e.to_string = [e].to_string; io << e;",
        "depth(-1);",
    ] {
        limited("--max-memory", 1_000_000, growing).says(LIMIT, &["limit.memory"]);
    }
}

#[test]
fn a_line_of_input_counts_too() {
    let program = in_main("io.line();");
    let words = ["--max-memory", "100000", "a.sm"];
    let ran = SMUDGE.run_among(&words, &[("a.sm", program.as_bytes())], &[b'a'; 100_000]);
    ran.says(LIMIT, &["limit.memory"]);
}

#[test]
fn what_has_been_released_does_not_count() {
    let round = "var l = [Link(), 'a' * 99 + i], r = ref(l), m = l.size; for (x : l | l) t[i] = x;";
    let rounds =
        format!("var t = lang.Table(); for (var i = 0; i < 9000; i++) {{ {round} t.erase(i); }}");
    limited("--max-memory", 20_000, &rounds).prints("");
}

/// None of these would end in hours if its time grew with the square of its size.
#[test]
fn work_on_a_long_value_does_not_copy_it() {
    run("var s = '', n = 0; while (s.len() < 2000000) s = s + 'é' + 'ab';
         for (c : s.substr(1200000)) n += s.u_getc(-1) - s.u_getc(1); io << n;")
    .prints("600000");
    run("var l = [0] * 600000; while (l.size() > 9) l.pop_front(), l.erase(0), l.insert_list(1, [1]);")
        .prints("");
    run("var t = lang.Table(); for (var i = 0; i < 100000; i++) t[i << 32] = i;
         for (k : t.keys()) t.erase(k); io << t.size();")
    .prints("0");
}
