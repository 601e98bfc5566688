//! Finding and reading the files of a program (the chapter "Modules").

use crate::applied::Applied;
use crate::bounds;
use crate::diagnostic::{Error, Result, quoted};
use crate::source::{SourceMap, Span, decode_text};
use crate::syntax::{self, Kind, Literal, Name, Statement, Token};
use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::fs;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use zhaba_spec::Rule;

/// The folder that the built-in library seems to be in.
const BUILT_IN: &str = "<std>";

/// A program's main file, and where its modules come from.
#[derive(Clone, Debug)]
pub struct Source {
    path: PathBuf,
    bytes: Vec<u8>,
    /// The program's own modules, if they are not on the disk.
    modules: Option<FxHashMap<PathBuf, Vec<u8>>>,
    library: Option<PathBuf>,
}

impl Source {
    /// Reads a program from the disk, where its modules will be looked for too.
    pub fn open(path: impl Into<PathBuf>) -> io::Result<Source> {
        let path = path.into();
        Ok(Source { bytes: read(&path)?, path, modules: None, library: None })
    }

    /// A program in memory. `path` is its name in diagnostics.
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Source {
        let modules = Some(FxHashMap::default());
        Source { path: path.into(), bytes: bytes.into(), modules, library: None }
    }

    /// Adds a module in memory, at a path with the same root as the main file's. A program that
    /// has one does not look for its modules on the disk.
    pub fn with_module(mut self, path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Source {
        self.modules.get_or_insert_default().insert(normalise(&path.into()), bytes.into());
        self
    }

    /// Uses the library in this folder instead of the built-in one.
    pub fn with_library(mut self, folder: impl Into<PathBuf>) -> Source {
        self.library = Some(folder.into());
        self
    }

    /// The file at a path, in the library or among the program's own, if there is one.
    fn find(&self, path: PathBuf, is_library: bool) -> Option<Found<'_>> {
        let (identity, bytes) = match (&self.modules, is_library) {
            (_, true) if self.library.is_none() => {
                let path = normalise(&path);
                let text = zhaba_std::module(path.strip_prefix(BUILT_IN).ok()?.to_str()?)?;
                (path, Some(text.as_bytes()))
            }
            (Some(modules), false) => {
                let path = normalise(&path);
                let main = (path == normalise(&self.path)).then_some(&self.bytes);
                let bytes = main.or(modules.get(&path))?;
                (path, Some(&bytes[..]))
            }
            _ => (fs::canonicalize(&path).ok().filter(|path| path.is_file())?, None),
        };
        Some(Found { path, identity, bytes, is_library })
    }
}

/// Reads a file, but not much more of it than a program may have, even as UTF-16.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(4 * bounds::FILE_BYTES as u64 + 8).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Resolves `.` and `..` without looking at the disk.
fn normalise(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() => _ = result.pop(),
            other => result.push(other),
        }
    }
    result
}

/// A file that exists.
struct Found<'a> {
    path: PathBuf,
    /// The same for every spelling of the path.
    identity: PathBuf,
    /// The content, unless it is still on the disk.
    bytes: Option<&'a [u8]>,
    is_library: bool,
}

/// The declarations of one file.
pub struct Module<'a> {
    pub declarations: &'a [Statement<'a>],
    pub is_library: bool,
}

/// Reads files into tokens and blocks.
pub struct Loader<'a, 'r> {
    source: &'a Source,
    arena: &'a Bump,
    sources: &'r mut SourceMap,
    applied: &'r mut Applied,
    loading: Vec<PathBuf>,
    loaded: FxHashSet<PathBuf>,
    modules: Vec<Module<'a>>,
}

impl<'a, 'r> Loader<'a, 'r> {
    pub fn new(
        source: &'a Source,
        arena: &'a Bump,
        sources: &'r mut SourceMap,
        applied: &'r mut Applied,
    ) -> Self {
        let (loading, loaded, modules) = Default::default();
        Loader { source, arena, sources, applied, loading, loaded, modules }
    }

    /// Every module of the program in the order of checking, so with the main file last.
    pub fn modules(mut self) -> Result<Vec<Module<'a>>> {
        self.load(&self.main(), Span::default())?;
        Ok(self.modules)
    }

    /// The tokens of the main file alone.
    pub fn main_tokens(mut self) -> Result<&'a [Token<'a>]> {
        self.tokens(&self.main(), Span::default())
    }

    fn main(&self) -> Found<'a> {
        let path = self.source.path.clone();
        let found = self.source.find(path.clone(), false);
        let identity = found.map_or_else(|| path.clone(), |found| found.identity);
        Found { path, identity, bytes: Some(&self.source.bytes), is_library: false }
    }

    fn load(&mut self, file: &Found<'a>, used_at: Span) -> Result<()> {
        bounds::nesting(self.loading.len(), "modules", used_at)?;
        let tokens = self.tokens(file, used_at)?;
        let applied = if file.is_library { &mut Applied::default() } else { &mut *self.applied };
        let statements = syntax::blocks(tokens, self.arena, applied)?;
        let count = statements.iter().take_while(|statement| statement.keyword() == "use").count();
        let (uses, declarations) = statements.split_at(count);
        self.loading.push(file.identity.clone());
        uses.iter().try_for_each(|statement| self.use_module(statement, file))?;
        self.loaded.extend(self.loading.pop());
        self.modules.push(Module { declarations, is_library: file.is_library });
        Ok(())
    }

    fn tokens(&mut self, file: &Found<'a>, used_at: Span) -> Result<&'a [Token<'a>]> {
        let name = file.path.display().to_string();
        let bytes =
            file.bytes.map_or_else(|| read(&file.path).map(Cow::Owned), |bytes| Ok(bytes.into()));
        let bytes = bytes.map_err(|error| {
            Error::new(Rule::ModuleMissing, used_at, format!("cannot read `{name}`: {error}"))
        })?;
        let name = if file.is_library { name.replace('\\', "/") } else { name };
        let text = decode_text(&bytes);
        if text.len() > bounds::FILE_BYTES
            || self.sources.end() as usize + text.len() > bounds::PROGRAM_BYTES
        {
            let message = match text.len() > bounds::FILE_BYTES {
                true => format!("`{name}` is larger than 16 MiB"),
                false => "the program's files are larger than 256 MiB together".to_owned(),
            };
            self.sources.add(name, Cow::Borrowed(b""), file.is_library);
            return Err(Error::new(Rule::SizeSource, used_at, message));
        }
        let applied = if file.is_library { &mut Applied::default() } else { &mut *self.applied };
        applied.add(Rule::LexEncoding);
        let added = self.sources.add(name, text.into_owned().into(), file.is_library);
        syntax::tokens(self.arena.alloc_slice_copy(&added.text), added.start, self.arena, applied)
    }

    fn use_module(&mut self, statement: &Statement<'a>, user: &Found<'a>) -> Result<()> {
        let span = statement.span();
        self.applied.add(Rule::ModuleUse);
        let found = self.search(&module_path(statement)?, user, span)?;
        if self.loading.contains(&found.identity) {
            let message =
                format!("`{}` is still being loaded, so this is a cycle", found.path.display());
            return Err(Error::new(Rule::ModuleCycle, span, message));
        }
        if self.loaded.contains(&found.identity) {
            self.applied.add(Rule::ModuleOnce);
            return Ok(());
        }
        self.applied.add(if found.is_library { Rule::ModuleLibrary } else { Rule::ModuleGlobal });
        bounds::with_stack(|| self.load(&found, span))
    }

    fn search(&mut self, path: &str, user: &Found<'a>, span: Span) -> Result<Found<'a>> {
        self.applied.add(Rule::ModuleSearch);
        let beside = user.path.parent().unwrap_or(Path::new(""));
        let library = self.source.library.as_deref().unwrap_or(Path::new(BUILT_IN));
        for (folder, is_library) in [(beside, user.is_library), (library, true)] {
            match self.source.find(folder.join(path), is_library) {
                Some(found) if found.identity == user.identity => {
                    self.applied.add(Rule::ModuleSearchNotSelf)
                }
                Some(found) => return Ok(found),
                None => {}
            }
        }
        let library = match &self.source.library {
            Some(folder) => format!("the library `{}`", folder.display()),
            None => "the library".to_owned(),
        };
        let message =
            format!("there is no module {} beside this file or in {library}", quoted(path));
        Err(Error::new(Rule::ModuleMissing, span, message))
    }
}

/// The relative path that a `use` names, with its `.zh`.
fn module_path(statement: &Statement<'_>) -> Result<String> {
    statement.without_body()?;
    let path = match &statement.head[1..] {
        [Token { kind: Kind::Literal(Literal::Str(path)), .. }] => String::from_utf8_lossy(path),
        &[Token { kind: Kind::Name(text), span }] if (Name { text, span }).is_word() => text.into(),
        _ => {
            let error = Error::new(
                Rule::ModuleMalformed,
                statement.span(),
                "`use` takes one word or string",
            );
            return Err(error.help("a path goes in quotes: `use 'folder/name'`"));
        }
    };
    if path.ends_with(".c") || path.ends_with(".h") {
        let message = "importing C files is not part of the language";
        return Err(Error::new(Rule::ModuleForeign, statement.span(), message));
    }
    Ok(format!("{}.zh", path.strip_suffix(".zh").unwrap_or(&path)))
}
