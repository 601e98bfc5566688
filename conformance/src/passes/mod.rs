//! What the reducer can do to a program because it is in Zhaba-script. Each pass gives edits to try,
//! the last first.

mod expressions;
mod layouts;
mod statements;

use harness::search::reduce::expressions::ranges;
use harness::search::reduce::statements::{chunks, comments, mentions, spaces};
use harness::search::reduce::tactics::Tactics;

pub(crate) const TACTICS: Tactics = Tactics {
    stages: &[
        &[comments, spaces, statements::unused, chunks],
        &[mentions, statements::hoist, statements::parts, expressions::literals],
        &[
            expressions::inner,
            ranges,
            expressions::parameters,
            expressions::results,
            expressions::inline,
            expressions::types,
        ],
        &[statements::join],
    ],
    layouts: &[layouts::unfold, layouts::fold],
    light_words: &["tru", "fls", "int"],
    plain: Some("fn int f int a\n  <<< a\nfn g:\nfn main: x := f(1); out(x); f(x); g()\n"),
    harmless: &[],
};
