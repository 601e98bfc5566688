//! `cargo xtask coverage`: prints the audit of the checkout's corpus. The tests here hold the
//! corpus to it.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result};
use zhaba_conformance::audit::Audit;

use crate::cases_dir;
use crate::implemented::Implemented;

/// Prints the table, the faults and the counts, and gives whether there is no fault.
pub fn print(checkout: &Path) -> Result<bool> {
    let (audit, faults) = audit(checkout)?;
    let lines: String = faults.iter().map(|fault| format!("  {fault}\n")).collect();
    let text = format!("{audit}Faults: {}\n{lines}\n{}", faults.len(), audit.counts());
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(error).context("cannot write standard output")
        }
        _ => Ok(faults.is_empty()),
    }
}

fn audit(checkout: &Path) -> Result<(Audit, Vec<String>)> {
    let Implemented { rules, mut faults } = Implemented::in_checkout(checkout)?;
    let audit = Audit::of(&cases_dir(checkout), rules)?;
    faults.extend(audit.faults());
    Ok((audit, faults))
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use super::*;

    static AUDIT: LazyLock<(Audit, Vec<String>)> =
        LazyLock::new(|| audit(&crate::checkout()).unwrap());

    #[test]
    fn rules_code_and_cases_trace_to_one_another() {
        assert!(AUDIT.1.is_empty(), "{}", AUDIT.1.join("\n"));
    }

    #[test]
    fn the_corpus_has_enough_cases_of_each_sort() {
        let counts = AUDIT.0.counts();
        assert!(counts.total >= 1000, "\n{counts}");
        assert!(counts.with_twins >= 250, "\n{counts}");
        assert!(counts.trap + counts.undefined >= 60, "\n{counts}");
        assert!(counts.library >= 200, "\n{counts}");
        assert!(counts.programs >= 30, "\n{counts}");
        assert!(counts.generated * 5 <= counts.total, "\n{counts}");
    }
}
