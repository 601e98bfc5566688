//! Each program in `programs/` prints its `.stdout`.

use std::path::Path;
use std::{fs, io};
use zhaba::{Limits, Outcome, Source};

fn check_folder(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "zh")).collect();
    assert!(!programs.is_empty());
    for path in programs {
        let program = Source::open(&path).unwrap().compile().unwrap();
        let input = fs::read(path.with_extension("stdin")).unwrap_or_default();
        let mut output = Vec::new();
        let run = program.run(Limits::default(), &mut io::Cursor::new(input), &mut output).unwrap();
        assert_eq!(run.outcome, Outcome::Finished, "{path:?}");
        assert_eq!(output, fs::read(path.with_extension("stdout")).unwrap(), "{path:?}");
        assert!(run.leaks.is_empty(), "{path:?}");
    }
}

#[test]
fn the_samples_print_their_output() {
    check_folder("programs");
}

#[test]
fn the_benchmarks_print_their_output() {
    check_folder("programs/bench");
}
