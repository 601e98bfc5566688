//! The features of each language, and how a program's text shows that it uses one.

use kit::{Language, Token, TokenKind};
use zhaba_conformance::Program;

pub struct Feature {
    pub name: &'static str,
    /// A rule or family names the feature if it is, or is under, one of these.
    pub rules: &'static [&'static str],
    pub is_in: fn(&Text<'_>) -> bool,
}

const fn feature(
    name: &'static str,
    rules: &'static [&'static str],
    is_in: fn(&Text<'_>) -> bool,
) -> Feature {
    Feature { name, rules, is_in }
}

const FLOAT_RULES: &[&str] = &["lex.float", "op.float", "io.print.float", "step.float"];
const POINTER_RULES: &[&str] = &["type.pointer", "op.deref", "op.address", "op.pointer"];

pub const ZHABA: &[Feature] = &[
    feature("type", &["member"], |text| text.declares("type")),
    feature("impl", &["member.impl", "member.method"], |text| text.declares("impl")),
    feature("generics", &["generic"], has_generics),
    feature("lambda", &["fn.lambda"], |text| text.has(&["->"])),
    feature("use", &["module"], |text| text.declares("use")),
    feature("float", FLOAT_RULES, |text| {
        text.has(&["f32", "f64", "in_f32", "in_f64"])
            || text.any(TokenKind::Number, |it| {
                it.contains('.') || (it.contains('f') && !it.starts_with("0x"))
            })
    }),
    feature("match", &["stmt.match"], |text| text.starts(&["??"])),
    feature("foreach", &["stmt.foreach"], has_foreach),
    feature("operators", &["fn.operator"], |text| text.starts(&["op", "lop", "rop"])),
    feature("dtor", &["lifetime"], |text| text.has(&["dtor"])),
    feature("pointers", POINTER_RULES, |text| {
        text.has(&["malloc"])
            || has_address(text)
            || text.any(TokenKind::Word, |it| has_suffix(it, 'P'))
    }),
    feature("cast", &["type.cast"], |text| text.has(&["as"])),
    feature("references", &["type.reference", "fn.reference"], |text| {
        text.any(TokenKind::Word, |it| has_suffix(it, 'R'))
    }),
    feature("input", &["io.read", "step.read"], |text| {
        text.any(TokenKind::Word, |it| it.starts_with("in_"))
    }),
    feature("block comment", &["lex.comment.block"], |text| {
        text.any(TokenKind::Comment, |it| it.starts_with("/*"))
    }),
    feature("raw string", &["lex.string.raw"], |text| {
        text.any(TokenKind::String, |it| it.starts_with('`'))
    }),
    feature("sizeof", &["type.sizeof"], |text| text.has(&["sizeof"])),
    feature("ctor", &["member.ctor"], |text| text.has(&["ctor"])),
    feature("pattern", &["name.pattern"], |text| text.starts(&["{", "["])),
    feature("else", &["stmt.if.else", "block.else"], |text| text.starts(&["\\", "|"])),
    feature("hex", &["lex.int.hex"], |text| text.any(TokenKind::Number, |it| it.starts_with("0x"))),
    feature("malloc", &["op.malloc", "step.malloc"], |text| text.has(&["malloc", "free"])),
    feature("loop", &["stmt.while", "stmt.for", "stmt.foreach"], |text| text.starts(&["@"])),
    feature("if", &["stmt.if"], |text| text.starts(&["?"])),
    feature("library", &["module.library", "std"], has_library),
];

pub const SLOWRACE: &[Feature] = &[
    feature("struct", &["struct"], |text| text.has(&["struct"])),
    // The head of `main` has one of each.
    feature("array", &["array"], |text| text.count("array") > 1 || text.count("[") > 1),
    feature("float", &["lex.float", "builtin.print.float"], |text| {
        text.has(&["float", "sqrt"]) || text.any(TokenKind::Number, |it| it.contains('.'))
    }),
    feature("elif", &["stmt.if.elif"], |text| text.has(&["elif"])),
    feature("for", &["stmt.for", "name.scope.for"], |text| text.has(&["for"])),
    feature("increment", &["expr.increment"], |text| text.has(&["++", "--"])),
    feature("big integer", &["lex.int", "builtin.print.int"], |text| {
        text.any(TokenKind::Number, |it| !it.contains('.') && it.parse::<i64>().is_err())
    }),
    feature("to_int", &["builtin.to-int"], |text| text.has(&["to_int"])),
    feature("arguments", &["program.arguments"], |text| {
        text.count("argv") > 1 || text.count("argc") > 1
    }),
    feature("func", &["fn"], |text| text.has(&["func"])),
    feature("while", &["stmt.while"], |text| text.has(&["while"])),
    feature("bits", &["op.bit-and", "op.bit-or", "op.bit-not"], |text| text.has(&["&", "|", "~"])),
    feature("remainder", &["op.remainder"], |text| text.has(&["%"])),
    feature("len", &["builtin.len"], |text| text.has(&["len"])),
    feature("if", &["stmt.if"], |text| text.has(&["if"])),
    feature("random", &["builtin.random"], |text| text.has(&["random"])),
];

pub const SMUDGE: &[Feature] = &[
    feature("list", &["list"], |text| text.has(&["["])),
    feature("cast", &["cast"], |text| text.has(&["cast"])),
    feature("table", &["table"], |text| text.has(&["Table"])),
    feature("class", &["class"], |text| text.has(&["class"])),
    feature("ref", &["ref.make"], |text| text.has(&["ref"])),
];

pub const LISAPET: &[Feature] = &[
    feature("control", &["stmt"], |text| text.has(&["if", "else", "while", "for"])),
    feature("function", &["fn"], |text| text.has(&["func", "->"])),
    feature("struct", &["struct", "method"], |text| text.has(&["struct"])),
    feature("match", &["match", "pattern"], |text| text.has(&["match"])),
    feature("template", &["format.include"], |text| {
        text.tokens.windows(2).any(|it| is(&it[0], &["~"]) && it[1].kind == TokenKind::String)
    }),
    feature("regexp", &["regexp"], |text| text.any(TokenKind::Other, |it| it.starts_with("re"))),
    feature("import", &["module"], |text| text.has(&["import"])),
];

pub const METHAN0L: &[Feature] = &[
    feature("branch", &["control.if"], |text| text.has(&["?"])),
    feature("loop", &["control.while", "control.for"], |text| text.has(&["for", "while"])),
    feature("container", &["container"], |text| text.has(&["defset", "..", "range"])),
    feature("format", &["string.format"], |text| text.has(&["$", "format"])),
    feature("function", &["fn"], |text| text.has(&["func", "@:"])),
    feature("box", &["unit"], |text| text.has(&["defbox", "make_box"])),
    feature("class", &["class"], |text| text.has(&["class", "objcopy", "Random"])),
    feature("module", &["module", "file"], |text| {
        text.has(&["load", "using_module", "write_contents"])
    }),
];

/// One file of a program.
pub struct Text<'a> {
    tokens: Vec<Token<'a>>,
    program: &'a Program,
}

impl<'a> Text<'a> {
    pub fn new(language: &dyn Language, program: &'a Program, text: &'a [u8]) -> Text<'a> {
        Text { tokens: language.tokens(text), program }
    }

    fn count(&self, spelling: &str) -> usize {
        self.tokens.iter().filter(|token| is(token, &[spelling])).count()
    }

    fn has(&self, spellings: &[&str]) -> bool {
        self.tokens.iter().any(|token| is(token, spellings))
    }

    fn any(&self, kind: TokenKind, test: fn(&str) -> bool) -> bool {
        self.tokens.iter().any(|it| it.kind == kind && test(&String::from_utf8_lossy(it.spelling)))
    }

    /// The statements of Zhaba-script, each without its block.
    fn statements(&self) -> impl Iterator<Item = &[Token<'a>]> {
        let ends = |token: &Token<'_>| {
            matches!(token.kind, TokenKind::Line | TokenKind::Comment)
                || is(token, &[":", ";", ";;"])
        };
        self.tokens.split(ends).filter(|statement| !statement.is_empty())
    }

    /// Whether a line that is not indented starts with this word.
    fn declares(&self, word: &str) -> bool {
        let is_margin = |token: &Token<'_>| token.kind == TokenKind::Line && is(token, &[""]);
        self.tokens.windows(2).any(|pair| is_margin(&pair[0]) && is(&pair[1], &[word]))
    }

    fn starts(&self, spellings: &[&str]) -> bool {
        self.statements().any(|statement| is(&statement[0], spellings))
    }
}

fn is(token: &Token<'_>, spellings: &[&str]) -> bool {
    spellings.iter().any(|spelling| spelling.as_bytes() == token.spelling)
}

/// Whether a word is a type with this among its suffixes, as in `intPR`.
fn has_suffix(word: &str, suffix: char) -> bool {
    let stem = word.trim_end_matches(['P', 'R']);
    word[stem.len()..].contains(suffix) && (stem.len() < 2 || stem != stem.to_uppercase())
}

/// A `type` with parameters, or a name other than `F` with a capital and a `<` right after it.
fn has_generics(text: &Text<'_>) -> bool {
    let is_instance = |pair: &[Token<'_>]| {
        pair[0].spelling.first().is_some_and(u8::is_ascii_uppercase)
            && !is(&pair[0], &["F"])
            && pair[1].spelling.starts_with(b"<")
            && pair[0].range().end == pair[1].start
    };
    (text.declares("type") && text.statements().any(|it| is(&it[0], &["type"]) && it.len() > 2))
        || text.tokens.windows(2).any(is_instance)
}

/// `@`, a pattern or a name, and then an operand.
fn has_foreach(text: &Text<'_>) -> bool {
    text.statements().any(|statement| match statement {
        [at, first, second, ..]
            if is(at, &["@"]) && !statement.iter().any(|it| is(it, &[":="])) =>
        {
            let is_operand = second.kind != TokenKind::Other || is(second, &[","]);
            is(first, &["{", "["]) || (first.kind == TokenKind::Word && is_operand)
        }
        _ => false,
    })
}

/// A `&` that touches what follows it, and no operand before it.
fn has_address(text: &Text<'_>) -> bool {
    text.tokens.windows(3).any(|it| {
        let touches = |left: usize| it[left].range().end == it[left + 1].start;
        is(&it[1], &["&"]) && touches(1) && (!touches(0) || is(&it[0], &["(", "["]))
    })
}

/// A `use` of one of the library's modules, of which the program has no copy.
fn has_library(text: &Text<'_>) -> bool {
    text.statements().any(|statement| match statement {
        [keyword, name] if is(keyword, &["use"]) => {
            let name = String::from_utf8_lossy(name.spelling);
            let file = format!("{}.zh", name.trim_matches('\'').trim_end_matches(".zh"));
            zhaba_std::module(&file).is_some()
                && !text.program.modules.keys().any(|path| path.ends_with(&file))
        }
        _ => false,
    })
}
