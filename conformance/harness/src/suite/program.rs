//! What an implementation is given.

use std::collections::BTreeMap;

use kit::Source;

/// A program and its input, in memory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    /// The name of the main file, with no folder.
    pub name: String,
    /// The main file, in the encoding and with the line ends that its author saved. A case comes
    /// without its sentence and markers.
    pub source: Vec<u8>,
    /// The helper modules, by their path from the main file's folder, with `/` between its parts.
    pub modules: BTreeMap<String, Vec<u8>>,
    /// The whole standard input.
    pub stdin: Vec<u8>,
    /// The arguments, without the name of the program.
    pub args: Vec<String>,
}

impl Program {
    /// A program of one file, with empty input and no arguments.
    pub fn new(name: impl Into<String>, source: impl Into<Vec<u8>>) -> Program {
        let (name, source) = (name.into(), source.into());
        Program { name, source, modules: BTreeMap::new(), stdin: Vec::new(), args: Vec::new() }
    }

    /// The path and bytes of the main file, and then of each helper module.
    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        let files = [(&self.name, &self.source)].into_iter().chain(&self.modules);
        files.map(|(path, bytes)| (path.as_str(), bytes.as_slice()))
    }

    /// The program as a reference takes it.
    pub fn to_source(&self) -> Source {
        let mut source = Source::new(&self.name, &*self.source);
        for (path, module) in &self.modules {
            source = source.with_module(path, &**module);
        }
        source
    }
}
