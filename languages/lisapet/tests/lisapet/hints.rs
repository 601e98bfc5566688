//! The advice that the usual slips get.

use kit_testing::{REJECTED, TRAP};

use crate::support::run;

#[test]
fn a_slip_in_the_text_gets_advice() {
    for (program, advice) in [
        ("def f(n):\n  n", "starts with `func`"),
        ("if n > 1:\n  n", "a head has no `:`"),
        ("if n:\n  n", "a head has no `:`"),
        ("if a\n  1\nelif b\n  2", "write `else if`"),
        ("for n in ns\n  n", "`for name <- source`"),
        ("if a and b\n  1", "write `&&`"),
        ("print(f'{n}')", "a template is written"),
        ("// why", "a comment starts with `#`"),
        ("n++", "write `n += 1`"),
        ("n = 1e5", "no exponent"),
        ("re'\\d'", "use backticks"),
        ("~'{n:.2}'", "with one of the kinds"),
        ("if a\n    1\n\t2", "a tab counts as 1"),
        ("print((1)\nprint(2)", "this is never closed"),
        ("struct P if", "`if` is a keyword"),
    ] {
        run(program, &[]).says(REJECTED, &[advice]);
    }
}

#[test]
fn a_slip_that_only_a_run_shows_gets_advice() {
    for (program, advice) in [
        ("True", "write `true`"),
        ("prnt(1)", "did you mean `print`?"),
        ("if true /: n = 1\nn", "is gone after it"),
        ("[].append(1)", "`list <- value`"),
        ("{'k': 1}.k", "`['k']`"),
        ("struct P width\nP(1).widht", "did you mean `width`?"),
        ("'a'.split", "it can only be called"),
        ("'n: ' + 1", "`tostr`"),
        ("n = 1; n<-1", "write `< -`"),
        ("[1, 2][4 / 2]", "`toint` drops"),
        ("int('3')", "`toint`"),
        ("func f()\n  if true /: 1\nf() < 2", "unless it uses `return`"),
        ("f = (n:int) -> n\nf('a')", "the parameter `n` of `@lambda`"),
        ("func f(n:int)\nfunc f(a, b)\nf('a')", "take `(int)`, `(any, any)`"),
    ] {
        run(program, &[]).says(TRAP, &[advice]);
    }
}
