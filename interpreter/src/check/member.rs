//! The chapter "Declared types and methods": the `type` and `impl` statements.

use super::checker::Checker;
use super::fault::{Fault, TypeOf};
use super::head::FnId;
use super::state::top_level::TypeName;
use super::types::{Form, Layout};
use crate::bounds;
use crate::syntax::{Cursor, Name, Statement, TypeId};
use kit::{Result, with_stack};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// `type Name` declares a type. It cannot take the name of a type, function or operator.
    pub fn type_declaration(&mut self, statement: &Statement<'a>) -> Result<()> {
        let (name, parameters) = self.type_head(statement)?;
        let lines = statement.body()?;
        let is_taken =
            self.top_level.named(name.text).ty.is_some() || self.names_functions(name.text);
        self.require(Rule::NameDuplicate, !is_taken, Fault::Duplicate(name, None))?;
        if !parameters.is_empty() {
            return self.generic_type(name, &parameters, lines);
        }
        let ty = self.types.intern(Form::Declared(name.text, &[]));
        self.top_level.declare_type(name.text, TypeName::Plain(ty), self.here);
        self.before_mentions(|it| it.members(ty, lines))?;
        self.lay_out(ty)?;
        Ok(())
    }

    /// The head of `type` is a word and then any type parameters, each a word.
    fn type_head(&self, statement: &Statement<'a>) -> Result<(Name<'a>, Vec<Name<'a>>)> {
        let mut cursor = Cursor::new(statement.head, 1);
        let word = |cursor: &mut Cursor<'a>| {
            let word = cursor.take_name().filter(|name| name.is_word());
            self.require_some(Rule::MemberTypeMalformed, word, Fault::TypeHead(statement.span()))
        };
        let name = word(&mut cursor)?;
        let mut parameters = Vec::new();
        while !cursor.at_end() {
            parameters.push(word(&mut cursor)?);
        }
        Ok((name, parameters))
    }

    /// Each statement in the block of `type` is a type and one or more names, with optional commas
    /// between them. It is no function, and has no block.
    pub fn members(&mut self, owner: TypeId, lines: &[Statement<'a>]) -> Result<()> {
        self.apply(Rule::MemberType);
        for line in lines {
            let mut cursor = Cursor::new(line.head, 0);
            let is_function = line.is_function() && !self.starts_type(cursor);
            let fault = Fault::FunctionAmongMembers(line.span());
            self.require(Rule::MemberTypeMalformed, !is_function, fault)?;
            line.without_body()?;
            let ty = self.value_type(&mut cursor, TypeOf::Member)?;
            self.declare_member(owner, ty, &mut cursor)?;
            while !cursor.at_end() {
                cursor.eat(",");
                self.declare_member(owner, ty, &mut cursor)?;
            }
        }
        Ok(())
    }

    /// A member has no initialiser, and two members cannot have the same name.
    fn declare_member(&mut self, owner: TypeId, ty: TypeId, cursor: &mut Cursor<'a>) -> Result<()> {
        let fault = Fault::NoMemberName(cursor.span());
        let name = cursor.take_name().filter(|name| !matches!(name.text, "=" | ":=" | ","));
        let name = self.require_some(Rule::MemberTypeMalformed, name, fault)?;
        self.variable_name(name)?;
        let first = self.types.member(owner, name.text).map(|member| member.name.span);
        self.require_none(Rule::NameDuplicate, first, |_| Fault::Duplicate(name, first))?;
        self.types.add_member(owner, name, ty);
        Ok(())
    }

    /// Members lie in the order of their declaration, with the padding of C on x86-64. A type
    /// cannot contain itself, and has at most 1 MiB. Gives the size and the alignment.
    pub fn lay_out(&mut self, ty: TypeId) -> Result<(u32, u32)> {
        if let Layout::Known { size, align } = self.types[ty].layout {
            return Ok((size, align));
        }
        self.apply(Rule::MemberTypeIncomplete);
        self.types[ty].layout = Layout::InProgress;
        let (mut size, mut align): (u32, u32) = (0, 1);
        for index in 0..self.types[ty].members.len() {
            let member = self.types[ty].members[index];
            let is_around = matches!(self.types[member.ty].layout, Layout::InProgress);
            let fault = Fault::ContainsItself(member.name.span, member.ty);
            self.require(Rule::MemberTypeIncomplete, !is_around, fault)?;
            let (member_size, member_align) = with_stack(|| self.lay_out(member.ty))?;
            let offset = size.next_multiple_of(member_align);
            self.types[ty].members[index].offset = offset;
            (size, align) = (offset + member_size, align.max(member_align));
            let fault = Fault::TypeTooLarge(member.name.span, ty);
            self.require(Rule::SizeType, size <= bounds::TYPE_BYTES, fault)?;
        }
        let size = size.max(1).next_multiple_of(align);
        self.types[ty].layout = Layout::Known { size, align };
        Ok((size, align))
    }

    /// The head of `impl` is one type, or the bare name of a generic type. Each statement of its
    /// block is a function.
    pub fn impl_block(&mut self, statement: &Statement<'a>) -> Result<()> {
        let items = statement.body()?;
        for item in items {
            let fault = Fault::NotFunction(item.span());
            self.require(Rule::MemberImplMalformed, item.is_function(), fault)?;
        }
        for item in items {
            item.body()?;
        }
        let head = Cursor::new(statement.head, 1);
        if let Some(name) = head.name()
            && let Some(TypeName::Generic) = self.type_named(name.text, self.here)
            && !head.ahead(1).is("<")
        {
            let fault = Fault::AfterImplGeneric(head.ahead(1).span());
            self.require(Rule::MemberImplMalformed, head.ahead(1).at_end(), fault)?;
            return self.generic_impl(name, items);
        }
        let owner = self.impl_type(head)?;
        self.plain_impl(owner, items)
    }

    /// The type may be declared, primitive, a pointer, a function type or one instance.
    fn impl_type(&mut self, mut head: Cursor<'a>) -> Result<TypeId> {
        self.require(Rule::MemberImplMalformed, self.starts_type(head), Fault::NoImplType(head))?;
        let owner = self.value_type(&mut head, TypeOf::Impl)?;
        self.require(Rule::MemberImplMalformed, head.at_end(), Fault::AfterImplType(head.span()))?;
        self.apply(match self.types[owner].form {
            Form::Declared(_, []) => Rule::MemberImpl,
            Form::Declared(..) | Form::Function(_) => Rule::MemberImplInstance,
            _ => Rule::MemberImplAnyType,
        });
        Ok(owner)
    }

    /// `impl T` adds the functions in its block to the type `T`.
    fn plain_impl(&mut self, owner: TypeId, items: &[Statement<'a>]) -> Result<()> {
        self.apply(Rule::MemberImpl);
        let ids = self.declare_items(owner, items)?;
        for (id, item) in ids.into_iter().zip(items) {
            self.function_body(id, item)?;
        }
        Ok(())
    }

    /// Everything in one `impl` block is declared before any body in it is checked.
    pub fn declare_items(&mut self, owner: TypeId, items: &[Statement<'a>]) -> Result<Vec<FnId>> {
        self.apply_if(items.len() > 1, Rule::MemberImplOrder);
        items.iter().map(|item| self.declare_function(item, Some(owner))).collect()
    }
}
