//! The `zhaba` command.

mod children;
mod options;
mod through_c;

use clap::{CommandFactory, Parser};
use kit::command::{self, ErrorFormat, Failure, Status, print, tell};
use kit::{Language, Leak, Source};
use options::{Form, Options};
use std::env;
use std::path::Path;
use std::process::ExitCode;
use zhaba::{Program, Rejection, Zhaba};

fn main() -> ExitCode {
    let options = Options::parse();
    options.flags.exit(execute(&options))
}

fn execute(options: &Options) -> Result<Status, Failure> {
    let Some(path) = &options.file else {
        return options.flags.answer(Zhaba.description(), Options::command());
    };
    let source = open(path)?;
    for form in options.manual.shown() {
        tell(&form_text(form, &source)?);
    }
    if let Some(form) = options.emit {
        return print(&form_text(form, &source)?);
    }
    if options.through_c && !options.flags.check {
        return through_c::run(&translate(&source)?);
    }
    let program = Zhaba.compile(&source)?;
    if options.flags.check {
        return Ok(Status::Finished);
    }
    let run = options.flags.run(&*program, &[])?;
    if options.report_leaks {
        run.leaks.iter().for_each(|leak| report_leak(leak, options));
    }
    Ok(run.outcome.into())
}

fn open(path: &Path) -> Result<Source, Failure> {
    let source = command::open(path)?;
    match env::var_os("zhstd").filter(|folder| !folder.is_empty()) {
        Some(folder) if Path::new(&folder).is_dir() => Ok(source.with_library(folder)),
        Some(other) => Err(Failure::Usage(format!(
            "`zhstd` is set to `{}`, which is not a folder",
            other.display()
        ))),
        None => Ok(source),
    }
}

fn translate(source: &Source) -> Result<Program, Rejection> {
    zhaba::Source::from(source.clone()).compile()
}

fn form_text(form: Form, source: &Source) -> Result<String, Failure> {
    Ok(match form {
        Form::Text => String::from_utf8_lossy(&kit::decode_text(source.bytes())).into_owned(),
        Form::Tokens => Zhaba.tokens_text(source)?,
        Form::Ast => Zhaba.syntax_text(source)?,
        Form::Ir => translate(source)?.core_text(),
        Form::C => translate(source)?.c_text(),
    })
}

fn report_leak(leak: &Leak, options: &Options) {
    let Leak { location, blocks, bytes, .. } = leak;
    let plural = |count: &u64| if *count == 1 { "" } else { "s" };
    let message = format!("{bytes} byte{} in {blocks} block{}", plural(bytes), plural(blocks));
    tell(&match options.flags.error_format {
        ErrorFormat::Human => {
            format!("leak: {message} allocated at {location}: {}\n", location.source_line().trim())
        }
        ErrorFormat::Json => {
            let (file, line, column) = (location.file(), location.line(), location.column());
            let object = serde_json::json!({
                "severity": "leak", "message": message, "blocks": blocks, "bytes": bytes,
                "file": file, "line": line, "column": column,
            });
            format!("{object}\n")
        }
    });
}
