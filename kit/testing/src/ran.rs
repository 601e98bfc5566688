//! What a command did, and the assertions on it.

use serde_json::{Value, json};

/// The exit status of a program that finished.
pub const FINISHED: i32 = 0;
/// That of one that was rejected.
pub const REJECTED: i32 = 1;
/// That of wrong usage.
pub const USAGE: i32 = 2;
/// That of a trap.
pub const TRAP: i32 = 3;
/// That of a limit.
pub const LIMIT: i32 = 5;

/// What a command did.
#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    /// Its exit status.
    pub status: i32,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

impl Ran {
    /// It ended with this status, and standard error has each of these parts.
    #[track_caller]
    pub fn says(&self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, status, "{}", self.stderr);
        for part in parts {
            assert!(self.stderr.contains(part), "no `{part}` in:\n{}", self.stderr);
        }
    }

    /// It finished with this output, and said nothing else.
    #[track_caller]
    pub fn prints(&self, stdout: &str) {
        assert_eq!((self.status, &*self.stderr, &*self.stdout), (FINISHED, "", stdout));
    }

    /// It was rejected in one line of JSON. `place` is `FILE:LINE:COLUMN`.
    #[track_caller]
    pub fn is_rejected_in_json(&self, code: &str, rule: &str, place: &str) {
        assert_eq!((self.status, self.stderr.lines().count()), (REJECTED, 1));
        let object: Value = serde_json::from_str(&self.stderr).unwrap();
        assert_eq!(json!([object["code"], object["rule"]]), json!([code, rule]));
        let file = object["file"].as_str().unwrap();
        assert_eq!(format!("{file}:{}:{}", object["line"], object["column"]), place);
    }
}
