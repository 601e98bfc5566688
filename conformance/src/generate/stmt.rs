//! Random statements. Each loop has a counter that only its own step may change, and each pointer
//! is set once, to something that outlives it.

use super::Feature::*;
use super::Generator;
use super::expr::{CHAIN, Expr, PREFIX, Place};
use super::layout::Statement;
use super::types::{INT, Type};

impl Generator {
    pub(super) fn statements(&mut self, count: u64, depth: u64) -> Vec<Statement> {
        let mut block = Vec::new();
        for _ in 0..count {
            self.frame.cost += self.frame.rounds;
            block.extend(loop {
                if let Some(statements) = self.statement(depth) {
                    break statements;
                }
            });
        }
        block
    }

    /// Forgets the names that `inside` declares.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let (places, values) = (self.frame.places.len(), self.frame.values.len());
        let functions = self.functions.len();
        let result = inside(self);
        self.frame.places.truncate(places);
        self.frame.values.truncate(values);
        self.functions.truncate(functions);
        result
    }

    fn block(&mut self, depth: u64, may_return: bool) -> Vec<Statement> {
        self.scoped(|this| {
            let mut block = Vec::from_iter(this.shadow());
            let count = this.random.range(1, 2);
            block.extend(this.statements(count, depth));
            if may_return && this.frame.may_return && this.sometimes(EarlyReturns, 35) {
                block.push(this.give_result());
            }
            block
        })
    }

    pub(super) fn give_result(&mut self) -> Statement {
        Statement::simple(match self.frame.result.clone() {
            Some(ty) => format!("<<< {}", self.small_expr(&ty).text),
            None => "<<<".into(),
        })
    }

    fn statement(&mut self, depth: u64) -> Option<Vec<Statement>> {
        let one = |text: String| Some(vec![Statement::simple(text)]);
        let pure = self.frame.pure;
        match self.random.range(0, 29) {
            0..=5 => Some(self.declaration()),
            6..=8 => {
                let mut places = self.places();
                places.retain(|place| place.writable);
                let Place { expr, ty, .. } = self.random.choose(&places)?;
                one(format!("{} = {}", expr.text, self.small_expr(&ty).text))
            }
            9..=12 if !pure => {
                let ty = self.primitive();
                let depth = self.random.range(1, 3);
                let value = self.expr(&ty, depth);
                let name = self.random.pick(&["out", "out", "out", "put"]);
                one(self.prefix(name, &value).text)
            }
            13..=16 => one(self.call(|f| f.pure || !pure, 1)?.text).filter(|_| !pure),
            17..=19 if depth > 0 => Some(self.branches(depth - 1)),
            20..=22 if depth > 0 => self.repetition(depth - 1),
            23 if depth > 0 && self.has(Matches) => Some(vec![self.matching(depth - 1)]),
            24 if self.has(Pointers) && self.has(AddressOf) => {
                let Place { expr, ty, writable } = self.random.choose(&self.places())?;
                let name = self.name("p");
                self.declare(Expr::new(format!("*{name}"), PREFIX), &ty, writable);
                one(format!("{name} := {}", self.prefix("&", &expr).text))
            }
            25 if self.has(Pointers) && self.has(Heap) && self.has(Casts) => Some(self.heap()),
            26 if self.has(Patterns) => self.pattern(),
            27 if depth > 0 && self.sometimes(LocalFunctions, 50) => Some(vec![self.function(0)]),
            28 | 29 if self.has(FunctionValues) => one(self.function_value()?),
            _ => None,
        }
    }

    pub(super) fn declare(&mut self, expr: Expr, ty: &Type, writable: bool) {
        self.frame.places.push(Place { expr, ty: ty.clone(), writable });
    }

    fn declaration(&mut self) -> Vec<Statement> {
        let (ty, name) = (self.any_type(), self.name("v"));
        let value = self.small_expr(&ty).text;
        let lines = match self.random.range(0, 7) {
            0 => vec![format!("{ty} {name} = {value}")],
            1 => vec![format!("auto {name} = {value}")],
            2 => vec![format!("{ty} {name}"), format!("{name} = {value}")],
            3 => {
                let (second, other) = (self.name("v"), self.small_expr(&ty).text);
                self.declare(Expr::atom(&second), &ty, true);
                let comma = if self.sometimes(ImplicitCommas, 50) { "" } else { "," };
                vec![format!("{ty} {name} = {value}{comma} {second} = {other}")]
            }
            // Anywhere but here a list would be flattened into arguments.
            4 if self.has(Lists) => {
                let unused = self.any_type();
                vec![format!("{name} := ({}, {value})", self.small_expr(&unused).text)]
            }
            _ => vec![format!("{name} := {value}")],
        };
        self.declare(Expr::atom(name), &ty, true);
        lines.into_iter().map(Statement::simple).collect()
    }

    /// The new variable has the type of the one that it hides, so the list of places stays true.
    fn shadow(&mut self) -> Option<Statement> {
        let Place { expr, ty, .. } = self.random.choose(&self.frame.places)?;
        (expr.text.starts_with('v') && self.sometimes(Shadowing, 20))
            .then(|| Statement::simple(format!("{} := {}", expr.text, self.small_expr(&ty).text)))
    }

    fn branches(&mut self, depth: u64) -> Vec<Statement> {
        let mut chain = Vec::new();
        for index in 0..self.random.pick(&[1, 1, 2, 3]) {
            let mark = if index == 0 { '?' } else { '|' };
            let head = format!("{mark} {}", self.expr(&Type::Bool, 2).text);
            chain.push(Statement::with_block(head, self.block(depth, true)));
        }
        if self.random.chance(50) {
            chain.push(Statement::with_block("\\", self.block(depth, false)));
        }
        chain
    }

    fn repetition(&mut self, depth: u64) -> Option<Vec<Statement>> {
        let (i, rounds) = (self.name("n"), self.random.range(1, 4));
        let (mut before, mut step) = (Vec::new(), None);
        let head = match self.random.range(0, 2) {
            0 if self.has_range => format!("@ {i} Span(0, {rounds})"),
            1 if self.has(Loops) => {
                before.push(Statement::simple(format!("{i} := {rounds}")));
                step = Some(Statement::simple(format!("{i} = {i} - 1")));
                format!("@ {i} > 0")
            }
            2 if self.has(Loops) => {
                let comma = if self.sometimes(ImplicitCommas, 50) { "" } else { "," };
                format!("@ {i} := 0{comma} {i} < {rounds}{comma} {i} = {i} + 1")
            }
            _ => return None,
        };
        self.frame.rounds *= rounds;
        let mut body = self.scoped(|this| {
            this.declare(Expr::atom(i), &INT, false);
            this.block(depth, false)
        });
        self.frame.rounds /= rounds;
        body.extend(step);
        before.push(Statement::with_block(head, body));
        Some(before)
    }

    fn matching(&mut self, depth: u64) -> Statement {
        let ty = self.number_type();
        let subject = self.small_expr(&ty).text;
        let mut arms = Vec::new();
        for _ in 0..self.random.range(1, 3) {
            // Unrelated values are seldom equal.
            let same = self.random.chance(30);
            let pattern = if same { subject.clone() } else { self.small_expr(&ty).text };
            arms.push(Statement::with_block(pattern, self.block(depth, true)));
        }
        if self.random.chance(60) {
            arms.push(Statement::with_block("_", self.block(depth, false)));
        }
        Statement::with_block(format!("?? {subject}"), arms)
    }

    fn heap(&mut self) -> Vec<Statement> {
        let (ty, name) = (self.any_type(), self.name("p"));
        let (count, value) = (self.random.range(1, 3), self.small_expr(&ty).text);
        let size = match ty {
            _ if self.has(Sizeof) => format!("sizeof({ty})"),
            Type::Record(_) => return self.declaration(),
            _ => "8".into(),
        };
        let element = match count {
            1 => Expr::new(format!("*{name}"), PREFIX),
            _ => Expr::new(format!("(*({name} + {}))", count - 1), CHAIN),
        };
        let mut lines = vec![
            Statement::simple(format!("{name} := malloc({count} * {size}) as {ty}P")),
            Statement::simple(format!("{} = {value}", element.text)),
        ];
        lines.extend(self.scoped(|this| {
            this.declare(element, &ty, true);
            let mut uses = this.statements(2, 0);
            uses.extend(this.print_last(1));
            uses
        }));
        lines.push(Statement::simple(format!("free({name} as int)")));
        lines
    }

    /// The names of members are few, so the pattern gets a block of its own.
    fn pattern(&mut self) -> Option<Vec<Statement>> {
        let ty = self.any_type();
        let Type::Record(record) = &ty else { return None };
        let value = self.small_expr(&ty).text;
        let names: Vec<_> = record.members.iter().map(|(name, _)| name.as_str()).collect();
        let head = Statement::simple(format!("{{{}}} := {value}", names.join(" ")));
        let mut block = vec![head];
        for (name, ty) in &record.members {
            if !self.frame.pure && !matches!(ty, Type::Record(_)) {
                block.push(Statement::simple(format!("out {name}")));
            }
        }
        Some(vec![Statement::with_block("? true", block)])
    }

    /// Prints up to `count` of the primitive places in scope, so that a wrong value shows.
    pub(super) fn print_last(&mut self, count: usize) -> Vec<Statement> {
        let mut places = self.places();
        places.retain(|place| !self.frame.pure && !matches!(place.ty, Type::Record(_)));
        let print = |place: &Place| Statement::simple(self.prefix("out", &place.expr).text);
        places.iter().rev().take(count).map(print).collect()
    }
}
