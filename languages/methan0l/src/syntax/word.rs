//! The words that are not always names.

/// The keywords, and then the reserved words that are literals.
pub const RESERVED_WORDS: &[&str] = &[
    "catch", "class", "defbox", "defset", "do", "else", "for", "func", "if", "try", "while", "nil",
    "void", "true", "false", "newl",
];

/// The first sixteen are in the order of their numbers.
#[rustfmt::skip]
pub const TYPE_NAMES: &[&str] = &[
    "Nil", "Int", "Float", "String", "Boolean", "List", "Unit", "Map", "Function", "Character",
    "Object", "Reference", "Token", "Expression", "Set", "Fallback", "Integer", "Double",
];

/// Each is a name unless a `:` follows.
#[rustfmt::skip]
pub const OPERATOR_WORDS: &[&str] = &[
    "assert", "assert_type", "defval", "delete", "f", "global", "hashcode", "import", "instanceof",
    "is_reference", "method", "new", "noeval", "objcopy", "return", "type_assert", "typeid",
    "typename", "unwrap", "using_module", "var",
];

/// The token that makes this word a keyword, if it comes next.
pub fn keyword_before(word: &str) -> Option<&'static str> {
    match word {
        "box" => Some("{"),
        _ => OPERATOR_WORDS.contains(&word).then_some(":"),
    }
}

/// The Int that a type name stands for.
pub fn type_number(word: &str) -> Option<i64> {
    let word = match word {
        "Integer" => "Int",
        "Double" => "Float",
        other => other,
    };
    (0..).zip(TYPE_NAMES).find_map(|(number, name)| (*name == word).then_some(number))
}
