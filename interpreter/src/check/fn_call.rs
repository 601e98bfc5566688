//! The chapter "Functions and operators": calls, the choice of an overload, and function values.

use super::checker::Checker;
use super::fault::Fault;
use super::head::{FnId, Role, Signature};
use super::state::generics::Use;
use super::state::top_level::Overload;
use super::tree::{Kind, Root, Typed};
use super::types::Form;
use crate::syntax::{Expr, Name, Shape, TypeId, Written};
use kit::{Result, Span};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// `e(a b)` calls an overload if `e` is the name of functions, a constructor if it is a type,
    /// and otherwise its value.
    pub fn call(
        &mut self,
        callee: &'a Expr<'a>,
        list: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        if let Shape::Name(name) = callee.shape
            && self.names_functions(name.text)
        {
            let arguments = self.arguments(list)?;
            let call = self.call_overload(name, Role::Prefix, &arguments, span);
            return self.hint_comma(call, list);
        }
        if let Shape::Type(written) = callee.ungrouped().shape {
            self.apply_if(matches!(callee.shape, Shape::List(_)), Rule::ExprBrackets);
            return self.constructor_call(written, callee.span, list, span);
        }
        let callee = self.value(callee)?;
        let arguments = self.arguments(list)?;
        let call = match self.types[callee.ty].form {
            Form::Function(parts) => self.call_value(callee, parts, &arguments, span),
            _ => self.call_object(callee, list.span, &arguments, span),
        };
        self.hint_comma(call, list)
    }

    /// A call or operator means the first of these whose signature has exactly the types of its
    /// arguments.
    pub fn call_overload(
        &mut self,
        name: Name<'a>,
        role: Role,
        arguments: &[Typed<'a>],
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::FnOverload);
        self.applied.get_mut().add_if(self.generic.is_some(), Rule::GenericBodyLater);
        let signature = Signature { name: name.text, role, types: self.types_of(arguments) };

        // 1. A local function, which hides an outer one.
        if let Some(id) = self.scopes.overload(signature) {
            self.apply(Rule::FnOverloadHide);
            return Ok(self.call_visible(id, signature, arguments, span));
        }
        // 2. A visible function outside all functions.
        let outer = self.outer_overloads(signature);
        for overload in outer.iter().flatten() {
            if overload.position.is_visible_from(self.here) {
                return Ok(self.call_visible(overload.id, signature, arguments, span));
            }
        }
        // 3. The built-in `&`, or a built-in operator on pointers.
        if let Some(operation) = self.pointer_operation(name.text, role, arguments, span)? {
            self.apply(Rule::FnOverloadPointer);
            return Ok(operation);
        }
        // 4. In generic code, a later overload that the instance sees.
        for overload in outer.iter().flatten() {
            if self.is_later_overload(overload) {
                return Ok(self.call_function(overload.id, arguments, span));
            }
        }
        Err(self.error(Rule::FnOverloadNone, Fault::NoOverload(name, role, signature.types)))
    }

    /// The overload in the scope around a generic body, and the one at the top level.
    fn outer_overloads(&self, signature: Signature<'a>) -> [Option<Overload>; 2] {
        let around = self.bodies.around.as_ref();
        [around.and_then(|it| it.operators.overload(signature)), self.top_level.overload(signature)]
    }

    pub fn types_of(&self, arguments: &[Typed<'a>]) -> &'a [TypeId] {
        self.arena.alloc_slice_fill_iter(arguments.iter().map(|argument| argument.ty))
    }

    /// The built-in operators on pointers give way to a visible overload. `fn f` and `lop f` add to
    /// one set of overloads.
    fn call_visible(
        &mut self,
        id: FnId,
        Signature { name, types, .. }: Signature<'a>,
        arguments: &[Typed<'a>],
        span: Span,
    ) -> Typed<'a> {
        let function = &self.functions[id.0];
        self.apply_when(
            || {
                function.builtin.is_none()
                    && (name == "&" || types.iter().any(|ty| self.types.pointee(*ty).is_some()))
            },
            Rule::FnOverloadPointer,
        );
        self.apply_when(
            || !function.head.is_operator && self.is_operator(name),
            Rule::FnOperatorOneSet,
        );
        self.call_function(id, arguments, span)
    }

    /// A built-in operator takes its operands as plain bytes. Any other function is used by a call.
    pub fn call_function(&mut self, id: FnId, arguments: &[Typed<'a>], span: Span) -> Typed<'a> {
        let (arena, head) = (self.arena, self.functions[id.0].head);
        if let Some(builtin) = self.functions[id.0].builtin {
            let operands = arena.alloc_slice_fill_iter(arguments.iter().map(|it| self.read(it)));
            return self.typed(Kind::Builtin(builtin, operands), head.result.ty, span);
        }
        self.uses(Use::Function(id), span);
        let passed =
            arguments.iter().zip(head.parameters).map(|(it, to)| self.pass(it, to.written));
        let passed = arena.alloc_slice_fill_iter(passed);
        self.call_result(Kind::Call(id, passed), head.result, span)
    }

    /// A function value must be called with the types of its parameters. It passes arguments and
    /// result as a direct call would. `parts` are those of its type.
    fn call_value(
        &mut self,
        callee: Typed<'a>,
        parts: &'a [Written],
        arguments: &[Typed<'a>],
        span: Span,
    ) -> Result<Typed<'a>> {
        self.apply(Rule::FnValueCall);
        let (arena, result, parameters) = (self.arena, parts[0], &parts[1..]);
        let types = self.types_of(arguments);
        let fits = types.iter().eq(parameters.iter().map(|parameter| &parameter.ty));
        self.require(Rule::FnOverloadNone, fits, Fault::WrongArguments(span, callee.ty, types))?;
        let passed = arguments.iter().zip(parameters).map(|(it, to)| self.pass(it, *to));
        let passed = arena.alloc_slice_fill_iter(passed);
        Ok(self.call_result(Kind::CallValue(self.read(callee), passed), result, span))
    }

    /// A call with a reference result is the place that it returned. Any other is an rvalue, which
    /// will be destroyed.
    fn call_result(&mut self, call: Kind<'a>, result: Written, span: Span) -> Typed<'a> {
        if result.reference {
            self.apply(Rule::FnReferenceResult);
            let pointer = self.types.pointer(result.ty);
            let address = self.typed(call, pointer, span);
            return self.typed_place(Root::Reference(address), result.ty, span);
        }
        self.uses(Use::Destructor(result.ty), span);
        self.typed(call, result.ty, span)
    }

    /// The name of a function that is not an operator, when no `(` follows it, is an rvalue.
    pub fn function_as_value(&mut self, name: Name<'a>) -> Result<Typed<'a>> {
        self.apply(Rule::FnValue);
        let last = self.last_overload(name.text);
        let id = self.require_some(Rule::NameUnknown, last, Fault::Unknown(name))?;
        self.uses(Use::Function(id), name.span);
        Ok(self.function_value(id, name.span))
    }

    /// If the name is overloaded, the value is the visible overload that was declared last. Generic
    /// code that sees none takes the last of the later ones.
    fn last_overload(&self, name: &str) -> Option<FnId> {
        self.apply(Rule::FnValueLast);
        if let Some(local) = self.scopes.named(name).function {
            return Some(local);
        }
        let overloads = &self.top_level.named(name).overloads;
        if let Some(visible) = overloads.iter().rfind(|it| it.position.is_visible_from(self.here)) {
            return Some(visible.id);
        }
        Some(overloads.iter().rfind(|it| self.is_later_overload(it))?.id)
    }

    pub fn function_value(&mut self, id: FnId, span: Span) -> Typed<'a> {
        let ty = self.types.of_function(&self.functions[id.0].head, self.arena);
        self.typed(Kind::Function(id), ty, span)
    }
}
