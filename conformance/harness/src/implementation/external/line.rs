//! The text of `--cmd`, which is a simple command of a shell, perhaps after `cd FOLDER &&`.

use std::path::Path;

use super::anchors::as_in_a_shell;
use super::recipe::Recipe;
use super::template::{ARGS, Word};

pub(super) fn recipe(line: &str, here: &Path) -> Result<Recipe, String> {
    // A backslash in a Windows path is no escape.
    let line = if cfg!(windows) { line.replace('\\', r"\\") } else { line.to_owned() };
    let words = shlex::split(&line).ok_or("a quotation is not closed")?;
    let (cd, words) = match &words[..] {
        [cd, folder, and, rest @ ..] if cd == "cd" && and == "&&" => {
            let folder = as_in_a_shell(folder)
                .map_or_else(|| Word::parse(folder, here), |it| Ok(Word::text(it)));
            (Some(folder?.folder(here)?), rest)
        }
        all => (None, all),
    };
    refuse_operators(words, &line)?;
    let settings: Vec<_> = words.iter().map_while(|word| setting(word)).collect();
    let make = |words: &[String]| {
        let mut recipe = Recipe::new(here, cd.clone(), true);
        for (name, value) in &settings {
            recipe.set(name, &with_braces(name, value))?;
        }
        recipe.add(words, true).map(|()| recipe)
    };
    let mut words = words[settings.len()..].to_vec();
    let recipe = make(&words)?;
    if recipe.names_the_program() {
        return Ok(recipe);
    }
    let at = words.iter().position(|word| word == ARGS).unwrap_or(words.len());
    words.insert(at, "{file}".into());
    make(&words)
}

/// The parts of `NAME=VALUE`.
fn setting(word: &str) -> Option<(&str, &str)> {
    let is_name = |name: &str| name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    word.split_once('=').filter(|(name, _)| is_name(name))
}

/// In `PATH=bin:$PATH` the old value is a list, and no path.
fn with_braces(name: &str, value: &str) -> String {
    let entries = value.split(':').map(|entry| match entry.strip_prefix('$') {
        Some(old) if old == name => format!("${{{name}:-}}"),
        _ => entry.to_owned(),
    });
    entries.collect::<Vec<_>>().join(":")
}

fn refuse_operators(words: &[String], line: &str) -> Result<(), String> {
    let is_operator = |word: &&String| {
        matches!(word.as_str(), "&&" | "||" | "|" | ";" | "<" | ">" | "2>" | "2>&1" | "2>/dev/null")
            && line.split_whitespace().any(|unquoted| unquoted == *word)
    };
    match words.iter().find(is_operator) {
        Some(operator) => Err(format!(
            "`{operator}` needs a shell, and none is used; write a runner file with `build` and \
             `run`, or start `sh -c` yourself"
        )),
        None => Ok(()),
    }
}
