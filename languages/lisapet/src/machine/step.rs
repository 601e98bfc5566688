//! One step: the transition for the next instruction.

use kit::{Label, Stop};

use super::state::{Machine, Step};
use super::store::value::{Type, Value};
use crate::book::{Applied, Rule};
use crate::lower::code::Instruction;

impl kit::Machine for Machine<'_> {
    type Rule = Rule;

    const FINISH: Rule = Rule::StmtProgram;
    const OUT_OF_STEPS: Rule = Rule::LimitSteps;

    fn start(&mut self) -> Step {
        self.make_literals()
    }

    #[inline(always)]
    fn step(&mut self) -> Step {
        use Instruction::*;
        self.manage_memory()?;
        let instruction = &self.code.listing.instructions[self.next.index()];
        self.next.0 += 1;
        match *instruction {
            Literal(index) => self.give(self.literals[index], Rule::ExprLiteral),
            Regexp(ref literal) => {
                let regexp = self.regexp(literal)?;
                self.give(Value::Regexp(regexp), Rule::RegexpLiteral)
            }
            Read(name) => self.give(self.read(name)?, Rule::NameLookup),
            FindType(ref written) => {
                self.give(Value::Type(self.find_type(written)?), Rule::NameType)
            }
            FindStruct(ref written, rule) => {
                self.give(Value::Type(Type::Struct(self.find_struct(written, rule)?)), rule)
            }
            Discard(rule) => self.discard(rule),
            Copy(count) => self.copy_parts(count),

            Assign(name) => self.assign(name),
            Declare(slot) => self.declare(slot),
            StoreElement => self.store_element(),
            StoreField(name) => self.store_field(name),
            Update(operator, parts) => self.update(operator, parts),
            Unpack(targets) => self.unpack_for_targets(targets),
            Distribute { values, targets } => self.distribute(values, targets),

            Prefix(operator) => self.prefix(operator),
            Binary(operator) => self.binary(operator),
            Lazy(operator, end) => self.lazy(operator, end),
            Truth => self.truth(),
            Test(ref tested) => self.test(tested),
            Include(spec) => self.include(spec),

            List(count) => self.list(count),
            Tuple(count) => self.tuple(count),
            Dict(count) => self.dict(count),
            Range { is_source } => self.range(is_source),
            Index => self.index(),
            Slice { has_from, has_to } => self.slice(has_from, has_to),
            Collect(walks) => self.collect(walks),

            Jump(to, rule) => self.jump(to, rule),
            Unless(to, rule) => self.jump_unless(to, rule),
            Enter(scope, rule) => self.enter(scope, rule),
            Leave(scope, rule) => self.leave(scope, rule),
            BeginLoop(rule) => self.begin_loop(rule),
            EndLoop(rule) => self.end_loop(rule),
            Exit { level, to, rule } => self.exit(level, to, rule),
            StartWalk => self.start_walk(),
            Round { names, end } => self.round(names, end),
            BindLoopVariable(slot) => self.bind_loop_variable(slot),
            Fit(ref pattern) => self.fit(pattern),

            Function(index) => self.make_function(index),
            Define(slot) => self.define(slot),
            DefineMethod(name) => self.define_method(name),
            NeedsDefault(above, given) => self.needs_default(above, given),
            GiveDefault(above) => self.give_default(above),
            BindParameters(index) => self.bind_parameters(index),
            FindMethod(name) => self.find_method(name),
            Call(ref call) => self.call(call),
            Resume => self.resume(),
            Return(rule) => self.r#return(rule),

            Struct(ref line) => self.define_struct(line),
            Instance(ref names) => self.struct_literal(names),
            Field(name) => self.read_field(name),

            RunModule(index) => self.run_module(index),
            EndModule(index) => self.end_module(index),
            Import(ref import) => self.import(import),

            Data => self.host_data(),
            ToList => self.listed_data(),
            BindItem => self.bind_item(),
            WriteResult => self.write_result(),
            Finish => Err(Stop::Finished),
        }
    }

    #[inline]
    fn next(&self) -> Label {
        self.next
    }

    fn calls(&self) -> impl Iterator<Item = Label> {
        self.frames.iter().rev().map(|frame| frame.call)
    }

    fn also_applied(&self) -> Applied {
        self.applied.take()
    }
}
