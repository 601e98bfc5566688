//! The machine's instructions.
//!
//! They work on a stack of values. In the comments here, `a i → v` says that an instruction takes
//! `a` and `i` off the stack, `i` being on top, and leaves `v` there.

use kit::{Label, Listing, Span};
use kit_heap::Int;

use crate::book::Rule;
pub use crate::check::typed::{
    Binary, DefaultValue, Direction, Equality, FieldIndex, FunctionId, Order, Slot, Unary,
};

/// A whole program.
#[derive(Debug)]
pub struct Code {
    /// The instructions of each function in order, and then those of `main`.
    pub listing: Listing<Instr, Rule>,
    pub literals: Vec<Literal>,
    pub functions: Vec<Function>,
    pub main: Function,
}

#[derive(Debug)]
pub struct Function {
    pub name: String,
    /// The name in its declaration.
    pub span: Span,
    pub parameters: usize,
    /// Its first instruction.
    pub entry: Label,
}

/// The value that a literal denotes.
#[derive(Debug)]
pub enum Literal {
    Int(Int),
    Float(f64),
    Bool(bool),
    String(String),
}

/// A position in [`Code::literals`].
#[derive(Clone, Copy, Debug)]
pub struct LiteralId(pub usize);

/// A place whose parts have been evaluated, and are on top of the stack.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// It has no parts.
    Variable(Slot),
    /// Its parts are the array and the index.
    Element,
    /// Its one part is the struct.
    Field(FieldIndex),
}

#[derive(Clone, Copy, Debug)]
pub enum Instr {
    // Expressions
    /// `→ v`
    Literal(LiteralId),
    /// `→ v`
    Default(DefaultValue),
    /// `→ v`
    Read(Slot),
    /// `v → v`
    Assign(Slot),
    /// `parts → old`
    Increment(Place, Direction),
    /// `parts → new`
    PrefixIncrement(Place, Direction),

    // Operators
    /// `x → v`
    Unary(Unary),
    /// `x y → v`
    Binary(Binary),
    /// `false → false` and goes to the label, or `true →`
    And(Label),
    /// `true → true` and goes to the label, or `false →`
    Or(Label),

    // Statements
    /// `v → v`, which from now on is the variable
    Declare(Slot),
    /// `v →`
    Drop,
    /// Takes so many variables off the stack.
    EndBlock(usize),
    /// `c →`, and goes to the label if it is false. So do `Elif`, `While` and `For`.
    If(Label),
    Elif(Label),
    /// Starts the block of an `else`.
    Else,
    /// Goes to the end of the `if` statement.
    EndBranch(Label),
    While(Label),
    /// Goes back to the condition. So does `RepeatFor`.
    RepeatWhile(Label),
    For(Label),
    RepeatFor(Label),

    // Functions
    /// The arguments stay on the stack, as the parameters.
    Call(FunctionId),
    /// `variables v → v`
    Return,
    /// `variables →`
    ReturnVoid,
    /// `parameters →`
    End,
    Finish,

    // Arrays
    /// `elements → a`, for so many elements
    ArrayLiteral(usize),
    /// `n → n`
    Size,
    /// `n → a`
    NewArray,
    /// `n elements → a`, for so many elements
    SizedLiteral(usize),
    /// `n a → a`
    SizedShared,
    /// `a i → v`
    ReadElement(DefaultValue),
    /// `a i v → v`
    WriteElement,

    // Structs
    /// `p → v`
    ReadField(FieldIndex, DefaultValue),
    /// `p v → v`
    WriteField(FieldIndex),

    // Built-in functions
    /// `v →`
    Print,
    /// The rest of a `println`, after its `Print`.
    LineFeed,
    /// `v → n`
    Len,
    /// `s → n`
    ToInt,
    /// `x → v`
    Sqrt,
    /// `min max → n`
    Random,
}

impl Code {
    /// The function that holds an instruction.
    pub fn function_at(&self, instruction: Label) -> &Function {
        if instruction >= self.main.entry {
            return &self.main;
        }
        &self.functions[self.functions.partition_point(|it| it.entry <= instruction) - 1]
    }
}

impl Place {
    /// How many values on the stack are its parts.
    pub fn parts(self) -> usize {
        match self {
            Place::Variable(_) => 0,
            Place::Field(_) => 1,
            Place::Element => 2,
        }
    }
}
