//! One step: the next task, or else the next instruction, picks the transition.

use kit::Label;

use super::agenda::Task;
use super::library::{io, list, ordering, sequence, string, table, tuple};
use super::state::{Machine, Step};
use super::value::Held;
use crate::book::{Applied, Rule};
use crate::lower::instr::Instr;
use crate::lower::instr::Operand::{Int, Stack, Variable};

impl kit::Machine for Machine<'_> {
    type Rule = Rule;

    const FINISH: Rule = Rule::BoxProgram;
    const OUT_OF_STEPS: Rule = Rule::LimitSteps;

    fn start(&mut self) -> Step {
        self.start_program()
    }

    // ANCHOR: step
    #[inline(always)]
    fn step(&mut self) -> Step {
        if self.agenda.due() > 0 {
            return self.do_next_task();
        }
        self.current = self.next;
        self.next.0 += 1;
        self.execute(&self.instructions[self.current.index()])
    }
    // ANCHOR_END: step

    #[inline(always)]
    fn next(&self) -> Label {
        if self.agenda.due() > 0 { self.current } else { self.next }
    }

    /// The outermost call is made by the run itself, and has no place in the text.
    fn calls(&self) -> impl Iterator<Item = Label> {
        self.frames.iter().skip(1).rev().map(|frame| frame.call)
    }

    fn also_applied(&self) -> Applied {
        self.applied.clone()
    }
}

impl Machine<'_> {
    #[inline(always)]
    fn execute(&mut self, instruction: &Instr) -> Step {
        match *instruction {
            Instr::Start(id) => self.start_box(id),
            Instr::DeclareMember(member, rule) => self.declare_member(member, rule),
            Instr::Arguments => self.arguments(),
            Instr::ReleaseBoxes => self.release_boxes(),
            Instr::Finish => self.finish(),
            Instr::Box(id, rule) => self.push_box(id, rule),

            Instr::Read(slot) => self.read_variable(slot),
            Instr::ReadFollowed(slot) => self.follow_variable(slot),
            Instr::Name(lookup) => self.read_name(lookup),
            Instr::PlaceOfName(lookup) => self.place_of_name(lookup),
            Instr::PlaceOfVariable(slot) => self.place_of_variable(slot),
            Instr::Declare(slot, name) => self.declare(slot, name),
            Instr::Keep(slot, rule) => self.keep(slot, rule),
            Instr::Undeclared(slot, name) => self.require_undeclared(slot, name),
            Instr::EndScope(first) => self.end_scope(first),

            Instr::Null => self.literal(Held::NULL),
            Instr::Int(int) => self.literal(int),
            Instr::Float(float) => self.literal(float),
            Instr::String(literal) => self.string_literal(literal),
            Instr::List(count) => self.list_literal(count),
            Instr::Tuple(count) => self.tuple_literal(count),
            Instr::Member(name) => self.read_member(name),
            Instr::PlaceOfMember(name) => self.place_of_member(name),
            Instr::Assign(slot) => self.assign_variable(slot),
            Instr::Store => self.assign(),
            Instr::Fetch => self.fetch(),
            Instr::Tuck => self.keep_old_value(),
            Instr::ReadPlace => self.read_place(),
            Instr::NotAPlace => Err(self.not_a_place(self.peek(0).type_of()).into()),
            Instr::Elvis(end) => self.elvis(end),
            Instr::IsNull => self.null_test(),

            Instr::Infix(operator) => self.infix(Stack, operator, Stack),
            Instr::InfixInt(operator, y) => self.infix(Stack, operator, Int(y)),
            Instr::InfixVariable(operator, y) => self.infix(Stack, operator, Variable(y)),
            Instr::VariableInt(operator, x, y) => self.infix(Variable(x), operator, Int(y)),
            Instr::Variables(operator, x, y) => self.infix(Variable(x), operator, Variable(y)),
            Instr::Prefix(operator) => self.prefix(operator),
            Instr::Not => self.not(),
            Instr::And(end) => self.and(end),
            Instr::Or(end) => self.or(end),
            Instr::Subscript(arguments) => self.subscript(arguments),

            Instr::Follow => self.follow(0),
            Instr::ReadResult => self.read_result(),
            Instr::FollowResult => self.follow_result(),
            Instr::PlaceOfResult => self.place_of_result(),

            Instr::Drop(rule) => self.drop_value(rule),
            Instr::Jump(to, rule) => self.jump(to, rule),
            Instr::When(to, rule) => self.jump_if(true, to, rule),
            Instr::Unless(to, rule) => self.jump_if(false, to, rule),
            Instr::Iterate(subject) => self.iterate(subject),
            Instr::Next(iterator) => self.call_next(iterator),
            Instr::Item(variable, end) => self.take_item(variable, end),

            Instr::Call(arguments) => self.call(self.below(arguments)),
            Instr::Parameter(slot, given) => self.parameter(slot, given),
            Instr::Return(rule) => self.return_value(rule),
            Instr::Leave(rule) => self.return_nothing(rule),

            Instr::Bases(class, count) => self.set_bases(class, count as usize),
            Instr::DeclareField(name) => self.declare_field(name),
            Instr::This => self.push_this(),
            Instr::Class => self.current_class(),
            Instr::Super(class, name) => self.super_method(class, name),
            Instr::SuperInNoClass => Err(self.super_in_no_class().into()),
        }
    }

    #[inline(never)]
    fn do_next_task(&mut self) -> Step {
        match self.agenda.take_next().expect("a task is due") {
            Task::Release(held, rule) => self.finish_release(held, rule),
            Task::ReleaseAll(values, rule) => self.release_in_turn(values, rule),
            Task::EndDelete(instance) => self.end_delete(instance),
            Task::ReleaseMembers(members) => self.release_next_member(members),

            Task::Follow(followed) => self.follow(followed),
            Task::Infix(operator) => self.infix_on_stack(operator),
            Task::Initialise(instance, initialisers) => self.initialise(instance, initialisers),
            Task::New(instance) => self.call_new(instance),
            Task::Drop(rule) => self.drop_value(rule),

            Task::EndBuiltin(receiver, rule) => {
                let result = self.pop();
                self.end_builtin(receiver, result);
                Ok(rule)
            }
            Task::Callback(member) => self.call_member(member),
            Task::EndCallback(purpose) => self.end_callback(purpose),
            Task::Texts { text, sequence, next, separator } => {
                self.next_text(text, sequence, next, separator)
            }
            Task::Concatenate(head) => string::building::concatenate(self, head),
            Task::Print { arguments, next, rule } => io::print_next(self, arguments, next, rule),
            Task::Equal { left, right, next, rule } => {
                sequence::compare_next(self, left, right, next, rule)
            }
            Task::Find { list, sought, next } => list::find_next(self, list, sought, next),
            Task::Count { list, sought, next, found } => {
                list::count_next(self, list, sought, next, found)
            }
            Task::Hash { tuple, next, sum } => tuple::hash_next(self, tuple, next, sum),
            Task::Unique(filter, list) => ordering::unique_next(self, filter, list),
            Task::Combine(filter, combination) => ordering::combine_next(self, filter, combination),
            Task::Sort(sort) => ordering::sort_next(self, sort),
            Task::Hashed(call) => table::start_search(self, call),
            Task::Probe { call, hash, tried } => table::try_next(self, call, hash, tried),
        }
    }
}
