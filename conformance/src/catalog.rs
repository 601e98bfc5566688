//! Puts the list of languages, and the tools that only Zhaba-script has, into the harness's hands.

use clap::ValueEnum;
use harness::cli::catalog::{Cases, Catalog, Entry, Extras, Generator};
use harness::search::reduce::tactics::Tactics;
use kit::Language;

use crate::generate::{self, Feature, Features};
use crate::passes::TACTICS;
use crate::through_c::ThroughC;

/// The tools that only Zhaba-script has.
pub const EXTRAS: Extras = Extras {
    runners: &[("c", ThroughC::from_env)],
    generator: Some(Generator {
        features: || {
            Feature::value_variants().iter().filter_map(Feature::to_possible_value).collect()
        },
        program: |seed, without| {
            let off: Vec<_> =
                without.iter().flat_map(|name| Feature::from_str(name, false)).collect();
            generate::program(seed, &Features::without(&off))
        },
    }),
    tactics: TACTICS,
};

/// What is left open about arguments is how they are given, which is the runner's business.
const SLOWRACE: Extras = Extras {
    tactics: Tactics { harmless: &["program.arguments"], ..Tactics::GENERAL },
    ..Extras::NONE
};

/// The same holds for Smudge.
const SMUDGE: Extras = Extras {
    tactics: Tactics { harmless: &["box.arguments"], ..Tactics::GENERAL },
    ..Extras::NONE
};

/// Every language, with its corpus where `cases` says.
pub fn catalog(
    run_command: &'static str,
    cases: impl Fn(&'static dyn Language) -> Cases,
) -> Catalog {
    let entry = |&language: &&'static dyn Language| {
        let extras = match language.description().name {
            "zhaba" => EXTRAS,
            "slowrace" => SLOWRACE,
            "smudge" => SMUDGE,
            _ => Extras::NONE,
        };
        Entry { language, cases: cases(language), extras }
    };
    Catalog {
        program: "zhaba-conformance",
        run_command,
        entries: languages::ALL.iter().map(entry).collect(),
    }
}
