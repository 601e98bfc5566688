//! Names and strings of the program, in a form that C cannot mistake for anything else.

/// A longer name is cut off. The number that each identifier starts or ends with keeps it unique.
const NAME_LENGTH: usize = 48;

/// Letters, digits and single underscores, with a word for each operator character.
pub fn identifier(name: &str) -> String {
    let is_symbol = !name.contains(|it: char| it.is_ascii_alphanumeric());
    let words: Vec<&str> = match is_symbol {
        true => name.chars().map(symbol_word).collect(),
        false => {
            name.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty()).collect()
        }
    };
    words.join("_").chars().take(NAME_LENGTH).collect()
}

fn symbol_word(symbol: char) -> &'static str {
    match symbol {
        '+' => "plus",
        '-' => "minus",
        '*' => "star",
        '/' => "slash",
        '%' => "percent",
        '<' => "less",
        '>' => "greater",
        '=' => "equal",
        '!' => "not",
        '.' => "dot",
        ',' => "comma",
        _ => "op",
    }
}

/// A string literal. `?` is escaped because of trigraphs, and octal escapes have all three digits.
pub fn literal(bytes: &[u8]) -> String {
    let escape = |&byte: &u8| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b'\n' => "\\n".to_owned(),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    let lines: Vec<String> =
        bytes.chunks(64).map(|line| line.iter().map(escape).collect()).collect();
    format!("\"{}\"", lines.join("\"\n    \""))
}
