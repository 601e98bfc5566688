//! Random sequences of operations, done both by a Zhaba-script program and by a model in Rust.
//!
//! The program has two containers, `a` and `b`, so that copies can be seen to be independent.

use crate::support::finish;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::fmt::{Debug, Display};

const SEED: u64 = 5323;
const CASES: u32 = 48;
const MAX_OPERATIONS: usize = 80;

/// A Rust collection that stands for a container of the library.
pub trait Model: Clone + Default {
    type Operation: Clone + Debug;

    /// The container's type.
    fn type_name() -> String;

    /// The program's `use` lines and functions.
    fn prelude() -> String;

    fn operations() -> impl Strategy<Value = Self::Operation>;

    /// Does the operation, and writes the code that does it to `this`. `that` is the variable
    /// which `other` stands for. An operation that would be undefined is left out.
    fn apply(&mut self, other: &Self, operation: &Self::Operation, script: &mut Script);

    /// Writes the code that prints the whole state of `this`.
    fn observe(&self, script: &mut Script);
}

/// The body of `main`, and what it must print.
#[derive(Default)]
pub struct Script {
    code: String,
    expected: String,
    /// The variables that `this` and `that` mean in the code that is added.
    variables: [&'static str; 2],
}

impl Script {
    /// Adds a line of code, in a block of its own so that its temporaries die with it.
    pub fn run(&mut self, line: impl Display) {
        let [this, that] = self.variables;
        let line = line.to_string().replace("this", this).replace("that", that);
        self.code += &format!("  ? tru: {line}\n");
    }

    /// Adds a line of code that prints `text`.
    pub fn prints(&mut self, line: impl Display, text: impl Display) {
        self.run(line);
        self.expected += &text.to_string();
    }

    /// Adds an expression that `out` prints as `value`.
    pub fn gives(&mut self, expression: impl Display, value: impl Display) {
        self.prints(format!("out({expression})"), format!("{value}\n"));
    }

    /// Adds a condition, and whether it holds.
    pub fn holds(&mut self, condition: impl Display, truth: bool) {
        self.gives(condition, u8::from(truth));
    }

    /// Overwrites a place that owns memory, which `=` alone would leak.
    pub fn replace(&mut self, place: impl Display, type_name: &str, value: impl Display) {
        self.run(format!("fresh := {value}; {type_name} dead = {place}; {place} = fresh"));
    }
}

/// Checks that the container behaves as its model does, with no undefined behaviour or leak.
pub fn check<M: Model>() {
    let config = Config {
        cases: CASES,
        rng_seed: RngSeed::Fixed(SEED),
        failure_persistence: None,
        ..Config::default()
    };
    let step = (prop::bool::weighted(0.25), M::operations());
    let sequences = prop::collection::vec(step, 1..MAX_OPERATIONS);
    let result = TestRunner::new(config).run(&sequences, |steps| {
        let Script { code, expected, .. } = play::<M>(&steps);
        let (prelude, name) = (M::prelude(), M::type_name());
        let text = format!("{prelude}\nfn main\n  a := {name}()\n  b := {name}()\n{code}");
        prop_assert_eq!(finish(&text).output, expected, "\n{}", text);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Does each operation to `a`, or to `b` if its flag is set, and then observes both.
fn play<M: Model>(steps: &[(bool, M::Operation)]) -> Script {
    let mut script = Script::default();
    let (mut a, mut b) = (M::default(), M::default());
    for (on_b, operation) in steps {
        let (this, that) = if *on_b { (&mut b, &a) } else { (&mut a, &b) };
        script.variables = if *on_b { ["b", "a"] } else { ["a", "b"] };
        this.apply(that, operation, &mut script);
        this.observe(&mut script);
        script.variables.reverse();
        that.observe(&mut script);
    }
    script
}
