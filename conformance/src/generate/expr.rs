//! Random expressions of a given type, with the brackets that the precedence table asks for.
//!
//! No expression can trap or read uninitialised bytes, whatever the values of its operands.

use super::Feature::*;
use super::types::{INT, Record, Type};
use super::{Form, Function, Generator, Parameter};

pub(super) const CHAIN: u64 = 2;
pub(super) const PREFIX: u64 = 3;
pub(super) const CAST: u64 = 4;
/// The most statements that one call may run, counting the loops around it.
const CALL_BUDGET: u64 = 400;

#[derive(Clone)]
pub(super) struct Expr {
    pub text: String,
    /// That of the outermost operator, or 0.
    precedence: u64,
}

impl Expr {
    pub(super) fn new(text: impl Into<String>, precedence: u64) -> Expr {
        Expr { text: text.into(), precedence }
    }

    pub(super) fn atom(text: impl Into<String>) -> Expr {
        Expr::new(text, 0)
    }

    /// The text, for a position that takes precedences up to `limit`.
    pub(super) fn within(&self, limit: u64) -> String {
        if self.precedence <= limit { self.text.clone() } else { format!("({})", self.text) }
    }

    fn member(&self, name: &str) -> Expr {
        Expr::new(format!("{}.{name}", self.within(CHAIN)), CHAIN)
    }
}

/// A place that holds a value, and may be used for as long as it is in scope.
#[derive(Clone)]
pub(super) struct Place {
    pub expr: Expr,
    pub ty: Type,
    /// False for what makes a loop or a recursion end.
    pub writable: bool,
}

impl Generator {
    pub(super) fn expr(&mut self, ty: &Type, depth: u64) -> Expr {
        if depth > 0 {
            for _ in 0..4 {
                if let Some(expr) = self.compound(ty, depth - 1) {
                    return expr;
                }
            }
        }
        match self.place(ty, false) {
            Some(place) if self.random.chance(70) => place,
            _ => self.literal(ty),
        }
    }

    pub(super) fn small_expr(&mut self, ty: &Type) -> Expr {
        let depth = self.random.range(0, 2);
        self.expr(ty, depth)
    }

    /// The variables in scope, and their members.
    pub(super) fn places(&self) -> Vec<Place> {
        let mut places = self.frame.places.clone();
        let mut next = 0;
        while let Some(Place { expr, ty, writable }) = places.get(next).cloned() {
            if let Type::Record(record) = ty {
                places.extend(record.members.iter().map(|(name, ty)| {
                    // A member is reached through a pointer with no `*`.
                    let owner = expr.text.strip_prefix('*').map_or(expr.clone(), Expr::atom);
                    Place { expr: owner.member(name), ty: ty.clone(), writable }
                }));
            }
            next += 1;
        }
        places
    }

    pub(super) fn place(&mut self, ty: &Type, write: bool) -> Option<Expr> {
        let mut places = self.places();
        places.retain(|place| place.ty == *ty && (place.writable || !write));
        Some(self.random.choose(&places)?.expr)
    }

    fn compound(&mut self, ty: &Type, depth: u64) -> Option<Expr> {
        match self.random.range(0, 19) {
            0..=5 | 7 => {
                let effects = self.effects_allowed();
                self.call(|f| f.result.as_ref() == Some(ty) && (f.pure || effects), depth)
            }
            6 if self.has(Casts) => self.cast(ty, depth),
            8 if self.has(Temporaries) => {
                let Type::Record(record) = self.operand_type() else { return None };
                let (name, _) = record.members.iter().find(|member| member.1 == *ty)?;
                Some(self.construct(&record, depth).member(name))
            }
            9 if self.has(Lambdas) && self.random.chance(30) => {
                let parameters = self.parameters(0, 2, false);
                let lambda = self.lambda(&parameters, ty);
                let arguments = self.arguments(&parameters, depth)?;
                Some(Expr::new(format!("({lambda})({})", self.list(&arguments)), CHAIN))
            }
            10 if *ty == INT && self.sometimes(Sizeof, 40) => {
                let of = self.primitive();
                let typed = self.random.chance(50);
                let operand = if typed { of.to_string() } else { self.expr(&of, depth).text };
                Some(Expr::new(format!("sizeof({operand})"), PREFIX))
            }
            11 if !matches!(ty, Type::Record(_) | Type::Char) && self.sometimes(Input, 10) => {
                let name = if *ty == INT { "i64".into() } else { ty.to_string() };
                Some(Expr::new(format!("in_{name}()"), PREFIX))
            }
            _ => match ty {
                Type::Integer { .. } | Type::Float { .. } => self.arithmetic(ty, depth),
                Type::Bool => Some(self.condition(depth)),
                Type::Record(record) => {
                    self.random.chance(30).then(|| self.construct(record, depth))
                }
                Type::Char | Type::Str => None,
            },
        }
    }

    fn effects_allowed(&self) -> bool {
        self.has(SideEffects) && !self.frame.pure
    }

    fn operand_type(&mut self) -> Type {
        Some(self.any_type()).filter(|ty| !ty.is_noisy() || self.effects_allowed()).unwrap_or(INT)
    }

    fn arithmetic(&mut self, ty: &Type, depth: u64) -> Option<Expr> {
        let integer = matches!(ty, Type::Integer { .. });
        let (name, precedence) = match self.random.range(0, 9) {
            0 | 1 if self.has(Division) && integer => return Some(self.division(ty, depth)),
            0 | 1 if self.has(Division) => ("/", 5),
            2 | 3 if self.has(Bitwise) && integer => {
                self.random.pick(&[("&", 11), ("^", 12), ("|||", 13), ("~", PREFIX)])
            }
            4 if self.has(Signs) => (self.random.pick(&["-", "-", "+"]), PREFIX),
            _ => self.random.pick(&[("+", 6), ("-", 6), ("*", 5)]),
        };
        let left = self.expr(ty, depth);
        if precedence == PREFIX {
            return Some(self.prefix(name, &left));
        }
        let depth = self.random.range(0, depth);
        let right = self.expr(ty, depth);
        Some(self.infix(&left, name, precedence, &right))
    }

    /// The divisor is made odd, so it is not zero.
    fn division(&mut self, ty: &Type, depth: u64) -> Expr {
        let suffix = if *ty == INT { String::new() } else { ty.to_string() };
        let left = self.expr(ty, depth);
        let mut divisor = Expr::atom(format!("{}{suffix}", self.random.range(0, 6) * 2 + 1));
        if self.sometimes(Bitwise, 50) {
            let any = self.expr(ty, depth);
            divisor = self.infix(&any, "|||", 13, &divisor);
        } else if self.sometimes(Signs, 30) {
            divisor = self.prefix("-", &divisor);
        }
        let name = self.random.pick(&["/", "%"]);
        self.infix(&left, name, 5, &divisor)
    }

    fn condition(&mut self, depth: u64) -> Expr {
        let (ty, (name, precedence)) = match self.random.range(0, 9) {
            0..=2 if self.has(ShortCircuit) => {
                (Type::Bool, self.random.pick(&[("&&", 14), ("||", 15)]))
            }
            3 => {
                let ty = if self.sometimes(Signs, 40) { self.number_type() } else { Type::Bool };
                let operand = self.expr(&ty, depth);
                return self.prefix("!", &operand);
            }
            _ => {
                let names = [("<", 9), ("<=", 9), (">", 9), (">=", 9), ("==", 10), ("!=", 10)];
                (self.number_type(), self.random.pick(&names))
            }
        };
        let (left, right) = (self.expr(&ty, depth), self.expr(&ty, depth));
        self.infix(&left, name, precedence, &right)
    }

    /// Only a literal float is cast, since the bits of a NaN are not defined.
    fn cast(&mut self, ty: &Type, depth: u64) -> Option<Expr> {
        let bits = |ty: &Type| match *ty {
            Type::Integer { bits, .. } | Type::Float { bits } => Some(bits),
            Type::Char | Type::Bool => Some(8),
            Type::Str | Type::Record(_) => None,
        };
        let size = bits(ty)?;
        let mut sources = self.primitives.clone();
        sources.retain(|source| bits(source) == Some(size));
        let operand = match self.random.choose(&sources)? {
            float @ Type::Float { .. } => self.literal(&float),
            source => self.expr(&source, depth),
        };
        Some(Expr::new(format!("{} as {ty}", self.operand(&operand, CAST)), CAST))
    }

    fn operand(&self, expr: &Expr, limit: u64) -> String {
        expr.within(if self.has(Precedence) { limit } else { CHAIN })
    }

    pub(super) fn prefix(&self, name: &str, operand: &Expr) -> Expr {
        let text = self.operand(operand, PREFIX);
        let word = name.ends_with(char::is_alphanumeric);
        let tight = text.starts_with('(') || !word && text.starts_with(char::is_alphanumeric);
        Expr::new(format!("{name}{}{text}", if tight { "" } else { " " }), PREFIX)
    }

    fn infix(&self, left: &Expr, name: &str, precedence: u64, right: &Expr) -> Expr {
        let (left, right) = (self.operand(left, precedence), self.operand(right, precedence - 1));
        Expr::new(format!("{left} {name} {right}"), precedence)
    }

    pub(super) fn construct(&mut self, record: &Record, depth: u64) -> Expr {
        let values: Vec<_> = record.members.iter().map(|(_, ty)| self.expr(ty, depth)).collect();
        Expr::new(format!("{}({})", record.name, self.list(&values)), CHAIN)
    }

    /// Joins arguments. A comma may be left out only before an operand.
    fn list(&mut self, items: &[Expr]) -> String {
        let mut text = String::new();
        for item in items {
            if !text.is_empty() {
                let operand =
                    item.precedence <= CHAIN && item.text.starts_with(char::is_alphanumeric);
                let implicit = operand && self.sometimes(ImplicitCommas, 60);
                text += if implicit { "" } else { "," };
                text += if self.sometimes(OddSpacing, 3) { "\n   " } else { " " };
            }
            text += &item.text;
        }
        if items.len() > 1 && self.sometimes(Lists, 5) { format!("({text})") } else { text }
    }

    fn arguments(&mut self, parameters: &[Parameter], depth: u64) -> Option<Vec<Expr>> {
        let argument = |Parameter { ty, reference, .. }: &Parameter| {
            if !reference {
                return Some(self.expr(ty, depth));
            }
            self.place(ty, true).or_else(|| self.has(Temporaries).then(|| self.literal(ty)))
        };
        parameters.iter().map(argument).collect()
    }

    /// A call of one of the visible functions, operators and methods that `fits`.
    pub(super) fn call(&mut self, fits: impl Fn(&Function) -> bool, depth: u64) -> Option<Expr> {
        let affordable = |f: &Function| f.cost * self.frame.rounds <= CALL_BUDGET;
        let visible = self.functions.iter().chain(&self.frame.values);
        let fitting: Vec<_> = visible.filter(|f| fits(f) && affordable(f)).cloned().collect();
        let Function { name, form, parameters, cost, .. } = self.random.choose(&fitting)?;
        self.frame.cost += cost * self.frame.rounds;
        let arguments = self.arguments(&parameters, depth)?;
        Some(match (form, &arguments[..]) {
            (Form::Prefix, [only]) => self.prefix(&name, only),
            (Form::Prefix, all) => Expr::new(format!("{name}({})", self.list(all)), PREFIX),
            // With no brackets, what follows could make the operator infix.
            (Form::Postfix, [only]) => Expr::atom(format!("({} {name})", only.within(CHAIN))),
            (Form::Infix(precedence), [left, right]) => self.infix(left, &name, precedence, right),
            (Form::Infix(precedence), [left, rest @ ..]) => {
                let right = Expr::atom(format!("({})", self.list(rest)));
                self.infix(left, &name, precedence, &right)
            }
            (Form::Method, [receiver, rest @ ..]) => {
                let (receiver, rest) = (receiver.within(CHAIN), self.list(rest));
                let text = match &*name {
                    "sub" => format!("{receiver}[{rest}]"),
                    // After a member it would be read as a method of that name.
                    "call" if !receiver.contains('.') => format!("{receiver}({rest})"),
                    _ => format!("{receiver}.{name}({rest})"),
                };
                Expr::new(text, CHAIN)
            }
            (Form::Recursive, all) => {
                let fuel = self.random.range(0, 3);
                Expr::new(format!("{name}({fuel}, {})", self.list(all)), CHAIN)
            }
            (_, all) => Expr::new(format!("{name}({})", self.list(all)), CHAIN),
        })
    }
}
