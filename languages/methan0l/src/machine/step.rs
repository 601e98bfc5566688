//! One step: the next instruction, or the innermost task, picks the transition.

use kit::{Label, Shown, Step};

use super::activity::{Activity, Task};
use super::frame::RESUME;
use super::state::Machine;
use super::store::value::{Function, Value, with_value};
use super::trap::{Reason, Result};
use crate::book::{Applied, Rule};
use crate::lower::code::{Instr, Place, Want};

impl kit::Machine for Machine<'_> {
    type Rule = Rule;

    const FINISH: Rule = Rule::ExecProgram;
    const OUT_OF_STEPS: Rule = Rule::LimitSteps;

    fn start(&mut self) -> Step<Rule> {
        Ok(Rule::ExecProgram)
    }

    #[inline(always)]
    fn step(&mut self) -> Step<Rule> {
        match self.transition() {
            Ok(()) => Ok(self.rule),
            Err(halt) => self.halted(*halt),
        }
    }

    #[inline]
    fn next(&self) -> Label {
        if self.next == RESUME { self.origin(self.frames.len() - 1) } else { self.next }
    }

    fn calls(&self) -> impl Iterator<Item = Label> {
        use Activity::{Catch, Loop, Task, Try};
        let has_body =
            |&at: &usize| !matches!(self.frames[at].activity, Loop | Try { .. } | Catch | Task(_));
        (0..self.frames.len()).rev().filter(has_body).map(|at| self.origin(at))
    }

    fn also_applied(&self) -> Applied {
        self.applied.clone()
    }

    fn grown_code(&self) -> Option<&dyn Shown> {
        Some(&self.program)
    }
}

impl Machine<'_> {
    #[cold]
    fn halted(&mut self, reason: Reason) -> Step<Rule> {
        match reason {
            Reason::Waiting => Ok(self.rule),
            Reason::Stop(stop) => Err(stop),
            Reason::Trap(trap) => match self.catch(trap) {
                Ok(()) => Ok(self.rule),
                Err(end) => self.halted(*end),
            },
        }
    }

    #[inline(always)]
    fn transition(&mut self) -> Result {
        self.collect_if_due()?;
        let Some(instruction) = self.program.code.listing.instructions.get(self.next.index())
        else {
            return self.resume();
        };
        self.next.0 += 1;
        match *instruction {
            Instr::Constant(it) => {
                with_value!(it = Value::from(it) => self.value(it, Rule::ExecValue))
            }
            Instr::Nothing => self.value(Value::Nothing, Rule::ExecNothing),
            Instr::String(index) => self.string_literal(index),
            Instr::Unit(body) => self.unit_value(body),
            Instr::Function(body) => {
                self.value(Value::Function(Function { body, hidden: 0 }), Rule::FnValue)
            }
            Instr::Expression(body) => self.value(Value::Expression(body), Rule::AssignNoeval),
            Instr::Drop => self.drop_value(),
            Instr::Execute(rule) => self.execute(rule),
            Instr::DeclareEntries => self.declare_entries(),

            // A plain name is the commonest place, so its transitions are compiled apart.
            Instr::Read(Place::Name(it)) => self.evaluate_place(Place::Name(it)),
            Instr::Assign(Place::Name(it), Want::Effect) => {
                self.assign(Place::Name(it), Want::Effect)
            }
            Instr::Update(Place::Name(it), change, Want::Effect) => {
                self.update(Place::Name(it), change, Want::Effect)
            }
            Instr::Read(place) => self.evaluate_place(place),
            Instr::Find(place, want) => self.find_place(place, want),
            Instr::Refer(place) => self.refer(place),
            Instr::Copy => self.copy_top(),
            Instr::Assign(place, want) => self.assign(place, want),
            Instr::Update(place, change, want) => self.update(place, change, want),
            Instr::ReadAgain => self.read_again(),
            Instr::KeepType => self.keep_type(),
            Instr::Unwrap(place, want) => self.unwrap(place, want),
            Instr::HoldsReference(place) => self.holds_reference(place),
            Instr::IsReference => self.is_reference(),

            Instr::PushScope => self.push_scope(),
            Instr::PopScope => self.pop_scope(),
            Instr::Global(name) => self.global(name),
            Instr::Delete(search, name) => self.delete(search, name),
            Instr::CannotDelete => self.cannot_delete(),

            Instr::Unary(operator) => self.unary(operator),
            Instr::Binary(operator) => self.binary(operator),
            Instr::And(end) => self.short_circuit(false, end),
            Instr::Or(end) => self.short_circuit(true, end),
            Instr::ToBoolean => self.right_condition(),
            Instr::InstanceOf => self.instance_of(),
            Instr::AssertType => self.assert_type(),
            Instr::FailAssertion => self.fail_assertion(),
            Instr::Print => self.print(b"", Rule::OpPrint),
            Instr::PrintLine => self.print(b"\n", Rule::OpPrint),
            Instr::Input => self.input(),

            Instr::If(otherwise, rule) => self.branch(otherwise, rule),
            Instr::Jump(label, rule) => self.jump(label, rule),
            Instr::Loop(exit) => self.begin_loop(exit, 0),
            Instr::Foreach(exit) => self.begin_foreach(exit),
            Instr::Test(rule) => self.test_loop(rule),
            Instr::Next(name) => self.next_round(name),
            Instr::Try(exit) => self.begin_try(exit),
            Instr::Catch { name, is_mentioned } => self.begin_catch(name, is_mentioned),
            Instr::Return => self.return_value(),
            Instr::Break => self.break_out(),
            Instr::End => self.end(),
            Instr::Yield => self.yield_value(),

            Instr::Callee(name) => self.callee(name),
            Instr::IfBuiltin(name, label) => self.if_builtin(name, label),
            Instr::Builtin(name) => {
                self.value(Value::Builtin(self.builtins[&name]), Rule::ExecValue)
            }
            Instr::Method(name) => self.method(name),
            Instr::Static(class, name) => self.static_method(class, name),
            Instr::Call(count, want) => self.call(self.top(count as usize + 1), want),
            Instr::ResetReceiver(place) => self.reset_receiver(place),
            Instr::ResetArgument(place, before) => self.reset_argument(place, before.into()),
            Instr::ListOfArgument(name) => self.list_of_argument(name),
            Instr::MeasuredArgument { executed, evaluated } => {
                self.measured_argument(executed, evaluated)
            }
            Instr::Box => self.define_box(),

            Instr::List(count) => self.list(count as usize),
            Instr::Set(count) => self.set(count as usize),
            Instr::Entries(count) => self.entries(count as usize),
            Instr::Range => self.range(),
            Instr::Insert => self.insert(),
            Instr::Remove => self.remove(),

            Instr::IfClass(name, label) => self.if_class(name, label),
            Instr::Class(name) => self.define_class(name),
            Instr::Model(name) => self.require_model(name),
            Instr::New(count) => self.new_object(self.top(count as usize + 1)),
        }
    }

    /// Goes on with the innermost frame, which is a task.
    fn resume(&mut self) -> Result {
        let frame = self.frames[self.frames.len() - 1];
        let Activity::Task(task) = frame.activity else { unreachable!("only a task is resumed") };
        match task {
            Task::Pass => self.finish(self.peek(0)),
            Task::Defaults => self.next_default(frame),
            Task::Update(change) => self.update_evaluated(frame, change),
            Task::Init => self.after_init(frame),
            Task::Local { has_acted } => self.continue_local(frame, has_acted),
            Task::Import => self.import_loaded(),
            Task::Text => self.continue_text(),
            Task::Anonymous { next } => self.continue_anonymous(frame, next),
            Task::ForEach { next } => self.continue_for_each(frame, next),
            Task::Map { next } => self.continue_map(frame, next),
        }
    }
}
