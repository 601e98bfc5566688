//! The chapter "Operators".

use kit::{Fault, Label, Stop};

use super::agenda::Task;
use super::state::{Machine, Step};
use super::value::{Held, Value};
use crate::book::Rule;
use crate::lower::instr::{Operand, Operator};

/// The operands of an operation on numbers.
#[derive(Clone, Copy)]
pub enum Numbers {
    Ints(i64, i64),
    Floats(f64, f64),
}

use Numbers::{Floats, Ints};

// ANCHOR: op-add
#[inline(always)]
fn add(numbers: Numbers) -> Held {
    match numbers {
        Ints(x, y) => x.wrapping_add(y).into(),
        Floats(x, y) => (x + y).into(),
    }
}
// ANCHOR_END: op-add

// ANCHOR: op-subtract
#[inline(always)]
fn subtract(numbers: Numbers) -> Held {
    match numbers {
        Ints(x, y) => x.wrapping_sub(y).into(),
        Floats(x, y) => (x - y).into(),
    }
}
// ANCHOR_END: op-subtract

// ANCHOR: op-multiply
#[inline(always)]
fn multiply(numbers: Numbers) -> Held {
    match numbers {
        Ints(x, y) => x.wrapping_mul(y).into(),
        Floats(x, y) => (x * y).into(),
    }
}
// ANCHOR_END: op-multiply

// ANCHOR: op-divide
/// It gives nothing for a divisor of zero.
#[inline(always)]
fn divide(numbers: Numbers) -> Option<Held> {
    match numbers {
        Ints(x, y) => (y != 0).then(|| x.wrapping_div(y).into()),
        Floats(x, y) => (y != 0.0).then(|| (x / y).into()),
    }
}
// ANCHOR_END: op-divide

// ANCHOR: op-remainder
#[inline(always)]
fn remainder(numbers: Numbers) -> Option<Held> {
    match numbers {
        Ints(x, y) => (y != 0).then(|| x.wrapping_rem(y).into()),
        Floats(x, y) => (y != 0.0).then(|| (x % y).into()),
    }
}
// ANCHOR_END: op-remainder

// ANCHOR: op-bits
/// It gives nothing for floats. A shift uses the low six bits of its count.
#[inline(always)]
fn on_bits(numbers: Numbers, operation: impl Fn(i64, i64) -> i64) -> Option<Held> {
    match numbers {
        Ints(x, y) => Some(operation(x, y).into()),
        Floats(..) => None,
    }
}
// ANCHOR_END: op-bits

// ANCHOR: op-compare
#[inline(always)]
pub fn compare(numbers: Numbers, operator: Operator) -> bool {
    #[inline(always)]
    fn holds<T: PartialOrd>(x: T, operator: Operator, y: T) -> bool {
        match operator {
            Operator::Less => x < y,
            Operator::LessOrEqual => x <= y,
            Operator::Greater => x > y,
            Operator::GreaterOrEqual => x >= y,
            Operator::Equal => x == y,
            _ => x != y,
        }
    }
    match numbers {
        Ints(x, y) => holds(x, operator, y),
        Floats(x, y) => holds(x, operator, y),
    }
}
// ANCHOR_END: op-compare

impl Machine<'_> {
    // ANCHOR: op-convert
    /// Two values, if both are numbers. An integer that meets a float is converted.
    #[inline(always)]
    pub fn numbers(&mut self, x: Value, y: Value) -> Option<Numbers> {
        let (x, y) = match (x, y) {
            (Value::Int(x), Value::Int(y)) => return Some(Ints(x, y)),
            (Value::Float(x), Value::Float(y)) => return Some(Floats(x.float(), y.float())),
            (Value::Int(x), Value::Float(y)) => (x as f64, y.float()),
            (Value::Float(x), Value::Int(y)) => (x.float(), y as f64),
            _ => return None,
        };
        self.apply(Rule::OpConvert);
        Some(Floats(x, y))
    }
    // ANCHOR_END: op-convert

    /// Two numbers are used where they are. Any other operands are put on the stack first.
    #[inline(always)]
    pub fn infix(&mut self, left: Operand, operator: Operator, right: Operand) -> Step {
        let right_on_stack = usize::from(matches!(right, Operand::Stack));
        let (x, y) = (self.look_at(left, right_on_stack), self.look_at(right, 0));
        let Some(numbers) = self.numbers(x, y) else {
            self.load_operands(left, right)?;
            return self.infix_on_stack(operator);
        };
        let on_stack = usize::from(matches!(left, Operand::Stack)) + right_on_stack;
        self.stack.truncate(self.stack.len() - on_stack);
        self.operate_on_numbers(numbers, operator)
    }

    #[inline(always)]
    fn look_at(&self, operand: Operand, above: usize) -> Value {
        match operand {
            Operand::Stack => self.peek(above),
            Operand::Variable(slot) => self.stack[self.position(slot)].value(),
            Operand::Int(int) => Value::Int(int),
        }
    }

    #[inline(always)]
    fn load_operands(&mut self, left: Operand, right: Operand) -> Result<(), Stop> {
        if let Operand::Variable(slot) = left {
            self.follow_variable(slot)?;
        }
        match right {
            Operand::Stack => {}
            Operand::Variable(slot) => _ = self.read_variable(slot)?,
            Operand::Int(int) => self.push(int),
        }
        Ok(())
    }

    #[inline(always)]
    fn operate_on_numbers(&mut self, numbers: Numbers, operator: Operator) -> Step {
        use Operator::*;
        let truth = |operator| (Some(compare(numbers, operator).into()), Rule::OpCompare);
        let (result, rule) = match operator {
            Add => (Some(add(numbers)), Rule::OpAdd),
            Subtract => (Some(subtract(numbers)), Rule::OpSubtract),
            Multiply => (Some(multiply(numbers)), Rule::OpMultiply),
            Divide => (divide(numbers), Rule::OpDivide),
            Remainder => (remainder(numbers), Rule::OpRemainder),
            BitAnd => (on_bits(numbers, |x, y| x & y), Rule::OpBits),
            BitOr => (on_bits(numbers, |x, y| x | y), Rule::OpBits),
            BitXor => (on_bits(numbers, |x, y| x ^ y), Rule::OpBits),
            ShiftLeft => (on_bits(numbers, |x, n| x << (n & 63)), Rule::OpShift),
            ShiftRight => (on_bits(numbers, |x, n| x >> (n & 63)), Rule::OpShift),
            Less => truth(Less),
            LessOrEqual => truth(LessOrEqual),
            Greater => truth(Greater),
            GreaterOrEqual => truth(GreaterOrEqual),
            Equal => truth(Equal),
            Unequal => truth(Unequal),
            Complement | Call | Subscript => unreachable!("it is not infix"),
        };
        let Some(result) = result else { return Err(self.no_number(operator, rule).into()) };
        self.push(result);
        Ok(rule)
    }

    /// The trap of an operation on two numbers.
    #[cold]
    fn no_number(&mut self, operator: Operator, rule: Rule) -> Fault {
        self.apply(rule);
        match rule {
            Rule::OpDivide | Rule::OpRemainder => self.division_by_zero(),
            _ => self.needs_integers(operator),
        }
    }

    // ANCHOR: op-overload
    /// The left operand alone picks the operation.
    pub fn infix_on_stack(&mut self, operator: Operator) -> Step {
        if let Some(numbers) = self.numbers(self.peek(1), self.peek(0)) {
            self.stack.truncate(self.below(1));
            return self.operate_on_numbers(numbers, operator);
        }
        match (self.peek(1), self.peek(0)) {
            (Value::Int(_) | Value::Float(_), Value::Reference(_)) => {
                self.agenda.add(Task::Infix(operator));
                self.follow(0)
            }
            (x @ (Value::Int(_) | Value::Float(_)), y) => {
                Err(self.needs_number(x, operator, y).into())
            }
            _ => self.call_operator(operator, 1, Rule::OpOverload),
        }
    }

    /// Calls the operator function of the value below so many arguments.
    #[inline]
    fn call_operator(&mut self, operator: Operator, arguments: usize, rule: Rule) -> Step {
        self.apply(rule);
        let operand = self.peek(arguments);
        match self.operator_function(operand, operator) {
            Some(function) => self.run(function, self.below(arguments)),
            None => Err(self.no_operator(operand, operator).into()),
        }
    }
    // ANCHOR_END: op-overload

    #[inline]
    pub fn operator_function(&mut self, operand: Value, operator: Operator) -> Option<Value> {
        match operand {
            Value::Box(id) => {
                Some(self.members[self.member_of_box(id, operator.into())?.0].value())
            }
            _ => self.method(self.class_of(operand)?, operator.into()),
        }
    }

    // ANCHOR: op-sign
    pub fn prefix(&mut self, operator: Operator) -> Step {
        let (result, rule) = match (operator, self.peek(0)) {
            (Operator::Add, Value::Int(_) | Value::Float(_)) => return Ok(Rule::OpSign),
            (Operator::Subtract, Value::Int(x)) => (x.wrapping_neg().into(), Rule::OpSign),
            (Operator::Subtract, Value::Float(x)) => ((-x.float()).into(), Rule::OpSign),
            (_, Value::Int(x)) => ((!x).into(), Rule::OpBits),
            (_, Value::Float(_)) => return Err(self.no_number(operator, Rule::OpBits).into()),
            _ => return self.overloaded_prefix(operator),
        };
        self.replace_top(result);
        Ok(rule)
    }
    // ANCHOR_END: op-sign

    // ANCHOR: op-overload-prefix
    fn overloaded_prefix(&mut self, operator: Operator) -> Step {
        if operator == Operator::Complement {
            return self.call_operator(operator, 0, Rule::OpOverloadPrefix);
        }
        self.stack.extend([Held::NULL, true.into()]);
        self.call_operator(operator, 2, Rule::OpOverloadPrefix)
    }
    // ANCHOR_END: op-overload-prefix

    // ANCHOR: op-subscript
    pub fn subscript(&mut self, arguments: usize) -> Step {
        self.call_operator(Operator::Subscript, arguments, Rule::OpSubscript)
    }
    // ANCHOR_END: op-subscript

    // ANCHOR: op-not
    pub fn not(&mut self) -> Step {
        self.replace_top((!self.peek(0).is_true()).into());
        Ok(Rule::OpNot)
    }
    // ANCHOR_END: op-not

    // ANCHOR: op-and
    pub fn and(&mut self, end: Label) -> Step {
        self.decide_if(!self.peek(0).is_true(), end);
        Ok(Rule::OpAnd)
    }

    /// If the left operand decides, it is the result. Otherwise it goes, and the right one is next.
    #[inline]
    pub fn decide_if(&mut self, decides: bool, end: Label) {
        if decides {
            self.next = end;
        } else {
            self.release_top();
        }
    }
    // ANCHOR_END: op-and

    // ANCHOR: op-or
    pub fn or(&mut self, end: Label) -> Step {
        self.decide_if(self.peek(0).is_true(), end);
        Ok(Rule::OpOr)
    }
    // ANCHOR_END: op-or
}
