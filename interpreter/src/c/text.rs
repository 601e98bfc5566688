//! Names and strings of the program, in a form that C cannot mistake for anything else.

/// A longer name is cut off. The number that each identifier starts or ends with keeps it unique.
const NAME_LENGTH: usize = 48;

/// No compiler has to take a longer string literal.
const LITERAL_LENGTH: usize = 4095;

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

/// The definition of an array that holds these bytes and a zero.
pub fn array(name: &str, bytes: &[u8]) -> String {
    let value = if bytes.len() < LITERAL_LENGTH { literal(bytes) } else { list(bytes) };
    format!("static const char {name}[] = {value};")
}

fn list(bytes: &[u8]) -> String {
    let line = |line: &[u8]| line.iter().map(|byte| format!(" '\\{byte:o}',")).collect::<String>();
    let lines: Vec<String> = bytes.chunks(12).map(line).collect();
    format!("{{\n   {} 0\n}}", lines.join("\n   "))
}

/// A string literal. `?` is escaped because of trigraphs, and octal escapes have all three digits.
fn literal(bytes: &[u8]) -> String {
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
