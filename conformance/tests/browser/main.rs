//! The HTML report in headless Chromium, where `reader.js` uses it as a reader would.
//!
//! `cargo test` needs no browser, so this runs only with `--ignored`, as in `.ci/run`.

#[path = "../support/mod.rs"]
mod support;

use std::env;
use std::process::Command;

use serde_json::{Value, json};
use support::{ANSWER, Cases, Exit, harness};

const MARKUP: &str = "</script><!--<script><img src=x onerror=document.title=1><b>&amp;/*DATA*/";

fn chromium() -> Command {
    let path = env::var_os("PATH").unwrap_or_default();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let mut places = env::split_paths(&path).flat_map(|dir| names.map(|name| dir.join(name)));
    let mut command = Command::new(places.find(|file| file.is_file()).expect("Chromium on PATH"));
    // Chromium's sandbox cannot start as root.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        command.arg("--no-sandbox");
    }
    command.args(["--headless", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run"]);
    command.args(["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]);
    command
}

/// Three more runners with 1,500 cases each. The first fails a tenth of them.
fn large_report() -> Value {
    let case = |runner: &str, number: usize| {
        let fails = runner == MARKUP && number.is_multiple_of(10);
        json!({"id": format!("bulk{}/{number:04}", number / 100), "outcome": "finished",
               "verdict": if fails { "crash" } else { "pass" }, "rules": ["lex.bool.whole-word"]})
    };
    let run = |runner| json!({"runner": runner, "cases": Vec::from_iter((0..1500).map(|n| case(runner, n)))});
    json!({"format": 1, "runs": ([MARKUP, "b", "c"].map(run))})
}

#[test]
#[ignore = "needs Chromium"]
fn a_reader_filters_the_page_and_opens_cases() {
    let markup = format!(
        "// {MARKUP}\n//@ rules: lex.bool <i>\n//@ outcome: finished\nuse lib\n\
         fn main\n  out '{MARKUP}'  //> plain\n"
    );
    let folder = Cases::new(&[
        ("cases/own/answer.zh", &ANSWER.replace("io.print", "lex.bool")),
        ("cases/own/<i>.zh", &markup),
        ("cases/own/lib.zh", &format!("// lib {MARKUP}\n")),
        ("large.json", &large_report().to_string()),
    ]);
    let command = |line: &str| Exit::of(harness().current_dir(folder.root()).args(line.split(' ')));
    command("run --cases cases --json own.json").assert(1, "the output differs");
    command("report own.json large.json --html site").assert(1, "150 failed");

    let (page, reader) = (folder.read("site/index.html").unwrap(), include_str!("reader.js"));
    let markup = json!(MARKUP).to_string().replace('<', r"\u003c");
    folder.write("used.html", format!("{page}<script>const MARKUP = {markup};{reader}</script>"));
    assert_eq!(title_of(&folder, "used.html#own/answer"), "all is well");
}

#[test]
#[ignore = "needs Chromium"]
fn the_address_chooses_one_of_several_languages() {
    let folder = Cases::new(&[]);
    let run = ["run", "--language=all", "--rule=lex.space", "--html=."];
    Exit::of(harness().current_dir(folder.root()).args(run)).assert(0, "slowrace reference");
    let reader = r##"document.title += [...document.querySelectorAll("#languages a, #runners h2")]
        .map((it) => ` | ${it.search ?? it.textContent}`).join("")"##;
    folder.write(
        "used.html",
        folder.read("index.html").unwrap() + &format!("<script>{reader}</script>"),
    );
    let links = languages::ALL.iter().map(|it| format!(" | ?language={}", it.description().name));
    let rest = format!("conformance{} | reference100%", String::from_iter(links));
    assert_eq!(title_of(&folder, "used.html"), format!("Zhaba-script {rest}"));
    assert_eq!(title_of(&folder, "used.html?language=slowrace"), format!("Slowrace {rest}"));
}

/// The title of a page once its scripts have run, or else all that Chromium said.
fn title_of(folder: &Cases, page: &str) -> String {
    let profile = format!("--user-data-dir={}", folder.path("profile").display());
    let address = format!("file://{}", folder.path(page).display());
    let exit = Exit::of(chromium().args([&profile, "--timeout=120000", "--dump-dom", &address]));
    let title = exit.text.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
    title.map_or(&*exit.text, |(title, _)| title).to_owned()
}
