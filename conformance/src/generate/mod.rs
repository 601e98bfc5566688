//! Generates well-typed programs that end, have no undefined behaviour and print what they compute.
//!
//! A program is one file that uses no library and no input. A seed and a set of features give the
//! same text on every machine.

mod expr;
mod feature;
mod item;
mod layout;
mod passage;
mod stmt;
#[cfg(test)]
mod tests;
mod types;

use expr::Place;
pub(crate) use feature::{Feature, Features};
use harness::search::random::Random;
use layout::Statement;
use types::{INT, Type};

/// The text of the program that this seed stands for.
pub(crate) fn program(seed: u64, features: &Features) -> String {
    let mut random = Random::new(seed);
    let generator = Generator {
        features: features.swarm(&mut random),
        random,
        text: String::new(),
        names: 0,
        primitives: vec![INT, INT, Type::Bool],
        records: Vec::new(),
        functions: Vec::new(),
        unfinished: Vec::new(),
        has_range: false,
        frame: Frame::new(None, false),
    };
    generator.program()
}

struct Generator {
    random: Random,
    features: Features,
    /// The program so far.
    text: String,
    /// How many names have been made up.
    names: u64,
    primitives: Vec<Type>,
    records: Vec<Type>,
    /// What may be called from here. A function joins after its body, so none calls itself unawares.
    functions: Vec<Function>,
    /// The names of the functions around this point.
    unfinished: Vec<String>,
    /// Whether the type `Span` is declared, for foreach loops.
    has_range: bool,
    frame: Frame,
}

/// The function whose body is being generated.
struct Frame {
    places: Vec<Place>,
    /// The variables that hold functions.
    values: Vec<Function>,
    result: Option<Type>,
    /// Whether it must not print or change anything outside itself.
    pure: bool,
    may_return: bool,
    /// How often the loops around this point run it.
    rounds: u64,
    /// About how many statements one call runs.
    cost: u64,
}

impl Frame {
    fn new(result: Option<Type>, pure: bool) -> Frame {
        Frame { places: vec![], values: vec![], result, pure, may_return: true, rounds: 1, cost: 1 }
    }
}

#[derive(Clone)]
struct Function {
    name: String,
    form: Form,
    parameters: Vec<Parameter>,
    result: Option<Type>,
    pure: bool,
    cost: u64,
}

/// How a call is written.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plain,
    /// Plain, with a small count before the arguments.
    Recursive,
    Prefix,
    Postfix,
    Infix(u64),
    /// The first parameter is the receiver.
    Method,
}

#[derive(Clone)]
struct Parameter {
    name: String,
    ty: Type,
    reference: bool,
}

impl Generator {
    fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    fn sometimes(&mut self, feature: Feature, percent: u64) -> bool {
        self.has(feature) && self.random.chance(percent)
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn lines(&self) -> usize {
        self.text.lines().count()
    }

    fn program(mut self) -> String {
        self.choose_primitives();
        let mut main = self.passages();
        let start = self.lines();
        self.frame = Frame::new(None, false);
        while self.lines() < start + 20 && self.sometimes(Feature::Types, 80) {
            for statement in self.record() {
                self.write(&statement, "");
            }
        }
        let end = 45.max(self.lines() + 15);
        while self.lines() < end {
            let function = self.function(1);
            self.write(&function, "");
        }
        self.frame.may_return = false;
        let count = self.random.range(8, 12);
        main.extend(self.statements(count, 2));
        for Function { name, .. } in self.functions.clone() {
            let Some(call) = self.call(|f| f.name == name && f.result.is_some(), 1) else {
                continue;
            };
            let primitive =
                |f: &Function| f.name != name || !matches!(f.result, Some(Type::Record(_)));
            let printable = self.functions.iter().all(primitive);
            main.push(Statement::simple(
                if printable { self.prefix("out", &call) } else { call }.text,
            ));
        }
        main.extend(self.print_last(6));
        let with_result = self.sometimes(Feature::Corners, 10);
        main.extend(with_result.then(|| Statement::simple("<<< 7")));
        let head = if with_result { "fn int main" } else { "fn main" };
        self.write(&Statement::with_block(head, main), "");
        if self.sometimes(Feature::OddSpacing, 5) {
            self.text = self.text.replace('\n', "\r\n");
        }
        if self.sometimes(Feature::OddSpacing, 3) {
            self.text.insert(0, '\u{feff}');
        }
        self.text
    }

    /// Writes up to two passages, and gives their calls.
    fn passages(&mut self) -> Vec<Statement> {
        let mut allowed = self.allowed_passages();
        let mut calls = Vec::new();
        while calls.len() < 2 && self.lines() < 25 {
            let range = allowed.iter().find(|passage| passage.name == "range").cloned();
            let range = range.filter(|_| self.random.chance(15));
            let Some(passage) = range.or_else(|| self.random.choose(&allowed)) else { break };
            allowed.retain(|other| other.name != passage.name);
            self.write_passage(&passage);
            self.has_range |= passage.name == "range";
            calls.push(Statement::simple(format!("try_{}()", passage.name)));
        }
        calls
    }
}
