//! Advice on the usual slips. Nothing here decides what is valid.

use super::checker::Checker;
use super::fault::Fault;
use super::head::{FnId, Head, Role};
use super::name_lookup::Meaning;
use super::state::top_level::TypeName;
use super::types::Form;
use crate::syntax::{
    BAR_IS_NO_OPERATOR, Bracket, Cursor, Expr, Name, Shape, Statement, TypeId, Written,
};
use kit::{Error, Result, RuleName, Span, quoted};
use zhaba_spec::Rule;

/// How many overloads or members a message lists.
const LISTED: usize = 8;

/// Words that other languages have, and what to write instead.
const FOREIGN: [(&[&str], &str); 10] = [
    (&["if"], "a branch is written `? condition`"),
    (&["elif"], "a further branch is written `| condition`"),
    (&["else"], "the last branch is written `\\`"),
    (&["while", "for"], "a loop is written with `@`"),
    (&["return"], "a function returns with `<<<`"),
    (
        &["break", "continue"],
        "there is no `break` or `continue`; use the loop's condition, or `<<<`",
    ),
    (&["type", "impl", "use"], "this is special only at the top level"),
    (&["|"], "bitwise or is `|||`"),
    (&["|="], "bitwise or is `|||`: write `x = x ||| y`"),
    (&["self", "this"], "a method's receiver is `slf`"),
];

const FROM_LIBRARY: [&str; 14] =
    ["++", "--", "+=", "-=", "*=", "/=", "%=", "%%", "..", "..=", "Vec", "Str", "Map", "iota"];

const BRACKET_CONSTRUCTOR: &str = "if this starts a constructor call, put brackets around the call";

/// What a name that is not declared yet would have to be.
#[derive(Clone, Copy)]
enum Sought {
    Type,
    TypeOrFunction,
    /// With this many parameters.
    Overload(Role, usize),
}

impl<'a> Checker<'a, '_> {
    /// Adds the advice that the fault alone calls for.
    pub fn advise(&self, error: Error, fault: Fault<'_>) -> Error {
        if self.is_only_tried() {
            return error;
        }
        let help = match fault {
            Fault::Unknown(name) => return self.advise_on_name(error, name),
            Fault::NoImplType(cursor) => return self.advise_on_later_type(error, cursor.name()),
            Fault::NotType(cursor) => return self.advise_on_type(error, cursor),
            Fault::NoMember(name, owner) => return self.advise_on_member(error, name, owner),
            Fault::NoOverload(name, role, types) => {
                return self.advise_on_call(error, name, role, types);
            }
            Fault::NotPlace(..) => {
                return error.note(
                    "a place is a variable, a member, `*pointer`, or a call that gives a reference",
                );
            }
            Fault::CastSize(..) => {
                return error.note("`as` keeps the bits; it does not convert the value");
            }
            Fault::NotDeclaration(_) => "variables and other statements belong inside a function",
            Fault::Reference(..) => "references are for parameters and results; use a pointer",
            Fault::Captured(..) => "nothing is captured; pass it as a parameter",
            Fault::NotNameOrPattern(_) => {
                "`=` assigns to what exists; a `[…]` pattern after an operand needs a `,`"
            }
            Fault::Dangling(branch) if branch.keyword() == "|" && branch.block.is_none() => {
                BAR_IS_NO_OPERATOR
            }
            Fault::Dangling(_) => {
                "start a line with it at the indentation of the `?`, or write `;;` before it"
            }
            Fault::PunctuatedParameters(_) => {
                "parameters have no brackets or commas: `fn int add int a int b`"
            }
            Fault::NoMain(_) => "add `fn main`, with a block under it",
            Fault::TypeHead(_) => "for example `type Point: int x y` or `type Box T: T value`",
            Fault::FunctionAmongMembers(_) => "functions go in an `impl` block",
            Fault::ContainsItself(..) => "hold a pointer instead: add `P` to the member's type",
            Fault::InstanceTooDeep(_) => {
                "a generic type that mentions itself with a larger argument expands for ever"
            }
            _ => return error,
        };
        error.help(help)
    }

    /// Nobody sees the error in a reading that is only tried, and advice takes a search of the
    /// whole program.
    fn is_only_tried(&self) -> bool {
        self.bodies.on_trial && !self.instances.reading
    }

    /// For a call whose list of arguments may lack a comma.
    pub fn hint_comma<T>(&self, call: Result<T>, list: &'a Expr<'a>) -> Result<T> {
        let hint = |argument: &Expr<'a>| match argument.shape {
            Shape::Infix(operator, left, right) => missing_comma(operator, left, right),
            _ => None,
        };
        call.map_err(|error| error.maybe_help(list.flattened().into_iter().find_map(hint)))
    }

    /// For an infix operator whose operands are probably not the ones that were meant.
    pub fn hint_grouping<T>(
        &self,
        result: Result<T>,
        operator: Name<'a>,
        left: &Expr<'a>,
        right: &Expr<'a>,
    ) -> Result<T> {
        result.map_err(|error| error.maybe_help(grouping(operator, left, right)))
    }

    /// For a type as a right operand: `a < T<int>(…)` has read too little.
    pub fn hint_constructor<T>(&self, operand: Result<T>, right: &Expr<'a>) -> Result<T> {
        let help = matches!(right.shape, Shape::Type(_)).then_some(BRACKET_CONSTRUCTOR);
        operand.map_err(|error| error.maybe_help(help))
    }

    /// `@ x (a + b)` is one part, a call of `x`. So is `@ x -1..2`, with a subtraction.
    pub fn hint_foreach<T>(&self, condition: Result<T>, statement: &Statement<'a>) -> Result<T> {
        condition.map_err(|error| {
            let first = Cursor::new(statement.head, 1);
            let (second, third) = (first.ahead(1), first.ahead(2));
            let Some(word) = first.name().filter(|name| name.is_word()) else { return error };
            let is_unknown = self.meaning(word.text).is_none();
            let has_sign = ["-", "+", "*", "&"].iter().any(|sign| second.is(sign));
            let is_spaced_as_prefix =
                word.span.end < second.span().start && second.span().end == third.span().start;
            let has_range = statement.head.iter().any(|token| token.is("..") || token.is("..="));
            let lacks_comma = match has_sign {
                true => is_spaced_as_prefix || is_unknown && has_range,
                false => is_unknown && second.opens(Bracket::Round),
            };
            error.maybe_help(
                lacks_comma.then_some("if this is a foreach variable, put a `,` after it"),
            )
        })
    }

    pub fn hint_foreach_call<T>(&self, call: Result<T>, name: &str) -> Result<T> {
        call.map_err(|error| error.note(format!("a foreach loop uses `{name}`")))
    }

    /// For a statement with a block that starts with a keyword of another language.
    pub fn hint_keyword(&self, result: Result<()>, statement: &Statement<'a>) -> Result<()> {
        result.map_err(|error| match self.meaning(statement.keyword()) {
            Some(_) => error,
            None => error.maybe_help(self.unknown_name_hint(statement.keyword())),
        })
    }

    /// A generic result without its arguments is read as the function's name, and the name as the
    /// type of a parameter.
    pub fn hint_bare_result<T>(
        &self,
        parameters: Result<T>,
        result: Option<Written>,
        name: Name<'a>,
    ) -> Result<T> {
        parameters.map_err(|error| {
            match (Rule::of(error.rule()), result, self.meaning(name.text)) {
                (Rule::TypeMalformed, None, None) => self.advise_on_later_type(error, Some(name)),
                (
                    rule @ Rule::TypeMalformed,
                    None,
                    Some(Meaning::Type(TypeName::Generic, length)),
                ) => self.error(
                    rule,
                    Fault::NoTypeArguments(Name { text: &name.text[..length], ..name }),
                ),
                _ => error,
            }
        })
    }

    /// A misspelt operator is read as an operand, and the parser may then stumble further on.
    pub fn hint_misspelt_operator<T>(
        &self,
        parsed: Result<T>,
        start: Cursor<'a>,
        end: Cursor<'a>,
    ) -> Result<T> {
        parsed.map_err(|error| {
            if !matches!(Rule::of(error.rule()), Rule::ExprRoleNotInfix | Rule::ExprMalformed) {
                return error;
            }
            for at in (0..end.position - start.position).map(|count| start.ahead(count)) {
                if let Some(name) = at.name()
                    && !name.is_word()
                    && self.meaning(name.text).is_none()
                    && self.unknown_name_hint(name.text).is_some()
                    && !at.ahead(1).is(":=")
                {
                    return self.error(Rule::NameUnknown, Fault::Unknown(name));
                }
            }
            self.advise_on_later_type(error, end.name())
        })
    }

    fn advise_on_name(&self, error: Error, name: Name<'_>) -> Error {
        match self.further_down(name, Sought::TypeOrFunction) {
            Some(later) => further_down(error, later),
            None => error.maybe_help(self.unknown_name_hint(name.text)),
        }
    }

    fn advise_on_later_type(&self, error: Error, name: Option<Name<'_>>) -> Error {
        let unknown = name.filter(|name| self.meaning(name.text).is_none());
        match unknown.and_then(|name| self.further_down(name, Sought::Type)) {
            Some(later) => further_down(error, later),
            None => error,
        }
    }

    /// Where the program declares a name after this use of it: in a block around the use, or at
    /// the top level.
    fn further_down(&self, name: Name<'_>, sought: Sought) -> Option<Span> {
        if self.here.in_library || self.is_only_tried() {
            return None;
        }
        let all = self.modules.iter().flat_map(|module| {
            module.declarations.iter().map(|statement| (!module.is_library).then_some(statement))
        });
        let mut rest = all.skip(self.here.statement as usize - 1).flatten();
        let mut around = rest.next()?;
        let mut locals = Vec::new();
        while let Some(block) = around.block {
            let (before, after) =
                block.split_at(block.partition_point(|it| it.span().start <= name.span.start));
            if around.keyword() != "impl" {
                locals.extend(after.iter().filter(|it| it.is_function()));
            }
            let Some(inner) = before.last() else { break };
            around = inner;
        }
        locals.into_iter().chain(rest).find_map(|statement| match statement.keyword() {
            "impl" => {
                let owner = statement.head.get(1)?.name()?.text;
                statement.block?.iter().find_map(|it| self.declares(it, Some(owner), name, sought))
            }
            _ => self.declares(statement, None, name, sought),
        })
    }

    /// Where a statement that has not been checked declares a name. `owner` starts the type of the
    /// `impl` around it.
    fn declares(
        &self,
        statement: &Statement<'_>,
        owner: Option<&str>,
        name: Name<'_>,
        sought: Sought,
    ) -> Option<Span> {
        let keyword = statement.keyword();
        if keyword == "type" {
            let declared = statement.head.get(1)?.name()?;
            let suffixes = name.text.strip_prefix(declared.text)?;
            let fits = !matches!(sought, Sought::Overload(..))
                && suffixes.trim_matches(['P', 'R']).is_empty();
            return fits.then_some(declared.span);
        }
        // Parameters come in pairs, so the name is first unless a result makes the count even.
        let items = self.types_and_names(statement);
        let declared = items.get(1 - items.len() % 2).filter(|it| it.text == name.text)?;
        let is_free = keyword != "fn" || owner.is_none();
        let fits = match sought {
            Sought::Type => false,
            Sought::TypeOrFunction => is_free,
            Sought::Overload(_, count) if count != (items.len() - 1) / 2 => false,
            Sought::Overload(Role::Prefix, _) => is_free && matches!(keyword, "fn" | "lop"),
            Sought::Overload(Role::Infix, _) => keyword == "op",
            Sought::Overload(Role::Postfix, _) => keyword == "rop",
            Sought::Overload(Role::Method(ty) | Role::Constructor(ty), _) => {
                !is_free && self.types.name(Written::plain(ty)).split('<').next() == owner
            }
        };
        (statement.is_function() && fits).then_some(declared.span)
    }

    /// The first token of each type and name in the head of a function.
    fn types_and_names<'s>(&self, function: &Statement<'s>) -> Vec<Name<'s>> {
        let mut cursor = Cursor::new(function.head, 1 + usize::from(function.keyword() == "op"));
        let mut items = Vec::new();
        while let Some(item) = cursor.take_name() {
            items.push(item);
            let is_plain =
                matches!(self.meaning(item.text), Some(Meaning::Type(TypeName::Plain(_), _)));
            if is_plain || !cursor.eat("<") {
                continue;
            }
            let mut depth = 1;
            while depth > 0
                && let Some(inner) = cursor.take_name()
            {
                depth += i32::from(inner.text == "<") - i32::from(inner.text == ">");
            }
            if cursor.span().start == cursor.previous().end {
                cursor.advance();
            }
        }
        items
    }

    fn unknown_name_hint(&self, name: &str) -> Option<String> {
        let is_known = |part: &str| {
            matches!(part, ":" | ";" | ";;" | "?" | "??" | "@" | "|" | "\\" | "<<<")
                || self.is_operator(part)
        };
        if let Some((_, hint)) = FOREIGN.iter().find(|(words, _)| words.contains(&name)) {
            return Some((*hint).to_owned());
        }
        if name == "\\:" {
            return Some("`\\` opens its block by itself; drop the `:`".to_owned());
        }
        if FROM_LIBRARY.contains(&name) {
            return Some(format!("the library declares `{name}`; add `use std` at the top"));
        }
        let is_short_symbol =
            name.len() < 20 && !name.contains(|it: char| it.is_alphanumeric() || it == '_');
        let mut splits =
            (1..name.len()).rev().take_while(|_| is_short_symbol).map(|at| name.split_at(at));
        let (first, second) = splits.find(|(first, second)| {
            (is_known(first) || FROM_LIBRARY.contains(first)) && is_known(second)
        })?;
        Some(format!("operator characters run together into one name; write `{first} {second}`"))
    }

    fn advise_on_type(&self, error: Error, cursor: Cursor<'_>) -> Error {
        let Some(name @ Name { text, .. }) = cursor.name() else { return error };
        match (text, text.strip_prefix('>')) {
            (",", _) => error.help("type arguments are separated by spaces, not commas"),
            (_, Some(rest)) if !rest.is_empty() => error
                .help(format!("`{text}` is one name; put a space after the first `>`: `> {rest}`")),
            _ if self.further_down(name, Sought::Type).is_some() => {
                self.advise_on_later_type(error, Some(name))
            }
            _ => error.maybe_help(self.unknown_name_hint(text)),
        }
    }

    fn advise_on_member(&self, error: Error, name: Name<'_>, owner: TypeId) -> Error {
        if !self.candidates(name.text, Role::Method(owner)).is_empty() {
            return error.help("it is a method; call it with `()`");
        }
        let members = &self.types[owner].members;
        if members.is_empty() {
            return error;
        }
        let listed: Vec<String> =
            members.iter().take(LISTED).map(|it| quoted(it.name.text)).collect();
        let more = if members.len() > LISTED { ", …" } else { "" };
        error.help(format!("its members are {}{more}", listed.join(", ")))
    }

    /// Lists the overloads that come closest.
    fn advise_on_call(&self, error: Error, name: Name<'_>, role: Role, types: &[TypeId]) -> Error {
        let unmentioned = (name.text == ",,")
            .then_some("the library declares `,,` for `T` once `Vec<T>` is mentioned");
        let error = error.maybe_help(unmentioned);
        let mut heads = self.candidates(name.text, role);
        let later = self.further_down(name, Sought::Overload(role, types.len()));
        let later = later.filter(|later| heads.iter().all(|head| head.name.span != *later));
        let error = match later {
            Some(later) => further_down(error, later),
            None if heads.is_empty() => error.maybe_help(self.no_candidate_hint(name, role)),
            None => error,
        };
        if heads.is_empty() {
            return error;
        }
        heads.sort_by_cached_key(|head| {
            let parameters = head.written_parameters();
            let fitting =
                parameters.iter().zip(types).filter(|(it, ty)| it.written.ty == **ty).count();
            (std::cmp::Reverse(fitting), parameters.len().abs_diff(types.len()))
        });
        let listed =
            heads.iter().take(LISTED).map(|head| format!("\n  {}", self.types.signature(head)));
        let more = if heads.len() > LISTED { "\n  …" } else { "" };
        error.note(format!("the candidates are:{}{more}", listed.collect::<String>()))
    }

    fn no_candidate_hint(&self, name: Name<'_>, role: Role) -> Option<&'static str> {
        if let Role::Method(owner) = role
            && let Some(member) = self.types.member(owner, name.text)
        {
            let callee = self.types.pointee(member.ty).unwrap_or(member.ty);
            let can_be_called = matches!(self.types[member.ty].form, Form::Function(_))
                || !self.candidates("call", Role::Method(callee)).is_empty();
            return Some(match can_be_called {
                true => "it is a member; to call its value, write `(x.member)(…)`",
                false => "it is a member, not a method; drop the brackets",
            });
        }
        match (name.text, role) {
            ("sub", Role::Method(_)) => {
                Some("`x[…]` means `x.sub(…)`; to index raw memory, write `*(p + i)`")
            }
            ("call", Role::Method(_)) => Some(
                "`x (…)` means `x.call(…)`; to keep two operands apart, put a `,` between them",
            ),
            ("<" | ">", Role::Prefix | Role::Postfix) => {
                Some("the library declares this operator; add `use std` at the top")
            }
            _ => None,
        }
    }

    /// The heads of the functions with this name and role, in the order of declaration.
    fn candidates(&self, name: &str, role: Role) -> Vec<Head<'a>> {
        let around = self.bodies.around.iter().flat_map(|around| around.operators.functions());
        let all = self.top_level.functions().chain(around).chain(self.scopes.functions());
        let fits = |id: &FnId| {
            let head = &self.functions[id.0].head;
            head.name.text == name && head.role == role
        };
        let mut ids: Vec<FnId> = all.filter(fits).collect();
        ids.sort_by_key(|id| (self.functions[id.0].builtin.is_some(), id.0));
        ids.into_iter().map(|id| self.functions[id.0].head).collect()
    }
}

fn further_down(error: Error, declaration: Span) -> Error {
    let error = error.label(declaration, "declared here, further down");
    error.help("a declaration is visible only from there on; move it above this use")
}

/// A hint for an infix operator whose operands are probably not the ones that were meant.
fn grouping(operator: Name<'_>, left: &Expr<'_>, right: &Expr<'_>) -> Option<String> {
    let infix = operator.text;
    match (left.shape, right.shape) {
        (_, Shape::Type(_)) => Some(BRACKET_CONSTRUCTOR.to_owned()),
        (_, Shape::Postfix(Name { text: postfix @ "<", .. }, _)) if infix != "<" => Some(format!(
            "a postfix operator takes only the operand before it; write `(a {infix} b) {postfix}`"
        )),
        (Shape::Prefix(Name { text: prefix @ ("out" | "put" | "<"), .. }, _), _)
            if infix != "<" =>
        {
            Some(format!("`{prefix}` binds tighter than `{infix}`; write `{prefix}(a {infix} b)`"))
        }
        _ => missing_comma(operator, left, right),
    }
}

/// A hint for an infix operator that is spaced like a prefix one, as in `f(1 -2)`.
fn missing_comma(operator: Name<'_>, left: &Expr<'_>, right: &Expr<'_>) -> Option<String> {
    (left.span.end < operator.span.start && operator.span.end == right.span.start).then(|| {
        format!("this `{}` is infix; if it is meant as prefix, put a `,` before it", operator.text)
    })
}
