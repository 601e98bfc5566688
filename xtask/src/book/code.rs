//! The code of each rule: which functions to link to, in which order, and the pages that show them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use kit::Rule;

use super::html::{escape, listing};
use crate::checkout::{self, Home};
use crate::implemented::Implemented;
use crate::items::{self, Item, Mention};

/// Files that word, explain or count what other files decide.
const BYSTANDERS: [&str; 5] = ["hints", "print", "messages", "coverage", "api"];

/// What a function has to do with a rule, from the most to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    /// It enforces or executes the rule.
    Decides,
    /// It notes the rule in the course of its work.
    Applies,
    /// It only words the rule's error, or only records the rule.
    Assists,
}

/// A place in the source.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Site {
    /// From the root of the checkout, with `/` between its parts.
    file: String,
    line: usize,
    name: String,
}

#[derive(Default)]
pub struct Code {
    sites: BTreeMap<&'static Rule, BTreeMap<Site, Part>>,
}

impl Code {
    pub fn of(home: &Home) -> Result<Code> {
        let found =
            Implemented::find(home.description, &home.path("src"), home.library.as_deref())?;
        Ok(Code::from_items(&found.items, &checkout::root()))
    }

    fn from_items(items: &[(PathBuf, Item)], root: &Path) -> Code {
        let items: Vec<(Site, &Item)> =
            items.iter().map(|(file, item)| (site(file, item, root), item)).collect();
        let mut code = Code::default();
        for (site, item) in &items {
            for &(rule, mention) in &item.mentions {
                let part = match mention {
                    _ if only_assists(site, item) => Part::Assists,
                    Mention::Used | Mention::Documented => Part::Decides,
                    Mention::Recorded => Part::Applies,
                };
                let known = code.sites.entry(rule).or_default().entry(site.clone()).or_insert(part);
                *known = part.min(*known);
            }
        }
        // What only words or records a rule is called by what decides it.
        for sites in code.sites.values_mut() {
            if !sites.values().any(|part| *part == Part::Decides) {
                let assistants = sites.iter().filter(|(_, part)| **part == Part::Assists);
                let callers: Vec<_> =
                    assistants.flat_map(|(site, _)| callers(&site.name, &items)).collect();
                sites.extend(callers.into_iter().map(|site| (site, Part::Decides)));
            }
        }
        code
    }

    /// The paragraph of links that follows a rule.
    pub fn links(&self, rule: &'static Rule) -> String {
        let Some(sites) = self.sites.get(rule) else { return String::new() };
        let mut sites: Vec<(Part, &Site)> =
            sites.iter().map(|(site, part)| (*part, site)).collect();
        sites.sort();
        let (first, others): (Vec<_>, Vec<_>) =
            sites.iter().partition(|(part, _)| *part == sites[0].0);
        let list = |sites: Vec<&(Part, &Site)>| {
            sites.iter().map(|(_, site)| link(site)).collect::<Vec<_>>().join(", ")
        };
        let also = match list(others) {
            others if others.is_empty() => others,
            others => format!("<br><small>Also named in: {others}</small>"),
        };
        format!("\n<p>Code: {}{also}</p>\n", list(first))
    }

    /// The path and text of a page for each file that a link leads to.
    pub fn pages(&self) -> Result<Vec<(PathBuf, String)>> {
        let sites = self.sites.values().flat_map(BTreeMap::keys);
        let files: BTreeSet<&str> = sites.map(|site| &*site.file).collect();
        let page = |file: &str| {
            let text = fs::read_to_string(checkout::root().join(file));
            let text = text.with_context(|| format!("cannot read {file}"))?;
            Ok((format!("source/{file}.html").into(), listing(file, &text)))
        };
        files.into_iter().map(page).collect()
    }
}

fn site(file: &Path, item: &Item, root: &Path) -> Site {
    let parts = file.strip_prefix(root).unwrap_or(file).iter().map(|part| part.to_string_lossy());
    Site { file: parts.collect::<Vec<_>>().join("/"), line: item.line, name: item.name.clone() }
}

fn only_assists(site: &Site, item: &Item) -> bool {
    let Some(path) = site.file.strip_suffix(".rs") else { return false };
    item.gives_error
        || items::records(&item.name)
        || path.split('/').any(|part| BYSTANDERS.contains(&part))
}

/// The functions that do more than assist, and call one of this name, directly or through others
/// that assist. Calls are known only by name, so one that two functions have leads nowhere.
fn callers(name: &str, items: &[(Site, &Item)]) -> Vec<Site> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![name], BTreeSet::new());
    while let Some(name) = pending.pop() {
        if !seen.insert(name) || items.iter().filter(|(_, item)| item.name == name).count() != 1 {
            continue;
        }
        for (site, item) in items.iter().filter(|(_, item)| item.calls.contains(name)) {
            if only_assists(site, item) {
                pending.push(&item.name);
            } else {
                found.push(site.clone());
            }
        }
    }
    found
}

fn link(Site { file, line, name }: &Site) -> String {
    let short = file.rsplit_once("src/").map_or(&**file, |(_, short)| short);
    let (file, short, name) = (escape(file), escape(short), escape(name));
    let text = if name.is_empty() { short } else { format!("<code>{name}</code> in {short}") };
    format!("<a href=\"source/{file}.html#L{line}\">{text}</a>")
}

#[cfg(test)]
mod tests {
    use kit::{Language, RuleName};

    use super::*;

    /// The text of the links under `lex.stray`, for these files.
    fn links(files: &[(&str, &str)]) -> String {
        let book = zhaba::Zhaba.description().book;
        let mut all = Vec::new();
        for (path, text) in files {
            let items = items::of_rust(book, text.parse().unwrap());
            all.extend(items.into_iter().map(|item| (PathBuf::from(path), item)));
        }
        let html = Code::from_items(&all, Path::new("")).links(zhaba::Rule::LexStray.rule());
        let texts = html.trim().split('<').filter_map(|part| Some(part.split_once('>')?.1));
        texts.collect::<Vec<_>>().join("").replace("Also", "; also")
    }

    #[test]
    fn what_enforces_a_rule_comes_before_what_records_or_words_it() {
        let lexer = "fn comment() { add(Rule::LexStray) } fn token() { require(Rule::LexStray) }";
        assert_eq!(
            links(&[("src/hints.rs", "fn hint() { Rule::LexStray }"), ("src/lexer.rs", lexer)]),
            "Code: token in lexer.rs; also named in: comment in lexer.rs, hint in hints.rs"
        );
    }

    #[test]
    fn a_rule_that_is_only_worded_leads_to_what_raises_its_error() {
        let lexer = "fn stray() -> Error { Error::new(Rule::LexStray) }
                     fn quote() -> Error { stray() }
                     fn token() { Err(quote()) } fn other() { token() }";
        assert_eq!(
            links(&[("src/lexer.rs", lexer)]),
            "Code: token in lexer.rs; also named in: stray in lexer.rs"
        );
    }
}
