//! Runs every example in every book.

use harness::audit::examples::faults;
use zhaba::Zhaba;

#[test]
fn every_example_in_each_book_does_what_it_says() {
    let mut all = Vec::new();
    for &language in languages::ALL {
        let description = language.description();
        for chapter in description.book.chapters {
            let place =
                |fault| format!("the book of {}, {}:{fault}", description.title, chapter.path);
            all.extend(faults(language, chapter.text).into_iter().map(place));
        }
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}

#[test]
fn an_example_that_breaks_its_promise_is_found() {
    let (one, divide) = ("fn main: out 1", "fn main: out(1 / (1 - 1))");
    let null = "fn main\n  p := 0 as intP\n  out *p";
    for (rule, tag, text, fault) in [
        ("lex.word", "zh", "fn main: out 1 //> 2", r#"predicted "2\n", printed "1\n""#),
        ("lex.word", "zh", one, r#"predicted """#),
        ("lex.word", "zh", divide, "expected finished , got trap"),
        ("lex.word", "zh,rejected", "\"", "a rule with an error code"),
        ("lex.stray", "zh,rejected", one, "got finished"),
        ("lex.stray", "zh,rejected", "/*", "expected rejected E0101, got rejected E0102"),
        ("lex.word", "zh,trap", null, "got undefined"),
        ("trap.panic", "zh,trap", divide, "expected trap panic, got trap division-by-zero"),
        ("trap.panic", "zh,undefined", null, "not how its rule ends"),
        ("undefined.read-only", "zh,undefined", null, "got undefined null"),
        ("lex.word", "zh,ignore", one, "unknown tag `zh,ignore`"),
        ("lex.word", "zh,module=a", one, "unknown tag"),
        ("lex.word", "zh,module=a.zh", one, "no example follows"),
    ] {
        let found =
            faults(&Zhaba, &format!("### `{rule}` (manual)\n\n```{tag}\n{text}\n```\n")).concat();
        assert!(found.starts_with("3: ") && found.contains(fault), "{tag} {text}: {found}");
    }
}

#[test]
fn a_module_serves_only_the_next_example() {
    let user = "```zh\nuse a\nfn main: f()  //> 1\n```\n";
    let found = faults(&Zhaba, &format!("```zh,module=a.zh\nfn f: out 1\n```\n{user}{user}"));
    assert!(matches!(&found[..], [only] if only.starts_with("8: expected finished")), "{found:?}");
}
