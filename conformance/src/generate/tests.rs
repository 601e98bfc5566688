//! The generator's promises: its programs finish, and a seed keeps its meaning.

use std::time::Duration;

use clap::ValueEnum;

use super::{Feature, Features, passage, program};
use crate::{Outcome, Program, Reference, Runner};

fn assert_finishes(seed: u64, off: &[Feature]) {
    let text = program(seed, &Features::without(off));
    let run = Reference::default().run(&Program::new("a.zh", &*text), Duration::MAX).unwrap();
    assert_eq!(run.outcome, Outcome::Finished, "seed {seed} without {off:?}\n{text}{}", run.message);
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
