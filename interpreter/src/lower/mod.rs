//! From the typed program to the core language: control flow becomes jumps, and copies,
//! temporaries and destructors become calls and blocks of memory (the chapter "Translation").

mod builtins;
mod code;
mod expressions;
mod lifetimes;
mod places;
mod statements;

use crate::check::tree::{self, Body, FnId, Head, Local};
use crate::ir::{self, FunctionId, Reg, Signature};
use crate::syntax::Written;
use bumpalo::Bump;
use code::Code;
use lifetimes::{Cleanup, Home};
use rustc_hash::FxHashMap;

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
    output.program
}

/// The program so far.
#[derive(Default)]
struct Output<'a> {
    program: ir::Program,
    /// The functions that have an id, in its order. The last few are not translated yet.
    reached: Vec<FnId>,
    ids: FxHashMap<FnId, FunctionId>,
    texts: FxHashMap<&'a [u8], u32>,
}

impl<'a> Output<'a> {
    fn function(&mut self, id: FnId) -> FunctionId {
        *self.ids.entry(id).or_insert_with(|| {
            self.reached.push(id);
            FunctionId(self.reached.len() as u32 - 1)
        })
    }

    fn text(&mut self, bytes: &'a [u8]) -> u32 {
        *self.texts.entry(bytes).or_insert_with(|| {
            self.program.texts.push(bytes.into());
            self.program.texts.len() as u32 - 1
        })
    }
}

/// The translation of one function.
struct Lowering<'a, 'r> {
    checked: &'r tree::Program<'a>,
    output: &'r mut Output<'a>,
    head: Head<'a>,
    locals: &'r [Local<'a>],
    /// Where each local is kept.
    homes: Vec<Home>,
    /// Holds the result while a return destroys the locals.
    result: Reg,
    code: Code,
    /// What the open blocks must do when they end, in the order of creation.
    block_cleanups: Vec<Cleanup>,
    /// The same for the current full expression.
    expression_cleanups: Vec<Cleanup>,
}

impl<'a, 'r> Lowering<'a, 'r> {
    fn new(
        checked: &'r tree::Program<'a>,
        output: &'r mut Output<'a>,
        head: Head<'a>,
        body: &'r Body<'a>,
    ) -> Self {
        Lowering {
            checked,
            output,
            head,
            locals: &body.locals,
            homes: Vec::new(),
            result: Reg(0),
            code: Code::default(),
            block_cleanups: Vec::new(),
            expression_cleanups: Vec::new(),
        }
    }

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

    /// The words of a parameter or result. A reference is passed as an address.
    fn passed_words(&self, written: Written) -> u32 {
        if written.reference { 1 } else { ir::words(self.checked.types.size(written.ty)) }
    }
}
