//! The `zhaba` command.

mod explain;
mod options;
mod through_c;

use clap::Parser;
use options::{ErrorFormat, Form, Options};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};
use zhaba::{Diagnostic, Leak, Outcome, Program, Rejection, Source};

/// The exit statuses.
#[derive(Clone, Copy)]
enum Status {
    Finished = 0,
    Rejected = 1,
    Usage = 2,
    Trap = 3,
    Undefined = 4,
    Limit = 5,
}

/// Why no program ran to an outcome.
enum Failure {
    Rejected(Rejection),
    Usage(String),
    Stream(io::Error),
}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Failure {
        Failure::Rejected(rejection)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Stream(error)
    }
}

fn main() -> ExitCode {
    let options = Options::parse();
    let status = command(&options).unwrap_or_else(|failure| match failure {
        Failure::Rejected(rejection) => {
            report(rejection.diagnostic(), &options);
            Status::Rejected
        }
        // Whoever reads the output has all that they want.
        Failure::Stream(error) if error.kind() == ErrorKind::BrokenPipe => Status::Finished,
        Failure::Stream(error) => usage(&format!("cannot use standard input or output: {error}")),
        Failure::Usage(message) => usage(&message),
    });
    ExitCode::from(status as u8)
}

fn command(options: &Options) -> Result<Status, Failure> {
    if let Some(shell) = options.completions {
        return print(&Options::completion_script(shell));
    }
    let Some(path) = &options.file else {
        let key = options.explain.as_deref().unwrap_or_default();
        let text = explain::explain(key);
        return print(
            &text.ok_or_else(|| Failure::Usage(format!("no rule has the code or id `{key}`")))?,
        );
    };
    let source = open(path)?;
    for form in options.manual.shown() {
        tell(&form_text(form, &source, path)?);
    }
    if let Some(form) = options.emit {
        return print(&form_text(form, &source, path)?);
    }
    let program = source.compile()?;
    match (options.check, options.through_c) {
        (true, _) => Ok(Status::Finished),
        (false, true) => through_c::run(&program),
        (false, false) => run(&program, options),
    }
}

fn open(path: &Path) -> Result<Source, Failure> {
    let source = Source::open(path);
    let source = source
        .map_err(|error| Failure::Usage(format!("cannot read `{}`: {error}", path.display())))?;
    match env::var_os("zhstd").filter(|folder| !folder.is_empty()) {
        Some(folder) if Path::new(&folder).is_dir() => Ok(source.with_library(folder)),
        Some(other) => Err(Failure::Usage(format!(
            "`zhstd` is set to `{}`, which is not a folder",
            other.display()
        ))),
        None => Ok(source),
    }
}

fn form_text(form: Form, source: &Source, path: &Path) -> Result<String, Failure> {
    Ok(match form {
        Form::Text => String::from_utf8_lossy(&zhaba::decode_text(&fs::read(path)?)).into_owned(),
        Form::Tokens => source.tokens_text()?,
        Form::Ast => source.syntax_text()?,
        Form::Ir => source.compile()?.core_text(),
        Form::C => source.compile()?.c_text(),
    })
}

fn run(program: &Program, options: &Options) -> Result<Status, Failure> {
    let (input, stdout) = (&mut io::stdin().lock(), io::stdout().lock());
    // Standard output has a line buffer of its own, which is right for someone who is watching.
    let watched = stdout.is_terminal() || options.trace;
    let output = &mut BufWriter::with_capacity(if watched { 0 } else { 1 << 16 }, stdout);
    let run = match options.trace {
        true => program.run_traced(options.limits(), input, output, &mut io::stderr().lock())?,
        false => program.run(options.limits(), input, output)?,
    };
    run.diagnostic.iter().for_each(|diagnostic| report(diagnostic, options));
    if options.report_leaks {
        run.leaks.iter().for_each(|leak| report_leak(leak, options));
    }
    Ok(match run.outcome {
        Outcome::Finished => Status::Finished,
        Outcome::Trap(_) => Status::Trap,
        Outcome::Undefined(_) => Status::Undefined,
        Outcome::Limit(_) => Status::Limit,
    })
}

fn print(text: &str) -> Result<Status, Failure> {
    io::stdout().write_all(text.as_bytes())?;
    Ok(Status::Finished)
}

fn report(diagnostic: &Diagnostic, options: &Options) {
    let color = anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never;
    match options.error_format {
        ErrorFormat::Human if color => {
            _ = anstream::stderr().write_all(diagnostic.render(true).as_bytes())
        }
        ErrorFormat::Human => tell(&diagnostic.render(false)),
        ErrorFormat::Json => tell(&(diagnostic.to_json() + "\n")),
    }
}

fn report_leak(leak: &Leak, options: &Options) {
    let Leak { location, blocks, bytes, .. } = leak;
    let plural = |count: &u64| if *count == 1 { "" } else { "s" };
    let message = format!("{bytes} byte{} in {blocks} block{}", plural(bytes), plural(blocks));
    tell(&match options.error_format {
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

fn usage(message: &str) -> Status {
    tell(&format!("error: {message}\n"));
    Status::Usage
}

/// Writes to standard error. If that is closed, there is nobody left to tell.
fn tell(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}
