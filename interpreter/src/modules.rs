//! Finding and reading the files of a program (the chapter "Modules").

use crate::Applied;
use crate::bounds;
use crate::syntax::{self, Fault, Kind, Literal, Name, Statement, Token, require};
use bumpalo::Bump;
use kit::{Result, Source, SourceMap, Span, decode_text};
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::path::{Path, PathBuf};
use zhaba_spec::Rule;

/// The folder that the built-in library seems to be in.
const BUILT_IN: &str = "<std>";

/// A file of the program or of the library.
struct Found<'a> {
    /// As it was written.
    path: PathBuf,
    file: kit::Found<'a>,
    is_library: bool,
}

impl Found<'_> {
    /// The file at a path, in the library or among the program's own, if there is one.
    fn at(source: &Source, path: PathBuf, is_library: bool) -> Option<Found<'_>> {
        let file = match (is_library, source.library()) {
            (false, _) => source.find(&path)?,
            (true, Some(_)) => kit::Found::on_disk(&path)?,
            (true, None) => {
                let identity = kit::normalise(&path);
                let text = zhaba_std::module(identity.strip_prefix(BUILT_IN).ok()?.to_str()?)?;
                kit::Found { identity, bytes: Some(text.as_bytes()) }
            }
        };
        Some(Found { path, file, is_library })
    }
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
        let path = self.source.path().to_owned();
        let identity = self.source.find(&path).map_or_else(|| path.clone(), |it| it.identity);
        let file = kit::Found { identity, bytes: Some(self.source.bytes()) };
        Found { path, file, is_library: false }
    }

    /// The `use` statements of a file come first, and their modules are checked before the rest of
    /// it.
    fn load(&mut self, module: &Found<'a>, used_at: Span) -> Result<()> {
        bounds::nesting(self.loading.len(), "modules", used_at)?;
        let tokens = self.tokens(module, used_at)?;
        let applied = if module.is_library { &mut Applied::default() } else { &mut *self.applied };
        let statements = syntax::blocks(tokens, self.arena, applied)?;
        let count = statements.iter().take_while(|statement| statement.keyword() == "use").count();
        let (uses, declarations) = statements.split_at(count);
        self.loading.push(module.file.identity.clone());
        for statement in uses {
            self.use_module(statement, module)?;
        }
        self.loaded.extend(self.loading.pop());
        self.modules.push(Module { declarations, is_library: module.is_library });
        Ok(())
    }

    /// A file must be readable. A byte-order mark says how its text is encoded.
    fn tokens(&mut self, module: &Found<'a>, used_at: Span) -> Result<&'a [Token<'a>]> {
        let name = module.path.display().to_string();
        let bytes = module.file.read();
        let bytes = bytes.map_err(|error| {
            Fault::Unreadable(used_at, &name, &error).error(Rule::ModuleMissing)
        })?;
        let name = if module.is_library { name.replace('\\', "/") } else { name };
        let text = decode_text(&bytes);
        if let Err(error) = self.require_room(&name, text.len(), used_at) {
            // The error needs a file to point into, even if this is the first.
            self.sources.add(name, Cow::Borrowed(b""), module.is_library);
            return Err(error);
        }
        let applied = if module.is_library { &mut Applied::default() } else { &mut *self.applied };
        applied.add(Rule::LexEncoding);
        let added = self.sources.add(name, text.into_owned().into(), module.is_library);
        syntax::tokens(self.arena.alloc_slice_copy(&added.text), added.start, self.arena, applied)
    }

    /// A source file has at most 16 MiB, and all files of a program together at most 256 MiB.
    fn require_room(&self, name: &str, length: usize, span: Span) -> Result<()> {
        let total = self.sources.end() as usize + length;
        require(Rule::SizeSource, length <= kit::FILE_BYTES, Fault::FileTooLarge(span, name))?;
        require(Rule::SizeSource, total <= bounds::PROGRAM_BYTES, Fault::ProgramTooLarge(span))
    }

    /// `use` loads a module once, however many files use it. It is an error to use a file that is
    /// still being loaded. The program's modules share one scope; the library sees only its own.
    fn use_module(&mut self, statement: &Statement<'a>, user: &Found<'a>) -> Result<()> {
        let span = statement.span();
        self.applied.add(Rule::ModuleUse);
        let found = self.search(&module_path(statement)?, user, span)?;
        let is_loading = self.loading.contains(&found.file.identity);
        require(Rule::ModuleCycle, !is_loading, Fault::Cycle(span, &found.path))?;
        if self.loaded.contains(&found.file.identity) {
            self.applied.add(Rule::ModuleOnce);
            return Ok(());
        }
        self.applied.add(if found.is_library { Rule::ModuleLibrary } else { Rule::ModuleGlobal });
        kit::with_stack(|| self.load(&found, span))
    }

    /// The path is looked for beside the file that holds the `use`, and then in the library. A file
    /// never resolves to itself.
    fn search(&mut self, path: &str, user: &Found<'a>, span: Span) -> Result<Found<'a>> {
        self.applied.add(Rule::ModuleSearch);
        let beside = user.path.parent().unwrap_or(Path::new(""));
        let library = self.source.library().unwrap_or(Path::new(BUILT_IN));
        for (folder, is_library) in [(beside, user.is_library), (library, true)] {
            match Found::at(self.source, folder.join(path), is_library) {
                Some(found) if found.file.identity == user.file.identity => {
                    self.applied.add(Rule::ModuleSearchNotSelf)
                }
                Some(found) => return Ok(found),
                None => {}
            }
        }
        Err(Fault::NoModule(span, path, self.source.library()).error(Rule::ModuleMissing))
    }
}

/// `use` takes one word or string, and `.zh` is added unless it ends with that. A path that ends in
/// `.c` or `.h` is an error.
fn module_path(statement: &Statement<'_>) -> Result<String> {
    statement.without_body()?;
    let path = match &statement.head[1..] {
        [Token { kind: Kind::Literal(Literal::Str(path)), .. }] => String::from_utf8_lossy(path),
        &[Token { kind: Kind::Name(text), span }] if (Name { text, span }).is_word() => text.into(),
        _ => return Err(Fault::UseHead(statement.span()).error(Rule::ModuleMalformed)),
    };
    let is_foreign = path.ends_with(".c") || path.ends_with(".h");
    require(Rule::ModuleForeign, !is_foreign, Fault::ForeignModule(statement.span()))?;
    Ok(format!("{}.zh", path.strip_suffix(".zh").unwrap_or(&path)))
}
