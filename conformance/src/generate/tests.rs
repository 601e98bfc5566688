//! The generator's promises: its programs finish, and a seed keeps its meaning.

use std::time::Duration;

use clap::ValueEnum;

use super::{Feature, Features, passage, program};
use crate::{Outcome, Program, Reference, Runner};

fn assert_finishes(seed: u64, off: &[Feature]) {
    let text = program(seed, &Features::without(off));
    let run = Reference::default().run(&Program::new("a.zh", &*text), Duration::MAX).unwrap();
    assert_eq!(
        run.outcome,
        Outcome::Finished,
        "seed {seed} without {off:?}\n{text}{}",
        run.message
    );
    assert!(!run.output.is_empty(), "seed {seed} without {off:?} prints nothing");
}

#[test]
fn programs_finish() {
    (0..200).for_each(|seed| assert_finishes(seed, &[]));
}

#[test]
fn programs_finish_with_any_one_feature_off() {
    for (seed, &feature) in (200..400).zip(Feature::value_variants().iter().cycle()) {
        assert_finishes(seed, &[feature]);
    }
}

#[test]
fn programs_finish_with_every_feature_off() {
    (0..10).for_each(|seed| assert_finishes(seed, Feature::value_variants()));
}

#[test]
fn every_passage_names_only_real_features() {
    let heads = include_str!("passages.txt").lines().filter(|line| line.starts_with("=== "));
    assert_eq!(passage::passages().count(), heads.count());
}

/// Seeds are quoted in bug reports, so a change to what they give must be deliberate.
#[test]
fn a_seed_gives_the_same_text_everywhere() {
    let text = program(7, &Features::without(&[]));
    let fnv = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    assert_eq!(text.bytes().fold(0xcbf2_9ce4_8422_2325, fnv), 0xf673_7747_5aeb_62e7, "{text}");
}
