//! The text forms of types, signatures and faults. Each fault is reported at its own place.

use super::checker::Checker;
use super::fault::{Fault, PlaceFor, TypeOf};
use super::head::{Head, Role};
use super::state::generics::GenericCode;
use super::types::{Form, INT, Types};
use crate::bounds;
use crate::syntax::{Name, TypeId, Written};
use kit::{Error, Result, Span, quoted};
use zhaba_spec::Rule;

/// A name is cut off after about this many bytes, since it can be exponentially long.
const NAME_LENGTH: usize = 120;

/// How many types of arguments a message lists.
const LISTED_TYPES: usize = 20;

impl Checker<'_, '_> {
    /// The error for this violation of `rule`.
    pub fn report(&self, rule: Rule, fault: Fault<'_>) -> Error {
        let (span, message) = self.describe(fault);
        let error = Error::new(rule, span, message);
        match fault {
            Fault::Duplicate(_, Some(first)) => error.label(first, "first declared here"),
            Fault::Captured(_, variable) => error.label(variable, "declared here"),
            Fault::DuplicateOverload(_, first) => match &self.functions[first.0] {
                first if first.builtin.is_some() => error.note("it is built in"),
                first => error.label(first.head.name.span, "first declared here"),
            },
            _ => error,
        }
    }

    fn describe(&self, fault: Fault<'_>) -> (Span, String) {
        let ty = |ty: TypeId| self.types.quoted(ty);
        let fixed = |span: Span, message: &str| (span, message.to_owned());
        let about = |name: Name<'_>, before: &str, after: &str| {
            (name.span, format!("{before}{}{after}", quoted(name.text)))
        };
        match fault {
            Fault::NotDeclaration(span) => {
                fixed(span, "expected `fn`, `op`, `lop`, `rop`, `type`, `impl` or `use`")
            }
            Fault::LateUse(span) => fixed(span, "`use` must come before everything else in a file"),

            Fault::NoValue(span) => fixed(span, "this expression has no value"),
            Fault::TypeAsValue(span) => fixed(span, "expected a value, found a type"),
            Fault::NotPlace(span, needed) => (span, format!("{} must be a place", needed.text())),

            Fault::NotType(cursor) => match cursor.name() {
                Some(name) => about(name, "expected a type, found ", ""),
                None => fixed(cursor.span(), "expected a type"),
            },
            Fault::NoTypeArguments(name) => about(name, "", " needs its type arguments"),
            Fault::TypeArgumentCount(name, wanted, given) => {
                let counts = format!(" takes {wanted}, not {given}");
                about(name, "wrong number of type arguments: ", &counts)
            }
            Fault::Void(span) => fixed(span, "`void` can only be a function's result"),
            Fault::Reference(span, of) => (span, format!("{} cannot be a reference", of.text())),
            Fault::Mismatch(value, wanted) => {
                (value.span, format!("expected {}, found {}", ty(wanted), ty(value.ty)))
            }
            Fault::CastSize(span, from, to) => {
                let sized = |it: TypeId| format!("{} (size {})", ty(it), self.types.size(it));
                (span, format!("cannot cast {} to {}", sized(from), sized(to)))
            }

            Fault::Unknown(name) => about(name, "unknown name ", ""),
            Fault::Duplicate(name, _) => about(name, "", " is already declared"),
            Fault::Captured(name, _) => about(name, "", " belongs to the function around this one"),
            Fault::NamedAsType(name) => about(name, "expected a name, found the type ", ""),
            Fault::NamedAsOperator(name) => about(name, "expected a name, found the operator ", ""),
            Fault::NoVariableName(span) => fixed(span, "expected the name of a variable"),
            Fault::NoInitialiser(span) => fixed(span, "`auto` needs `=` and a value"),
            Fault::NotNameOrPattern(span) => {
                fixed(span, "`:=` needs a name or a pattern before it")
            }
            Fault::StrayPattern(span) => {
                fixed(span, "a pattern can stand only before `:=` or as a foreach variable")
            }

            Fault::Dangling(statement) => {
                (statement.head[0].span, format!("this `{}` continues no `?`", statement.keyword()))
            }
            Fault::LoopPartCount(span, count) => {
                (span, format!("a loop has 1, 2 or 3 parts, not {count}"))
            }
            Fault::LoopVariable(span) => {
                fixed(span, "a loop with two parts needs a name or a pattern first")
            }
            Fault::MissingValue(span, result) => {
                (span, format!("this function must return {}", ty(result)))
            }
            Fault::UnwantedValue(span) => {
                fixed(span, "this function has no result type, so `<<<` takes no value")
            }

            Fault::NoPrecedence(span) => {
                fixed(span, "expected a precedence from 0 to 255 after `op`")
            }
            Fault::NoFunctionName(span) => fixed(span, "expected a name"),
            Fault::PunctuatedParameters(span) => fixed(span, "expected the type of a parameter"),
            Fault::NoParameterName(span) => fixed(span, "this parameter needs a name"),
            Fault::NoLeftParameter(span) => {
                fixed(span, "an infix operator needs a parameter for its left operand")
            }
            Fault::OtherPrecedence(name, precedence) => {
                about(name, "", &format!(" already has the precedence {precedence}"))
            }
            Fault::Reserved(name) => about(name, "", " cannot be overloaded"),
            Fault::SizeofDeclared(span) => fixed(span, "`sizeof` is built in for every type"),
            Fault::MainParameters(span) => fixed(span, "`main` cannot have parameters"),
            Fault::NoMain(span) => fixed(span, "the program ends with no `main`"),
            Fault::DuplicateOverload(second, _) => {
                let head = &self.functions[second.0].head;
                (head.name.span, format!("`{}` is already declared", self.types.signature(head)))
            }
            Fault::NoOverload(name, role, types) => {
                let (callee, types) = (self.types.callee(name, role), self.types.list(types));
                (name.span, format!("no {callee} takes `({types})`"))
            }
            Fault::WrongArguments(span, callee, types) => {
                let (callee, types) = (ty(callee), self.types.list(types));
                (span, format!("a function of type {callee} cannot be called with `({types})`"))
            }

            Fault::TypeHead(span) => {
                fixed(span, "`type` takes a word, and then a word for each type parameter")
            }
            Fault::FunctionAmongMembers(span) => fixed(span, "a type holds only members"),
            Fault::NoMemberName(span) => fixed(span, "expected the name of a member"),
            Fault::ContainsItself(span, it) => (span, format!("{} would contain itself", ty(it))),
            Fault::TypeTooLarge(span, it) => (span, format!("{} is larger than 1 MiB", ty(it))),
            Fault::NoMember(name, owner) => {
                about(name, &format!("{} has no member ", ty(owner)), "")
            }
            Fault::NotFunction(span) => {
                fixed(span, "expected `fn`, `op`, `lop` or `rop` in an `impl` block")
            }
            Fault::NoImplType(cursor) => fixed(cursor.span(), "expected a type after `impl`"),
            Fault::AfterImplType(span) => fixed(span, "`impl` takes one type"),
            Fault::AfterImplGeneric(span) => {
                fixed(span, "the `impl` of a generic type takes only its name")
            }

            Fault::InstanceTooDeep(name) => about(
                name,
                "an instance of ",
                &format!(" is more than {} deep", bounds::GENERIC_DEPTH),
            ),
            Fault::TooManyInstances(span) => {
                let most = bounds::INSTANCES;
                (span, format!("the program has more than {most} instances of generic types"))
            }
        }
    }

    /// The place to show as the cause of a mention or use at `span`. The library's generic code
    /// passes on its own cause, so that the message points into the program.
    pub fn needed_at(&self, span: Span) -> Span {
        match self.generic {
            Some(code) if self.here.in_library => code.needed_at,
            _ => span,
        }
    }

    /// Says in an error what led to the reading of generic code.
    pub fn needed_for(&self, error: Error, instance: TypeId, needed_at: Span) -> Error {
        error.label(needed_at, format!("this needs that code for {}", self.types.quoted(instance)))
    }

    pub fn hint_instance<T>(&self, result: Result<T>, code: GenericCode<'_>) -> Result<T> {
        result.map_err(|error| self.needed_for(error, code.instance.ty, code.needed_at))
    }
}

impl PlaceFor {
    fn text(self) -> &'static str {
        match self {
            PlaceFor::Assignment => "the left side of `=`",
            PlaceFor::Address => "the operand of `&`",
            PlaceFor::ReferenceResult => "a reference result",
        }
    }
}

impl TypeOf {
    fn text(self) -> &'static str {
        match self {
            TypeOf::Variable => "a variable",
            TypeOf::Member => "a member",
            TypeOf::TypeArgument => "a type argument",
            TypeOf::Cast => "the type of a cast",
            TypeOf::Sizeof => "the operand of `sizeof`",
            TypeOf::Impl => "the type of an `impl`",
            TypeOf::Constructor => "the type of a constructor",
            TypeOf::Suffix => "the target of a pointer or reference",
        }
    }
}

impl Types<'_> {
    /// What a call looks for.
    fn callee(&self, name: Name<'_>, role: Role) -> String {
        let name = quoted(name.text);
        match role {
            Role::Prefix => format!("overload of {name}"),
            Role::Infix => format!("overload of infix {name}"),
            Role::Postfix => format!("overload of postfix {name}"),
            Role::Method(owner) => format!("method {name} of {}", self.quoted(owner)),
            Role::Constructor(owner) => format!("constructor of {}", self.quoted(owner)),
        }
    }

    pub fn signature(&self, head: &Head<'_>) -> String {
        let parameters = head.written_parameters().iter().map(|it| self.name(it.written));
        format!("{}({})", self.function_name(head), parameters.collect::<Vec<_>>().join(" "))
    }

    fn list(&self, types: &[TypeId]) -> String {
        let listed = types.iter().take(LISTED_TYPES).map(|ty| self.name(Written::plain(*ty)));
        let more = if types.len() > LISTED_TYPES { " …" } else { "" };
        listed.collect::<Vec<_>>().join(" ") + more
    }

    /// The type as a program would write it.
    pub fn name(&self, written: Written) -> String {
        let mut name = String::new();
        self.write_name(written, &mut name, 0);
        name
    }

    pub fn quoted(&self, ty: TypeId) -> String {
        quoted(&self.name(Written::plain(ty)))
    }

    /// A function's name for people, with the type that it belongs to.
    pub fn function_name(&self, head: &Head<'_>) -> String {
        match head.role {
            Role::Method(owner) | Role::Constructor(owner) => {
                format!("{}.{}", self.name(Written::plain(owner)), head.name.text)
            }
            Role::Prefix | Role::Infix | Role::Postfix => head.name.text.to_owned(),
        }
    }

    fn write_name(&self, written: Written, name: &mut String, depth: usize) {
        if name.len() + depth > NAME_LENGTH {
            return name.push('…');
        }
        match self[written.ty].form {
            Form::Void => name.push_str("void"),
            _ if written.ty == INT => name.push_str("int"),
            Form::Primitive(format) => name.push_str(&format.to_string()),
            Form::Pointer(to) => {
                self.write_name(Written::plain(to), name, depth + 1);
                name.push('P');
            }
            Form::Function(parts) => self.write_applied("F", parts.iter().copied(), name),
            Form::Declared(own, []) => name.push_str(own),
            Form::Declared(own, arguments) => {
                self.write_applied(own, arguments.iter().copied().map(Written::plain), name);
            }
        }
        name.extend(written.reference.then_some('R'));
    }

    fn write_applied(
        &self,
        own: &str,
        arguments: impl Iterator<Item = Written>,
        name: &mut String,
    ) {
        name.push_str(own);
        for (index, argument) in arguments.take(NAME_LENGTH).enumerate() {
            name.push(if index == 0 { '<' } else { ' ' });
            self.write_name(argument, name, 0);
        }
        name.push_str(if name.ends_with('>') { " >" } else { ">" });
    }
}
