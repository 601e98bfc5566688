//! The whole program, function by function.

use super::faster;
use super::state::{Lowering, Output};
use crate::check::tree::{self, Body};
use crate::ir::{self, Reg, Signature};
use bumpalo::Bump;

/// Translates `main` and every function that it can reach.
pub fn lower<'a>(mut checked: tree::Program<'a>, arena: &'a Bump) -> ir::Program {
    let mut output = Output::default();
    output.function(checked.main);
    while let Some(&id) = output.reached.get(output.program.functions.len()) {
        let head = checked.functions[id.0].head;
        let signature = Signature(checked.types.of_function(&head, arena).0);
        let Some(body) = &checked.functions[id.0].body else {
            unreachable!("the checker checks the body of every function that is used")
        };
        let function = Lowering::new(&checked, &mut output, head, body).function(body, signature);
        output.program.functions.push(function);
    }
    faster::improve(&mut output.program);
    output.program
}

impl<'a> Lowering<'a, '_> {
    fn function(mut self, body: &Body<'a>, signature: Signature) -> ir::Function {
        let parameters: Vec<u32> =
            self.head.parameters.iter().map(|it| self.passed_words(it.written)).collect();
        let result = self.passed_words(self.head.result);
        let arguments: Vec<Reg> =
            parameters.iter().map(|words| self.code.registers(*words)).collect();
        let variables = self.assign_homes(&arguments);
        self.result = self.code.registers(result);
        for (local, argument) in arguments.into_iter().enumerate() {
            self.receive(local, argument);
        }
        self.statements(body.block.statements);
        self.end_of_body(body.block.end);
        let (entry, end, registers) = self.code.finish(&mut self.output.program);
        let (name, span) = (self.checked.types.function_name(&self.head), self.head.name.span);
        ir::Function { name, span, signature, entry, end, parameters, result, registers, variables }
    }
}
