//! Finds and parses every box of a program, by "Before running" in the chapter on boxes.

use std::collections::HashMap;
use std::path::Path;

use bumpalo::Bump;
use kit::{Error, Findings, Result, Source, Span, quoted};

use crate::book::Rule;
use crate::syntax::tree::{File, Name};
use crate::syntax::{decode, hints, parse};

pub const EXTENSION: &str = "sm";

/// The paths of the standard boxes. They have the first [`BoxId`]s.
pub const STANDARD: [&str; 6] =
    ["std.lang", "std.io", "std.cast", "std.math", "std.system", "std.thread"];

/// The standard boxes come first, then the main box, and then the other files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoxId(pub usize);

impl BoxId {
    pub const LANG: BoxId = BoxId(0);
    pub const IO: BoxId = BoxId(1);
    pub const CAST: BoxId = BoxId(2);
    pub const MAIN: BoxId = BoxId(STANDARD.len());
}

pub struct Program<'a> {
    /// The name and tree of each box that is a file, in the order of their ids.
    pub files: Vec<(String, File<'a>)>,
    /// The box that each imported path names.
    pub boxes: HashMap<&'a str, BoxId>,
    /// Where the main file first declares `main`.
    pub main: Span,
}

/// The file that an import's path names, from the folder of the main file.
pub fn file_of(path: &str) -> String {
    format!("{}.{EXTENSION}", path.replace('.', "/"))
}

pub fn load<'a>(
    source: &Source,
    arena: &'a Bump,
    found: &mut Findings<Rule>,
) -> Result<Program<'a>> {
    let text = decode(source.path(), source.bytes(), arena, found)?;
    let file = parse(text, &mut found.applied)?;
    found.applied.add(Rule::BoxMainMissing);
    let main = file.declarations.iter().map(|it| it.name()).find(|name| name.text == "main");
    let main = main.ok_or_else(|| main_missing(text.bytes))?.span;

    let name = source.path().file_name().unwrap_or_default().to_string_lossy();
    let name = name.strip_suffix(".sm").unwrap_or(&name).to_owned();
    let mut program = Program { files: vec![(name, file)], boxes: HashMap::new(), main };
    let mut searched = 0;
    while let Some((_, file)) = program.files.get(searched) {
        for path in file.imports.iter().map(|import| import.path).collect::<Vec<_>>() {
            if !program.boxes.contains_key(path.text) {
                let id = program.find(path, source, arena, found)?;
                program.boxes.insert(path.text, id);
            }
        }
        searched += 1;
    }
    Ok(program)
}

impl<'a> Program<'a> {
    /// The box of a path that is imported for the first time: a file, or else a standard box.
    fn find(
        &mut self,
        path: Name,
        source: &Source,
        arena: &'a Bump,
        found: &mut Findings<Rule>,
    ) -> Result<BoxId> {
        found.applied.add(Rule::BoxFind);
        found.applied.add(Rule::BoxMissing);
        let place = source.path().parent().unwrap_or(Path::new("")).join(file_of(path.text));
        let Some(file) = source.find(&place) else {
            let standard = STANDARD.iter().position(|it| *it == path.text);
            return standard.map(BoxId).ok_or_else(|| missing(path, &place));
        };
        if source.find(source.path()).is_some_and(|main| main.identity == file.identity) {
            return Ok(BoxId::MAIN);
        }
        let bytes = file.read().map_err(|error| {
            let message = format!("cannot read `{}`: {error}", place.display());
            Error::new(Rule::BoxMissing, path.span, message)
        })?;
        let text = decode(&place, &bytes, arena, found)?;
        self.files.push((path.text.to_owned(), parse(text, &mut found.applied)?));
        Ok(BoxId(STANDARD.len() + self.files.len() - 1))
    }
}

fn main_missing(text: &[u8]) -> Error {
    Error::new(Rule::BoxMainMissing, Span::default(), "the main file declares no `main`")
        .help(hints::line_ends(text).unwrap_or(hints::NO_MAIN))
}

fn missing(path: Name, place: &Path) -> Error {
    Error::new(Rule::BoxMissing, path.span, format!("there is no box {}", quoted(path.text)))
        .note(format!("it is no standard box, and there is no file `{}`", place.display()))
        .maybe_help(hints::missing_box(path.text, &STANDARD))
}
