//! The three limits of a run, and that garbage does not count against the one on memory.

use kit_testing::{LIMIT, Ran};

use crate::support::{in_main, run, run_with};

const DECLARATIONS: &str = "
    struct Link { int id; Link next; }
    func int depth(int n) { if (n == 0) { return 0; } return depth(n - 1) + 1; }
    func string doubled(string s, int times) { while (times-- > 0) { s = s + s; } return s; }
";

/// Runs a `main` with these statements under one limit.
fn limited(flag: &str, limit: u64, statements: &str) -> Ran {
    run_with(&[flag, &limit.to_string(), "a.sr"], in_main(statements) + DECLARATIONS)
}

fn in_a_megabyte(statements: &str) -> Ran {
    limited("--max-memory", 1_000_000, statements)
}

#[test]
fn an_endless_loop_runs_out_of_steps() {
    let ran = limited("--max-steps", 1000, "print(1); for (;;) {}");
    ran.says(LIMIT, &["limit.steps", "1000 steps"]);
    assert_eq!(ran.stdout, "1");
}

#[test]
fn the_depth_counts_main() {
    limited("--max-depth", 10, "println(depth(8));").prints("8\n");
    limited("--max-depth", 10, "println(depth(9));").says(LIMIT, &["limit.depth", "10 calls"]);
}

#[test]
fn deep_recursion_works_and_endless_recursion_ends() {
    run(in_main("println(depth(100000));") + DECLARATIONS).prints("100000\n");
    run(in_main("depth(-1);") + DECLARATIONS).says(LIMIT, &["limit.depth", "(999999 times)"]);
}

#[test]
fn a_huge_array_is_refused_before_it_is_made() {
    for size in ["1000000000000", "18446744073709551616"] {
        run(in_main(&format!("array int a[{size}];"))).says(LIMIT, &["limit.memory"]);
        run(in_main(&format!("array int a[{size}] = [1];"))).says(LIMIT, &["limit.memory"]);
        let wide = format!("struct Wide {{ array int a[{size}]; }}\n");
        run(in_main("Wide w; println(1);") + &wide).prints("1\n");
        run(in_main("Wide w; w.a;") + &wide).says(LIMIT, &["limit.memory"]);
    }
}

#[test]
fn every_kind_of_value_counts_and_so_does_the_stack() {
    for statements in [
        "array int a[63000];",
        "Link first; Link last = first; while (true) { last = last.next; }",
        "doubled(\"x\", 64);",
        "string s; while (true) { s = s + \"x\"; }",
        "int n = 3; while (true) { n = n * n; }",
        "to_int(doubled(\"9\", 17));",
        "array int a[10000]; for (int i = 0; true; i++) { a[i] = 99999999999999999999 + i; }",
        "depth(-1);",
    ] {
        in_a_megabyte(statements).says(LIMIT, &["limit.memory"]);
    }
}

#[test]
fn garbage_of_every_kind_is_freed() {
    for round in [
        "array int a[100];",
        "Link a; Link b; a.next = b; b.next = a;",
        "doubled(\"x\", 8);",
        "99999999999999999999 * i;",
    ] {
        in_a_megabyte(&format!("for (int i = 0; i < 50000; i++) {{ {round} }}")).prints("");
    }
}

#[test]
fn a_variable_holds_nothing_after_its_scope() {
    in_a_megabyte("{ array int a[50000]; } { array int b[50000]; }").prints("");
    in_a_megabyte("for (int i = 0; i < 3; i++) { array int a[50000]; }").prints("");
}

#[test]
fn garbage_is_freed_when_memory_is_nearly_full() {
    in_a_megabyte("array int a[62000]; for (int i = 0; i < 50000; i++) { [i]; }").prints("");
}

#[test]
fn a_string_does_not_keep_a_longer_one_alive() {
    let statements = "
        array string kept[20];
        for (int i = 0; i < len(kept); i++) {
            kept[i] = \"short\" + \"\";
            string longer = kept[i];
            while (len(longer) < 100000) { longer = longer + \"0123456789\"; }
        }
        println(kept[0] + kept[19]);";
    in_a_megabyte(statements).prints("shortshort\n");
}

#[test]
fn values_survive_collections() {
    let statements = "
        Link ring;
        ring.next = ring;
        ring.id = 100000000000000000000;
        string stem = doubled(\"ab\", 2);
        array string words = [stem + \"c\", stem + \"d\", stem];
        for (int i = 0; i < 100000; i++) {
            array Link garbage[3];
            garbage[i % 3].id = ring.next.id++;
            words[2] = stem + \"e\";
        }
        println(ring.id);
        println(ring.next == ring);
        println(words[0] + words[1] + words[2] + stem);";
    limited("--max-memory", 10_000, statements)
        .prints("100000000000000100000\ntrue\nababababcababababdababababeabababab\n");
}

#[test]
fn a_list_a_million_long_is_kept_compared_and_dropped() {
    let statements = "
        Link first;
        Link last = first;
        for (int i = 0; i < 1000000; i++) { last = last.next; }
        println(first == last);";
    run(in_main(statements) + DECLARATIONS).prints("false\n");
}

#[test]
fn a_string_is_built_from_a_million_pieces() {
    let statements = "string s; while (len(s) < 1000000) { s = s + \"ж\"; } println(len(s));";
    run(in_main(statements)).prints("1000000\n");
}
