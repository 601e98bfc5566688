//! Finds the modules that a text may load, without parsing it, since many cases do not parse.
//!
//! A small scanner looks for the word `use` outside comments and strings. It errs towards naming
//! too much: a module that nothing loads does no harm.

/// The paths of those modules, from the text's own folder.
pub fn modules_named(text: &[u8]) -> Vec<String> {
    if memchr::memmem::find(text, b"use").is_none() {
        return Vec::new();
    }
    let path = |name: &String| format!("{}.zh", name.strip_suffix(".zh").unwrap_or(name));
    used_names(text).iter().map(path).collect()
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
}
