//! `cargo xtask coverage`: prints the audit of a corpus. The tests here hold every corpus
//! to it.

use std::io::{self, ErrorKind, Write};

use anyhow::{Context, Result};
use harness::audit::corpus::Audit;
use harness::suite::tree::Folder;

use crate::checkout::Home;
use crate::implemented::Implemented;

/// Prints the table, the faults and the counts of each language, and gives whether none has a fault.
pub fn print(homes: &[Home]) -> Result<bool> {
    let mut is_sound = true;
    for home in homes {
        let (audit, faults) = audit(home)?;
        is_sound &= faults.is_empty();
        let lines: String = faults.iter().map(|fault| format!("  {fault}\n")).collect();
        let title = if homes.len() > 1 { &format!("# {}\n\n", home.description.title) } else { "" };
        let text = format!("{title}{audit}Faults: {}\n{lines}\n{}", faults.len(), audit.counts());
        match io::stdout().write_all(text.as_bytes()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
            written => written.context("cannot write standard output")?,
        }
    }
    Ok(is_sound)
}

fn audit(home: &Home) -> Result<(Audit, Vec<String>)> {
    let Implemented { rules, mut faults, .. } =
        Implemented::find(home.description, &home.path("src"), home.library.as_deref())?;
    let all = home.description.book.rules.iter().collect();
    let audit = Audit::of(home.language, &Folder(home.cases.clone()), all, rules)?;
    faults.extend(audit.faults());
    Ok((audit, faults))
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use super::*;

    /// Zhaba-script's is the first.
    static AUDITS: LazyLock<Vec<(Audit, Vec<String>)>> =
        LazyLock::new(|| Home::all().iter().map(|home| audit(home).unwrap()).collect());

    #[test]
    fn rules_code_and_cases_trace_to_one_another() {
        for (_, faults) in AUDITS.iter() {
            assert!(faults.is_empty(), "{}", faults.join("\n"));
        }
    }

    #[test]
    fn each_corpus_has_enough_cases_of_each_sort() {
        for counts in AUDITS.iter().map(|(audit, _)| audit.counts()) {
            assert!(counts.total >= 350 && counts.programs >= 15, "\n{counts}");
            assert!(counts.with_twins * 10 >= counts.rejected * 9, "\n{counts}");
            assert!(counts.generated * 5 <= counts.total, "\n{counts}");
        }
    }

    #[test]
    fn the_corpus_of_zhaba_has_more() {
        let counts = AUDITS[0].0.counts();
        assert!(counts.total >= 1000, "\n{counts}");
        assert!(counts.with_twins >= 250, "\n{counts}");
        assert!(counts.trap + counts.undefined >= 60, "\n{counts}");
        assert!(counts.library >= 200, "\n{counts}");
        assert!(counts.programs >= 30, "\n{counts}");
    }
}
