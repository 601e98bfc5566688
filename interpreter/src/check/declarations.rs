//! Top-level statements: types and `impl` blocks (the chapter "Declared types and methods").

use super::Checker;
use super::lookup::Meaning;
use super::names::TypeName;
use super::tree::FnId;
use super::types::Form;
use crate::syntax::{Cursor, Name, Scope, Statement, Token, TypeId};
use kit::Span;
use kit::{Error, Result, quoted};
use rustc_hash::FxHashMap;
use zhaba_spec::Rule;

pub fn is_function(statement: &Statement<'_>) -> bool {
    matches!(statement.keyword(), "fn" | "op" | "lop" | "rop")
}

/// `name.duplicate`.
pub fn duplicate(name: Name<'_>, first: Option<Span>) -> Error {
    let message = format!("{} is already declared", quoted(name.text));
    let error = Error::new(Rule::NameDuplicate, name.span, message);
    first.into_iter().fold(error, |error, first| error.label(first, "first declared here"))
}

impl<'a> Checker<'a, '_> {
    pub(super) fn top_level(&mut self, statement: &Statement<'a>) -> Result<()> {
        self.apply(Rule::BlockKeyword);
        self.apply(Rule::BlockTopLevel);
        self.apply(Rule::BlockMissing);
        match statement.keyword() {
            "type" => self.type_declaration(statement),
            "impl" => self.impl_block(statement),
            _ if is_function(statement) => {
                let id = self.declare_function(statement, None)?;
                self.check_body(id, statement)
            }
            "use" => {
                let message = "`use` must come before everything else in a file";
                Err(Error::new(Rule::ModuleMalformed, statement.span(), message))
            }
            _ => {
                let message = "expected `fn`, `op`, `lop`, `rop`, `type`, `impl` or `use`";
                let error = Error::new(Rule::BlockTopLevel, statement.head[0].span, message);
                Err(error.help("variables and other statements belong inside a function"))
            }
        }
    }

    fn type_declaration(&mut self, statement: &Statement<'a>) -> Result<()> {
        let word = |token: &Token<'a>| token.name().filter(|name| name.is_word());
        let words: Option<Vec<Name<'a>>> = statement.head[1..].iter().map(word).collect();
        let Some([name, parameters @ ..]) = words.as_deref() else {
            let message = "`type` takes a word, and then a word for each type parameter";
            let error = Error::new(Rule::MemberTypeMalformed, statement.span(), message);
            return Err(error.help("for example `type Point: int x y` or `type Box T: T value`"));
        };
        let members = statement.body()?;
        let is_function = matches!(self.meaning(name.text), Some(Meaning::Function { .. }));
        if is_function || self.names.type_name(name.text).is_some() {
            return Err(duplicate(*name, None));
        }
        if !parameters.is_empty() {
            let mut positions: FxHashMap<&str, usize> = FxHashMap::default();
            for (position, parameter) in parameters.iter().enumerate() {
                if let Some(first) = positions.insert(parameter.text, position) {
                    return Err(duplicate(*parameter, Some(parameters[first].span)));
                }
            }
            self.declare_generic(name.text, positions, members);
            return Ok(());
        }
        let ty = self.types.intern(Form::Declared(name.text, &[]));
        self.names.declare_type(name.text, self.view.stamp, TypeName::Plain(ty));
        self.as_one_declaration(|checker| checker.read_members(ty, members))?;
        self.types.lay_out(ty).map(drop)
    }

    /// Reads the block of a `type`.
    pub(super) fn read_members(&mut self, owner: TypeId, lines: &[Statement<'a>]) -> Result<()> {
        self.apply(Rule::MemberType);
        self.apply(Rule::MemberTypeIncomplete);
        for line in lines {
            let mut cursor = Cursor::new(line.head, 0);
            if is_function(line) && !self.starts_type(cursor) {
                let error =
                    Error::new(Rule::MemberTypeMalformed, line.span(), "a type holds only members");
                return Err(error.help("functions go in an `impl` block"));
            }
            line.without_body()?;
            let ty = self.read_value_type(&mut cursor, "a member")?;
            loop {
                let span = cursor.span();
                let name = cursor.take_name().filter(|name| !matches!(name.text, "=" | ":=" | ","));
                let name = name.ok_or_else(|| {
                    Error::new(Rule::MemberTypeMalformed, span, "expected the name of a member")
                })?;
                self.check_variable_name(name)?;
                if let Some(first) = self.types.add_member(owner, name, ty) {
                    return Err(duplicate(name, Some(first.name.span)));
                }
                if !cursor.eat(",") && cursor.at_end() {
                    break;
                }
            }
        }
        Ok(())
    }

    fn impl_block(&mut self, statement: &Statement<'a>) -> Result<()> {
        let malformed =
            |span: Span, message: &str| Err(Error::new(Rule::MemberImplMalformed, span, message));
        let items = statement.body()?;
        if let Some(item) = items.iter().find(|item| !is_function(item)) {
            return malformed(
                item.span(),
                "expected `fn`, `op`, `lop` or `rop` in an `impl` block",
            );
        }
        items.iter().try_for_each(|item| item.body().map(drop))?;
        let mut cursor = Cursor::new(statement.head, 1);
        if let Some(name) = cursor.name()
            && let Some(TypeName::Generic) = self.type_named(name.text, self.view.stamp)
            && !cursor.ahead(1).is("<")
        {
            if !cursor.ahead(1).at_end() {
                return malformed(
                    cursor.ahead(1).span(),
                    "the `impl` of a generic type takes only its name",
                );
            }
            return self.generic_impl(name, items);
        }
        if !self.starts_type(cursor) {
            return malformed(cursor.span(), "expected a type after `impl`");
        }
        let owner = self.read_value_type(&mut cursor, "the type of an `impl`")?;
        if !cursor.at_end() {
            return malformed(cursor.span(), "`impl` takes one type");
        }
        self.apply(match self.types[owner].form {
            Form::Declared(_, []) => Rule::MemberImpl,
            Form::Declared(..) | Form::Function(_) => Rule::MemberImplInstance,
            _ => Rule::MemberImplAnyType,
        });
        self.apply(Rule::MemberImpl);
        let ids = self.declare_items(owner, items)?;
        ids.into_iter().zip(items).try_for_each(|(id, item)| self.check_body(id, item))
    }

    /// Declares the functions of an `impl` block.
    pub(super) fn declare_items(
        &mut self,
        owner: TypeId,
        items: &[Statement<'a>],
    ) -> Result<Vec<FnId>> {
        self.apply_if(items.len() > 1, Rule::MemberImplOrder);
        items.iter().map(|item| self.declare_function(item, Some(owner))).collect()
    }
}
