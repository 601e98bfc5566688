//! A language for this crate's own tests, which may depend on no real one. It has tokens and a book,
//! and rejects every program.

use kit::{
    Blocks, Book, Chapter, Description, Findings, Language, Markers, Origin, Program, Rejection,
    Rule, RuleName, Source, Span, Token, TokenKind,
};

pub struct Toy;

static CHAPTER: Chapter = Chapter { title: "All", path: "all.md", text: "" };
static RULES: [Rule; 3] = [rule(0, "one"), rule(1, "two"), rule(2, "three")];
static BOOK: Book = Book::new(&[], &RULES);
static DESCRIPTION: Description = Description {
    name: "toy",
    title: "Toy",
    extension: "x",
    markers: Markers::SLASHES,
    book: &BOOK,
    blocks: Blocks::Indented,
    keywords: &["fn"],
    types: &[],
    optional_library: None,
    trivial: "",
    cases: &[],
};

const fn rule(index: usize, id: &'static str) -> Rule {
    Rule { index, id, origin: Origin::Decision, code: Some("E0001"), chapter: &CHAPTER, text: "" }
}

#[derive(Clone, Copy)]
struct Name(usize);

impl RuleName for Name {
    const ALL: &[Name] = &[Name(0), Name(1), Name(2)];

    fn book() -> &'static Book {
        &BOOK
    }

    fn index(self) -> usize {
        self.0
    }
}

fn reject(source: &Source) -> Rejection {
    let mut findings = Findings::<Name>::default();
    findings.sources.add(
        source.path().display().to_string(),
        source.bytes().to_vec().into(),
        false,
    );
    findings.reject(kit::Error::new(Name(0), Span::default(), "nothing is a program"))
}

impl Language for Toy {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn tokens<'a>(&self, text: &'a [u8]) -> Vec<Token<'a>> {
        kit::scan(text, |rest| {
            let run = |test: fn(&u8) -> bool| rest.iter().take_while(|byte| test(byte)).count();
            match rest {
                [b'/', b'/', ..] => (TokenKind::Comment, run(|byte| *byte != b'\n')),
                [b'0'..=b'9', ..] => (TokenKind::Number, run(u8::is_ascii_digit)),
                [b'a'..=b'z', ..] => (TokenKind::Word, run(u8::is_ascii_lowercase)),
                _ => (TokenKind::Other, 1),
            }
        })
    }

    fn compile(&self, source: &Source) -> Result<Box<dyn Program>, Rejection> {
        Err(reject(source))
    }

    fn tokens_text(&self, source: &Source) -> Result<String, Rejection> {
        Err(reject(source))
    }

    fn syntax_text(&self, source: &Source) -> Result<String, Rejection> {
        Err(reject(source))
    }
}
