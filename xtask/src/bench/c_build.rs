//! How the time to build through C grows with the length of one function.

use anyhow::Result;

use super::race::Job;
use super::setup::Bench;
use super::table::Table;

pub fn chains(bench: &Bench) -> Result<Table> {
    let (mut names, mut jobs) = (Vec::new(), Vec::new());
    for (name, branches) in [("500 branches", 500), ("2,000 branches", 2_000)] {
        let file = bench.write(&format!("chain-{branches}.zh"), chain(branches))?;
        names.push(name.to_owned());
        jobs.push(Job::printing(bench.zhaba(&["--c"], &file), &format!("{branches}\n")));
    }
    Ok(Table::against_first("`zhaba --c` on a chain", &names, &bench.race(&jobs)?))
}

/// Each condition makes a `Str` temporary, and only the last is true.
fn chain(branches: usize) -> String {
    let branch = |n| {
        let keyword = if n == 1 { '?' } else { '|' };
        format!("  {keyword} Str('k{n}').size + {n} == wanted: out {n}\n")
    };
    let wanted = format!("k{branches}").len() + branches;
    let branches: String = (1..=branches).map(branch).collect();
    format!("use std\n\nfn pick int wanted\n{branches}\nfn main: pick({wanted})\n")
}
