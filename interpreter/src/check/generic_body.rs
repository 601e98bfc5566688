//! The section "Bodies" of the chapter "Generic types": which are checked, when, and what they see.

use super::checker::Checker;
use super::fault::Fault;
use super::head::FnId;
use super::state::generics::{AroundBody, GenericBody, GenericCode, Instance, Use};
use super::state::top_level::{Declared, FunctionName, Overload};
use crate::syntax::TypeId;
use kit::{Result, Span};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// A checked body uses the functions that it calls, the destructors of its objects, and the
    /// copy constructors of the places that it copies.
    pub fn uses(&mut self, used: Use, span: Span) {
        if self.bodies.on_trial || !self.bodies.used.insert(used) {
            return;
        }
        self.apply_when(
            || matches!(used, Use::Function(id) if self.bodies.unchecked.contains_key(&id)),
            Rule::GenericBodyDeferred,
        );
        self.bodies.waiting.push_back((used, self.needed_at(span)));
    }

    /// A generic body is checked once for each instance in which it is used, after everything else.
    pub fn used_bodies(&mut self) -> Result<()> {
        while let Some((used, needed_at)) = self.bodies.waiting.pop_front() {
            let function = match used {
                Use::Function(id) => Some(id),
                Use::CopyConstructor(ty) => self.types[ty].copy_constructor,
                Use::Destructor(ty) => self.types[ty].destructor,
            };
            if let Some(id) = function
                && let Some(body) = self.bodies.unchecked.remove(&id)
            {
                self.apply(Rule::GenericBodyUsed);
                self.generic_body(id, body, needed_at)?;
            }
        }
        Ok(())
    }

    /// Each body has a scope around it, and starts by mentioning its own instance.
    fn generic_body(&mut self, id: FnId, body: GenericBody<'a>, needed_at: Span) -> Result<()> {
        self.apply(Rule::GenericBodyDeferred);
        self.bodies.around = Some(AroundBody::default());
        self.instances.waiting.push_back((body.instance.ty, needed_at));
        self.follow_mentions()?;
        let code = GenericCode { instance: body.instance, needed_at };
        self.in_generic_code(body.position, code, |it| it.function_body(id, body.declaration))
    }

    /// An instance that only generic bodies mention declares its operators around each of them,
    /// from the mention on. Two with one signature are an error there too.
    pub fn mention_again(&mut self, ty: TypeId, needed_at: Span) -> Result<()> {
        let Some(around) = &mut self.bodies.around else { return Ok(()) };
        let Some(instance) = self.instances.body_only.get(&ty) else { return Ok(()) };
        if !around.mentioned.insert(ty) {
            return Ok(());
        }
        self.instances.waiting.extend(instance.mentions.iter().map(|ty| (*ty, needed_at)));
        for &operator in &instance.operators {
            let head = &self.functions[operator.id.0].head;
            let signature = head.signature(self.arena);
            if let Some(first) = around.operators.declare_function(signature, head, operator) {
                let fault = Fault::DuplicateOverload(operator.id, first);
                let error = self.error(Rule::FnOverloadDuplicate, fault);
                return Err(self.needed_for(error, ty, needed_at));
            }
        }
        Ok(())
    }

    /// Generic code also sees an overload that is declared after its block, if
    ///
    /// 1. a parameter type has a part in common with a type argument of the instance; or
    /// 2. it is an operator of an instance, and the code is the program's; or
    /// 3. both are the library's.
    pub fn is_later_overload(&self, overload: &Overload) -> bool {
        let Some(code) = self.generic else { return false };
        self.apply(Rule::GenericBodyLater);
        let parts = self.parameter_parts(overload.id);
        if parts.iter().any(|part| code.instance.parts.contains(part)) {
            return true;
        }
        if self.here.in_library { overload.position.in_library } else { overload.of_instance }
    }

    /// What the later overloads of the first two kinds make of their name.
    pub fn later_functions(
        &self,
        declared: &Declared,
        instance: &Instance<'a>,
    ) -> Option<FunctionName> {
        let describe = |id: FnId| (self.functions[id.0].head, self.parameter_parts(id));
        let with_common_part = declared.functions_with_part(instance.parts, describe);
        with_common_part.max(declared.operators_of_instances_from(self.here.end()))
    }

    fn parameter_parts(&self, function: FnId) -> Vec<TypeId> {
        let parameters = self.functions[function.0].head.parameters;
        let types: Vec<TypeId> = parameters.iter().map(|parameter| parameter.written.ty).collect();
        self.types.parts(&types)
    }
}
