//! The advice for the usual slips.

use kit_testing::{REJECTED, TRAP};

use crate::run;

#[test]
fn slips_of_spelling_and_grammar_get_advice() {
    for (program, advice) in [
        ("// a comment", "`/* … */`"),
        ("x = 1 // a comment", "`/* … */`"),
        ("l = [1, 2]", "`$(1, 2)`"),
        ("<% 'text'", "double quotes"),
        ("if (true) { 1 }", "if (condition) ?"),
        ("if (true) ? { 1 } else { 2 }", "write `else:`"),
        ("func add(a, b) { a + b! }", "`name = func (a, b)"),
        ("add = func: (a, b) { a + b! }", "have no brackets"),
        ("try { 1 } catch (e) { 2 }", "`catch: name"),
        ("class Atom @()", "`class: Name"),
        ("m = { a => 1 }", "`@(key => value)`"),
        ("<% true ? f : 2", "write `(f)`"),
        ("for (i < 3) { 1 }", "`while (test)`"),
        ("o.class", "reserved word"),
        ("big = 1e9", "no exponent"),
    ] {
        run(program).says(REJECTED, &[advice]);
    }
}

#[test]
fn slips_that_only_a_run_finds_get_advice() {
    for (program, advice) in [
        ("n = 1; g = func: () -> n + 1; g()", "`#name`"),
        ("\"a\" + \"b\"", "`::` joins"),
        ("missing ? 1", "`== nil`"),
        ("x := 1", "`=` makes a variable"),
        ("print(1)", "`<% value`"),
        ("total = func: () {}; totla()", "did you mean `total`?"),
        ("sqr(4)", "did you mean `sqrt`?"),
        ("Pair(1, 2)", "`new: Pair(…)`"),
        ("new: Randon()", "did you mean `Random`?"),
        ("(new: @(mass => 1)).mas", "did you mean `mass`?"),
        ("@(k => 1).k", "`m[\"key\"]`"),
        ("$(1).size", "needs brackets"),
        ("$(1)[-1]", "from the end"),
        ("$\"{name}\" 1", "`%width`"),
        ("exec(\"true\")", "modules/system"),
    ] {
        run(program).says(TRAP, &[advice]);
    }
}
