//! The chapter "Types": how a type is written, where each may stand, casts and sizes.

use super::checker::Checker;
use super::fault::{Fault, TypeOf};
use super::name_lookup::Meaning;
use super::state::top_level::TypeName;
use super::tree::{Kind, Typed};
use super::types::{BOOL, Form, INT, STR, VOID};
use crate::bounds;
use crate::syntax::{Cursor, Expr, Name, Shape, TypeId, Written};
use kit::{Result, Span, with_stack};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// The type of something that holds a value: not `void`, and no reference.
    pub fn value_type(&mut self, cursor: &mut Cursor<'a>, of: TypeOf) -> Result<TypeId> {
        let span = cursor.span();
        let written = self.written_type(cursor)?;
        self.no_reference(written, span, of)
    }

    /// A type that is not `void`.
    pub fn written_type(&mut self, cursor: &mut Cursor<'a>) -> Result<Written> {
        let span = cursor.span();
        let written = self.type_or_void(cursor, 0)?;
        self.no_void(written, span)
    }

    /// Where the grammar needs a type, one must stand. `depth` lists of arguments are around it.
    pub fn type_or_void(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Result<Written> {
        bounds::nesting(depth, "type arguments", cursor.span())?;
        let start = *cursor;
        let ty = match (cursor.take_name(), self.meaning_at(start)) {
            (Some(word), Some(Meaning::Type(TypeName::Plain(ty), length))) => {
                return self.named_type(ty, word, length);
            }
            (Some(word), Some(Meaning::Type(TypeName::Generic, length))) => {
                self.instance_type(word, length, cursor, depth)?
            }
            (_, Some(Meaning::FunctionType)) => self.function_type(cursor, depth)?,
            _ => return Err(self.error(Rule::TypeMalformed, Fault::NotType(start))),
        };
        self.suffixes_after_angle(ty, cursor)
    }

    /// A word whose first `length` bytes name `ty`. Suffixes are the end of the word.
    fn named_type(&mut self, ty: TypeId, word: Name<'a>, length: usize) -> Result<Written> {
        let (name, suffixes) = word.text.split_at(length);
        self.apply_when(|| matches!(self.types[ty].form, Form::Primitive(_)), Rule::TypePrimitive);
        self.apply_when(|| name.ends_with(['P', 'R']), Rule::TypeSuffixDeclaredWins);
        self.apply_if(ty == VOID, Rule::TypeVoid);
        self.with_suffixes(ty, suffixes, word.span)
    }

    /// `G<X Y>`: the arguments follow the generic type's own name, and are types of values.
    fn instance_type(
        &mut self,
        word: Name<'a>,
        length: usize,
        cursor: &mut Cursor<'a>,
        depth: usize,
    ) -> Result<TypeId> {
        let name = Name { text: &word.text[..length], ..word };
        let has_arguments = name.text == word.text && cursor.eat("<");
        self.require(Rule::TypeMalformed, has_arguments, Fault::NoTypeArguments(name))?;
        let mut arguments = Vec::new();
        while arguments.is_empty() || !cursor.eat(">") {
            let span = cursor.span();
            let argument = self.inner_type(cursor, depth)?;
            self.no_void(argument, span)?;
            arguments.push(self.no_reference(argument, span, TypeOf::TypeArgument)?);
        }
        self.mention(Name { span: word.span.to(cursor.previous()), ..name }, &arguments)
    }

    /// `F<T A B …>` is the type of functions with the result `T` and the parameters `A B …`.
    fn function_type(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Result<TypeId> {
        self.apply(Rule::TypeFunction);
        cursor.eat("<");
        let mut parts = vec![self.inner_type(cursor, depth)?];
        while !cursor.eat(">") {
            let span = cursor.span();
            let parameter = self.inner_type(cursor, depth)?;
            parts.push(self.no_void(parameter, span)?);
        }
        Ok(self.types.intern(Form::Function(self.arena.alloc_slice_copy(&parts))))
    }

    /// A type between `<` and `>`.
    fn inner_type(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Result<Written> {
        with_stack(|| self.type_or_void(cursor, depth + 1))
    }

    /// After a closing `>`, suffixes are a word of their own, with no space before it.
    fn suffixes_after_angle(&mut self, ty: TypeId, cursor: &mut Cursor<'a>) -> Result<Written> {
        self.apply(Rule::TypeSuffix);
        if let Some(word) = cursor.name()
            && word.span.start == cursor.previous().end
            && word.text.trim_matches(['P', 'R']).is_empty()
        {
            cursor.advance();
            return self.with_suffixes(ty, word.text, word.span);
        }
        Ok(Written::plain(ty))
    }

    /// `TP` is a pointer to `T`, and `TR` a reference to it. No suffix follows `void` or an `R`.
    fn with_suffixes(&mut self, ty: TypeId, suffixes: &str, span: Span) -> Result<Written> {
        bounds::nesting(suffixes.len(), "suffixes", span)?;
        let mut written = Written::plain(ty);
        for suffix in suffixes.chars() {
            self.apply(Rule::TypeSuffix);
            self.no_void(written, span)?;
            self.no_reference(written, span, TypeOf::Suffix)?;
            if suffix == 'P' {
                self.apply(Rule::TypePointer);
                written.ty = self.types.pointer(written.ty);
            } else {
                self.apply(Rule::TypeReference);
                written.reference = true;
            }
        }
        Ok(written)
    }

    /// `void` may stand only as a result.
    fn no_void(&self, written: Written, span: Span) -> Result<Written> {
        self.forbid(Rule::TypeVoidMisplaced, written.ty == VOID, Fault::Void(span))?;
        Ok(written)
    }

    /// A reference type may stand only as a parameter or result.
    pub fn no_reference(&self, written: Written, span: Span, of: TypeOf) -> Result<TypeId> {
        self.forbid(Rule::TypeReferenceMisplaced, written.reference, Fault::Reference(span, of))?;
        Ok(written.ty)
    }

    /// There are no implicit conversions: a value must have exactly the type of its destination.
    pub fn require_type(&self, value: Typed<'a>, ty: TypeId) -> Result<()> {
        self.require(Rule::TypeMismatch, value.ty == ty, Fault::Mismatch(value, ty))
    }

    /// A condition must be a `bool`.
    pub fn condition(&self, value: Typed<'a>) -> Result<Typed<'a>> {
        self.require_value(value)?;
        self.require_type(value, BOOL)?;
        Ok(self.read(value))
    }

    /// `e as T` is an rvalue of type `T` with the bytes of `e`. The two must have the same size.
    pub fn cast(
        &mut self,
        operand: &'a Expr<'a>,
        target: &'a Expr<'a>,
        span: Span,
    ) -> Result<Typed<'a>> {
        let value = self.value(operand)?;
        let (from, to) = (value.ty, self.type_of(target, TypeOf::Cast)?);
        let same_size = self.types.size(from) == self.types.size(to);
        self.require(Rule::TypeCastSize, same_size, Fault::CastSize(span, from, to))?;
        self.apply(Rule::TypeCast);
        self.apply_if(to == BOOL, Rule::TypeCastBool);
        self.apply_if(from != to, Rule::MemoryBytes);
        self.apply_when(
            || [from, to].iter().any(|ty| self.types.pointee(*ty).is_some() || *ty == STR),
            Rule::MemoryAddress,
        );
        Ok(self.typed(Kind::Cast(self.read(value)), to, span))
    }

    /// `sizeof T` and `sizeof e` are the size of the type. The operand is checked but not
    /// evaluated, and a variable that it declares is in scope only inside it.
    pub fn size_of(&mut self, operand: &'a Expr<'a>, span: Span) -> Result<Typed<'a>> {
        self.apply(Rule::TypeSizeof);
        let scope = self.scopes.open();
        let ty = self.type_of(operand, TypeOf::Sizeof)?;
        self.scopes.close(scope);
        self.apply_if(
            !matches!(operand.ungrouped().shape, Shape::Type(_)),
            Rule::TypeSizeofUnevaluated,
        );
        self.apply_if(matches!(self.types[ty].form, Form::Declared(..)), Rule::MemoryLayout);
        Ok(self.typed(Kind::Const(self.types.size(ty).into()), INT, span))
    }

    /// The type that an expression is or has.
    fn type_of(&mut self, expr: &'a Expr<'a>, of: TypeOf) -> Result<TypeId> {
        match expr.ungrouped().shape {
            Shape::Type(written) => self.no_reference(written, expr.span, of),
            _ => Ok(self.value(expr)?.ty),
        }
    }
}
