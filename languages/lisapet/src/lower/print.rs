//! The code as traces and call stacks show it.

use kit::{Emit, Label};

use super::builder::Builder;
use super::code::{Code, Instruction, Literal, NameId, Symbol, WrittenType};

impl Builder<'_> {
    /// Names the function or file of the instructions from here on. Gives the name of those before.
    pub fn own(&mut self, name: String) -> String {
        let (here, before) = (self.here(), self.code.owners.last().map(|it| it.1.clone()));
        self.code.owners.push((here, name));
        before.unwrap_or_default()
    }
}

impl Code {
    /// The function or file that has an instruction.
    pub fn owner(&self, instruction: Label) -> &str {
        &self.owners[self.owners.partition_point(|(start, _)| *start <= instruction) - 1].1
    }

    pub fn spelling(&self, symbol: Symbol) -> &str {
        &self.symbols[symbol.0]
    }

    pub fn name_text(&self, name: NameId) -> &str {
        self.spelling(self.names[name.0].symbol)
    }

    pub fn type_text(&self, written: &WrittenType) -> String {
        let members = written.members.iter().map(|member| format!(".{}", self.spelling(*member)));
        self.name_text(written.first).to_owned() + &members.collect::<String>()
    }

    pub fn instruction_text(&self, label: Label) -> String {
        use Instruction::*;
        let with = |word: &str, operand: &dyn std::fmt::Display| format!("{word} {operand}");
        let text = match &self.listing.instructions[label.index()] {
            Literal(index) => with("literal", &literal_text(&self.literals[*index])),
            Read(name) => with("read", &self.name_text(*name)),
            Assign(name) => with("assign", &self.name_text(*name)),
            FindType(written) | FindStruct(written, _) => with("type", &self.type_text(written)),
            Copy(count) => with("copy", count),
            Declare(slot) => format!("declare s{}", slot.0),
            BindLoopVariable(slot) => format!("bind s{}", slot.0),
            Define(slot) => format!("define s{}", slot.0),
            Field(name) => with("field", &self.spelling(*name)),
            StoreField(name) => with("store field", &self.spelling(*name)),
            FindMethod(name) => with("method", &self.spelling(*name)),
            DefineMethod(name) => with("define method", &self.spelling(*name)),
            Update(operator, _) => format!("{operator}="),
            Unpack(targets) => with("unpack", targets),
            Distribute { values, targets } => format!("distribute {values} to {targets}"),
            Prefix(operator) => with("prefix", operator),
            Binary(operator) => operator.to_string(),
            Lazy(operator, to) => format!("{operator} or {to}"),
            List(count) => with("list", count),
            Tuple(count) => with("tuple", count),
            Dict(count) => with("dict", count),
            Jump(to, _) => with("jump", to),
            Unless(to, _) => with("else", to),
            Exit { to, .. } => with("exit", to),
            Round { end, .. } => with("round or", end),
            NeedsDefault(_, to) => with("default or", to),
            Enter(scope, _) => with("enter", &self.scope_sizes[scope.0]),
            Function(index) => with("function", &self.functions[*index].name),
            Call(call) => with("call", &(call.positional + call.named.len())),
            Struct(line) => with("struct", &self.spelling(line.name)),
            RunModule(index) => with("run", &self.modules[*index].name),
            other => word(other).to_owned(),
        };
        format!("{label}: {text}")
    }
}

/// The text of an instruction that shows no operand.
fn word(instruction: &Instruction) -> &'static str {
    use Instruction::*;
    match instruction {
        Regexp(_) => "regexp",
        Discard(_) => "discard",
        StoreElement => "store element",
        Truth => "truth",
        Test(_) => "::",
        Include(_) => "include",
        Range { .. } => "range",
        Index => "index",
        Slice { .. } => "slice",
        Collect(_) => "collect",
        Leave(..) => "leave",
        BeginLoop(_) => "begin-loop",
        EndLoop(_) => "end-loop",
        StartWalk => "walk",
        Fit(_) => "fit",
        GiveDefault(_) => "give default",
        BindParameters(_) => "bind parameters",
        Resume => "resume",
        Return(_) => "return",
        Instance(_) => "instance",
        EndModule(_) => "end-module",
        Import(_) => "import",
        Data => "data",
        ToList => "tolist",
        BindItem => "bind item",
        WriteResult => "result",
        _ => "finish",
    }
}

fn literal_text(literal: &Literal) -> String {
    match literal {
        Literal::Int(int) => int.abridged(),
        Literal::Float(float) => format!("{float:?}"),
        Literal::String(text) => format!("{:?}", text.chars().take(20).collect::<String>()),
        other => other.to_string(),
    }
}
