//! The list of the languages, for the tools that serve them all.

use kit::Language;

/// Every language. The first is the one that is meant where none is named.
pub static ALL: &[&dyn Language] = &[
    &zhaba::Zhaba,
    &slowrace::Slowrace,
    &smudge::Smudge::QUIET,
    &lisapet::Lisapet,
    &methan0l::Methan0l,
];
