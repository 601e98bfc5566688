//! The built-in runner `c`: the reference's front end and C back end in this process, then the
//! user's C compiler, and then the program that it built.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, io};

use harness::implementation::external::native::Builder;
use harness::implementation::external::start::find_program;
use harness::implementation::reference::supervise;
use harness::implementation::runner::{Observation, Runner};
use harness::implementation::shell;
use harness::suite::outcome::Outcome;
use harness::suite::program::Program;
use zhaba::{CCompiler, Source};

pub(crate) struct ThroughC {
    compiler: CCompiler,
    /// The compiler's program.
    program: PathBuf,
    builder: Builder,
}

impl ThroughC {
    pub fn from_env() -> Result<Box<dyn Runner>, String> {
        let compiler = CCompiler::from_env();
        let program = PathBuf::from(compiler.command(Path::new(""), Path::new("")).get_program());
        find_program(&program, None).map_err(|cause| {
            format!("the runner `c` needs a C compiler (set `CC` to choose one): {cause}")
        })?;
        Ok(Box::new(ThroughC { compiler, program, builder: Builder::default() }))
    }

    fn execute(
        &self,
        program: &Program,
        text: String,
        timeout: Duration,
    ) -> io::Result<Observation> {
        let compiler = |source: &Path, built: &Path| self.compiler.command(source, built);
        self.builder.build_and_run(program, &Program::new("program.c", text), compiler, timeout)
    }
}

impl Runner for ThroughC {
    fn name(&self) -> &str {
        "c"
    }

    fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation> {
        let source = Source::from(program.to_source());
        let translated = supervise(timeout, move || match source.compile() {
            Ok(compiled) => Ok(compiled.c_text()),
            Err(rejection) => Err(rejection.diagnostic().render(false)),
        })?;
        match translated {
            Ok(Ok(text)) => self.execute(program, text, timeout),
            Ok(Err(message)) => Ok(Observation::new(Outcome::Rejected, []).with_message(message)),
            Err(stop) => Ok(stop),
        }
    }

    fn command(&self, program: &Program) -> Option<String> {
        let settings = ["CC", "CFLAGS", "ASAN_OPTIONS", "UBSAN_OPTIONS"].into_iter();
        let settings = settings.filter_map(|name| {
            let value = env::var(name).ok()?;
            // The command runs in a folder of its own.
            let is_file = name == "CC" && Path::new(&value).is_file();
            let value = if is_file { self.program.display().to_string() } else { value };
            Some(format!("{name}={} ", shell::quote(&value)))
        });
        Some(format!("{}zhaba --c {}", settings.collect::<String>(), shell::file(&program.name)))
    }
}
