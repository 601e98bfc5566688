//! Puts variants in the place of a corpus's cases.

use std::io;
use std::num::NonZeroUsize;

use kit::{Language, decode_text};
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::draft::Draft;
use super::reading::Reading;
use super::search::Search;
use super::vocabulary::{OPEN, Vocabulary};
use super::{layout, names, numbers, repeat, strings};
use crate::error::{Cause, Error};
use crate::implementation::interrupt;
use crate::implementation::reference::{self, Reference};
use crate::search::random::Random;
use crate::suite::case::Case;
use crate::suite::corpus::Corpus;
use crate::suite::language::Suite;
use crate::suite::program::Program;

/// A case for which no variant is found stays as it is.
///
/// # Errors
///
/// If the suite has no reference, or no thread can be started.
pub fn replace_cases(corpus: &mut Corpus, seed: u64, jobs: NonZeroUsize) -> Result<(), Error> {
    let Corpus { suite, cases, .. } = corpus;
    let language = suite.reference_for("`--vary`")?;
    let vocabulary = Vocabulary::of(language.description());
    let variation = Variation { language, suite, vocabulary, seed };
    let threads = jobs.get().min(cases.len().max(1));
    let pool = ThreadPoolBuilder::new().num_threads(threads).build().map_err(Cause::Threads)?;
    let replace = |case: &mut Case| {
        variation.replace(case).map_err(|error| Cause::Runner {
            runner: reference::NAME.into(),
            case: case.id.clone(),
            error,
        })
    };
    pool.install(|| cases.par_iter_mut().with_max_len(1).try_for_each(replace))?;
    corpus.seed = Some(seed);
    Ok(())
}

/// One seed before one suite.
struct Variation<'a> {
    language: &'static dyn Language,
    suite: &'a Suite,
    vocabulary: Vocabulary,
    seed: u64,
}

impl Variation<'_> {
    fn replace(&self, case: &mut Case) -> io::Result<()> {
        if interrupt::requested() || case.needs_host() {
            return Ok(());
        }
        if let Some((Draft { program, fault }, output)) = self.find(case)? {
            case.program = program;
            case.annotations.fault = fault;
            case.annotations.output = Some(output);
            case.snapshot = None;
            case.is_variant = true;
        }
        Ok(())
    }

    /// A variant, and what it must print.
    fn find(&self, case: &Case) -> io::Result<Option<(Draft, Vec<u8>)>> {
        let Some(file) = Reading::of_case(Reference(self.language), self.suite, case)? else {
            return Ok(None);
        };
        let (bare, mut random) = (case.bare_program(self.suite), self.random(case));
        let name = names::file_name(self.language, self.suite, &bare, &mut random);
        let draft =
            Draft { program: Program { name, ..bare.clone() }, fault: case.annotations.fault };
        let Some(mut search) = Search::start(self.language, case, &file, draft, random)? else {
            return Ok(None);
        };
        let keeps_literals = self.touches_what_is_open(&search);
        names::vary(&mut search, self.suite, &self.vocabulary)?;
        if !keeps_literals {
            strings::vary(&mut search, &self.vocabulary)?;
            numbers::vary(&mut search)?;
            // Other numbers may do better, and a repeated line is the last resort.
            for change in [numbers::vary, repeat::vary] {
                if search.finishes()
                    && !file.output().is_empty()
                    && search.output() == file.output()
                {
                    change(&mut search)?;
                }
            }
        }
        layout::vary(&mut search)?;
        let is_new = search.draft().program.source != bare.source;
        Ok(is_new.then(|| (search.draft().clone(), search.output().to_vec())))
    }

    /// Whether the case comes near something that is implementation-defined. Its author has seen to
    /// it that the case does not depend on that, and the reference cannot see to it for other values.
    fn touches_what_is_open(&self, search: &Search<'_>) -> bool {
        let mut touches = search.rules().any(|rule| rule.remark(OPEN).is_some());
        search.draft().each_token(self.language, |token, _| {
            touches |= str::from_utf8(token.spelling).is_ok_and(|it| self.vocabulary.is_open(it));
        });
        touches
    }

    /// The case's own stream, so that its variant does not depend on which others are selected. The
    /// text is decoded, since a checkout may have converted its line ends.
    fn random(&self, case: &Case) -> Random {
        let text = decode_text(&case.program.source);
        let bytes = case.id.bytes().chain([0]).chain(text.iter().copied());
        let mix = |state: u64, byte: u8| Random::new(state ^ u64::from(byte)).bits();
        Random::new(bytes.fold(Random::new(self.seed).bits(), mix))
    }
}
