//! Finds the helper modules that a case reaches by `use`.
//!
//! The implementation under test cannot be asked, and many cases do not parse. So a small scanner
//! looks for the word `use` outside comments and strings. It errs towards naming too much: a module
//! that nothing loads does no harm.

use std::collections::BTreeMap;

use memchr::memmem;
use zhaba::decode_text;

use super::tree::Tree;
use crate::case::Role;
use crate::error::Error;

/// The helpers that the case `name` in `folder` reaches, by their paths from that folder. `folder`
/// is empty or ends in `/`.
pub(crate) fn reached(
    tree: &dyn Tree,
    folder: &str,
    name: &str,
    text: &[u8],
) -> Result<BTreeMap<String, Vec<u8>>, Error> {
    if memmem::find(text, b"use").is_none() {
        return Ok(BTreeMap::new());
    }
    let mut wanted = used_paths(name, text);
    // A faulty line may open a string or a comment that hides what the twin uses.
    let is_sound = |part: &&[u8]| memmem::find(part, b"//~").is_none();
    if !is_sound(&text) {
        let twin: Vec<_> = text.split(|&byte| byte == b'\n').filter(is_sound).collect();
        wanted.extend(used_paths(name, &twin.join(&b'\n')));
    }
    wanted.sort();
    wanted.dedup();
    let mut helpers = BTreeMap::new();
    while let Some(path) = wanted.pop() {
        if helpers.contains_key(&path) {
            continue;
        }
        // What is not here is in the library, or is meant to be missing.
        let Some(source) = tree.read(&format!("{folder}{path}"))? else { continue };
        let text = decode_text(&source);
        if Role::of(&text) != Role::Case {
            wanted.extend(used_paths(&path, &text));
            helpers.insert(path, source);
        }
    }
    Ok(helpers)
}

/// The paths of the modules that the file at `user` names.
fn used_paths(user: &str, text: &[u8]) -> Vec<String> {
    used_names(text).iter().filter_map(|name| resolve(user, name)).collect()
}

/// The path that `name` has in the file at `user`, unless it leaves the case's folder.
fn resolve(user: &str, name: &str) -> Option<String> {
    if name.starts_with('/') || name.contains(['\\', ':']) {
        return None;
    }
    let file = format!("{}.zh", name.strip_suffix(".zh").unwrap_or(name));
    let mut parts: Vec<_> = user.split('/').collect();
    parts.pop();
    for part in file.split('/') {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

/// The words and strings that follow a `use` on its line.
fn used_names(text: &[u8]) -> Vec<String> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let (mut names, mut after_use, mut rest) = (Vec::new(), false, text);
    loop {
        let (name, after) = match rest {
            [] => return names,
            [b'/', b'/', comment @ ..] => {
                after_use = false;
                (None, split_at_end(comment, b"\n").1)
            }
            [b'/', b'*', comment @ ..] => (None, split_at_end(comment, b"*/").1),
            [quote @ (b'\'' | b'`'), string @ ..] => {
                let (string, after) = split_at_end(string, &[*quote]);
                (Some(string), after)
            }
            [first, ..] if is_word(first) => {
                let (word, after) = rest.split_at(rest.iter().take_while(|b| is_word(b)).count());
                after_use |= word == b"use";
                (Some(word).filter(|&word| word != b"use"), after)
            }
            [other, after @ ..] => {
                after_use &= *other != b'\n';
                (None, after)
            }
        };
        if let Some(name) = name.filter(|_| after_use) {
            names.push(String::from_utf8_lossy(name).into_owned());
        }
        rest = after;
    }
}

/// What stands before and after the `end` of a comment or a string.
fn split_at_end<'a>(text: &'a [u8], end: &[u8]) -> (&'a [u8], &'a [u8]) {
    let mut at = 0;
    while at < text.len() {
        if let Some(after) = text[at..].strip_prefix(end) {
            return (&text[..at], after);
        }
        at += if end == b"'" && text[at] == b'\\' { 2 } else { 1 };
    }
    (text, &[])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_use_is_found() {
        let text = b"use a // b\n/* c */ use\t'd/e.zh'; use /* f */ `g h`\nfn main";
        assert_eq!(used_names(text), ["a", "d/e.zh", "g h"]);
    }

    #[test]
    fn comments_strings_and_longer_words_name_nothing() {
        let text = b"// use a\n/*\nuse b */ out 'it\\'s\nuse c' `\\`\nreuse d\nuse e\n'use f\\";
        assert_eq!(used_names(text), ["e"]);
    }

    #[test]
    fn a_name_is_relative_to_its_user_and_stays_in_the_folder() {
        assert_eq!(resolve("a/b.zh", "./c").as_deref(), Some("a/c.zh"));
        assert_eq!(resolve("a/b.zh", "../c.zh").as_deref(), Some("c.zh"));
        assert_eq!(resolve("a/b.zh", "../../c"), None);
        assert_eq!(resolve("b.zh", "/c"), None);
    }
}
