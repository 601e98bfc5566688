//! The tests of the sample programs, and of what the command does in every language.

use std::fs;
use std::path::Path;

use crate::ran::{FINISHED, USAGE};
use crate::subject::Subject;

impl Subject {
    /// Each program in `programs` prints what is recorded beside it.
    pub fn each_example_prints_its_output(&self) {
        for path in self.programs_in("programs") {
            self.prints_its_output(&path, &fs::read(&path).unwrap());
        }
    }

    /// So does each in `programs/bench`.
    pub fn each_benchmark_prints_its_output(&self) {
        for path in self.programs_in("programs/bench") {
            self.prints_its_output(&path, &fs::read(&path).unwrap());
        }
    }

    /// What `--emit ast` prints is a program that does the same.
    pub fn the_emitted_tree_is_the_same_program(&self) {
        for path in self.programs_in("programs") {
            let emitted = self.run_with(&["--emit", "ast", &self.file()], fs::read(&path).unwrap());
            self.prints_its_output(&path, emitted.stdout.as_bytes());
        }
    }

    /// Runs a text with the arguments and input of the program at `path`, and expects its output.
    fn prints_its_output(&self, path: &Path, text: &[u8]) {
        println!("{}", path.display());
        let beside = |extension| fs::read_to_string(path.with_extension(extension));
        let [arguments, input] = ["args", "stdin"].map(|it| beside(it).unwrap_or_default());
        let file = self.file();
        let words: Vec<&str> = [&*file].into_iter().chain(arguments.lines()).collect();
        let ran = self.run_among(&words, &[(&file, text)], input.as_bytes());
        ran.prints(&beside("stdout").unwrap());
    }

    /// The program by which the harness checks an implementation does what it must.
    pub fn the_trivial_program_prints_one(&self) {
        self.run(self.language.description().trivial).prints("1\n");
    }

    /// The first example of the chapter `machine` has the trace that its first text block shows.
    pub fn the_trace_is_the_one_that_the_book_shows(&self) {
        let description = self.language.description();
        let chapter = description.book.chapters.iter().find(|it| it.name() == "machine").unwrap();
        let block = |tag: &str| {
            chapter.text.split("```").find_map(|it| it.strip_prefix(tag)?.strip_prefix('\n'))
        };
        let program = block(description.extension).unwrap();
        let ran = self.run_with(&["--trace", &self.file()], program);
        let second_line = program.lines().nth(1).unwrap().trim();
        ran.says(FINISHED, &[&format!("{}:2: {second_line}", self.file())]);
        let predicted = format!("{}> {}", description.markers.open, ran.stdout.trim_end());
        assert!(program.contains(&predicted), "{ran:?}");

        let place = format!(".{}:", description.extension);
        let rule_and_instruction = |line: &str| -> Vec<String> {
            line.split_whitespace().take_while(|it| !it.contains(&place)).map(Into::into).collect()
        };
        let [traced, shown] = [&ran.stderr, block("text").unwrap()]
            .map(|text| text.lines().map(rule_and_instruction).collect::<Vec<_>>());
        assert_eq!(traced, shown);
    }

    /// No program, a missing one and an unknown error code each get the status of wrong usage.
    pub fn wrong_usage_is_no_outcome(&self) {
        let usage = format!("Usage: {}", self.language.description().name);
        self.run_with(&[], "").says(USAGE, &[&usage]);
        self.run_with(&["missing"], "").says(USAGE, &["cannot read `missing`"]);
        self.run_with(&["--explain", "E9999"], "").says(USAGE, &["no rule"]);
    }

    /// The script for a shell names the command and its flags.
    pub fn completions_know_the_flags(&self) {
        let script = self.run_with(&["--completions", "bash"], "").stdout;
        assert!(script.contains(self.language.description().name), "{script}");
        assert!(script.contains("--max-memory"), "{script}");
    }
}
