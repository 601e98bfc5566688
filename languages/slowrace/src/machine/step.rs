//! One step: the next instruction picks the transition.

use kit::Label;

use super::state::{Machine, Step};
use crate::book::Rule;
use crate::lower::code::{Binary, Instr, Unary};

impl kit::Machine for Machine<'_> {
    type Rule = Rule;

    const FINISH: Rule = Rule::ProgramFinish;
    const OUT_OF_STEPS: Rule = Rule::LimitSteps;

    fn start(&mut self) -> Step {
        self.enter_main()
    }

    #[inline(always)]
    fn step(&mut self) -> Step {
        let instruction = &self.code.listing.instructions[self.next.index()];
        self.next.0 += 1;
        match *instruction {
            Instr::Literal(literal) => self.literal(literal),
            Instr::Default(default) => self.default(default),
            Instr::Read(variable) => self.read(variable),
            Instr::Assign(variable) => self.assign(variable),
            Instr::Increment(place, direction) => self.increment(place, direction),
            Instr::PrefixIncrement(place, direction) => self.prefix_increment(place, direction),

            Instr::Unary(Unary::Convert) => self.convert(),
            Instr::Unary(Unary::Negate) => self.negate(),
            Instr::Unary(Unary::BitNot) => self.bit_not(),
            Instr::Unary(Unary::Not) => self.not(),
            Instr::Binary(Binary::Add) => self.add(),
            Instr::Binary(Binary::Subtract) => self.subtract(),
            Instr::Binary(Binary::Multiply) => self.multiply(),
            Instr::Binary(Binary::Divide) => self.divide(),
            Instr::Binary(Binary::DivideFloat) => self.divide_float(),
            Instr::Binary(Binary::Remainder) => self.remainder(),
            Instr::Binary(Binary::Concat) => self.concat(),
            Instr::Binary(Binary::BitAnd) => self.bit_and(),
            Instr::Binary(Binary::BitOr) => self.bit_or(),
            Instr::Binary(Binary::Compare(order)) => self.compare(order),
            Instr::Binary(Binary::Equal(test)) => self.equal(test),
            Instr::Binary(Binary::EqualIdentity(test)) => self.equal_identity(test),
            Instr::Binary(Binary::EqualNumbers(test)) => self.equal_numbers(test),
            Instr::Binary(Binary::EqualMixed(test)) => self.equal_mixed(test),
            Instr::And(end) => self.and(end),
            Instr::Or(end) => self.or(end),

            Instr::Declare(_) => self.declare(),
            Instr::Drop => self.drop_value(),
            Instr::EndBlock(variables) => self.end_block(variables),
            Instr::If(otherwise) => self.test_if(otherwise),
            Instr::Elif(otherwise) => self.test_elif(otherwise),
            Instr::Else => self.enter_else(),
            Instr::EndBranch(end) => self.end_branch(end),
            Instr::While(end) => self.test_while(end),
            Instr::RepeatWhile(condition) => self.repeat_while(condition),
            Instr::For(end) => self.test_for(end),
            Instr::RepeatFor(condition) => self.repeat_for(condition),

            Instr::Call(function) => self.call(function),
            Instr::Return => self.return_value(),
            Instr::ReturnVoid => self.return_void(),
            Instr::End => self.end(),
            Instr::Finish => self.finish(),

            Instr::ArrayLiteral(count) => self.array_literal(count),
            Instr::Size => self.size(),
            Instr::NewArray => self.new_array(),
            Instr::SizedLiteral(count) => self.sized_literal(count),
            Instr::SizedShared => self.sized_shared(),
            Instr::ReadElement(default) => self.read_element(default),
            Instr::WriteElement => self.write_element(),

            Instr::ReadField(field, default) => self.read_field(field, default),
            Instr::WriteField(field) => self.write_field(field),

            Instr::Print => self.print(),
            Instr::LineFeed => self.line_feed(),
            Instr::Len => self.len(),
            Instr::ToInt => self.parse_int(),
            Instr::Sqrt => self.sqrt(),
            Instr::Random => self.random(),
        }
    }

    fn next(&self) -> Label {
        self.next
    }

    fn calls(&self) -> impl Iterator<Item = Label> {
        self.frames.iter().rev().map(|frame| frame.call)
    }
}
