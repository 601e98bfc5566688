//! Where each language's parts are in the checkout, and the argument that chooses languages.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use clap::builder::PossibleValuesParser;
use kit::{Description, Language};
use serde_json::Value;

const ALL: &str = "all";

/// The root of the checkout. What Cargo says at run time comes first, because a checkout that was
/// moved or copied may reuse a binary that was built elsewhere.
pub fn root() -> PathBuf {
    let package = env::var_os("CARGO_MANIFEST_DIR");
    let mut folder = PathBuf::from(package.unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into()));
    folder.pop();
    folder
}

/// The folders of one language.
pub struct Home {
    pub language: &'static dyn Language,
    pub description: &'static Description,
    /// The package of its reference.
    pub package: String,
    /// That package's folder, from the root and with `/` between its parts.
    pub folder: String,
    /// The folder with `book.toml` and `book/`.
    pub spec: PathBuf,
    pub cases: PathBuf,
    /// The source of its library, if that is written in the language itself.
    pub library: Option<PathBuf>,
}

impl Home {
    pub fn of(language: &'static dyn Language) -> Home {
        let (root, description) = (root(), language.description());
        let name = description.name;
        if name == "zhaba" {
            return Home {
                language,
                description,
                package: name.into(),
                folder: "interpreter".into(),
                spec: root.join("spec"),
                cases: root.join("conformance").join("cases"),
                library: Some(root.join("std").join("lib")),
            };
        }
        let (package, folder) = (format!("{name}-reference"), format!("languages/{name}"));
        let spec = root.join("languages").join(name);
        Home {
            language,
            description,
            package,
            folder,
            cases: spec.join("cases"),
            spec,
            library: None,
        }
    }

    pub fn all() -> Vec<Home> {
        languages::ALL.iter().map(|&language| Home::of(language)).collect()
    }

    /// A path in the folder of the reference.
    pub fn path(&self, path: &str) -> PathBuf {
        root().join(&self.folder).join(path)
    }
}

#[derive(Args)]
pub struct LanguageArg {
    /// The language [default: zhaba, and for `dist` all]
    #[arg(long, value_name = "NAME", value_parser = names())]
    language: Option<String>,
}

fn names() -> PossibleValuesParser {
    let names = languages::ALL.iter().map(|language| language.description().name);
    PossibleValuesParser::new(names.chain([ALL]))
}

impl LanguageArg {
    pub fn homes(&self) -> Vec<Home> {
        self.homes_or(languages::ALL[0].description().name)
    }

    pub fn homes_or_all(&self) -> Vec<Home> {
        self.homes_or(ALL)
    }

    fn homes_or(&self, default: &str) -> Vec<Home> {
        let wanted = self.language.as_deref().unwrap_or(default);
        let is_wanted = |home: &Home| wanted == ALL || wanted == home.description.name;
        Home::all().into_iter().filter(is_wanted).collect()
    }

    pub fn home(&self) -> Result<Home> {
        match <[Home; 1]>::try_from(self.homes()) {
            Ok([home]) => Ok(home),
            Err(_) => bail!("this task takes one language, not `{ALL}`"),
        }
    }
}

/// Cargo, at the root.
pub fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| OsString::from("cargo")));
    command.current_dir(root());
    command
}

/// The standard output of a command that must succeed.
pub fn output(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(output.stdout)
}

/// Builds these references and the suite for release, and gives the folder where Cargo says that it
/// put them.
pub fn build_release(homes: &[Home]) -> Result<PathBuf> {
    let mut command = cargo();
    command.args(["build", "--release", "--locked", "--message-format=json-render-diagnostics"]);
    let packages = homes.iter().map(|home| &*home.package).chain(["zhaba-conformance"]);
    let messages = output(command.args(packages.flat_map(|name| ["--package", name])))?;
    let mut messages =
        serde_json::Deserializer::from_slice(&messages).into_iter::<Value>().flatten();
    let folder =
        messages.find_map(|it| Some(Path::new(it["executable"].as_str()?).parent()?.to_owned()));
    folder.context("Cargo names no binary that it built")
}
