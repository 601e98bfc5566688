//! Each module works alone, and takes no name from the program but the specified ones.

use crate::support::finish;
use std::collections::BTreeSet;
use zhaba_std::MODULES;

/// Each module, a statement that uses it, and what that prints.
const USES: &[(&str, &str, &str)] = &[
    ("avl", "t := AVLTree<int>(); t += 2; t += 1; out t()", "[1 2]\n"),
    ("complex", "out abs(V2(3.0 4.0))", "5.0\n"),
    ("err", "out Err(Str('lost')).what()", "lost\n"),
    ("frog", "out(! ! *(frog() as charP))", "1\n"),
    ("io", "< 1 < 'two' <", "1 two\n"),
    ("map", "m := Map<int Str>(); m[1] += 'one'; out m", "{\n  1: one\n}\n"),
    ("operators", "n := 2 ** 3; n += 1; out n", "9\n"),
    ("option", "< Some<int>(1) < None<int>() <", "1 None\n"),
    ("pair", "< Pair<int bool>() <", "{0 0}\n"),
    ("range", "@ i 1..=3: put i", "123"),
    ("result", "out Result<int Err>(4).unwrap()", "4\n"),
    ("rng", "r := Rng(); out r()", "20473\n"),
    ("std", "< Pair<Str Vec<int> >($'v', iota(0 2)) <", "{v [0 1]}\n"),
    ("str", "out('a b' + 'c').split(' ')", "[a bc]\n"),
    ("util", "out max(int(), -1)", "0\n"),
    ("vec", "< iota(0 5)[1..-1] <", "[1 2 3]\n"),
];

/// The types, functions and operators of the specification, with the language's own operators.
const PUBLIC: &str = "
    AVLIter AVLIterRange AVLNode AVLTree Err Map MapNode None Op__ Option Out Pair Range Result Rng
    Some Str V2 Vec VecIter VecIterRange mp
    abs all any chr contains ends_with find frog in iota iter len low max min new out panic
    partition put qsort reversed sort starts_with sum swap up
    + - * < > == != += -= *= /= %= &= ^= |= %% !% ++ -- ** .. ..= ..- ,, $";

/// The types that can stand between a declaration's keyword and its name. A generic one is known
/// by its `<`.
fn is_type(word: &str) -> bool {
    let primitives = "int i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char bool str";
    let word = word.trim_end_matches(['P', 'R']);
    word.trim_start_matches('_').starts_with(|first: char| first.is_ascii_uppercase())
        || primitives.split(' ').any(|primitive| primitive == word)
}

/// The global name that a line declares. An indented `fn` is a method, which takes none, but an
/// operator in an `impl` block is global.
fn declared_name(line: &str) -> Option<&str> {
    let mut words = line.split_whitespace();
    match words.next()? {
        "type" => return words.next().map(|name| name.trim_end_matches(':')),
        "fn" if line.starts_with("fn") => {}
        "lop" | "rop" => {}
        "op" => _ = words.next(),
        _ => return None,
    }
    let mut word = words.next()?;
    if is_type(word) {
        let nesting =
            |word: &str| word.matches('<').count() as i32 - word.matches('>').count() as i32;
        let mut depth = nesting(word);
        while depth > 0 {
            depth += nesting(words.next()?);
        }
        word = words.next()?;
    }
    Some(word.trim_end_matches(':'))
}

#[test]
fn every_module_works_as_the_only_use() {
    let files: Vec<_> = USES.iter().map(|(module, ..)| format!("{module}.zh")).collect();
    assert_eq!(files, Vec::from_iter(MODULES.iter().map(|(file, _)| *file)));
    for (module, statement, expected) in USES {
        let run = finish(&format!("use {module}\nfn main: {statement}\n"));
        assert_eq!(run.output, *expected, "{module}");
    }
}

#[test]
fn the_library_declares_exactly_the_specified_names() {
    let declared: BTreeSet<&str> = MODULES
        .iter()
        .flat_map(|(_, text)| text.lines().filter_map(declared_name))
        .filter(|name| !name.starts_with("__"))
        .collect();
    let specified: BTreeSet<&str> = PUBLIC.split_whitespace().collect();
    let extra: Vec<_> = declared.difference(&specified).collect();
    let missing: Vec<_> = specified.difference(&declared).collect();
    assert!(extra.is_empty() && missing.is_empty(), "extra: {extra:?}, missing: {missing:?}");
}
