//! Splits Rust source into its functions and constants, and notes how each names the rules of a book.
//!
//! It reads tokens, not text, so that plain comments and strings name nothing.

use std::collections::BTreeSet;

use kit::{Book, Rule};
use proc_macro2::TokenTree::{self, Group, Ident, Punct};
use proc_macro2::{Delimiter, TokenStream};

/// How an item names a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mention {
    /// It rejects, traps or makes a transition by the rule, or hands it to what does.
    Used,
    /// It notes that the rule was applied.
    Recorded,
    /// Its doc comment has the rule's id.
    Documented,
}

/// A function, a constant or another item that holds no items.
#[derive(Debug, Default)]
pub struct Item {
    /// Empty if it is neither a function nor a constant.
    pub name: String,
    /// Its first line, which may be that of its doc comment.
    pub line: usize,
    /// It is a function that gives an error and nothing else.
    pub gives_error: bool,
    pub mentions: Vec<(&'static Rule, Mention)>,
    /// The names of the functions that it calls.
    pub calls: BTreeSet<String>,
}

/// The items of a file or of a block of items, but for tests.
pub fn of_rust(book: &'static Book, code: TokenStream) -> Vec<Item> {
    let tokens: Vec<_> = code.into_iter().collect();
    let (mut items, mut rest) = (Vec::new(), &tokens[..]);
    while !rest.is_empty() {
        if let [Punct(_), Punct(bang), Group(_), after @ ..] = rest
            && bang.as_char() == '!'
        {
            rest = after;
            continue;
        }
        let tokens;
        (tokens, rest) = rest.split_at(item_length(rest));
        match (keyword(tokens), tokens.last()) {
            _ if tokens.iter().any(marks_test) => {}
            (Some((keyword, _)), Some(Group(block))) if HOLD_ITEMS.contains(&&*keyword) => {
                items.extend(of_rust(book, block.stream()));
            }
            _ => items.push(item(book, tokens)),
        }
    }
    items
}

const HOLD_ITEMS: [&str; 3] = ["impl", "mod", "trait"];
const HAVE_VALUES: [&str; 2] = ["const", "static"];

/// The keyword of the item that starts here, if it is one that matters, and the token after it.
fn keyword(tokens: &[TokenTree]) -> Option<(String, String)> {
    let head = tokens.iter().take_while(|token| !ends_item(token)).map(ToString::to_string);
    let words: Vec<String> = head.chain([String::new()]).collect();
    let is_keyword =
        |word: &str| word == "fn" || HOLD_ITEMS.contains(&word) || HAVE_VALUES.contains(&word);
    let pair = words.windows(2).find(|pair| is_keyword(&pair[0]) && pair[1] != "fn")?;
    Some((pair[0].clone(), pair[1].clone()))
}

fn item_length(tokens: &[TokenTree]) -> usize {
    let has_value = keyword(tokens).is_some_and(|(keyword, _)| HAVE_VALUES.contains(&&*keyword));
    let is_last = if has_value { is_semicolon } else { ends_item };
    tokens.iter().position(is_last).map_or(tokens.len(), |last| last + 1)
}

fn item(book: &'static Book, tokens: &[TokenTree]) -> Item {
    let mut item = Item { line: tokens[0].span().start().line, ..Item::default() };
    if let Some((keyword, name)) = keyword(tokens) {
        item.name = name;
        item.gives_error = keyword == "fn" && gives_error(tokens);
        let ids = tokens.iter().filter_map(doc_text).collect::<String>();
        let rules = ids.split('`').skip(1).step_by(2).filter_map(|id| book.rule(id));
        item.mentions.extend(rules.map(|rule| (rule, Mention::Documented)));
    }
    add_code(book, &mut item, tokens, Mention::Used);
    item
}

/// Notes the rules and the calls in some of an item's tokens.
fn add_code(book: &'static Book, item: &mut Item, mut tokens: &[TokenTree], how: Mention) {
    let inside = |group: &proc_macro2::Group| group.stream().into_iter().collect::<Vec<_>>();
    while !tokens.is_empty() {
        let mut length = 1;
        match tokens {
            [attribute, ..] if marks_test(attribute) => length = item_length(tokens),
            [Ident(keyword), Ident(_), ..] if keyword == "fn" => length = 2,
            [Ident(name), Punct(colon), Punct(_), Ident(variant), ..]
                if name == "Rule" && colon.as_char() == ':' =>
            {
                let letters = variant.to_string().to_lowercase();
                let is_named = |rule: &&Rule| rule.id.replace(['.', '-'], "") == letters;
                item.mentions.extend(book.rules.iter().find(is_named).map(|rule| (rule, how)));
            }
            [Ident(callee), Group(group), ..] if group.delimiter() == Delimiter::Parenthesis => {
                let callee = callee.to_string();
                let how = if records(&callee) { Mention::Recorded } else { how };
                add_code(book, item, &inside(group), how);
                item.calls.insert(callee);
                length = 2;
            }
            [Group(group), ..] => add_code(book, item, &inside(group), how),
            _ => {}
        }
        tokens = &tokens[length..];
    }
}

/// Whether a function of this name only notes that rules were applied.
pub fn records(function: &str) -> bool {
    let verb = function.split('_').next().unwrap_or_default();
    ["apply", "note", "record"].contains(&verb) || ["add", "add_if"].contains(&function)
}

fn gives_error(function: &[TokenTree]) -> bool {
    matches!(function, [.., Punct(arrow), Ident(result), Group(_)]
        if arrow.as_char() == '>' && (result == "Error" || result == "Fault"))
}

/// What stands in the brackets of an attribute, without spaces.
fn attribute(token: &TokenTree) -> Option<String> {
    let Group(group) = token else { return None };
    (group.delimiter() == Delimiter::Bracket).then(|| group.stream().to_string().replace(' ', ""))
}

fn doc_text(token: &TokenTree) -> Option<String> {
    attribute(token).filter(|text| text.starts_with("doc="))
}

fn marks_test(token: &TokenTree) -> bool {
    matches!(attribute(token).as_deref(), Some("test" | "cfg(test)"))
}

fn is_semicolon(token: &TokenTree) -> bool {
    matches!(token, Punct(punct) if punct.as_char() == ';')
}

fn ends_item(token: &TokenTree) -> bool {
    is_semicolon(token) || matches!(token, Group(group) if group.delimiter() == Delimiter::Brace)
}

#[cfg(test)]
mod tests {
    use kit::Language;

    use super::*;

    #[test]
    fn each_item_has_its_name_its_first_line_and_how_it_names_rules() {
        let code = "//! `lex.space`
            const A: B = B { c: 1 }.with(Rule::LexFloat);
            impl<T> Lexer<T> {
                /// `lex.bool`, and `other`.
                pub const fn word(&self) -> impl Sized { self.apply(Rule::LexWord); stray() }
                fn stray() -> Error { Error::new(Rule::LexStray) }
            }";
        let items = of_rust(zhaba::Zhaba.description().book, code.parse().unwrap());
        let describe = |item: &Item| {
            let Item { name, line, gives_error, mentions, calls } = item;
            format!("{name} {line} {gives_error} {mentions:?} {calls:?}")
        };
        assert_eq!(
            items.iter().map(describe).collect::<Vec<_>>(),
            [
                r#"A 2 false [(lex.float, Used)] {"with"}"#,
                r#"word 4 false [(lex.bool, Documented), (lex.word, Recorded)] {"apply", "stray"}"#,
                r#"stray 6 true [(lex.stray, Used)] {"new"}"#,
            ]
        );
    }
}
