//! Functions, methods, lambdas and structs.

use std::mem;

use kit::{Emit, Label, Result, Span};

use super::builder::{Builder, Context};
use super::code::{FieldType, Function, Instruction, Parameter, Struct};
use crate::book::Rule;
use crate::syntax::tree::{self, Expr, Func, Name};

impl Builder<'_> {
    pub fn func(&mut self, Func { receiver, name, parameters, body }: &Func) -> Result<()> {
        self.note_if(receiver.is_none(), Rule::FnDefine);
        if let Some((_, written_type)) = receiver {
            self.find_struct(written_type, Rule::MethodDefine);
        }
        let receiver = receiver.as_ref().map(|(name, _)| name);
        self.function(name, receiver, parameters, |builder| {
            builder.block_value(body, Rule::FnResultNull, name.span)
        })?;
        let instruction = match receiver {
            Some(_) => Instruction::DefineMethod(self.symbol(&name.text)),
            None => Instruction::Define(self.slot(name)),
        };
        self.emit(instruction, name.span);
        Ok(())
    }

    pub fn lambda(
        &mut self,
        parameters: &[tree::Parameter],
        body: &Expr,
        span: Span,
    ) -> Result<()> {
        self.note(Rule::FnLambda);
        let name = Name { text: "@lambda".to_owned(), span };
        self.function(&name, None, parameters, |builder| builder.expression(body))
    }

    /// Leaves a new function. Its own instructions come here too, and are passed over.
    fn function(
        &mut self,
        name: &Name,
        receiver: Option<&Name>,
        written: &[tree::Parameter],
        result: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        for written_type in written.iter().flat_map(|parameter| &parameter.written_type) {
            self.find_type(written_type);
        }
        let making = self.here();
        self.emit(Instruction::Finish, name.span);
        let (outer, owner) = (mem::take(&mut self.context), self.own(name.text.clone()));

        let defaults = self.here();
        self.defaults(written)?;
        let binding = self.here();
        self.emit(Instruction::Finish, name.span);

        let scope = self.scopes.open(true);
        let parameters = self.parameters(receiver, written);
        self.context = Context { may_return: true, loops: Vec::new() };
        let body = self.here();
        result(self)?;
        self.emit(Instruction::Return(Rule::FnResult), name.span);
        self.scopes.close();

        self.context = outer;
        self.own(owner);
        let (name, is_method, end) = (name.text.clone(), receiver.is_some(), self.here());
        let function = Function { name, parameters, is_method, scope, defaults, body, end };
        self.add_function(function, making, binding);
        Ok(())
    }

    /// Gives a function its index, and fills in the two instructions that need that.
    fn add_function(&mut self, function: Function, making: Label, binding: Label) {
        let (index, instructions) =
            (self.code.functions.len(), &mut self.code.listing.instructions);
        instructions[making.index()] = Instruction::Function(index);
        instructions[binding.index()] = Instruction::BindParameters(index);
        self.code.functions.push(function);
    }

    /// They are evaluated in the scope around the function, with an argument on the stack for each
    /// parameter.
    fn defaults(&mut self, parameters: &[tree::Parameter]) -> Result<()> {
        for (parameter, above) in parameters.iter().zip((0..parameters.len()).rev()) {
            if let Some(default) = &parameter.default {
                let given =
                    self.emit_jump(move |to| Instruction::NeedsDefault(above, to), default.span);
                self.expression(default)?;
                self.emit(Instruction::GiveDefault(above), default.span);
                self.land(given);
            }
        }
        Ok(())
    }

    fn parameters(
        &mut self,
        receiver: Option<&Name>,
        written: &[tree::Parameter],
    ) -> Vec<Parameter> {
        let receiver = receiver.map(|name| (name, true, false, false));
        let others = written
            .iter()
            .map(|it| (&it.name, it.written_type.is_some(), it.default.is_some(), it.is_variadic));
        let parameter = |(name, has_type, has_default, is_variadic): (&Name, _, _, _)| {
            let (slot, name) = (self.slot(name), self.symbol(&name.text));
            Parameter { name, slot, has_type, has_default, is_variadic }
        };
        receiver.into_iter().chain(others).map(parameter).collect()
    }

    pub fn r#struct(&mut self, tree::Struct { name, parents, fields }: &tree::Struct) {
        self.note(Rule::StructDefine);
        for parent in parents {
            self.find_struct(parent, Rule::StructInherit);
        }
        let field = |(field, written): &(Name, Option<tree::Path>)| {
            let field_type = match written {
                None => FieldType::Any,
                Some(path) if path.rest.is_empty() && path.first.text == name.text => {
                    FieldType::Own
                }
                Some(path) => {
                    self.find_type(path);
                    FieldType::Written
                }
            };
            (self.symbol(&field.text), field_type)
        };
        let fields = fields.iter().map(field).collect();
        let (symbol, slot) = (self.symbol(&name.text), self.slot(name));
        let line = Struct { name: symbol, slot, parents: parents.len(), fields };
        self.emit(Instruction::Struct(Box::new(line)), name.span);
    }
}
