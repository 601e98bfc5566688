//! The one test that `cargo xtask mutants` runs: the exported corpus, judged as another
//! implementation is, by outcome and output alone. Each reference calls it from a unit test, so that
//! a mutant costs one build of that crate and of nothing else.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, fs, process, thread};

use serde_json::Value;

use crate::host::Host;
use crate::language::Language;
use crate::machine::code::Setup;
use crate::machine::limits::Limits;
use crate::machine::outcome::Outcome;
use crate::text::source::Source;

/// Names the folder that `export` filled.
pub const FOLDER_VARIABLE: &str = "EXPORTED_CORPUS";
/// A mutant that spends this long on one case hangs.
const PATIENCE: Duration = Duration::from_secs(15);
const LIMITS: Limits = Limits { steps: Some(20_000_000), memory: 512 << 20, depth: 1_000_000 };

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Gives an error for the first case that fails, and ends the process if one hangs.
pub fn judge(language: &dyn Language) -> Result<()> {
    let root = PathBuf::from(env::var(FOLDER_VARIABLE)?);
    let manifest: Value = serde_json::from_slice(&fs::read(root.join("manifest.json"))?)?;
    let mut cases: Vec<&Value> = manifest["cases"].as_array().ok_or("no cases")?.iter().collect();
    // Most mutants fail at once on a whole program. Cases that need a library take longest.
    cases.sort_by_key(|case| {
        (case["features"][0].is_string(), !case["id"].to_string().contains("programs/"))
    });
    let (progress, watched) = mpsc::channel::<()>();
    thread::spawn(move || {
        loop {
            match watched.recv_timeout(PATIENCE) {
                Ok(()) => {}
                Err(RecvTimeoutError::Timeout) => process::exit(1),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    });
    for case in cases {
        if !passes(language, &root, case)? {
            return Err(format!("{} fails", case["id"]).into());
        }
        progress.send(())?;
    }
    Ok(())
}

fn passes(language: &dyn Language, root: &Path, case: &Value) -> Result<bool> {
    let path = |key: &str| case[key].as_str().map(|path| root.join(path)).ok_or("no such field");
    let (input, expected) = (fs::read(path("stdin")?)?, fs::read(path("stdout")?)?);
    let arguments: Vec<String> = serde_json::from_value(case["args"].clone())?;
    let observe = |file: PathBuf| -> Result<(&str, Vec<u8>)> {
        let mut output = Vec::new();
        let Ok(program) = language.compile(&source(root, case, &file)?) else {
            return Ok(("rejected", output));
        };
        let (input, arguments) = (&mut &input[..], &arguments);
        let run = program.run(Setup { limits: LIMITS, arguments, input, output: &mut output })?;
        let outcome = match run.outcome {
            Outcome::Finished => "finished",
            Outcome::Trap(_) => "trap",
            Outcome::Undefined(_) => "undefined",
            Outcome::Limit(_) => "limit",
        };
        Ok((outcome, output))
    };
    let (outcome, output) = observe(path("file")?)?;
    if case["outcome"] != outcome || output != expected {
        return Ok(false);
    }
    path("twin").map_or(Ok(true), |twin| Ok(observe(twin)?.0 == "finished"))
}

/// The program at `file`, which is the case's or its twin's, on a confined host.
fn source(root: &Path, case: &Value, file: &Path) -> Result<Source> {
    let mut source = Source::open(file)?.with_host(Host::confined());
    let words = |key: &str| case[key].as_array().into_iter().flatten().filter_map(Value::as_str);
    if words("features").any(|feature| feature == "files") {
        // The run's fresh folder gets only the modules that are in memory.
        let main = Path::new(case["file"].as_str().ok_or("no such field")?);
        for module in words("modules") {
            let name = Path::new(module).strip_prefix(main.parent().ok_or("no folder")?)?;
            source = source.with_module(file.with_file_name(name), fs::read(root.join(module))?);
        }
    }
    Ok(source)
}
