//! Finds, reads and parses all the files of a program, by the rules of "Modules" before running.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use kit::{Error, Findings, Found, Result, Source, Span, quoted, with_stack};

use crate::book::Rule;
use crate::syntax::tree::{self, Block, StatementKind};
use crate::syntax::{decode, parse};

pub struct File {
    /// The last name of the path by which it was first imported.
    pub name: String,
    pub lines: Block,
    pub start: Span,
}

#[derive(Default)]
pub struct Files {
    /// The main file is the first.
    pub files: Vec<File>,
    /// For the position of each `import`: the index of its file.
    pub imported: HashMap<u32, usize>,
}

/// Where modules are sought.
pub struct Search<'a> {
    /// The folders, in order.
    pub folders: Vec<&'a Path>,
    /// Has the files, unless they are to be read from the disk whatever it has.
    pub source: Option<&'a Source>,
}

impl<'a> Search<'a> {
    fn find(&self, path: &Path) -> Option<Found<'a>> {
        self.source.map_or_else(|| Found::on_disk(path), |source| source.find(path))
    }
}

/// The main file, which has been parsed and is at `path`, with all the modules that it needs.
pub fn load(
    main: File,
    path: &Path,
    search: &Search,
    findings: &mut Findings<Rule>,
) -> Result<Files> {
    let identity = search.find(path).map(|found| found.identity).unwrap_or_default();
    let mut loader = Loader { search, findings, files: Files::default(), known: HashMap::new() };
    loader.add(identity, main)?;
    Ok(loader.files)
}

struct Loader<'a> {
    search: &'a Search<'a>,
    findings: &'a mut Findings<Rule>,
    files: Files,
    /// The index of each file, once all its imports have been followed.
    known: HashMap<PathBuf, Option<usize>>,
}

impl Loader<'_> {
    fn add(&mut self, identity: PathBuf, File { name, lines, start }: File) -> Result<usize> {
        let index = self.files.files.len();
        self.files.files.push(File { name, lines: Block::new(), start });
        self.known.insert(identity.clone(), None);
        for line in &lines {
            if let StatementKind::Import(import) = &line.kind {
                let file = with_stack(|| self.follow(&import.path, line.span))?;
                self.files.imported.insert(line.span.start, file);
            }
        }
        self.known.insert(identity, Some(index));
        self.files.files[index].lines = lines;
        Ok(index)
    }

    /// The index of the file that the `import` at `line` names.
    fn follow(&mut self, path: &tree::Path, line: Span) -> Result<usize> {
        for rule in [Rule::ModulePath, Rule::ModuleLoad, Rule::ModuleMissing, Rule::ModuleCycle] {
            self.findings.applied.add(rule);
        }
        let relative = path.to_string().replace('.', "/") + ".et";
        let missing = |message: String| Error::new(Rule::ModuleMissing, path.span(), message);
        let mut places = self.search.folders.iter().map(|folder| folder.join(&relative));
        let Some((found, place)) = places.find_map(|it| Some((self.search.find(&it)?, it))) else {
            return Err(missing(format!("there is no file {}", quoted(&relative))).help(
                "a module is sought below the working directory or `-p`, then beside the main file",
            ));
        };
        match self.known.get(&found.identity) {
            Some(&Some(index)) => return Ok(index),
            Some(None) => {
                let message = format!("{} imports itself", quoted(&relative));
                return Err(Error::new(Rule::ModuleCycle, line, message));
            }
            None => {}
        }
        let unreadable = |error| missing(format!("cannot read `{}`: {error}", place.display()));
        let bytes = found.read().map_err(unreadable)?;
        let (lines, start) = read(place.display().to_string(), &bytes, self.findings)?;
        self.add(found.identity, File { name: path.last().text.clone(), lines, start })
    }
}

/// The lines of a file, and its start.
pub fn read(name: String, bytes: &[u8], findings: &mut Findings<Rule>) -> Result<(Block, Span)> {
    let (text, start) = decode(name, bytes, findings)?;
    Ok((parse(&text, start, &mut findings.applied)?, Span { start, end: start }))
}
