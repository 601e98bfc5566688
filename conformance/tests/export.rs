//! `export`, as a harness that reads only the manifest sees it.

mod support;

use std::fs;
use std::path::Path;
use std::time::Duration;

use rayon::prelude::*;
use serde_json::Value;
use support::{ANSWER, Cases, Exit, harness, snapshot};
use zhaba_conformance::{Observation, Outcome, Program, Reference, Runner};

fn export(folder: &Cases, args: &[&str]) -> Exit {
    Exit::of(harness().current_dir(folder.root()).arg("export").args(args))
}

/// Runs the interpreter on the file at `main`, with the case's modules from beside it.
fn interpret(root: &Path, case: &Value, main: &Value) -> Observation {
    let path = |field: &Value| root.join(field.as_str().unwrap());
    let (main, original) = (path(main), path(&case["file"]));
    let name = main.file_name().unwrap().to_str().unwrap();
    let mut program = Program::new(name, fs::read(&main).unwrap());
    program.stdin = fs::read(path(&case["stdin"])).unwrap();
    for module in case["modules"].as_array().unwrap().iter().map(path) {
        let name = module.strip_prefix(original.parent().unwrap()).unwrap();
        let bytes = fs::read(main.parent().unwrap().join(name)).unwrap();
        program.modules.insert(name.to_str().unwrap().replace('\\', "/"), bytes);
    }
    Reference::default().run(&program, Duration::from_secs(600)).unwrap()
}

#[test]
fn the_interpreter_passes_the_whole_corpus_by_the_manifest_alone() {
    let folder = Cases::new(&[]);
    export(&folder, &["new/suite"]).assert(0, "exported");
    let root = folder.path("new/suite");
    let manifest: Value =
        serde_json::from_slice(&fs::read(root.join("manifest.json")).unwrap()).unwrap();
    let cases = manifest["cases"].as_array().unwrap();
    assert_eq!(cases.len(), Exit::of(harness().arg("list")).text.lines().count());
    assert!(cases.iter().any(|case| case["twin"].is_string() && case["modules"][0].is_string()));
    cases.par_iter().for_each(|case| {
        let observed = interpret(&root, case, &case["file"]);
        let expected = fs::read(root.join(case["stdout"].as_str().unwrap())).unwrap();
        assert_eq!(case["outcome"], observed.outcome.to_string(), "{case}");
        assert_eq!(observed.output, expected, "{case}");
        if case["twin"].is_string() {
            assert_eq!(interpret(&root, case, &case["twin"]).outcome, Outcome::Finished, "{case}");
        }
    });
}

#[test]
fn only_a_new_or_empty_folder_is_filled() {
    let folder = Cases::new(&[("in/a.zh", ANSWER), ("in/b.zh", ANSWER), ("out/.mine", "mine")]);
    for target in ["out", "in", "."] {
        export(&folder, &[target, "--cases", "in"]).assert(2, "it is not empty");
        assert!(!folder.path(target).join("cases").exists());
    }
    export(&folder, &["out/.mine", "--cases", "in"]).assert(2, "cannot write");
    assert_eq!(folder.read("out/.mine").unwrap(), "mine");

    fs::create_dir(folder.path("empty")).unwrap();
    export(&folder, &["empty", "a", "--cases", "in"]).assert(0, "exported 1 case;");
    assert_eq!(folder.read("empty/cases/a/a.stdout").unwrap(), "42\n");
}

#[test]
fn a_bad_snapshot_is_an_error_before_anything_is_written() {
    let wrong = snapshot("outcome: finished\noutput:\n> 43\n");
    for (text, cause) in [(&*wrong, "contradicts its case"), ("junk", "a.snap:1: expected")] {
        let folder = Cases::new(&[("in/a.zh", ANSWER), ("in/a.snap", text)]);
        export(&folder, &["out", "--cases", "in"]).assert(2, cause);
        assert!(!folder.path("out").exists());
    }
}
