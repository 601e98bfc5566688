//! The state in which a run starts.

use kit::host::Access;
use kit::{Label, Setup};
use kit_heap::Budget;

use super::library;
use super::state::Machine;
use super::store::heap::Heap;
use super::store::scopes::Scopes;
use crate::book::{Applied, Rule};
use crate::compile::Compiled;

impl<'a> Machine<'a> {
    /// A machine that has not started yet.
    pub fn new(mut program: Compiled, setup: Setup<'a>) -> Machine<'a> {
        let Setup { limits, arguments, input, output } = setup;
        let symbols = &mut program.code.symbols;
        let (builtins, classes) = (library::functions(symbols), library::classes(symbols));
        let mut scopes = Scopes::default();
        scopes.know(symbols.all().len());
        Machine {
            host: Access::new(program.source.clone()),
            program,
            next: Label(0),
            stack: Vec::new(),
            frames: Vec::new(),
            scopes,
            heap: Heap::default(),
            classes,
            writers: Vec::new(),
            builtins,
            objects_made: 0,
            stated_memory: limits.memory.try_into().unwrap_or(i64::MAX),
            arguments,
            input,
            output,
            limits,
            budget: Budget::new(Rule::LimitMemory, limits.memory),
            added_code: 0,
            outside_heap: 0,
            rule: Rule::ExecProgram,
            applied: Applied::default(),
        }
    }
}
