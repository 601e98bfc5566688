//! The operators, and the book's table of levels.

/// A level of the table, doubled so that 4½ is whole. A higher one binds tighter.
pub type Level = u8;

pub const RETURN: Level = 4;
/// The right side of `=` and `:=` is parsed above this.
pub const COMPOUND: Level = 6;
pub const RANGE: Level = 9;
pub const CONDITIONAL: Level = 12;

/// An operator that a class can overload, and that has a compound assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// An operation on the values of two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Arithmetic(Arithmetic),
    Order(Order),
    Equal,
    Unequal,
    Xor,
    Concat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Binary(Binary),
    Compound(Arithmetic),
    Assign,
    Move,
    KeepType,
    And,
    Or,
    InstanceOf,
    Assert,
    AssertType,
}

/// An operation on the value of one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Not,
    Invert,
    Text,
    TypeId,
    TypeName,
    Default,
    ObjectCopy,
    Hash,
}

/// `++` or `--`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

/// A prefix operator, or a `word` of the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Unary(Unary),
    Increment(Direction),
    Print,
    PrintLine,
    Input,
    Reference,
    Return,
    Noeval,
    Delete,
    Unwrap,
    IsReference,
    Import,
}

const fn arithmetic(operator: Arithmetic) -> Infix {
    Infix::Binary(Binary::Arithmetic(operator))
}

/// All but `..`, which may take a third operand. A word has a `:` after it.
pub const INFIX: &[(&str, Level, Infix)] = &[
    ("assert", 2, Infix::Assert),
    ("assert_type", 2, Infix::AssertType),
    ("type_assert", 2, Infix::AssertType),
    ("+=", COMPOUND, Infix::Compound(Arithmetic::Add)),
    ("-=", COMPOUND, Infix::Compound(Arithmetic::Subtract)),
    ("*=", COMPOUND, Infix::Compound(Arithmetic::Multiply)),
    ("/=", COMPOUND, Infix::Compound(Arithmetic::Divide)),
    ("%=", COMPOUND, Infix::Compound(Arithmetic::Remainder)),
    ("&=", COMPOUND, Infix::Compound(Arithmetic::BitAnd)),
    ("|=", COMPOUND, Infix::Compound(Arithmetic::BitOr)),
    ("^=", COMPOUND, Infix::Compound(Arithmetic::BitXor)),
    ("<<=", COMPOUND, Infix::Compound(Arithmetic::ShiftLeft)),
    (">>=", COMPOUND, Infix::Compound(Arithmetic::ShiftRight)),
    ("=", 8, Infix::Assign),
    (":=", 8, Infix::KeepType),
    ("<-", 8, Infix::Move),
    ("::", 10, Infix::Binary(Binary::Concat)),
    ("||", 14, Infix::Or),
    ("&&", 16, Infix::And),
    ("^^", 16, Infix::Binary(Binary::Xor)),
    ("|", 18, arithmetic(Arithmetic::BitOr)),
    ("^", 20, arithmetic(Arithmetic::BitXor)),
    ("&", 22, arithmetic(Arithmetic::BitAnd)),
    ("==", 24, Infix::Binary(Binary::Equal)),
    ("!=", 24, Infix::Binary(Binary::Unequal)),
    ("<", 26, Infix::Binary(Binary::Order(Order::Less))),
    ("<=", 26, Infix::Binary(Binary::Order(Order::AtMost))),
    (">", 26, Infix::Binary(Binary::Order(Order::Greater))),
    (">=", 26, Infix::Binary(Binary::Order(Order::AtLeast))),
    ("<<", 28, arithmetic(Arithmetic::ShiftLeft)),
    (">>", 28, arithmetic(Arithmetic::ShiftRight)),
    ("instanceof", 28, Infix::InstanceOf),
    ("+", 30, arithmetic(Arithmetic::Add)),
    ("-", 30, arithmetic(Arithmetic::Subtract)),
    ("*", 32, arithmetic(Arithmetic::Multiply)),
    ("/", 32, arithmetic(Arithmetic::Divide)),
    ("%", 32, arithmetic(Arithmetic::Remainder)),
];

/// Each with the level above which its operand is parsed. A word has a `:` after it.
pub const PREFIX: &[(&str, Level, Prefix)] = &[
    ("<%", 4, Prefix::PrintLine),
    ("%%", 4, Prefix::Print),
    ("%>", 4, Prefix::Input),
    ("-", 34, Prefix::Unary(Unary::Negate)),
    ("!", 34, Prefix::Unary(Unary::Not)),
    ("~", 34, Prefix::Unary(Unary::Invert)),
    ("**", 34, Prefix::Reference),
    ("$$", 34, Prefix::Unary(Unary::Text)),
    ("++", 36, Prefix::Increment(Direction::Up)),
    ("--", 36, Prefix::Increment(Direction::Down)),
    ("return", 0, Prefix::Return),
    ("noeval", 0, Prefix::Noeval),
    ("typeid", 0, Prefix::Unary(Unary::TypeId)),
    ("typename", 0, Prefix::Unary(Unary::TypeName)),
    ("delete", 0, Prefix::Delete),
    ("defval", 0, Prefix::Unary(Unary::Default)),
    ("objcopy", 0, Prefix::Unary(Unary::ObjectCopy)),
    ("hashcode", 0, Prefix::Unary(Unary::Hash)),
    ("unwrap", 0, Prefix::Unwrap),
    ("is_reference", 0, Prefix::IsReference),
    ("import", 0, Prefix::Import),
    ("using_module", 0, Prefix::Import),
];

/// The level and the operator that a table has for a token.
pub fn spelt<T: Copy>(table: &[(&str, Level, T)], text: &str) -> Option<(Level, T)> {
    table.iter().find(|row| row.0 == text).map(|&(_, level, operator)| (level, operator))
}

fn spelling<T: PartialEq>(table: &[(&'static str, Level, T)], operator: T) -> &'static str {
    table.iter().find(|row| row.2 == operator).map_or("", |row| row.0)
}

impl Infix {
    /// A word comes without its `:`.
    pub fn spelling(self) -> &'static str {
        spelling(INFIX, self)
    }
}

impl Prefix {
    /// A word comes without its `:`.
    pub fn spelling(self) -> &'static str {
        spelling(PREFIX, self)
    }
}

impl Arithmetic {
    pub fn spelling(self) -> &'static str {
        arithmetic(self).spelling()
    }
}
