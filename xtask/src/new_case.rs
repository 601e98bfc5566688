//! `cargo xtask new-case`: starts a case in the folder of its rule's chapter.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use kit::{Description, Markers, Rule};

/// Writes the new file and gives its path. `rule` is an id or an error code.
pub fn create(language: &Description, cases_dir: &Path, rule: &str, name: &str) -> Result<PathBuf> {
    let rule = language.book.find(rule).with_context(|| {
        format!("the book has no rule `{rule}`; `cargo xtask coverage` lists the rules")
    })?;
    if let Some(reason) = rule.remark("Not testable") {
        bail!("the book marks `{rule}` as not testable: {reason}");
    }
    let name = name.strip_suffix(&format!(".{}", language.extension)).unwrap_or(name);
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'))
    };
    ensure!(
        name.split('-').all(is_word),
        "`{name}` is not a name for a case; join lower-case letters and digits with `-`"
    );
    let folder = cases_dir.join(rule.chapter.name());
    let file = folder.join(format!("{name}.{}", language.extension));
    fs::create_dir_all(&folder)
        .and_then(|()| File::create_new(&file)?.write_all(template(language, rule).as_bytes()))
        .with_context(|| format!("cannot create {}", file.display()))?;
    Ok(file)
}

/// A case that fails, but is well formed, so that the other cases still run.
fn template(language: &Description, rule: &Rule) -> String {
    let Markers { open, close } = &language.markers;
    let comment = |text: &str| format!("{open}{text} {close}").trim_end().to_owned();
    let prediction = "> TODO: predict the output from the book";
    let (outcome, marker) = match (rule.code, rule.id.split_once('.')) {
        (Some(code), _) => (format!("rejected {code}"), "~ TODO: put the one fault here"),
        (_, Some((stop @ ("trap" | "undefined"), kind))) => (format!("{stop} {kind}"), prediction),
        _ => ("finished".into(), prediction),
    };
    let mut lines = vec![
        comment(" TODO: say in one sentence what this case shows."),
        comment(&format!("@ rules: {rule}")),
        comment(&format!("@ outcome: {outcome}")),
    ];
    if let Some(library) = language.optional_library
        && let Some(module) = rule.chapter.name().strip_prefix(&format!("{library}-"))
    {
        lines.extend([comment(&format!("@ features: {library}")), format!("use {module}\n")]);
    }
    for line in language.trivial.lines() {
        lines.push(line.to_owned());
        if line.contains('1') {
            lines.push(format!("{}  {}", line.replace('1', "2"), comment(marker)));
        }
    }
    lines.join("\n") + "\n"
}

#[cfg(test)]
mod tests {
    use zhaba_conformance::{Corpus, Options, Reference, Verdict};

    use super::*;

    fn create(cases_dir: &Path, rule: &str, name: &str) -> Result<PathBuf> {
        super::create(languages::ALL[0].description(), cases_dir, rule, name)
    }

    #[test]
    fn a_new_case_of_each_language_is_its_trivial_program_with_a_marked_line_more() {
        for language in languages::ALL.iter().map(|language| language.description()) {
            let rule = language.book.rules.iter().find(|rule| rule.code.is_some()).unwrap();
            let text = template(language, rule);
            let (marked, sound): (Vec<_>, Vec<_>) =
                text.lines().skip(3).partition(|it| it.contains("~ TODO"));
            assert_eq!((marked.len(), sound.join("\n") + "\n"), (1, language.trivial.to_owned()));
        }
    }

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
