//! `show`: all the files of one case, for a person who has only the binary.

use std::io::{self, Write};

use clap::Args;
use zhaba::decode_text;

use super::select::CorpusArgs;
use super::{Cases, printed};
use crate::case::Case;
use crate::corpus::Selection;
use crate::error::Error;

#[derive(Args)]
pub(super) struct ShowArgs {
    /// The case's whole id, as `list` prints it
    case: String,
    #[command(flatten)]
    corpus: CorpusArgs,
}

impl ShowArgs {
    pub fn execute(&self, cases: &Cases) -> Result<(), Error> {
        let id = self.case.strip_suffix(".zh").unwrap_or(&self.case);
        let selection = Selection { filters: vec![id.into()], exact: true, ..Selection::default() };
        let corpus = self.corpus.load(cases, &selection)?;
        let sections: Vec<_> = corpus.cases.iter().flat_map(sections).collect();
        printed(io::stdout().write_all(&sections.join(&b'\n')))
    }
}

fn sections(case: &Case) -> Vec<Vec<u8>> {
    let folder = &case.id[..case.id.rfind('/').map_or(0, |slash| slash + 1)];
    let mut sections = vec![section(&format!("{}.zh", case.id), &case.program.source)];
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
