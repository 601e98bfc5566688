//! The chapter "Built-in operations": the types and operators that every program starts with.

use super::checker::Checker;
use super::fault::PlaceFor;
use super::head::{Head, Role};
use super::state::top_level::TypeName;
use super::tree::{Builtin, Kind, Root, Typed};
use super::types::{BOOL, Form, INT, STR, VOID};
use crate::ir::{
    Comparison, Complaint, FloatOp, FloatType, Format, IntOp, IntType, Number, Restriction,
};
use crate::syntax::{Name, Parameter, RESERVED, TypeId, Written};
use kit::{Result, Span};
use zhaba_spec::Rule;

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

/// Prefix operators with no result, and their parameters.
const FOR_THE_LIBRARY: [(&str, &[TypeId], Builtin); 6] = [
    ("__panic", &[STR], Builtin::Panic),
    ("__usable", &[INT, INT], Builtin::Restrict(Restriction::Usable)),
    ("__writable", &[INT, INT], Builtin::Restrict(Restriction::Writable)),
    ("__out_of_bounds", &[INT, INT], Builtin::OutOfBounds),
    ("__no_element", &[STR], Builtin::Undefined(Complaint::Null)),
    ("__misuse", &[STR], Builtin::Undefined(Complaint::Misuse)),
];

impl<'a> Checker<'a, '_> {
    /// The built-in types, and the overloads on them, count as declared at the top level.
    pub fn declare_builtins(&mut self) {
        for (precedence, names) in PRECEDENCES {
            for name in names {
                self.top_level.declare_operator(name, Some(precedence));
            }
        }
        for (name, precedence) in RESERVED {
            self.top_level.declare_operator(name, Some(precedence));
        }
        self.top_level.declare_operator("sizeof", None);
        self.top_level.declare_type("void", TypeName::Plain(VOID), self.here);
        self.top_level.declare_type("int", TypeName::Plain(INT), self.here);
        for int in IntType::ALL {
            self.primitive(Format::Int(int));
        }
        for float in FloatType::ALL {
            self.primitive(Format::Float(float));
        }
        for format in [Format::Char, Format::Bool, Format::Str] {
            self.primitive(format);
        }
        self.builtin("malloc", Role::Prefix, &[INT], INT, Builtin::Malloc);
        self.builtin("free", Role::Prefix, &[INT], VOID, Builtin::Free);
        for (name, parameters, builtin) in FOR_THE_LIBRARY {
            self.builtin(name, Role::Prefix, parameters, VOID, builtin);
        }
    }

    /// Declares a primitive type and its operators.
    fn primitive(&mut self, format: Format) {
        let ty = self.types.intern(Form::Primitive(format));
        let reader: &str = self.arena.alloc_str(&format!("in_{format}"));
        self.top_level.declare_type(&reader["in_".len()..], TypeName::Plain(ty), self.here);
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
                self.numeric(ty, Number::Float(float));
            }
            Format::Bool => {
                self.builtin("&&", Role::Infix, &[ty, ty], ty, Builtin::And);
                self.builtin("||", Role::Infix, &[ty, ty], ty, Builtin::Or);
                self.builtin("!", Role::Prefix, &[ty], ty, Builtin::Not(Number::Int(IntType::U8)));
            }
            Format::Str => {}
        }
    }

    /// The integer types, with `char`, have arithmetic and the bitwise operators.
    fn integer(&mut self, ty: TypeId, int: IntType) {
        for (name, op) in INTEGER_OPERATORS {
            self.builtin(name, Role::Infix, &[ty, ty], ty, Builtin::Integer(op, int));
        }
        self.builtin("~", Role::Prefix, &[ty], ty, Builtin::Invert(int));
        self.numeric(ty, Number::Int(int));
    }

    /// Integers and floats have the six comparisons, and prefix `-`, `+` and `!`.
    fn numeric(&mut self, ty: TypeId, number: Number) {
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
        self.add_to_scope(id, &head);
    }

    /// The operator that fits among those that exist for every type, if one does.
    pub fn pointer_operation(
        &mut self,
        name: &str,
        role: Role,
        arguments: &[Typed<'a>],
        span: Span,
    ) -> Result<Option<Typed<'a>>> {
        Ok(match (name, role, arguments) {
            ("&", Role::Prefix, [place]) => Some(self.address_of(place, span)?),
            ("*", Role::Prefix, [pointer]) => self.dereference(pointer, span),
            ("+" | "-", Role::Infix, [left, right]) => self.offset(name, left, right, span),
            (_, Role::Infix, [left, right]) => self.compare_pointers(name, left, right, span),
            _ => None,
        })
    }

    /// `&e` is a pointer to the place `e`.
    fn address_of(&mut self, operand: Typed<'a>, span: Span) -> Result<Typed<'a>> {
        self.apply(Rule::OpAddress);
        self.require_place(operand, PlaceFor::Address)?;
        let address = self.address(operand);
        Ok(self.typed(address.kind, address.ty, span))
    }

    /// `*p` is the place that `p` points to.
    fn dereference(&self, pointer: Typed<'a>, span: Span) -> Option<Typed<'a>> {
        self.apply(Rule::OpDeref);
        let ty = self.types.pointee(pointer.ty)?;
        Some(self.typed_place(Root::Pointer(self.read(pointer)), ty, span))
    }

    /// With `n` an `int`, `p + n` and `n + p` point `n` elements after `p`, and `p - n` before it.
    fn offset(
        &self,
        name: &str,
        left: Typed<'a>,
        right: Typed<'a>,
        span: Span,
    ) -> Option<Typed<'a>> {
        let (pointer, ty, direction) = match (left.ty, name, right.ty) {
            (ty, "+", INT) => (0, ty, 1),
            (INT, "+", ty) => (1, ty, 1),
            (ty, "-", INT) => (0, ty, -1),
            _ => return None,
        };
        let scale = direction * self.types.size(self.types.pointee(ty)?).cast_signed();
        let operands = self.arena.alloc([self.read(left), self.read(right)]);
        Some(self.typed(Kind::Builtin(Builtin::Offset { pointer, scale }, operands), ty, span))
    }

    /// The six comparisons on two pointers of one type compare their addresses.
    fn compare_pointers(
        &self,
        name: &str,
        left: Typed<'a>,
        right: Typed<'a>,
        span: Span,
    ) -> Option<Typed<'a>> {
        let (_, comparison) = Comparison::ALL.into_iter().find(|(known, _)| *known == name)?;
        if left.ty != right.ty || self.types.pointee(left.ty).is_none() {
            return None;
        }
        let operands = self.arena.alloc([self.read(left), self.read(right)]);
        Some(self.typed(Kind::Builtin(Builtin::ComparePointers(comparison), operands), BOOL, span))
    }
}
