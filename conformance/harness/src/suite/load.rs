//! Loads cases: tells them from helper modules, and gives each its helpers and its snapshot. Every
//! malformed file of a selection is reported at once.

use std::collections::BTreeSet;
use std::io::ErrorKind;

use kit::decode_text;

use super::annotations::Annotations;
use super::case::Case;
use super::helpers::reached;
use super::language::Suite;
use super::markers::Role;
use super::program::Program;
use super::tree::Tree;
use crate::error::{Cause, Error, Flaw};

/// The files of a suite.
#[derive(Clone, Copy)]
pub(crate) struct Files<'a> {
    pub suite: &'a Suite,
    pub tree: &'a dyn Tree,
}

impl Files<'_> {
    /// The id of every program, in order. Some may be helper modules.
    pub fn ids(self) -> Result<Vec<String>, Error> {
        let mut ids = self.tree.stems(&self.suite.extension)?;
        ids.sort();
        Ok(ids)
    }

    /// Whether the program with this id has a directive.
    pub fn is_case(self, id: &str) -> Result<bool, Error> {
        Ok(Role::of(&decode_text(&self.read(id)?), &self.suite.markers) == Role::Case)
    }

    /// The case with this id, if it is one and nothing is wrong with it.
    pub fn case(self, id: &str) -> Option<Case> {
        let source = self.read(id).ok()?;
        let text = decode_text(&source);
        self.assemble(id, &source, &text, Annotations::parse(&text, self.suite).ok()?).ok()
    }

    /// Loads those of the files `ids` that are cases, and checks that the others are helpers in use.
    pub fn load(self, ids: &[String]) -> Result<Vec<Case>, Error> {
        let (mut cases, mut helpers, mut flaws) = (Vec::new(), Vec::new(), Vec::new());
        for id in ids {
            let source = self.read(id)?;
            let text = decode_text(&source);
            match Role::of(&text, &self.suite.markers) {
                Role::Case => match Annotations::parse(&text, self.suite) {
                    Ok(annotations) => {
                        cases.push(self.assemble(id, &source, &text, annotations)?)
                    }
                    Err(flaw) => flaws.push((id, flaw)),
                },
                _ if self.suite.helpers.contains(&self.suite.file_of(id)) => {}
                Role::Helper => helpers.push(id),
                Role::Headless(line) => flaws.push((id, Flaw::new(line, self.headless()))),
            }
        }
        if !helpers.is_empty() {
            let used = self.used_files(&helpers)?;
            helpers.retain(|id| !used.contains(&self.suite.file_of(id)));
            flaws.extend(helpers.into_iter().map(|id| (id, Flaw::new(1, self.unused()))));
        }
        if flaws.is_empty() {
            return Ok(cases);
        }
        let place = |id| self.tree.locate(&self.suite.file_of(id));
        Err(Cause::Malformed(flaws.iter().map(|(id, flaw)| flaw.in_file(&place(id))).collect())
            .into())
    }

    pub fn no_cases(self) -> Error {
        let (folder, extension) = (self.tree.root().to_owned(), self.suite.extension.clone());
        Cause::NoCases { folder, extension }.into()
    }

    fn headless(self) -> String {
        let [directive, prediction, fault] = ['@', '>', '~'].map(|sign| self.suite.marker(sign));
        format!(
            "this file has a `{prediction}` or `{fault}` marker but no `{directive} outcome:` line"
        )
    }

    fn unused(self) -> String {
        let why = match self.suite.reference {
            Some(_) => "no case in its folder or above reaches it by `use` or its like",
            None => "`helpers` in suite.toml does not name it",
        };
        format!(
            "this file has no `{}` line, so it is a helper module, but {why}",
            self.suite.marker('@')
        )
    }

    fn assemble(
        self,
        id: &str,
        source: &[u8],
        text: &[u8],
        annotations: Annotations,
    ) -> Result<Case, Error> {
        let file = self.suite.file_of(id);
        let (folder, name) = split(&file);
        let program = Program {
            modules: reached(self.suite, self.tree, folder, name, text)?,
            stdin: annotations.stdin.clone(),
            args: annotations.args.clone(),
            ..Program::new(name, source)
        };
        let snapshot = self.tree.read(&format!("{id}.snap"))?;
        Ok(Case {
            id: id.to_owned(),
            file: self.tree.locate(&file),
            annotations,
            program,
            snapshot,
            is_variant: false,
        })
    }

    /// The files that are reached from any case, selected or not, that could reach one of `helpers`.
    fn used_files(self, helpers: &[&String]) -> Result<BTreeSet<String>, Error> {
        let mut used = BTreeSet::new();
        for id in self.ids()? {
            let file = self.suite.file_of(&id);
            let (folder, name) = split(&file);
            if helpers.iter().any(|helper| helper.starts_with(folder)) {
                let source = self.read(&id)?;
                let text = decode_text(&source);
                if Role::of(&text, &self.suite.markers) == Role::Case {
                    let reached = reached(self.suite, self.tree, folder, name, &text)?;
                    used.extend(reached.keys().map(|path| format!("{folder}{path}")));
                }
            }
        }
        Ok(used)
    }

    fn read(self, id: &str) -> Result<Vec<u8>, Error> {
        let file = self.suite.file_of(id);
        let gone =
            || Cause::Read { path: self.tree.locate(&file), error: ErrorKind::NotFound.into() };
        Ok(self.tree.read(&file)?.ok_or_else(gone)?)
    }
}

/// The folder of a path, with its last `/`, and the file name.
fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}
