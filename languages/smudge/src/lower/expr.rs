//! The code of expressions. It depends on what is wanted of one, since that shows only in its use.

use kit::{Emit, Span, with_stack};

use super::builder::Builder;
use super::instr::{Instr, Operator, Slot};
use crate::book::Rule;
use crate::syntax::tree::{Expr, ExprKind, Lazy, Literal, Name};

/// What the code of an expression leaves on the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    /// Its value, as it is. A place is read.
    Value,
    /// Its value, followed.
    Followed,
    /// Its place. If it gives a value, the run traps.
    Place,
    /// Nothing. A place is not read.
    Nothing,
}

/// What the instructions of an expression's own operation have left on the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gives {
    /// Just what is wanted.
    Wanted,
    /// A value that is no reference.
    Plain,
    /// Any value.
    Value,
    Place,
    /// The result of a call or a subscript, which is a place if it is a reference.
    Result,
}

impl Builder {
    pub fn value(&mut self, expression: &Expr) {
        self.expression(expression, Want::Value);
    }

    pub fn followed(&mut self, expression: &Expr) {
        self.expression(expression, Want::Followed);
    }

    pub fn effect(&mut self, expression: &Expr) {
        self.expression(expression, Want::Nothing);
    }

    /// The next instruction tests it.
    pub fn condition(&mut self, expression: &Expr) {
        self.followed(expression);
        self.note(Rule::ValueTruth);
    }

    pub fn value_or_null(&mut self, expression: Option<&Expr>, span: Span) {
        match expression {
            Some(expression) => self.value(expression),
            None => self.emit(Instr::Null, span),
        }
    }

    pub fn name_followed(&mut self, name: Name) {
        self.followed(&Expr { kind: ExprKind::Name(name), span: name.span });
    }

    /// Translates code that a run may leave out.
    pub fn optional(&mut self, inside: impl FnOnce(&mut Self)) {
        let before = self.scopes.set_optional(true);
        inside(self);
        self.scopes.set_optional(before);
    }

    pub fn expression(&mut self, expression: &Expr, want: Want) {
        let gives = with_stack(|| self.operation(expression, want));
        self.convert(gives, want, expression.span);
    }

    /// Turns what is on the stack into what is wanted.
    pub fn convert(&mut self, gives: Gives, want: Want, span: Span) {
        // In a program with no `ref`, no value is a reference, so there is nothing to follow.
        let want = if want == Want::Followed && !self.has_ref { Want::Value } else { want };
        let instructions: &[Instr] = match (gives, want) {
            (Gives::Wanted, _) | (Gives::Place, Want::Place) => &[],
            (Gives::Plain | Gives::Value, Want::Value) | (Gives::Plain, Want::Followed) => &[],
            (_, Want::Nothing) => &[Instr::Drop(Rule::StmtExpression)],
            (Gives::Plain | Gives::Value, Want::Place) => &[Instr::NotAPlace],
            (Gives::Value, Want::Followed) => &[Instr::Follow],
            (Gives::Place, Want::Value) => &[Instr::ReadPlace],
            (Gives::Place, Want::Followed) => &[Instr::ReadPlace, Instr::Follow],
            (Gives::Result, Want::Value) => &[Instr::ReadResult],
            (Gives::Result, Want::Followed) => &[Instr::FollowResult],
            (Gives::Result, Want::Place) => &[Instr::PlaceOfResult],
        };
        instructions.iter().for_each(|instruction| self.emit(*instruction, span));
    }

    fn operation(&mut self, &Expr { kind, span }: &Expr, want: Want) -> Gives {
        let (instruction, gives) = match kind {
            ExprKind::Name(name) => return self.name(name, want),
            ExprKind::Var(variable) => return self.var_atom(&variable, want),
            ExprKind::Member(owner, name) => return self.member(owner, name, want),
            ExprKind::Assign(None, place, value) => return self.assign(place, value, span, want),
            ExprKind::Assign(Some(operator), place, value) => {
                self.note(Rule::ExprAssignCompound);
                return self.compound(operator, place, value, span, want);
            }
            ExprKind::Prefix(operator, place) => return self.prefix(operator, place, span, want),
            ExprKind::Postfix(operator, place) => return self.postfix(operator, place, span, want),
            ExprKind::Conditional(test, a, b) => return self.conditional(test, a, b, want),
            ExprKind::Lazy(operator, a, b) => return self.lazy(operator, a, b),
            ExprKind::Binary(operator, left, right) => {
                self.note(Rule::ExprOrder);
                let variable = self.variable_in(left);
                if variable.is_none() {
                    self.followed(left);
                }
                self.infix(variable, operator, right, span);
                return self.result_of(operator);
            }
            ExprKind::Ref(place) => {
                self.note(Rule::RefMake);
                self.note(Rule::LifeReference);
                self.note_if(want == Want::Value, Rule::RefKeep);
                self.expression(place, Want::Place);
                return Gives::Value;
            }
            ExprKind::Unary(operator, operand) => {
                self.followed(operand);
                (Instr::Prefix(operator), self.result_of(operator))
            }
            ExprKind::Call(callee, arguments) => {
                self.followed(callee);
                let may_be_place = self.has_ref || want == Want::Place;
                let gives = if may_be_place { Gives::Result } else { Gives::Plain };
                (Instr::Call(self.values(arguments)), gives)
            }
            ExprKind::Subscript(owner, arguments) => {
                self.followed(owner);
                (Instr::Subscript(self.values(arguments)), Gives::Result)
            }
            _ => (self.plain(kind, span), Gives::Plain),
        };
        self.emit(instruction, span);
        gives
    }

    /// Evaluates the parts of an expression that gives no place or reference. Gives its instruction.
    fn plain(&mut self, kind: ExprKind, span: Span) -> Instr {
        match kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::List(parts) => Instr::List(self.values(parts)),
            ExprKind::Tuple(parts) => Instr::Tuple(self.values(parts)),
            ExprKind::Box => Instr::Box(self.home, Rule::BoxCurrent),
            ExprKind::This => self.in_class(Instr::This, Rule::ClassThis),
            ExprKind::Class => self.in_class(Instr::Class, Rule::ClassCurrent),
            ExprKind::Not(operand) => {
                self.condition(operand);
                Instr::Not
            }
            ExprKind::IsNull(operand) => {
                self.followed(operand.unwrap_or(&literal(Literal::Null, span)));
                Instr::IsNull
            }
            ExprKind::Super(base, name) => {
                self.followed(base.unwrap_or(&literal(Literal::Int(0), span)));
                self.note(Rule::ClassSuper);
                let name = self.symbol(name);
                self.class.map_or(Instr::SuperInNoClass, |class| Instr::Super(class, name))
            }
            _ => unreachable!("`operation` takes the other kinds"),
        }
    }

    fn literal(&mut self, literal: Literal) -> Instr {
        match literal {
            Literal::Null => Instr::Null,
            Literal::Truth(truth) => Instr::Int(truth.into()),
            Literal::Int(int) => Instr::Int(int),
            Literal::Float(float) => Instr::Float(float),
            Literal::String(bytes) => {
                self.code.strings.push(bytes.to_vec());
                Instr::String(self.code.strings.len() - 1)
            }
        }
    }

    /// Outside a class, `this` and `class` are null.
    fn in_class(&mut self, instruction: Instr, rule: Rule) -> Instr {
        self.note(rule);
        if self.class.is_some() { instruction } else { Instr::Null }
    }

    /// Evaluates arguments or elements, and tells how many they are.
    fn values(&mut self, expressions: &[&Expr]) -> usize {
        self.note(Rule::ExprOrder);
        expressions.iter().for_each(|expression| self.value(expression));
        expressions.len()
    }

    /// Evaluates the right operand, and applies the operator. The left one is a variable that is yet
    /// to be read, or else is on the stack. One instruction reads the operands that need no code.
    pub fn infix(&mut self, left: Option<Slot>, operator: Operator, right: &Expr, span: Span) {
        let variable = self.variable_in(right);
        self.note_if(left.is_some() || variable.is_some(), Rule::ExprRead);
        self.note_if(matches!(right.kind, ExprKind::Literal(_)), Rule::ExprLiteral);
        let instruction = match (left, right.kind, variable) {
            (Some(x), ExprKind::Literal(Literal::Int(y)), _) => Instr::VariableInt(operator, x, y),
            (None, ExprKind::Literal(Literal::Int(y)), _) => Instr::InfixInt(operator, y),
            (Some(x), _, Some(y)) => Instr::Variables(operator, x, y),
            (None, _, Some(y)) => Instr::InfixVariable(operator, y),
            (_, _, None) => {
                left.into_iter().for_each(|left| self.emit(Instr::ReadFollowed(left), span));
                self.value(right);
                Instr::Infix(operator)
            }
        };
        self.emit(instruction, span);
    }

    /// An operator can give a reference only if the program has a function for it.
    fn result_of(&self, operator: Operator) -> Gives {
        if self.functions.contains(&operator.into()) { Gives::Value } else { Gives::Plain }
    }

    /// Follows the result of an operator.
    pub fn follow_operation(&mut self, operator: Operator, span: Span) {
        self.convert(self.result_of(operator), Want::Followed, span);
    }

    fn conditional(&mut self, test: &Expr, a: &Expr, b: &Expr, want: Want) -> Gives {
        const RULE: Rule = Rule::ExprConditional;
        self.condition(test);
        self.optional(|this| {
            let if_false = this.emit_jump(|to| Instr::Unless(to, RULE), test.span);
            this.expression(a, want);
            let end = this.emit_jump(|to| Instr::Jump(to, RULE), a.span);
            this.land(if_false);
            this.expression(b, want);
            this.land(end);
        });
        Gives::Wanted
    }

    fn lazy(&mut self, operator: Lazy, left: &Expr, right: &Expr) -> Gives {
        self.followed(left);
        self.note_if(operator != Lazy::Elvis, Rule::ValueTruth);
        let test = match operator {
            Lazy::And => Instr::And,
            Lazy::Or => Instr::Or,
            Lazy::Elvis => Instr::Elvis,
        };
        let decided = self.emit_jump(test, left.span);
        self.optional(|this| this.followed(right));
        self.land(decided);
        Gives::Plain
    }
}

/// A literal that the text implies.
pub fn literal(literal: Literal, span: Span) -> Expr {
    Expr { kind: ExprKind::Literal(literal), span }
}
