//! A list of the cases that an implementation is known to fail: an id on each line, and comments
//! after `#`. The file is the user's, so an update changes only the lines that it must.

use std::collections::BTreeSet;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::{fs, mem};

use super::results::{CaseResult, Run, Verdict};
use crate::error::{Cause, Error};
use crate::suite::pasted;

const HEADING: &str =
    "# The cases that this implementation is known to fail. `#` starts a comment.";

pub(crate) struct KnownFailures {
    path: PathBuf,
    /// As they were written, without their ends. A comment need not be UTF-8.
    lines: Vec<Vec<u8>>,
    ids: BTreeSet<String>,
    style: Style,
    /// Whether a listed case may pass, as its variant may although the case itself does not.
    pub excuses_passes: bool,
}

impl KnownFailures {
    /// If the list `may_be_new`, a missing file is an empty one.
    pub fn read(path: &Path, may_be_new: bool) -> Result<KnownFailures, Error> {
        let bytes = match fs::read(path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() != ErrorKind::NotFound => {
                return Err(Cause::Read { path: path.to_owned(), error }.into());
            }
            Err(_) if may_be_new => HEADING.into(),
            Err(_) => return Err(Cause::MissingList(path.to_owned()).into()),
        };
        let text = kit::decode_text(&bytes);
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        let lines: Vec<_> =
            lines.map(|line| line.strip_suffix(b"\n").unwrap_or(line).to_vec()).collect();
        let ids = lines.iter().filter_map(|line| parse(line).0).collect();
        Ok(KnownFailures {
            path: path.to_owned(),
            lines,
            ids,
            style: Style::of(&bytes),
            excuses_passes: false,
        })
    }

    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.ids.iter().map(String::as_str)
    }

    /// The result in the light of the list. A skipped case stays skipped.
    pub fn judged(&self, mut result: CaseResult) -> CaseResult {
        if self.ids.contains(&result.id) {
            if result.verdict == Verdict::Pass && !self.excuses_passes {
                result.verdict = Verdict::UnexpectedPass;
                result.reason = Some("it passes; take it off the list of known failures".into());
            } else if result.verdict.is_failure() {
                result.verdict = Verdict::KnownFailure;
            }
        }
        result
    }

    /// Judges a whole run. `strays` are the ids that name no case.
    pub fn apply(&self, run: &mut Run, strays: &[String]) {
        run.cases = mem::take(&mut run.cases).into_iter().map(|case| self.judged(case)).collect();
        // Only the file's name, since shards may have it in different folders.
        let file = self.path.file_name().unwrap_or_default().display();
        for (line, number) in self.lines.iter().zip(1..) {
            let (id, comment) = parse(line);
            if let Some(id) = id.filter(|id| strays.contains(id)) {
                let entry = &line[..line.len() - comment.len()];
                let message = pasted::explain(format!("`{id}` names no case"), entry);
                run.problems.push(format!("{file}:{number}: {message}"));
            }
        }
    }

    /// Makes the file agree with a run that is not judged by it yet, and tells what changed.
    /// Entries for cases that the run skipped or did not reach stay.
    pub fn update(&mut self, run: &Run, strays: &[String]) -> Result<String, Error> {
        // The user, or another shard, may have changed the file during the run.
        *self = KnownFailures::read(&self.path, true)?;
        let passed = run.cases.iter().filter(|case| case.verdict == Verdict::Pass);
        let gone = passed.map(|case| &case.id).chain(strays);
        let removed: BTreeSet<_> = gone.filter(|id| self.ids.remove(*id)).collect();
        self.lines.retain_mut(|line| match parse(line) {
            (Some(id), []) if removed.contains(&id) => false,
            (Some(id), comment) if removed.contains(&id) => {
                *line = [comment.trim_ascii_end(), format!(" (was on {id})").as_bytes()].concat();
                true
            }
            _ => true,
        });

        let added: Vec<_> =
            run.failures().filter(|case| self.ids.insert(case.id.clone())).collect();
        // At the end and apart, where no comment about other entries seems to explain them.
        if !added.is_empty() && self.lines.last().is_some_and(|line| !line.trim_ascii().is_empty())
        {
            self.lines.push(Vec::new());
        }
        self.lines.extend(added.iter().map(|case| case.id.replace('#', r"\#").into_bytes()));

        if !added.is_empty() || !removed.is_empty() || !self.path.exists() {
            let written = replace(&self.path, &self.style.encode(&self.lines));
            written.map_err(|error| Cause::Write { path: self.path.clone(), error })?;
        }
        let (path, added, removed) = (self.path.display(), added.len(), removed.len());
        Ok(format!("{path}: {added} added, {removed} removed, {} listed\n", self.ids.len()))
    }
}

/// A line's id, if it has one, and its comment. `\#` is a `#` in an id.
fn parse(line: &[u8]) -> (Option<String>, &[u8]) {
    let starts = |index: &usize| line[*index] == b'#' && !line[..*index].ends_with(b"\\");
    let (entry, comment) = line.split_at((0..line.len()).find(starts).unwrap_or(line.len()));
    let id = String::from_utf8_lossy(entry).trim().replace(r"\#", "#");
    ((!id.is_empty()).then_some(id), comment)
}

/// Writes beside the file and then renames, so that a full disk cannot cost the user's comments.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Some(target) = path.canonicalize().ok().filter(|target| target.is_file()) else {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        return fs::write(path, bytes);
    };
    let mut file = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
    file.write_all(bytes)?;
    file.as_file().set_permissions(target.metadata()?.permissions())?;
    file.persist(&target)?;
    Ok(())
}

/// How an editor saved the file.
struct Style {
    encoding: Encoding,
    line_end: &'static [u8],
}

enum Encoding {
    /// With this mark at the start.
    Bytes(&'static [u8]),
    Utf16(fn(u16) -> [u8; 2]),
}

impl Style {
    fn of(bytes: &[u8]) -> Style {
        let (encoding, crlf): (_, &[u8]) = match bytes {
            [0xff, 0xfe, ..] => (Encoding::Utf16(u16::to_le_bytes), b"\r\0\n\0"),
            [0xfe, 0xff, ..] => (Encoding::Utf16(u16::to_be_bytes), b"\0\r\0\n"),
            [0xef, 0xbb, 0xbf, ..] => (Encoding::Bytes(b"\xef\xbb\xbf"), b"\r\n"),
            _ => (Encoding::Bytes(b""), b"\r\n"),
        };
        let has_crlf = memchr::memmem::find(bytes, crlf).is_some();
        Style { encoding, line_end: if has_crlf { b"\r\n" } else { b"\n" } }
    }

    fn encode(&self, lines: &[Vec<u8>]) -> Vec<u8> {
        let text: Vec<u8> = lines.iter().flat_map(|line| [line, self.line_end].concat()).collect();
        match self.encoding {
            Encoding::Bytes(mark) => [mark, &text].concat(),
            Encoding::Utf16(order) => {
                let text = format!("\u{feff}{}", String::from_utf8_lossy(&text));
                text.encode_utf16().flat_map(order).collect()
            }
        }
    }
}
