//! What a name means where the checker stands, and how a written type is read.

use super::Checker;
use super::names::{Stamp, TypeName};
use super::scopes::Variable;
use super::tree::FnId;
use super::types::{Form, VOID};
use crate::bounds;
use crate::syntax::{Cursor, Name, Parameter, Scope, TypeId, Written};
use kit::Span;
use kit::{Error, Result, quoted};
use zhaba_spec::Rule;

/// Sees every declaration that has been made.
pub const EVERYWHERE: Stamp = Stamp { position: u32::MAX, in_library: false };

#[derive(Clone, Copy)]
pub enum Meaning {
    Variable(Variable),
    Function {
        is_operator: bool,
    },
    /// A type's name of this length, and then any suffixes.
    Type(TypeName, usize),
}

impl<'a> Checker<'a, '_> {
    /// `generic.body.names`: what the name meant where the code stands, or else what it means now.
    pub(super) fn meaning(&self, name: &str) -> Option<Meaning> {
        self.meaning_at(name, self.view.stamp).or_else(|| {
            self.view.instance?;
            let now = Stamp { position: u32::MAX, ..self.view.stamp };
            let later_type = self.type_named(name, now).map(|ty| Meaning::Type(ty, name.len()));
            later_type
                .or_else(|| self.later_function(name, now))
                .or_else(|| self.suffixed_type(name, now))
        })
    }

    pub(super) fn meaning_at(&self, name: &str, from: Stamp) -> Option<Meaning> {
        let binding = self.scopes.binding(name);
        if let Some(variable) = binding.variable.filter(|_| !binding.function_hides_variable) {
            return Some(Meaning::Variable(variable));
        }
        if let Some(found) = self.type_named(name, from).filter(|_| binding.function.is_none()) {
            return Some(Meaning::Type(found, name.len()));
        }
        let function = self.function_meaning(name, from);
        if binding.function.is_some() {
            let outer = matches!(function, Some(Meaning::Function { is_operator: true }));
            return Some(Meaning::Function { is_operator: binding.is_operator || outer });
        }
        function.or_else(|| self.suffixed_type(name, from))
    }

    fn function_meaning(&self, name: &str, from: Stamp) -> Option<Meaning> {
        let seen = self.names.entries(name).filter(|entry| entry.declared.seen(from).is_some());
        let is_operator = seen.map(|entry| entry.operator.seen(from).is_some()).max()?;
        Some(Meaning::Function { is_operator })
    }

    /// What the overloads for which [`Self::sees_later`] holds make of a name.
    fn later_function(&self, name: &str, now: Stamp) -> Option<Meaning> {
        let arguments = self.types.parts(self.types.arguments(self.view.instance?));
        let describe = |id: FnId| (self.parameter_parts(id), self.functions[id.0].head.is_operator);
        let related = self
            .names
            .entries(name)
            .filter_map(|entry| entry.any_operator_on(&arguments, describe));
        let in_library = self.function_meaning(name, now).filter(|_| now.in_library);
        let in_library = in_library.map(|it| matches!(it, Meaning::Function { is_operator: true }));
        Some(Meaning::Function { is_operator: related.chain(in_library).max()? })
    }

    fn parameter_parts(&self, function: FnId) -> Vec<TypeId> {
        let parameters = self.functions[function.0].head.parameters.iter();
        self.types.parts(&parameters.map(|it| it.written.ty).collect::<Vec<_>>())
    }

    /// A type parameter, or a type that is visible from a place.
    pub(super) fn type_named(&self, name: &str, from: Stamp) -> Option<TypeName> {
        let declared = || self.names.type_name(name).filter(|(_, stamp)| from.sees(*stamp));
        self.type_argument(name).map(TypeName::Plain).or_else(|| Some(declared()?.0))
    }

    /// `type.suffix.declared-wins`.
    fn suffixed_type(&self, word: &str, from: Stamp) -> Option<Meaning> {
        let shortest =
            word.bytes().rposition(|byte| !matches!(byte, b'P' | b'R')).map_or(0, |last| last + 1);
        let mut lengths = (shortest..word.len().min(shortest + bounds::NESTING)).rev();
        lengths
            .find_map(|length| Some(Meaning::Type(self.type_named(&word[..length], from)?, length)))
    }

    /// `fn.value.last`.
    pub(super) fn last_overload(&self, name: &str) -> Option<FnId> {
        let last = |visible: &dyn Fn(FnId, Stamp) -> bool| {
            let mut overloads =
                self.names.entries(name).flat_map(|entry| entry.overloads.iter().rev());
            overloads.find(|(id, stamp)| visible(*id, *stamp)).map(|(id, _)| *id)
        };
        (self.scopes.binding(name).function)
            .or_else(|| last(&|_, stamp| self.view.stamp.sees(stamp)))
            .or_else(|| last(&|id, stamp| self.sees_later(id, stamp)))
    }

    /// `generic.body.later` and `module.library`.
    pub(super) fn sees_later(&self, function: FnId, declared: Stamp) -> bool {
        self.view.instance.is_some_and(|instance| {
            let arguments = self.types.parts(self.types.arguments(instance));
            (self.view.stamp.in_library && declared.in_library)
                || self.parameter_parts(function).iter().any(|part| arguments.contains(part))
        })
    }

    /// Reads a type that may be `void`, inside `depth` lists of type arguments.
    pub(super) fn read_result_type(
        &mut self,
        cursor: &mut Cursor<'a>,
        depth: usize,
    ) -> Result<Written> {
        bounds::nesting(depth, "type arguments", cursor.span())?;
        let meaning = cursor.name().and_then(|name| self.meaning(name.text));
        let Some(name) = cursor.name().filter(|_| is_type(meaning, *cursor)) else {
            return Err(self.expected_type(*cursor));
        };
        cursor.advance();
        let base = match meaning {
            Some(Meaning::Type(TypeName::Plain(ty), length)) => {
                self.apply_if(
                    matches!(self.types[ty].form, Form::Primitive(_)),
                    Rule::TypePrimitive,
                );
                self.apply_if(
                    name.text[..length].ends_with(['P', 'R']),
                    Rule::TypeSuffixDeclaredWins,
                );
                return self.with_suffixes(ty, &name.text[length..], name.span);
            }
            Some(Meaning::Type(TypeName::Generic, length))
                if length < name.text.len() || !cursor.is("<") =>
            {
                let message = format!("{} needs its type arguments", quoted(&name.text[..length]));
                return Err(Error::new(Rule::TypeMalformed, name.span, message));
            }
            Some(Meaning::Type(..)) => {
                let arguments = self.read_arguments(cursor, depth, false)?;
                let arguments: Vec<TypeId> = arguments.iter().map(|argument| argument.ty).collect();
                self.mention(name, &arguments, name.span.to(cursor.previous()))?
            }
            _ => {
                self.apply(Rule::TypeFunction);
                let parts = self.read_arguments(cursor, depth, true)?;
                self.types.intern(Form::Function(self.arena.alloc_slice_copy(&parts)))
            }
        };
        self.apply(Rule::TypeSuffix);
        let suffixes = cursor.name().filter(|word| {
            word.span.start == cursor.previous().end
                && word.text.trim_matches(['P', 'R']).is_empty()
        });
        let Some(suffixes) = suffixes else { return Ok(Written::plain(base)) };
        cursor.advance();
        self.with_suffixes(base, suffixes.text, suffixes.span)
    }

    /// Reads from `<` to `>`.
    fn read_arguments(
        &mut self,
        cursor: &mut Cursor<'a>,
        depth: usize,
        of_function: bool,
    ) -> Result<Vec<Written>> {
        cursor.advance();
        let mut arguments = Vec::new();
        while arguments.is_empty() || !cursor.eat(">") {
            let span = cursor.span();
            let argument = kit::with_stack(|| self.read_result_type(cursor, depth + 1))?;
            if !(of_function && arguments.is_empty()) {
                reject_void(argument, span)?;
            }
            if !of_function {
                reject_reference(argument, span, "a type argument")?;
            }
            arguments.push(argument);
        }
        Ok(arguments)
    }

    fn with_suffixes(&mut self, base: TypeId, suffixes: &str, span: Span) -> Result<Written> {
        bounds::nesting(suffixes.len(), "suffixes", span)?;
        self.apply_if(base == VOID, Rule::TypeVoid);
        let mut written = Written::plain(base);
        for suffix in suffixes.chars() {
            reject_void(written, span)?;
            reject_reference(written, span, "the target of a pointer or reference")?;
            self.apply(Rule::TypeSuffix);
            self.apply(if suffix == 'P' { Rule::TypePointer } else { Rule::TypeReference });
            match suffix {
                'P' => written.ty = self.types.pointer(written.ty),
                _ => written.reference = true,
            }
        }
        Ok(written)
    }

    /// Reads the type of something that holds a value, which is described as `what`.
    pub(super) fn read_value_type(
        &mut self,
        cursor: &mut Cursor<'a>,
        what: &str,
    ) -> Result<TypeId> {
        let span = cursor.span();
        reject_reference(self.read_type(cursor)?, span, what)
    }

    fn expected_type(&self, cursor: Cursor<'a>) -> Error {
        let Some(Name { text, span }) = cursor.name() else {
            return Error::new(Rule::TypeMalformed, cursor.span(), "expected a type");
        };
        let help = match text {
            "," => Some("type arguments are separated by spaces, not commas".to_owned()),
            _ if text.starts_with('>') && text != ">" => Some(format!(
                "`{text}` is one name; put a space after the first `>`: `> {}`",
                &text[1..]
            )),
            _ => self.unknown_name_hint(text),
        };
        let message = format!("expected a type, found {}", quoted(text));
        Error::new(Rule::TypeMalformed, span, message).maybe_help(help)
    }

    /// `name.malformed`, for the name of a variable, parameter or member.
    pub(super) fn check_variable_name(&mut self, name: Name<'a>) -> Result<()> {
        match self.type_named(name.text, self.view.stamp) {
            Some(TypeName::Generic) => self.apply(Rule::NameGenericName),
            _ => self.reject_type_name(name)?,
        }
        self.apply_if(!name.is_word(), Rule::NameSymbol);
        if !name.is_word() && self.is_operator(name.text) {
            let message = format!("expected a name, found the operator {}", quoted(name.text));
            return Err(Error::new(Rule::NameMalformed, name.span, message));
        }
        Ok(())
    }

    pub(super) fn reject_type_name(&self, name: Name<'a>) -> Result<()> {
        if self.type_named(name.text, self.view.stamp).is_some() {
            let message = format!("expected a name, found the type {}", quoted(name.text));
            return Err(Error::new(Rule::NameMalformed, name.span, message));
        }
        Ok(())
    }
}

/// Whether a type starts at the cursor, whose name has this meaning.
fn is_type(meaning: Option<Meaning>, cursor: Cursor<'_>) -> bool {
    match meaning {
        Some(meaning) => matches!(meaning, Meaning::Type(..)),
        None => cursor.is("F") && cursor.ahead(1).is("<"),
    }
}

fn reject_void(written: Written, span: Span) -> Result<()> {
    if written.ty == VOID {
        return Err(Error::new(
            Rule::TypeVoidMisplaced,
            span,
            "`void` can only be a function's result",
        ));
    }
    Ok(())
}

pub fn reject_reference(written: Written, span: Span, what: &str) -> Result<TypeId> {
    if written.reference {
        let error =
            Error::new(Rule::TypeReferenceMisplaced, span, format!("{what} cannot be a reference"));
        return Err(error.help("references are for parameters and results; use a pointer"));
    }
    Ok(written.ty)
}

impl<'a> Scope<'a> for Checker<'a, '_> {
    fn is_operator(&mut self, name: &'a str) -> bool {
        matches!(self.meaning(name), Some(Meaning::Function { is_operator: true }))
    }

    fn precedence(&self, name: &'a str) -> Option<u8> {
        let seen =
            |from: Stamp| self.names.entries(name).filter_map(|it| it.precedence.seen(from)).last();
        (self.scopes.binding(name).precedence)
            .or_else(|| seen(self.view.stamp))
            .or_else(|| self.view.instance.and(seen(EVERYWHERE)))
    }

    fn starts_type(&mut self, cursor: Cursor<'a>) -> bool {
        let Some(name) = cursor.name() else { return false };
        let meaning = self.meaning(name.text);
        self.apply_if(
            meaning.is_some_and(|it| !matches!(it, Meaning::Type(..)))
                && name.text.ends_with(['P', 'R']),
            Rule::TypeSuffixDeclaredWins,
        );
        is_type(meaning, cursor)
    }

    fn read_type(&mut self, cursor: &mut Cursor<'a>) -> Result<Written> {
        let span = cursor.span();
        let written = self.read_result_type(cursor, 0)?;
        reject_void(written, span).map(|()| written)
    }

    fn read_parameter(
        &mut self,
        cursor: &mut Cursor<'a>,
        malformed: Rule,
    ) -> Result<Parameter<'a>> {
        let written = self.read_type(cursor)?;
        let name = cursor.take_name().filter(|name| name.text != ",");
        let name = name
            .ok_or_else(|| Error::new(malformed, cursor.span(), "this parameter needs a name"))?;
        self.check_variable_name(name)?;
        Ok(Parameter { written, name })
    }

    fn apply(&mut self, rule: Rule) {
        self.apply_if(true, rule);
    }
}
