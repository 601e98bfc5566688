//! `show`: all the files of one case, for a person who has only the binary.

use std::io::{self, Write};

use clap::Args;
use kit::decode_text;

use super::catalog::Catalog;
use super::exit::printed;
use super::subject::CorpusArgs;
use super::vary::VaryArg;
use crate::error::Error;
use crate::implementation::shell;
use crate::suite::case::Case;
use crate::suite::corpus::Corpus;
use crate::suite::selection::Selection;
use crate::suite::snapshot::Snapshot;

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
            corpus.cases.iter().flat_map(|case| sections(&corpus, case)).collect();
        printed(io::stdout().write_all(&sections.join(&b'\n')))
    }
}

fn sections(corpus: &Corpus, case: &Case) -> Vec<Vec<u8>> {
    let folder = &case.id[..case.id.rfind('/').map_or(0, |slash| slash + 1)];
    let mut sections = Vec::new();
    if let Some(seed) = corpus.seed.filter(|_| !case.is_variant) {
        sections.push(format!("seed {seed} gives no variant, so the case runs as it is\n").into());
    }
    let files = case.program.files();
    sections.extend(files.map(|(path, bytes)| section(&format!("{folder}{path}"), bytes)));
    sections.extend(case.snapshot.iter().map(|bytes| section(&format!("{}.snap", case.id), bytes)));
    if case.is_variant {
        sections.extend(told_of_variant(case));
    }
    sections
}

/// What a case says in its comments, which a variant does not have.
fn told_of_variant(case: &Case) -> Vec<Vec<u8>> {
    let (program, annotations) = (&case.program, &case.annotations);
    let mut sections = Vec::new();
    if !program.args.is_empty() {
        let words: Vec<_> = program.args.iter().map(|word| shell::quote(word)).collect();
        sections.push(section("arguments", words.join(" ").as_bytes()));
    }
    if !program.stdin.is_empty() {
        sections.push(section("standard input", &program.stdin));
    }
    let output = case.predicted_output().unwrap_or_default();
    let mut expected = Snapshot::new(annotations.ending.clone(), output, "").to_string();
    if let Some(line) = annotations.fault {
        expected.insert_str(0, &format!("faulty line: {line}\n"));
    }
    sections.push(section("expected", expected.as_bytes()));
    sections
}

/// A file under its name. It is decoded, because a terminal cannot show UTF-16 or lone CRs.
fn section(path: &str, bytes: &[u8]) -> Vec<u8> {
    let text = decode_text(bytes);
    let note = if *text == *bytes { "" } else { " (encoding or line ends converted)" };
    let end: &[u8] = if text.ends_with(b"\n") { b"" } else { b"\n" };
    [format!("==> {path}{note} <==\n").as_bytes(), &text, end].concat()
}
