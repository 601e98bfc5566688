//! `cargo xtask new-case`: starts a case in the folder of its rule's chapter.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use zhaba_spec::Rule;

/// Writes the new file and gives its path. `rule` is an id or an error code.
pub fn create(cases_dir: &Path, rule: &str, name: &str) -> Result<PathBuf> {
    let rule = Rule::find(rule).with_context(|| {
        format!("the book has no rule `{rule}`; `cargo xtask coverage` lists the rules")
    })?;
    if let Some(reason) = rule.remark("Not testable") {
        bail!("the book marks `{rule}` as not testable: {reason}");
    }
    let name = name.strip_suffix(".zh").unwrap_or(name);
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'))
    };
    ensure!(
        name.split('-').all(is_word),
        "`{name}` is not a name for a case; join lower-case letters and digits with `-`"
    );
    let folder = cases_dir.join(rule.chapter().name());
    let file = folder.join(format!("{name}.zh"));
    fs::create_dir_all(&folder)
        .and_then(|()| File::create_new(&file)?.write_all(template(rule).as_bytes()))
        .with_context(|| format!("cannot create {}", file.display()))?;
    Ok(file)
}

/// A case that fails, but is well formed, so that the other cases still run.
fn template(rule: Rule) -> String {
    let prediction = "//> TODO: predict the output from the book";
    let (outcome, marker) = match (rule.code(), rule.id().split_once('.')) {
        (Some(code), _) => (format!("rejected {code}"), "//~ TODO: put the one fault here"),
        (_, Some((stop @ ("trap" | "undefined"), kind))) => (format!("{stop} {kind}"), prediction),
        _ => ("finished".into(), prediction),
    };
    let library = match rule.chapter().name().strip_prefix("std-") {
        Some(module) => format!("//@ features: std\nuse {module}\n\n"),
        None => String::new(),
    };
    format!(
        "// TODO: say in one sentence what this case shows.\n//@ rules: {rule}\n\
         //@ outcome: {outcome}\n{library}fn main\n  out 1\n  out 2  {marker}\n"
    )
}

#[cfg(test)]
mod tests {
    use zhaba_conformance::{Corpus, Options, Reference, Verdict};

    use super::*;

    #[test]
    fn a_new_case_has_its_rules_folder_and_outcome_and_fails() {
        let root = tempfile::tempdir().unwrap();
        for (rule, name, path, header) in [
            ("lex.word", "a", "lex/a.zh", "rules: lex.word\n//@ outcome: finished"),
            ("E0101", "b-2.zh", "lex/b-2.zh", "rules: lex.stray\n//@ outcome: rejected E0101"),
            ("trap.panic", "c", "outcome/c.zh", "outcome: trap panic"),
            ("undefined.null", "d", "outcome/d.zh", "outcome: undefined null"),
            ("std.vec.type", "e", "std-vec/e.zh", "features: std\nuse vec"),
        ] {
            assert_eq!(create(root.path(), rule, name).unwrap(), root.path().join(path));
            assert!(fs::read_to_string(root.path().join(path)).unwrap().contains(header));
        }
        let corpus = Corpus::load(root.path()).unwrap();
        let run = corpus.run(&Reference::default(), &Options::default()).unwrap();
        assert_eq!(run.cases.iter().filter(|case| case.verdict == Verdict::Fail).count(), 5);
    }

    #[test]
    fn nothing_is_overwritten_and_bad_arguments_write_nothing() {
        let root = tempfile::tempdir().unwrap();
        let file = create(root.path(), "lex.word", "a").unwrap();
        fs::write(&file, "mine").unwrap();
        for (rule, name, cause) in [
            ("lex.bool", "a", "cannot create"),
            ("lex.frog", "b", "no rule `lex.frog`"),
            ("limit.steps", "b", "not testable"),
            ("lex.word", "../b", "not a name"),
            ("lex.word", "", "not a name"),
        ] {
            assert!(create(root.path(), rule, name).unwrap_err().to_string().contains(cause));
        }
        assert_eq!(fs::read_to_string(file).unwrap(), "mine");
        assert_eq!(walkdir::WalkDir::new(root.path()).min_depth(1).into_iter().count(), 2);
    }
}
