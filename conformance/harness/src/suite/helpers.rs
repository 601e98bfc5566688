//! Finds the helper modules of a case: those that it names, or those that its `suite.toml` lists.

use std::collections::BTreeMap;

use kit::decode_text;
use memchr::memmem;

use super::language::Suite;
use super::markers::Role;
use super::tree::Tree;
use crate::error::Error;

/// The helpers of the case `name` in `folder`, by their paths from that folder. `folder` is empty or
/// ends in `/`.
pub(crate) fn reached(
    suite: &Suite,
    tree: &dyn Tree,
    folder: &str,
    name: &str,
    text: &[u8],
) -> Result<BTreeMap<String, Vec<u8>>, Error> {
    let Some(language) = suite.reference else { return listed(suite, tree, folder, name) };
    let used_paths = |user: &str, text: &[u8]| -> Vec<String> {
        let user = if language.finds_modules_from_main() { name } else { user };
        language.modules_named(text).iter().filter_map(|path| resolve(user, path)).collect()
    };
    let mut wanted = used_paths(name, text);
    // A faulty line may open a string or a comment that hides what the twin uses.
    let fault = suite.marker('~');
    let is_sound = |part: &&[u8]| memmem::find(part, fault.as_bytes()).is_none();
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
        if Role::of(&text, &suite.markers) != Role::Case {
            wanted.extend(used_paths(&path, &text));
            helpers.insert(path, source);
        }
    }
    Ok(helpers)
}

/// A helper in the case's folder or below keeps its place beside the case. Any other has its path
/// from the suite's root.
fn listed(
    suite: &Suite,
    tree: &dyn Tree,
    folder: &str,
    name: &str,
) -> Result<BTreeMap<String, Vec<u8>>, Error> {
    let (near, far): (Vec<_>, Vec<_>) = suite.helpers.iter().partition(|it| it.starts_with(folder));
    let mut helpers = BTreeMap::new();
    for path in far.into_iter().chain(near) {
        let place = path.strip_prefix(folder).unwrap_or(path);
        helpers.extend(tree.read(path)?.map(|bytes| (place.to_owned(), bytes)));
    }
    helpers.remove(name);
    Ok(helpers)
}

/// The path that `name` has in the file at `user`, unless it leaves the case's folder.
fn resolve(user: &str, name: &str) -> Option<String> {
    if name.starts_with('/') || name.contains(['\\', ':']) {
        return None;
    }
    let mut parts: Vec<_> = user.split('/').collect();
    parts.pop();
    for part in name.split('/') {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_relative_to_its_user_and_stays_in_the_folder() {
        assert_eq!(resolve("a/b.x", "./c.x").as_deref(), Some("a/c.x"));
        assert_eq!(resolve("a/b.x", "../c.x").as_deref(), Some("c.x"));
        assert_eq!(resolve("a/b.x", "../../c"), None);
        assert_eq!(resolve("b.x", "/c"), None);
    }
}
