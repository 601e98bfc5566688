//! The command `lisapet`, by the chapter "The command line".

mod json;
mod words;

use std::fs;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use kit::command::{ErrorFormat, Failure, Status, open, tell};
use kit::{Diagnostic, Language, Source, decode_text};

use crate::compile::{DATA_SOURCE, Job, Options, compile};
use crate::data::Data;
use crate::language::Lisapet;
use crate::lower::Runs;
use words::Words;

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    let words = Words::parse();
    match execute(&words) {
        Err(Failure::Rejected(rejection)) => {
            let diagnostic = rejection.diagnostic.clone();
            let status = words.flags.exit(Err(Failure::Rejected(rejection)));
            add_detail(&words, &diagnostic);
            if is_bad_data(&diagnostic) { ExitCode::from(Status::Usage as u8) } else { status }
        }
        result => words.flags.exit(result),
    }
}

fn execute(words: &Words) -> Result<Status, Failure> {
    let source = match &words.file {
        None => return words.flags.answer(Lisapet.description(), Words::command()),
        Some(text) if words.codeline => Source::new("<code>", text.as_encoded_bytes()),
        Some(path) => open(path.as_ref())?,
    };
    match words.emit {
        Some(form) => form.emit(&Lisapet, &source),
        None => run(words, &source),
    }
}

fn run(words: &Words, source: &Source) -> Result<Status, Failure> {
    let (runs, data) = runs(words).map_err(Failure::Usage)?;
    let options = Options {
        is_code_line: words.codeline,
        root: words.pathroot.as_deref(),
        imports: words.imports.as_deref(),
        result: words.result.as_deref(),
        runs,
    };
    let compiled = compile(source, &options)?;
    if words.flags.check {
        return Ok(Status::Finished);
    }
    let run = words.flags.run(&Job { compiled, data: &data }, &[])?;
    let Some(diagnostic) = &run.diagnostic else { return Ok(Status::Finished) };
    add_detail(words, diagnostic);
    Ok(match run.outcome.into() {
        Status::Trap if is_bad_data(diagnostic) => Status::Usage,
        status => status,
    })
}

/// How often the program runs, and the data for that.
fn runs(words: &Words) -> Result<(Runs<&str>, Vec<Data>), String> {
    if !words.multirun {
        warn_of_unused_data(words);
        return Ok((Runs::Once, Vec::new()));
    }
    let data = match (&words.json_source, &words.datasource, &words.json_file) {
        (Some(text), ..) => json::items("--json-source", text.as_bytes())?,
        (None, Some(expression), _) => return Ok((Runs::ForItemsOf(expression), Vec::new())),
        (None, None, Some(path)) => {
            let name = path.display().to_string();
            let bytes = fs::read(path).map_err(|error| format!("cannot read `{name}`: {error}"))?;
            json::items(&name, &decode_text(&bytes))?
        }
        (None, None, None) => Vec::new(),
    };
    Ok((Runs::ForData, data))
}

fn warn_of_unused_data(words: &Words) {
    let sources = [
        ("-j", words.json_source.is_some()),
        ("-s", words.datasource.is_some()),
        ("-f", words.json_file.is_some()),
    ];
    for (flag, _) in sources.into_iter().filter(|&(_, is_given)| is_given) {
        tell(&format!("warning: the data of `{flag}` is unused without `-l`\n"));
    }
}

fn is_bad_data(diagnostic: &Diagnostic) -> bool {
    diagnostic.file() == DATA_SOURCE
}

/// `--show-error` follows an error with what the book says of its rule.
fn add_detail(words: &Words, diagnostic: &Diagnostic) {
    if words.show_error && matches!(words.flags.error_format, ErrorFormat::Human) {
        let rule = diagnostic.rule();
        let statement = rule.text.trim().split("\n\n").next().unwrap_or_default();
        let statement = statement.replace("[`", "`").replace("`]", "`");
        tell(&format!("note: the rule `{rule}` says: {statement}\n"));
    }
}
