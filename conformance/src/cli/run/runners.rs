//! The arguments that choose implementations, for every command that runs programs.

use std::path::Path;

use clap::Args;

use crate::error::{Cause, Error};
use crate::external::{External, OwnList, ThroughC};
use crate::reference::Reference;
use crate::runner::Runner;

#[derive(Args)]
pub(crate) struct RunnerArgs {
    /// An implementation to judge: `reference` (the default), `c`, or a runner file
    #[arg(long = "runner", value_name = "NAME|FILE.toml")]
    runners: Vec<String>,
    /// Judge this command, such as 'my-zhaba {file}'. It must exit with 0 when the program
    /// finishes, 1 when it is rejected and 3 at a trap
    #[arg(long = "cmd", value_name = "COMMAND")]
    commands: Vec<String>,
}

/// One implementation that the arguments name.
pub(crate) struct Chosen {
    pub runner: Box<dyn Runner>,
    /// The arguments that choose it alone.
    pub arguments: Vec<String>,
    pub list: Option<OwnList>,
}

impl RunnerArgs {
    /// The implementations: those of `--runner`, then those of `--cmd`, or else the reference.
    pub fn choose(&self) -> Result<Vec<Chosen>, Error> {
        let named = self.runners.iter().map(|name| named(name));
        let commands = self.commands.iter().map(|line| {
            let mut runner = Box::new(External::from_command(line)?);
            // The same program may be run with other options, or be a built-in runner's namesake.
            if self.runners.len() + self.commands.len() > 1 {
                runner.name.clone_from(line);
            }
            Ok(Chosen { runner, arguments: vec!["--cmd".into(), line.clone()], list: None })
        });
        let mut all: Vec<Chosen> = Vec::new();
        for chosen in named.chain(commands) {
            let chosen = chosen?;
            if all.iter().any(|other| other.runner.name() == chosen.runner.name()) {
                return Err(Cause::RepeatedRunner(chosen.runner.name().to_owned()).into());
            }
            all.push(chosen);
        }
        if all.is_empty() {
            let runner = Box::new(Reference::default());
            all.push(Chosen { runner, arguments: Vec::new(), list: None });
        }
        Ok(all)
    }
}

fn named(name: &str) -> Result<Chosen, Error> {
    let path = Path::new(name);
    let (runner, list): (Box<dyn Runner>, _) = match name {
        "reference" => (Box::new(Reference::default()), None),
        "c" => (Box::new(ThroughC::from_env()?), None),
        _ if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml")) => {
            let (runner, list) = External::load(path)?;
            (Box::new(runner), Some(list))
        }
        _ => return Err(Cause::UnknownRunner(name.to_owned()).into()),
    };
    Ok(Chosen { runner, arguments: vec!["--runner".into(), name.into()], list })
}
