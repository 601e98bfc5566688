//! How far a stray or stale pointer can go and still be reported.

use std::io;
use zhaba::{Limits, Outcome, Rule, Source};

const GIB: i64 = 1 << 30;
const OFFSETS: [i64; 12] =
    [16, 4096, 1 << 20, 2 << 20, 3 << 20, GIB, 2 * GIB, 4 * GIB, -1, -(2 << 20), -GIB, -4 * GIB];

/// How a write ends that is `offset` bytes from the pointer `p`, which has live blocks around it.
fn write_near(p: &str, offset: i64) -> Outcome {
    let text = format!(
        "fn int live: <<< malloc(16)
fn int freed: block := malloc(16); free(block); <<< block
fn int ended: n := 0; <<< &n as int
fn main
  before := 0; &before; malloc(4000000)
  p := {p} as u8P
  malloc(4000000); after := 0; &after
  *(p + ({offset})) = 1u8"
    );
    let program = Source::new("a.zh", text).compile().unwrap();
    program.run(Limits::default(), &mut io::empty(), &mut io::sink()).unwrap().outcome
}

#[test]
fn within_four_gibibytes_of_a_live_block_an_access_is_out_of_bounds() {
    for offset in OFFSETS {
        assert_eq!(write_near("live()", offset), Outcome::Undefined(Rule::UndefinedOutOfBounds));
    }
}

#[test]
fn within_four_gibibytes_of_a_dead_block_an_access_is_undefined() {
    for (p, rule) in
        [("freed()", Rule::UndefinedUseAfterFree), ("ended()", Rule::UndefinedUseAfterScope)]
    {
        for offset in OFFSETS {
            // Half way to a live block, it may be taken for an access beyond that one.
            let outcome = write_near(p, offset);
            let is_beyond = outcome == Outcome::Undefined(Rule::UndefinedOutOfBounds);
            assert!(outcome == Outcome::Undefined(rule) || is_beyond && offset.abs() > 2 * GIB);
        }
    }
}

#[test]
fn a_pointer_that_is_out_by_a_power_of_two_does_not_land_on_a_small_block() {
    for power in 33..63 {
        let text = format!(
            "fn main\n  p := malloc(8)\n  @ i:=0 i<600 i=i+1: malloc(8)\n  out *((p + {}) as intP)",
            1i64 << power
        );
        let program = Source::new("a.zh", text).compile().unwrap();
        let run = program.run(Limits::default(), &mut io::empty(), &mut io::sink()).unwrap();
        assert!(matches!(run.outcome, Outcome::Undefined(_)), "{power}");
    }
}
