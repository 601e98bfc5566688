//! The types and operators that every program starts with (the chapter "Built-in operations").

use super::Checker;
use super::names::{Stamp, TypeName};
use super::tree::{Head, Role};
use super::types::{BOOL, Form, INT, STR, VOID};
use crate::ir::{
    Comparison, Complaint, FloatOp, FloatType, Format, IntOp, IntType, Number, Restriction,
};
use crate::syntax::{Name, Parameter, RESERVED, TypeId, Written};
use kit::Span;

/// An operation that needs no call.
#[derive(Clone, Copy, Debug)]
pub enum Builtin {
    Integer(IntOp, IntType),
    Float(FloatOp, FloatType),
    Compare(Comparison, Number),
    ComparePointers(Comparison),
    Negate(Number),
    Plus(Number),
    Invert(IntType),
    Not(Number),
    And,
    Or,
    /// Moves the pointer, which is the operand at this position, by `scale` bytes for each element.
    Offset {
        pointer: usize,
        scale: i32,
    },
    Malloc,
    Free,
    Panic,
    Restrict(Restriction),
    OutOfBounds,
    Undefined(Complaint),
    Print {
        format: Format,
        newline: bool,
    },
    Read(Format),
}

const PRECEDENCES: [(u8, &[&str]); 10] = [
    (5, &["*", "/", "%"]),
    (6, &["+", "-"]),
    (7, &["<<", ">>"]),
    (9, &["<", "<=", ">", ">="]),
    (10, &["==", "!="]),
    (11, &["&"]),
    (12, &["^"]),
    (13, &["|||"]),
    (14, &["&&"]),
    (15, &["||"]),
];

const INTEGER_OPERATORS: [(&str, IntOp); 8] = [
    ("+", IntOp::Add),
    ("-", IntOp::Sub),
    ("*", IntOp::Mul),
    ("/", IntOp::Div),
    ("%", IntOp::Rem),
    ("&", IntOp::And),
    ("^", IntOp::Xor),
    ("|||", IntOp::Or),
];

const FLOAT_OPERATORS: [(&str, FloatOp); 4] =
    [("+", FloatOp::Add), ("-", FloatOp::Sub), ("*", FloatOp::Mul), ("/", FloatOp::Div)];

impl<'a> Checker<'a, '_> {
    pub(super) fn declare_builtins(&mut self) {
        let infix =
            PRECEDENCES.iter().flat_map(|(level, names)| names.iter().map(|name| (*name, *level)));
        for (name, precedence) in infix.chain(RESERVED) {
            self.names.top.declare_name(name, Stamp::BUILT_IN, true, Some(precedence));
        }
        self.names.top.declare_name("sizeof", Stamp::BUILT_IN, true, None);
        self.names.declare_type("void", Stamp::BUILT_IN, TypeName::Plain(VOID));
        self.names.declare_type("int", Stamp::BUILT_IN, TypeName::Plain(INT));
        let numbers =
            IntType::ALL.map(Format::Int).into_iter().chain(FloatType::ALL.map(Format::Float));
        numbers
            .chain([Format::Char, Format::Bool, Format::Str])
            .for_each(|format| self.primitive(format));
        self.builtin("malloc", Role::Prefix, &[INT], INT, Builtin::Malloc);
        self.builtin("free", Role::Prefix, &[INT], VOID, Builtin::Free);
        self.builtin("__panic", Role::Prefix, &[STR], VOID, Builtin::Panic);
        let for_the_library: [(_, &[TypeId], _); 5] = [
            ("__usable", &[INT, INT], Builtin::Restrict(Restriction::Usable)),
            ("__writable", &[INT, INT], Builtin::Restrict(Restriction::Writable)),
            ("__out_of_bounds", &[INT, INT], Builtin::OutOfBounds),
            ("__no_element", &[STR], Builtin::Undefined(Complaint::Null)),
            ("__misuse", &[STR], Builtin::Undefined(Complaint::Misuse)),
        ];
        for (name, parameters, builtin) in for_the_library {
            self.builtin(name, Role::Prefix, parameters, VOID, builtin);
        }
    }

    /// Declares a primitive type and its operators.
    fn primitive(&mut self, format: Format) {
        let ty = self.types.intern(Form::Primitive(format));
        let reader: &str = self.arena.alloc_str(&format!("in_{format}"));
        self.names.declare_type(&reader["in_".len()..], Stamp::BUILT_IN, TypeName::Plain(ty));
        self.builtin(reader, Role::Prefix, &[], ty, Builtin::Read(format));
        self.builtin("put", Role::Prefix, &[ty], VOID, Builtin::Print { format, newline: false });
        self.builtin("out", Role::Prefix, &[ty], VOID, Builtin::Print { format, newline: true });
        match format {
            Format::Int(int) => self.integer(ty, int),
            Format::Char => self.integer(ty, IntType::I8),
            Format::Float(float) => {
                for (name, op) in FLOAT_OPERATORS {
                    self.builtin(name, Role::Infix, &[ty, ty], ty, Builtin::Float(op, float));
                }
                self.number(ty, Number::Float(float));
            }
            Format::Bool => {
                self.builtin("&&", Role::Infix, &[ty, ty], ty, Builtin::And);
                self.builtin("||", Role::Infix, &[ty, ty], ty, Builtin::Or);
                self.builtin("!", Role::Prefix, &[ty], ty, Builtin::Not(Number::Int(IntType::U8)));
            }
            Format::Str => {}
        }
    }

    fn integer(&mut self, ty: TypeId, int: IntType) {
        for (name, op) in INTEGER_OPERATORS {
            self.builtin(name, Role::Infix, &[ty, ty], ty, Builtin::Integer(op, int));
        }
        self.builtin("~", Role::Prefix, &[ty], ty, Builtin::Invert(int));
        self.number(ty, Number::Int(int));
    }

    fn number(&mut self, ty: TypeId, number: Number) {
        for (name, comparison) in Comparison::ALL {
            self.builtin(name, Role::Infix, &[ty, ty], BOOL, Builtin::Compare(comparison, number));
        }
        self.builtin("-", Role::Prefix, &[ty], ty, Builtin::Negate(number));
        self.builtin("+", Role::Prefix, &[ty], ty, Builtin::Plus(number));
        self.builtin("!", Role::Prefix, &[ty], BOOL, Builtin::Not(number));
    }

    fn builtin(
        &mut self,
        text: &'a str,
        role: Role,
        types: &[TypeId],
        result: TypeId,
        builtin: Builtin,
    ) {
        let name = Name { text, span: Span::default() };
        let parameters = types.iter().map(|ty| Parameter { written: Written::plain(*ty), name });
        let parameters = self.arena.alloc_slice_fill_iter(parameters);
        let result = Written::plain(result);
        let head = Head { name, role, is_operator: true, precedence: None, parameters, result };
        let id = self.add_function(head);
        self.functions[id.0].builtin = Some(builtin);
        let signature = self.names.signature(&head);
        self.names.top.declare_function(signature, id, Stamp::BUILT_IN, &head);
    }

    /// The built-in infix operator on pointers that fits, and the type of its result.
    pub(super) fn pointer_builtin(
        &self,
        name: &str,
        left: TypeId,
        right: TypeId,
    ) -> Option<(Builtin, TypeId)> {
        let size = |ty: TypeId| self.types.pointee(ty).map(|to| self.types.size(to).cast_signed());
        Some(match (name, left, right) {
            ("+", _, INT) => (Builtin::Offset { pointer: 0, scale: size(left)? }, left),
            ("-", _, INT) => (Builtin::Offset { pointer: 0, scale: -size(left)? }, left),
            ("+", INT, _) => (Builtin::Offset { pointer: 1, scale: size(right)? }, right),
            _ => {
                let (_, comparison) =
                    Comparison::ALL.into_iter().find(|(known, _)| *known == name)?;
                size(left).filter(|_| left == right)?;
                (Builtin::ComparePointers(comparison), BOOL)
            }
        })
    }
}
