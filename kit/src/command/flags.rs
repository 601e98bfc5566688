//! The flags that every reference has, and what they do.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use clap::{Args, Command, ValueEnum};
use clap_complete::Shell;

use super::status::{Failure, Status, print, tell};
use crate::book::explain::explain;
use crate::diagnostic::report::Diagnostic;
use crate::language::Description;
use crate::machine::code::Setup;
use crate::machine::limits::Limits;
use crate::machine::outcome::Run;
use crate::machine::program::Program;

/// The common flags. The command that holds them must also have the arguments `file` and `emit`.
#[derive(Args)]
pub struct Flags {
    /// Only check the program
    #[arg(long, conflicts_with = "emit")]
    pub check: bool,
    /// Print each step, with its rule and source line, on standard error
    #[arg(long)]
    trace: bool,
    /// Stop after this many steps [default: no limit]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop when the program needs more memory than this
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().memory)]
    max_memory: u64,
    /// Stop when more calls than this are in progress
    #[arg(long, value_name = "N", default_value_t = Limits::default().depth)]
    max_depth: usize,
    /// How diagnostics are written to standard error
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub error_format: ErrorFormat,
    /// Print the rule of the specification that has this error code or id
    #[arg(long, value_name = "CODE", conflicts_with = "file")]
    explain: Option<String>,
    /// Print the script that completes this command in a shell
    #[arg(long, value_name = "SHELL", conflicts_with_all = ["file", "explain"])]
    completions: Option<Shell>,
}

/// How diagnostics are written.
#[derive(Clone, Copy, ValueEnum)]
pub enum ErrorFormat {
    /// With the source lines
    Human,
    /// As one line of JSON each
    Json,
}

impl Flags {
    /// Does what needs no program: `--completions` for `command`, or else `--explain`.
    pub fn answer(&self, language: &Description, command: Command) -> Result<Status, Failure> {
        if let Some(shell) = self.completions {
            return print(&completion_script(shell, command));
        }
        let key = self.explain.as_deref().unwrap_or_default();
        match language.book.find(key).or_else(|| language.book.find(&key.to_uppercase())) {
            Some(rule) => print(&explain(rule, language.extension)),
            None => Err(Failure::Usage(format!("no rule has the code or id `{key}`"))),
        }
    }

    /// Runs a program on the standard streams, and reports why it stopped.
    pub fn run(&self, program: &dyn Program, arguments: &[String]) -> Result<Run, Failure> {
        let (input, stdout) = (&mut io::stdin().lock(), io::stdout().lock());
        // Standard output has a line buffer of its own, which is right for someone who is watching.
        let watched = stdout.is_terminal() || self.trace;
        let output = &mut BufWriter::with_capacity(if watched { 0 } else { 1 << 16 }, stdout);
        let limits =
            Limits { steps: self.max_steps, memory: self.max_memory, depth: self.max_depth };
        let setup = Setup { limits, arguments, input, output };
        let run = match self.trace {
            true => program.run_traced(setup, &mut io::stderr().lock()),
            false => program.run(setup),
        };
        let run = run.map_err(Failure::Stream)?;
        if let Some(diagnostic) = &run.diagnostic {
            self.report(diagnostic);
        }
        Ok(run)
    }

    /// Reports a failure, and gives the exit status.
    pub fn exit(&self, result: Result<Status, Failure>) -> ExitCode {
        let usage = |message: &str| {
            tell(&format!("error: {message}\n"));
            Status::Usage
        };
        let status = result.unwrap_or_else(|failure| match failure {
            Failure::Rejected(rejection) => {
                self.report(&rejection.diagnostic);
                Status::Rejected
            }
            // Whoever reads the output has all that they want.
            Failure::Stream(error) if error.kind() == ErrorKind::BrokenPipe => Status::Finished,
            Failure::Stream(error) => {
                usage(&format!("cannot use standard input or output: {error}"))
            }
            Failure::Usage(message) => usage(&message),
        });
        ExitCode::from(status as u8)
    }

    fn report(&self, diagnostic: &Diagnostic) {
        let color = anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never;
        match self.error_format {
            ErrorFormat::Human if color => {
                _ = anstream::stderr().write_all(diagnostic.render(true).as_bytes())
            }
            ErrorFormat::Human => tell(&diagnostic.render(false)),
            ErrorFormat::Json => tell(&(diagnostic.to_json() + "\n")),
        }
    }
}

/// The script that completes a command in a shell. It goes to a buffer, because `clap_complete`
/// panics if a write fails.
pub fn completion_script(shell: Shell, mut command: Command) -> String {
    let (name, mut script) = (command.get_name().to_owned(), Vec::new());
    clap_complete::generate(shell, &mut command, &name, &mut script);
    // For Bash, `clap_complete` 4.6 spells a hyphen of the name in two ways, and so completes
    // nothing after a subcommand.
    String::from_utf8_lossy(&script)
        .replace(&name.replace('-', "__subcmd__"), &name.replace('-', "__"))
}
