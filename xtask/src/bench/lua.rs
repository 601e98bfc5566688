//! The reference beside Lua 5.4, a well-known interpreter of a register machine.

use std::process::Command;

use anyhow::Result;

use super::language::{Benchmark, benchmarks};
use super::race::Job;
use super::setup::Bench;
use super::table::{ABSENT, Table, peak, ratio, time};
use crate::checkout::Home;

/// The names that systems give to Lua 5.4. A plain `lua` may be any version.
const COMMANDS: [&str; 3] = ["lua5.4", "lua54", "lua"];

/// A row for each benchmark that has a twin in `programs/bench/lua`, which must print the same.
pub fn programs(bench: &Bench) -> Result<Table> {
    let (home, lua) = (Home::of(&zhaba::Zhaba), COMMANDS.into_iter().find(|it| is_lua(it)));
    if lua.is_none() {
        eprintln!("note: install Lua 5.4 (Debian's `lua5.4`) to compare with it");
    }
    let mut table =
        Table::new(&["Program", "Reference", "Peak", "Lua 5.4", "Peak", "Reference / Lua"]);
    for Benchmark { name, text, output } in benchmarks(&home)? {
        let twin = home.path("programs/bench/lua").join(format!("{name}.lua"));
        if !twin.is_file() {
            continue;
        }
        let file = bench.write(&format!("{name}.zh"), text)?;
        let mut jobs = vec![Job::printing(bench.zhaba(&[], &file), &output)];
        if let Some(lua) = lua {
            let mut theirs = Command::new(lua);
            theirs.arg(&twin);
            jobs.push(Job::printing(theirs, &output));
        }
        let costs = bench.race(&jobs)?;
        let ours = costs[0];
        let peer = match costs.get(1) {
            Some(&theirs) => [time(theirs), peak(theirs), ratio(ours, theirs)],
            None => [ABSENT; 3].map(String::from),
        };
        table.row(&name, [time(ours), peak(ours)].into_iter().chain(peer));
    }
    Ok(table)
}

fn is_lua(command: &str) -> bool {
    Command::new(command).arg("-v").output().is_ok_and(|it| it.stdout.starts_with(b"Lua 5.4"))
}
