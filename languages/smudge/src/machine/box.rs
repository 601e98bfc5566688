//! The chapter "Programs and boxes": how a run starts and finishes, and how a box does.

use kit::Stop;

use super::library;
use super::state::{Machine, Step};
use super::value::{Held, Sequence, Value};
use crate::book::Rule;
use crate::lower::code::Outset;
use crate::lower::instr::{BoxId, MemberId};
use crate::lower::symbol::Symbol;

impl Machine<'_> {
    // ANCHOR: box-declarations
    /// The functions and classes of every box exist from the outset.
    pub fn start_program(&mut self) -> Step {
        self.members.extend(self.code.members.iter().map(|member| match member.outset {
            Outset::Function(function) => Held::new(Value::Function(function)),
            Outset::Class(class) => Held::new(Value::Class(class)),
            Outset::Undeclared => Held::UNDECLARED,
        }));
        for bytes in &self.code.strings {
            self.literals.push(self.heap.new_string(&bytes[..])?);
        }
        self.declare_classes();
        library::install(self)?;
        Ok(Rule::BoxProgram)
    }
    // ANCHOR_END: box-declarations

    // ANCHOR: box-program
    pub fn finish(&mut self) -> Step {
        debug_assert!(self.heap.counts_are_right(self.members.iter().chain(&self.literals)));
        self.apply_if(self.heap.has_instances(), Rule::LifeCycle);
        Err(Stop::Finished)
    }
    // ANCHOR_END: box-program

    // ANCHOR: box-start
    /// The start of a file's box runs as a call does.
    pub fn start_box(&mut self, id: BoxId) -> Step {
        if self.started.contains(&id) {
            return Ok(Rule::BoxImportOnce);
        }
        self.started.push(id);
        if let Some(start) = self.code.boxes[id.0].start {
            self.push(Held::NULL);
            self.enter(start, self.below(0))?;
        }
        Ok(Rule::BoxStart)
    }
    // ANCHOR_END: box-start

    // ANCHOR: box-variable
    /// A label is declared in the same way.
    pub fn declare_member(&mut self, MemberId(member): MemberId, rule: Rule) -> Step {
        self.apply(rule);
        if self.members[member].value() != Value::Undeclared {
            return Err(self.redeclaration(self.code.members[member].name, "box").into());
        }
        self.members[member] = self.pop();
        Ok(rule)
    }
    // ANCHOR_END: box-variable

    // ANCHOR: box-main
    pub fn arguments(&mut self) -> Step {
        let words = self.console.arguments;
        self.apply_if(!words.is_empty(), Rule::BoxArguments);
        let strings = words.iter().map(|word| self.heap.new_string(word.as_bytes()));
        let strings = strings.collect::<Result<Vec<_>, _>>()?;
        self.push_new(|heap| heap.new_sequence(Sequence::List, strings))?;
        Ok(Rule::BoxMain)
    }
    // ANCHOR_END: box-main

    // ANCHOR: box-member
    /// The member of a box, if it exists at this moment.
    #[inline]
    pub fn member_of_box(&self, id: BoxId, name: Symbol) -> Option<MemberId> {
        self.boxes[id.0].get(&name).copied().filter(|member| self.exists(*member))
    }
    // ANCHOR_END: box-member

    #[inline]
    pub fn exists(&self, MemberId(member): MemberId) -> bool {
        !matches!(self.members[member].value(), Value::Undeclared)
    }

    pub fn push_box(&mut self, id: BoxId, rule: Rule) -> Step {
        self.push_copy(Value::Box(id));
        Ok(rule)
    }
}
