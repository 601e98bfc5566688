//! The longer error messages, and hints for the usual slips. Nothing here decides what is valid.

use super::Checker;
use super::lookup::Meaning;
use super::tree::{FnId, Head, Role};
use crate::syntax::{Bracket, Cursor, Expr, Name, Shape, Statement, TypeId, Written};
use kit::{Error, RuleName, quoted};
use zhaba_spec::Rule;

/// How many overloads or members a message lists.
const LISTED: usize = 8;

/// Words that other languages have, and what to write instead.
const FOREIGN: [(&[&str], &str); 9] = [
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
    (&["self", "this"], "a method's receiver is `slf`"),
];

const FROM_LIBRARY: [&str; 14] =
    ["++", "--", "+=", "-=", "*=", "/=", "%=", "%%", "..", "..=", "Vec", "Str", "Map", "iota"];

/// A hint for an infix operator whose operands are probably not the ones that were meant.
pub fn grouping(operator: Name<'_>, left: &Expr<'_>, right: &Expr<'_>) -> Option<String> {
    let infix = operator.text;
    match (left.shape, right.shape) {
        (_, Shape::Type(_)) => {
            Some("if this starts a constructor call, put brackets around the call".to_owned())
        }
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

impl<'a> Checker<'a, '_> {
    pub(super) fn with_comma_hint(&self, error: Error, arguments: &'a Expr<'a>) -> Error {
        error.maybe_help(arguments.flattened().into_iter().find_map(
            |argument| match argument.shape {
                Shape::Infix(operator, left, right) => missing_comma(operator, left, right),
                _ => None,
            },
        ))
    }

    /// `@ x (a + b)` is one part, a call of `x`.
    pub(super) fn with_foreach_hint(&self, error: Error, statement: &Statement<'a>) -> Error {
        let cursor = Cursor::new(statement.head, 1);
        let calls_unknown = cursor.name().is_some_and(|name| self.meaning(name.text).is_none())
            && cursor.ahead(1).opens(Bracket::Round);
        error.maybe_help(
            calls_unknown.then_some("if this is a foreach variable, put a `,` after it"),
        )
    }

    pub(super) fn with_keyword_hint(&self, error: Error, statement: &Statement<'a>) -> Error {
        let unknown = Some(statement.keyword()).filter(|name| self.meaning(name).is_none());
        error.maybe_help(unknown.and_then(|name| self.unknown_name_hint(name)))
    }

    /// A misspelt operator is read as an operand, and the parser may then stumble further on.
    pub(super) fn root_cause(&self, error: Error, start: Cursor<'a>, end: Cursor<'a>) -> Error {
        let is_slip = |at: &Cursor<'a>| {
            let unknown =
                at.name().filter(|name| !name.is_word() && self.meaning(name.text).is_none());
            unknown.is_some_and(|name| self.unknown_name_hint(name.text).is_some())
                && !at.ahead(1).is(":=")
        };
        let mut earlier = (0..end.position - start.position).map(|count| start.ahead(count));
        match Rule::of(error.rule()) {
            Rule::ExprRoleNotInfix | Rule::ExprMalformed => earlier
                .find(is_slip)
                .and_then(Cursor::name)
                .map_or(error, |name| self.unknown_name(name)),
            _ => error,
        }
    }

    pub(super) fn unknown_name(&self, name: Name<'a>) -> Error {
        let message = format!("unknown name {}", quoted(name.text));
        Error::new(Rule::NameUnknown, name.span, message)
            .maybe_help(self.unknown_name_hint(name.text))
    }

    pub(super) fn unknown_name_hint(&self, name: &str) -> Option<String> {
        let is_known = |part: &str| {
            matches!(part, ":" | ";" | ";;" | "?" | "??" | "@" | "|" | "\\" | "<<<")
                || matches!(self.meaning(part), Some(Meaning::Function { is_operator: true }))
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

    pub(super) fn no_member(&self, owner: TypeId, name: Name<'a>) -> Error {
        let message = format!("{} has no member {}", self.types.quoted(owner), quoted(name.text));
        let error = Error::new(Rule::MemberUnknown, name.span, message);
        let members = &self.types[owner].members;
        if !self.candidates(name.text, Role::Method(owner)).is_empty() {
            return error.help("it is a method; call it with `()`");
        }
        let listed: Vec<String> =
            members.iter().take(LISTED).map(|it| quoted(it.name.text)).collect();
        let more = if members.len() > LISTED { ", …" } else { "" };
        error.maybe_help(
            (!listed.is_empty()).then(|| format!("its members are {}{more}", listed.join(", "))),
        )
    }

    /// `fn.overload.none`, with the overloads that come closest.
    pub(super) fn no_overload(&self, name: Name<'a>, role: Role, types: &[TypeId]) -> Error {
        let what = match role {
            Role::Prefix => format!("overload of {}", quoted(name.text)),
            Role::Infix => format!("overload of infix {}", quoted(name.text)),
            Role::Postfix => format!("overload of postfix {}", quoted(name.text)),
            Role::Method(owner) => {
                format!("method {} of {}", quoted(name.text), self.types.quoted(owner))
            }
            Role::Constructor(owner) => format!("constructor of {}", self.types.quoted(owner)),
        };
        let message = format!("no {what} takes `({})`", self.type_list(types));
        let unmentioned = (name.text == ",,")
            .then_some("the library declares `,,` for `T` once `Vec<T>` is mentioned");
        let error = Error::new(Rule::FnOverloadNone, name.span, message).maybe_help(unmentioned);
        let mut heads = self.candidates(name.text, role);
        heads.sort_by_cached_key(|head| {
            let parameters = head.written_parameters();
            let fitting =
                parameters.iter().zip(types).filter(|(it, ty)| it.written.ty == **ty).count();
            (std::cmp::Reverse(fitting), parameters.len().abs_diff(types.len()))
        });
        if heads.is_empty() {
            return error.maybe_help(self.no_candidate_hint(name, role));
        }
        let listed =
            heads.iter().take(LISTED).map(|head| format!("\n  {}", self.signature_text(head)));
        let more = if heads.len() > LISTED { "\n  …" } else { "" };
        error.note(format!("the candidates are:{}{more}", listed.collect::<String>()))
    }

    fn no_candidate_hint(&self, name: Name<'a>, role: Role) -> Option<&'static str> {
        match (name.text, role) {
            (_, Role::Method(owner)) if self.types.member(owner, name.text).is_some() => {
                Some("it is a member; to call its value, write `(x.member)(…)`")
            }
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
        let layers = [&self.names.top, &self.names.mentioned].into_iter();
        let outer = layers.flat_map(|layer| layer.overloads.values().map(|(id, _)| *id));
        let fits = |id: &FnId| {
            let head = &self.functions[id.0].head;
            head.name.text == name && head.role == role
        };
        let mut ids: Vec<FnId> = outer.chain(self.scopes.functions()).filter(fits).collect();
        ids.sort_by_key(|id| (self.functions[id.0].builtin.is_some(), id.0));
        ids.into_iter().map(|id| self.functions[id.0].head).collect()
    }

    pub(super) fn signature_text(&self, head: &Head<'a>) -> String {
        let parameters = head.written_parameters().iter().map(|it| self.types.name(it.written));
        format!("{}({})", self.types.function_name(head), parameters.collect::<Vec<_>>().join(" "))
    }

    pub(super) fn type_list(&self, types: &[TypeId]) -> String {
        let mut names: Vec<String> =
            types.iter().take(20).map(|ty| self.types.name(Written::plain(*ty))).collect();
        names.extend((types.len() > names.len()).then(|| "…".to_owned()));
        names.join(" ")
    }
}
