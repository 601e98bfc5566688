//! Writes commands for a POSIX shell, for people to paste. The harness never runs them.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::suite::program::Program;

/// One word that stands for `text`.
pub fn quote(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-+./:,@".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.to_owned();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// A word for a file in the current folder, which no program takes for an option.
pub fn file(name: &str) -> String {
    quote(&as_argument(name))
}

fn as_argument(name: &str) -> String {
    if name.starts_with('-') { format!("./{name}") } else { name.to_owned() }
}

/// One line that writes the program's files into a new folder, and runs `command` there on its
/// input. It needs nothing that a run left behind, so it can be copied from the log of a CI job.
pub(crate) fn standalone(program: &Program, command: &str) -> String {
    let mut steps = vec![r#"cd "$(mktemp -d)""#.to_owned()];
    let folders = program.modules.keys().filter_map(|path| Some(path.rsplit_once('/')?.0));
    for folder in folders.collect::<BTreeSet<_>>() {
        steps.push(format!("mkdir -p {}", file(folder)));
    }
    steps.extend(program.files().map(|(path, bytes)| format!("{} >{}", printf(bytes), file(path))));
    steps.push(match &program.stdin[..] {
        [] => format!("{{ {command}; }} </dev/null"),
        input => format!("{} | {{ {command}; }}", printf(input)),
    });
    format!("({})", steps.join(" && "))
}

/// A command in printable ASCII that prints exactly these bytes.
fn printf(bytes: &[u8]) -> String {
    let mut format = String::with_capacity(bytes.len());
    for (index, &byte) in bytes.iter().enumerate() {
        match byte {
            b'\n' => format.push_str(r"\n"),
            b'\\' => format.push_str(r"\\"),
            b'%' => format.push_str("%%"),
            b'-' if index == 0 => format.push_str(r"\055"),
            b' '..=b'~' if byte != b'\'' => format.push(byte.into()),
            // Writing to a `String` cannot fail.
            _ => _ = write!(format, r"\{byte:03o}"),
        }
    }
    format!("printf '{format}'")
}
