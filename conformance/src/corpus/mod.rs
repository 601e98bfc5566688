//! Loads cases: tells them from helper modules, selects them, and gives each its helpers and its
//! snapshot. Every malformed file of a selection is reported at once.

mod helpers;
mod shard;
mod tree;

use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::Path;

pub(crate) use helpers::reached;
pub(crate) use shard::Shard;
pub(crate) use tree::{Embedded, Folder, Tree};
use zhaba::decode_text;
use zhaba_spec::{Origin, Rule};

use crate::case::{Annotations, Case, Role};
use crate::error::{Cause, Error, Flaw};
use crate::report::Shards;
use crate::runner::Program;

/// Cases that are ready to run.
#[derive(Debug)]
pub struct Corpus {
    /// Sorted by id.
    pub(crate) cases: Vec<Case>,
    /// Which part of the selection the cases are, unless they are all of it.
    pub(crate) shards: Option<Shards>,
}

impl Corpus {
    /// Loads every case in a folder and its subfolders.
    ///
    /// # Errors
    ///
    /// If a file is unreadable or malformed, or there is no case.
    pub fn load(folder: impl AsRef<Path>) -> Result<Corpus, Error> {
        Corpus::select(&Folder(folder.as_ref()), &Selection::default())
    }

    /// Loads the selected cases. A malformed file that is not selected is no obstacle.
    pub(crate) fn select(tree: &dyn Tree, selection: &Selection) -> Result<Corpus, Error> {
        let mut ids = tree.ids()?;
        ids.retain(|id| selection.admits(id));
        ids.sort();
        let cases = load(tree, &ids)?;
        let is_idle = |filter: &&String| !cases.iter().any(|c| selection.matches(filter, &c.id));
        if let Some(filter) = selection.filters.iter().find(is_idle) {
            return Err(Cause::NoMatch(filter.clone()).into());
        }
        if cases.is_empty() {
            return Err(Cause::NoCases(tree.root().to_owned()).into());
        }
        let cases = selection.by_citation(cases)?;
        Ok(match selection.shard.filter(|shard| shard.count > 1) {
            Some(shard) => {
                let shards = Shards::one(shard, cases.iter().map(|case| &*case.id));
                Corpus { cases: shard.take(cases), shards: Some(shards) }
            }
            None => Corpus { cases, shards: None },
        })
    }
}

/// Which cases to load: those that match a filter, and cite a rule that fits one of `rules` and
/// one of `origins`. An empty list asks nothing.
#[derive(Default)]
pub(crate) struct Selection {
    pub filters: Vec<String>,
    /// Whether a filter is a whole id, and not just a part.
    pub exact: bool,
    /// Ids of rules, or their parts before a dot.
    pub rules: Vec<String>,
    pub origins: Vec<Origin>,
    /// Applies last, to the cases that the rest selects.
    pub shard: Option<Shard>,
}

impl Selection {
    fn admits(&self, id: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| self.matches(filter, id))
    }

    fn matches(&self, filter: &str, id: &str) -> bool {
        if self.exact { id == filter } else { id.contains(filter) }
    }

    fn by_citation(&self, mut cases: Vec<Case>) -> Result<Vec<Case>, Cause> {
        if self.rules.is_empty() && self.origins.is_empty() {
            return Ok(cases);
        }
        let cited = || cases.iter().flat_map(|case| &case.annotations.rules);
        if let Some(idle) = self.rules.iter().find(|rule| !cited().any(|id| is_under(id, rule))) {
            return Err(Cause::NoRule(idle.clone()));
        }
        cases.retain(|case| case.annotations.rules.iter().any(|id| self.admits_rule(id)));
        if cases.is_empty() {
            let names: Vec<_> = self.origins.iter().map(|origin| origin.name()).collect();
            return Err(Cause::NoOrigin(names.join("` or `")));
        }
        Ok(cases)
    }

    fn admits_rule(&self, id: &str) -> bool {
        let has_origin = |rule: Rule| self.origins.contains(&rule.origin());
        (self.rules.is_empty() || self.rules.iter().any(|rule| is_under(id, rule)))
            && (self.origins.is_empty() || Rule::find(id).is_some_and(has_origin))
    }
}

/// Whether a rule's id is `prefix`, or goes on from it after a dot.
fn is_under(id: &str, prefix: &str) -> bool {
    id.strip_prefix(prefix).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

const HEADLESS: &str = "this file has a `//>` or `//~` marker but no `//@ outcome:` line";
const UNUSED: &str = "this file has no `//@` line, so it is a helper module, but no case in its \
                      folder or above reaches it by `use`";

/// Loads those of the files `ids` that are cases, and checks that the others are helpers in use.
pub(crate) fn load(tree: &dyn Tree, ids: &[String]) -> Result<Vec<Case>, Error> {
    let (mut cases, mut helpers, mut flaws) = (Vec::new(), Vec::new(), Vec::new());
    for id in ids {
        let source = read(tree, id)?;
        let text = decode_text(&source);
        match Role::of(&text) {
            Role::Case => match Annotations::parse(&text) {
                Ok(annotations) => cases.push(assemble(tree, id, &source, &text, annotations)?),
                Err(flaw) => flaws.push((id, flaw)),
            },
            Role::Helper => helpers.push(id),
            Role::Headless(line) => flaws.push((id, Flaw::new(line, HEADLESS))),
        }
    }
    if !helpers.is_empty() {
        let used = used_files(tree, &helpers)?;
        helpers.retain(|id| !used.contains(&file_of(id)));
        flaws.extend(helpers.into_iter().map(|id| (id, Flaw::new(1, UNUSED))));
    }
    if flaws.is_empty() {
        return Ok(cases);
    }
    let lines = flaws.iter().map(|(id, flaw)| flaw.in_file(&tree.locate(&file_of(id))));
    Err(Cause::Malformed(lines.collect()).into())
}

fn assemble(
    tree: &dyn Tree,
    id: &str,
    source: &[u8],
    text: &[u8],
    annotations: Annotations,
) -> Result<Case, Error> {
    let file = file_of(id);
    let (folder, name) = split(&file);
    let program = Program {
        modules: reached(tree, folder, name, text)?,
        stdin: annotations.stdin.clone(),
        ..Program::new(name, source)
    };
    let snapshot = tree.read(&format!("{id}.snap"))?;
    Ok(Case { id: id.to_owned(), file: tree.locate(&file), annotations, program, snapshot })
}

/// The files that are reached from any case, selected or not, that could reach one of `helpers`.
fn used_files(tree: &dyn Tree, helpers: &[&String]) -> Result<BTreeSet<String>, Error> {
    let mut used = BTreeSet::new();
    for id in tree.ids()? {
        let file = file_of(&id);
        let (folder, name) = split(&file);
        if helpers.iter().any(|helper| helper.starts_with(folder)) {
            let source = read(tree, &id)?;
            let text = decode_text(&source);
            if Role::of(&text) == Role::Case {
                let reached = reached(tree, folder, name, &text)?;
                used.extend(reached.keys().map(|path| format!("{folder}{path}")));
            }
        }
    }
    Ok(used)
}

fn read(tree: &dyn Tree, id: &str) -> Result<Vec<u8>, Error> {
    let file = file_of(id);
    let gone = || Cause::Read { path: tree.locate(&file), error: ErrorKind::NotFound.into() };
    Ok(tree.read(&file)?.ok_or_else(gone)?)
}

fn file_of(id: &str) -> String {
    format!("{id}.zh")
}

/// The folder of a path, with its last `/`, and the file name.
fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    const CASE: &str = "//@ outcome: finished\n";

    fn select(files: &[(&str, &str)], filters: &[&str]) -> Result<Vec<Case>, String> {
        let filters = filters.iter().map(|&filter| filter.into()).collect();
        let corpus = Corpus::select(&files, &Selection { filters, ..Selection::default() });
        corpus.map(|corpus| corpus.cases).map_err(|error| error.to_string())
    }

    #[test]
    fn cases_are_sorted_by_id_and_selected_by_any_filter() {
        let files = [("b/x.zh", CASE), ("a/x-y.zh", CASE), ("a/x.zh", CASE), ("c.zh", CASE)];
        let cases = select(&files, &["b/", "a/x"]).unwrap();
        let ids: Vec<_> = cases.iter().map(|case| &case.id).collect();
        assert_eq!(ids, ["a/x", "a/x-y", "b/x"]);
    }

    #[test]
    fn each_filter_must_match_a_case() {
        let files = [("a.zh", "//@ outcome: finished\nuse lib"), ("lib.zh", "")];
        assert!(select(&files, &["a", "lib"]).unwrap_err().contains("`lib` matches no case"));
    }

    #[test]
    fn a_case_gets_the_helpers_that_it_reaches_and_no_other_case() {
        let files = [
            ("m/a.zh", "//@ outcome: finished\nuse 'sub/one'\nuse std\nuse b"),
            ("m/b.zh", "//@ outcome: finished\nuse other"),
            ("m/sub/one.zh", "use '../two.zh'"),
            ("m/two.zh", "use 'sub/one'\nuse a"),
            ("m/other.zh", ""),
        ];
        let program = &select(&files, &[]).unwrap()[0].program;
        assert_eq!(program.name, "a.zh");
        assert_eq!(program.modules.keys().collect::<Vec<_>>(), ["sub/one.zh", "two.zh"]);
    }

    #[test]
    fn a_faulty_line_does_not_hide_the_helpers_of_the_twin() {
        let files = [("a.zh", "//@ outcome: rejected E1\n/* //~\nuse lib"), ("lib.zh", "")];
        let twin = select(&files, &[]).unwrap()[0].twin().unwrap();
        assert!(twin.modules.contains_key("lib.zh"));
    }

    #[test]
    fn a_forgotten_header_cannot_hide_a_case() {
        let files = [
            ("a.zh", "//@ outcome: finished\nuse marked"),
            ("marked.zh", "fn main\n  out 1 //> 1"),
            ("ping.zh", "use pong"),
            ("pong.zh", "use ping"),
        ];
        let expected = format!("marked.zh:2: {HEADLESS}\nping.zh:1: {UNUSED}\npong.zh:1: {UNUSED}");
        assert_eq!(select(&files, &[]).unwrap_err(), expected);
    }

    #[test]
    fn a_filter_leaves_out_malformed_files_but_not_the_users_of_a_helper() {
        let files = [("bad.zh", "//@ bad\nuse 'x/lib'"), ("x/lib.zh", ""), ("x/a.zh", CASE)];
        assert_eq!(select(&files, &["x/"]).unwrap().len(), 1);
        assert!(select(&files, &[]).unwrap_err().starts_with("bad.zh:1: "));
    }
}
