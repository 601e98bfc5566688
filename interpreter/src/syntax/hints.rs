//! Advice on the usual slips in text, blocks and expressions. Nothing here decides what is valid.

use super::fault::Fault;
use super::token::{Token, run_length};
use kit::Error;

/// For a `|` that was meant as an operator.
pub const BAR_IS_NO_OPERATOR: &str =
    "`|` starts a further branch of a `?`; bitwise or is `|||`, and logical or is `||`";

impl Fault<'_> {
    pub(super) fn advise(self, error: Error) -> Error {
        let help = match self {
            Fault::UnclosedString(_, text) => return error.maybe_help(curly_quote(text)),
            Fault::Indentation(_, line, Some(before)) if !before.starts_with(line) => {
                "it mixes tabs and spaces differently from the line before"
            }
            Fault::ColonWithoutHead(_, Some(owner)) if owner.is("\\") => "`\\` needs no `:`",
            Fault::NoBlock { head, before_bar, .. } => {
                let mut names = head.iter().filter_map(Token::name);
                match names.find(|it| it.text.contains(':') && !matches!(it.text, ":" | ":=")) {
                    Some(glued) => {
                        return error
                            .label(glued.span, "this is one name; put spaces around its `:`");
                    }
                    None if before_bar => BAR_IS_NO_OPERATOR,
                    None => "add a `:` and a statement, or indent the next line",
                }
            }
            Fault::NoOperand(_) => {
                "an operator is not a value; with no arguments, write `()` after it"
            }
            Fault::ReservedPrefix(operator) if operator.text == "," => {
                "an operator just before it counts as infix; if that is postfix, bracket it"
            }
            Fault::NotInfix { before_operator: true, .. } => {
                "if it is meant as postfix, put brackets around it and its operand"
            }
            Fault::NotInfix { .. } => "if it is meant as prefix, put a `,` or `;` before it",
            Fault::AfterCast(_) => "put brackets around the cast",
            Fault::NoPatternName { is_subscript: true, .. } => "a nested `[` needs a `,` before it",
            Fault::UseHead(_) => "a path goes in quotes: `use 'folder/name'`",
            _ => return error,
        };
        error.help(help)
    }
}

fn curly_quote(text: &[u8]) -> Option<String> {
    let line = String::from_utf8_lossy(&text[..run_length(text, |byte| byte != b'\n')]);
    let curly = line.chars().find(|it| matches!(it, '\u{2018}'..='\u{201F}'))?;
    Some(format!("the curly quote `{curly}` (U+{:04X}) does not close it", u32::from(curly)))
}
