//! The one test that `cargo xtask mutants` runs: the exported corpus, judged as another
//! implementation is, by outcome and output alone. It is a unit test, so that a mutant costs one
//! build of this crate and of nothing else.

use crate::{Limits, Outcome, Source};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, fs, process, thread};

/// A mutant that spends this long on one case hangs.
const PATIENCE: Duration = Duration::from_secs(15);

fn observe(file: &Path, mut input: &[u8]) -> (&'static str, Vec<u8>) {
    let Ok(program) = Source::open(file).unwrap().compile() else { return ("rejected", vec![]) };
    let limits = Limits { steps: Some(10_000_000), memory: 512 << 20, ..Limits::default() };
    let mut output = Vec::new();
    let outcome = match program.run(limits, &mut input, &mut output).unwrap().outcome {
        Outcome::Finished => "finished",
        Outcome::Trap(_) => "trap",
        Outcome::Undefined(_) => "undefined",
        Outcome::Limit(_) => "limit",
    };
    (outcome, output)
}

#[test]
#[ignore = "needs the corpus that `cargo xtask mutants` exports"]
fn passes_the_exported_corpus() {
    let root = PathBuf::from(env::var_os("ZHABA_EXPORTED").unwrap());
    let manifest: Value =
        serde_json::from_slice(&fs::read(root.join("manifest.json")).unwrap()).unwrap();
    let mut cases: Vec<&Value> = manifest["cases"].as_array().unwrap().iter().collect();
    // Most mutants fail at once on a whole program. Cases that load the library take longest.
    cases.sort_by_key(|case| {
        (case["features"][0].is_string(), !case["id"].to_string().contains("programs/"))
    });
    let (progress, watched) = mpsc::channel::<()>();
    thread::spawn(move || {
        while watched.recv_timeout(PATIENCE).is_ok() {}
        process::exit(1);
    });
    for case in cases {
        let path = |key: &str| case[key].as_str().map(|path| root.join(path));
        let [input, output] = ["stdin", "stdout"].map(|key| fs::read(path(key).unwrap()).unwrap());
        let (id, expected) = (&case["id"], (case["outcome"].as_str().unwrap(), output));
        assert_eq!(observe(&path("file").unwrap(), &input), expected, "{id}");
        assert!(path("twin").is_none_or(|twin| observe(&twin, &input).0 == "finished"), "{id}");
        progress.send(()).unwrap();
    }
    std::mem::forget(progress);
}
