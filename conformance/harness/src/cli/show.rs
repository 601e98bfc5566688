//! `show`: all the files of one case, for a person who has only the binary.

use std::io::{self, Write};

use clap::Args;
use kit::decode_text;

use super::catalog::Catalog;
use super::exit::printed;
use super::subject::CorpusArgs;
use super::vary::VaryArg;
use crate::error::Error;
use crate::suite::case::Case;
use crate::suite::corpus::Corpus;
use crate::suite::language::Suite;
use crate::suite::selection::Selection;

#[derive(Args)]
pub(super) struct ShowArgs {
    /// The case's whole id, as `list` prints it
    case: String,
    #[command(flatten)]
    corpus: CorpusArgs,
    #[command(flatten)]
    vary: VaryArg,
}

impl ShowArgs {
    pub fn execute(&self, catalog: &Catalog) -> Result<(), Error> {
        let subject = self.corpus.subject(catalog)?;
        let id = subject.suite.id_of(&self.case);
        let selection = Selection { filters: vec![id.into()], exact: true, ..Selection::default() };
        let mut corpus = Corpus::select(subject.files(), &selection)?;
        self.vary.apply(&mut corpus, None)?;
        let sections: Vec<_> =
            corpus.cases.iter().flat_map(|case| sections(&corpus.suite, case)).collect();
        printed(io::stdout().write_all(&sections.join(&b'\n')))
    }
}

fn sections(suite: &Suite, case: &Case) -> Vec<Vec<u8>> {
    let folder = &case.id[..case.id.rfind('/').map_or(0, |slash| slash + 1)];
    let mut sections = vec![section(&suite.file_of(&case.id), &case.program.source)];
    let modules = case.program.modules.iter();
    sections.extend(modules.map(|(path, bytes)| section(&format!("{folder}{path}"), bytes)));
    sections.extend(case.snapshot.iter().map(|bytes| section(&format!("{}.snap", case.id), bytes)));
    sections
}

/// A file under its name. It is decoded, because a terminal cannot show UTF-16 or lone CRs.
fn section(path: &str, bytes: &[u8]) -> Vec<u8> {
    let text = decode_text(bytes);
    let note = if *text == *bytes { "" } else { " (encoding or line ends converted)" };
    let end: &[u8] = if text.ends_with(b"\n") { b"" } else { b"\n" };
    [format!("==> {path}{note} <==\n").as_bytes(), &text, end].concat()
}
