//! Instructions as C statements.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::names::{declarator, function_name, variable_name};
use super::operation::{float, foregone, integer, print, read, signed};
use super::text::array;
use crate::ir::{
    Access, Function, Instr, IntOp, IntType, Label, Number, Operand, Program, Reg, Signature, Test,
    Value, WORD,
};

/// The kind of C function in which a statement stands.
pub enum Place<'a> {
    /// One that has all the instructions of a function. A register that stands for a variable gets
    /// its name, the others are the array `r`, and each block is an array of its own.
    Whole,
    /// One that only holds the frame of a function that is cut into parts.
    Frame(&'a Frame),
    /// One that has the instructions with these labels.
    Part(&'a Frame, Range<Label>),
}

/// What parts share: all registers are in the array `r`, and all blocks in the array `blocks`.
pub struct Frame {
    /// Where the block of each `Allocate` starts.
    pub blocks: BTreeMap<Label, u64>,
}

pub struct Statements<'a> {
    pub program: &'a Program,
    pub function: &'a Function,
    pub place: Place<'a>,
}

impl Statements<'_> {
    /// A line for each of these instructions, with a label before those that are `targets`.
    pub fn lines(&self, labels: Range<Label>, targets: &BTreeSet<Label>) -> String {
        let mut text = String::new();
        for label in (labels.start.0..labels.end.0).map(Label) {
            text.extend(targets.contains(&label).then(|| format!("{label}:;\n")));
            text.extend(self.statement(label).map(|statement| format!("    {statement}\n")));
        }
        text
    }

    /// Checks the depth of calls, and takes the arguments. A value of several words is passed as a
    /// pointer and copied here, and is returned through `result`.
    pub fn entry(&self) -> String {
        let mut text =
            format!("    if (ZH_TOO_DEEP) {{ zh_stop_deep(); {} }}\n", self.after_stop());
        if self.function.result > 1 {
            text += "    (void)result;\n";
        }
        let mut first = Reg(0);
        for (index, &words) in self.function.parameters.iter().enumerate() {
            text += &match words {
                1 => format!("    {} = a{index};\n", self.reg(first)),
                _ => format!("    memcpy(&{}, a{index}, {});\n", self.reg(first), words * WORD),
            };
            first.0 = first.0.saturating_add(words);
        }
        text
    }

    fn statement(&self, label: Label) -> Option<String> {
        let set = |dst: Reg, value: String| format!("{} = {value};", self.reg(dst));
        let word = |operand: Operand| self.operand(operand);
        Some(match self.program.instruction(label) {
            Instr::Forget { .. } | Instr::Release { .. } | Instr::Restrict { .. } => return None,
            Instr::OutOfBounds { .. } | Instr::Undefined { .. } => return None,
            Instr::Move { dst, value } if value.first == Operand::Reg(dst) => return None,
            Instr::Move { dst, value: Value { first, words: 1 } } => set(dst, word(first)),
            Instr::Move { dst, value } => {
                format!(
                    "memmove(&{}, {}, {});",
                    self.reg(dst),
                    self.passed(value),
                    value.words * WORD
                )
            }
            Instr::Text { dst, text } => set(dst, format!("zh_address(text_{text})")),
            Instr::Function { dst, function } => set(
                dst,
                format!("(word)(uintptr_t){}", function_name(self.program, function.0 as usize)),
            ),
            // `2 ^ 8` in decimal looks to a compiler like a mistaken power.
            Instr::Integer { op: IntOp::Xor, ty, dst, left: Operand::Const(bits), right } => {
                set(dst, integer(IntOp::Xor, ty, &format!("{bits:#x}ull"), &word(right)))
            }
            Instr::Integer { op, ty, dst, left, right } => {
                set(dst, integer(op, ty, &word(left), &word(right)))
            }
            Instr::Float { op, ty, dst, left, right } => {
                set(dst, float(op, ty, &word(left), &word(right)))
            }
            Instr::Compare { dst, test } => set(dst, self.test(test)),
            Instr::Offset { dst, scale, pointer, index } => {
                let sign = if scale < 0 { '-' } else { '+' };
                set(
                    dst,
                    format!("{} {sign} {} * {}u", word(pointer), word(index), scale.unsigned_abs()),
                )
            }
            Instr::Allocate { dst, .. } => set(dst, format!("zh_address({})", self.block(label))),
            Instr::Load { dst, from } if from.size < WORD => {
                let load = format!("memcpy(&w, {}, {});", self.pointer(from), from.size);
                format!("{{ word w = 0; {load} {} }}", set(dst, "w".to_owned()))
            }
            Instr::Load { dst, from } => {
                format!("memcpy(&{}, {}, {});", self.reg(dst), self.pointer(from), from.size)
            }
            Instr::Store { to, value } => {
                let value = match value {
                    Operand::Reg(first) => self.reg(first),
                    Operand::Const(_) => format!("(word){{{}}}", word(value)),
                };
                format!("memcpy({}, &{value}, {});", self.pointer(to), to.size)
            }
            Instr::Malloc { dst, size } => set(dst, format!("zh_malloc({})", word(size))),
            Instr::Free { address } => format!("free(zh_pointer({}));", word(address)),
            Instr::Print { format, newline, value } => print(format, &word(value), newline),
            Instr::Read { format, dst } => set(dst, read(format)),
            Instr::Jump { target } => self.go_to(target),
            Instr::Branch { target, test } => {
                format!("if ({}) {}", self.test(test), self.go_to(target))
            }
            // The branch that follows is still there to make the test.
            Instr::IntegerBranch { op, fused } => {
                set(fused.dst, integer(op, IntType::I64, &self.reg(fused.left), &word(fused.right)))
            }
            Instr::Call { dst, function, ref arguments } => {
                let index = function.0 as usize;
                self.call(
                    &function_name(self.program, index),
                    &self.program.functions[index],
                    dst,
                    arguments,
                )
            }
            Instr::CallValue { dst, signature, callee, ref arguments } => {
                self.call_value(&word(callee), signature, dst, arguments)
            }
            Instr::Return { value } => self.leave(value),
            Instr::MissingReturn { ref name } => {
                let name = array("name", name.as_bytes());
                format!("{{ {name} zh_missing_return(name); }} {}", self.after_stop())
            }
            Instr::Panic { message } => format!(
                "zh_stop(ZH_TRAP, \"trap[trap.panic]: panic: \", zh_pointer({})); {}",
                word(message),
                self.after_stop()
            ),
            short => unreachable!("{short:?} is no full form"),
        })
    }

    fn block(&self, allocation: Label) -> String {
        match self.place {
            Place::Whole => format!("block_{}", allocation.0),
            Place::Frame(frame) | Place::Part(frame, _) => {
                format!("blocks + {}", frame.blocks[&allocation])
            }
        }
    }

    /// A part gives the label at which another part must go on.
    fn go_to(&self, target: Label) -> String {
        match &self.place {
            Place::Part(_, labels) if !labels.contains(&target) => format!("return {};", target.0),
            _ => format!("goto {target};"),
        }
    }

    /// A part leaves the result in the first registers, and goes to the end of the function.
    pub fn leave(&self, value: Value) -> String {
        let (word, bytes) = (self.operand(value.first), value.words * WORD);
        let end = self.go_to(self.function.end);
        match (&self.place, value.words) {
            (Place::Part(..), 0) => end,
            (Place::Part(..), 1) if value.first == Operand::Reg(Reg(0)) => end,
            (Place::Part(..), 1) => format!("r[0] = {word}; {end}"),
            (Place::Part(..), _) => format!("memmove(r, &{word}, {bytes}); {end}"),
            (_, 0) => "zh_depth--; return;".to_owned(),
            (_, 1) => format!("zh_depth--; return {word};"),
            (_, _) => format!("memcpy(result, &{word}, {bytes}); zh_depth--; return;"),
        }
    }

    /// It is never reached, but shows a compiler that every path and every recursion has an end.
    fn after_stop(&self) -> &'static str {
        let gives_word = self.function.result == 1 || matches!(self.place, Place::Part(..));
        if gives_word { "return 0;" } else { "return;" }
    }

    fn call(&self, callee: &str, like: &Function, dst: Reg, arguments: &[Value]) -> String {
        let result = (like.result > 1).then(|| format!("&{}", self.reg(dst)));
        let arguments: Vec<String> =
            result.into_iter().chain(arguments.iter().map(|it| self.passed(*it))).collect();
        let call = format!("{callee}({});", arguments.join(", "));
        if like.result == 1 { format!("{} = {call}", self.reg(dst)) } else { call }
    }

    /// Any function of the type gives the C type. If there is none, the call is undefined.
    fn call_value(
        &self,
        callee: &str,
        signature: Signature,
        dst: Reg,
        arguments: &[Value],
    ) -> String {
        match self.program.functions.iter().find(|function| function.signature == signature) {
            Some(like) => self.call(
                &format!("(({})(uintptr_t){callee})", declarator(like, "(*)")),
                like,
                dst,
                arguments,
            ),
            None => "abort();".to_owned(),
        }
    }

    fn reg(&self, reg: Reg) -> String {
        let variables = match self.place {
            Place::Whole => &self.function.variables[..],
            Place::Frame(_) | Place::Part(..) => &[],
        };
        let before = &variables[..variables.partition_point(|variable| variable.first <= reg)];
        match before.last().filter(|variable| reg.0 - variable.first.0 < variable.words) {
            Some(variable) if variable.words == 1 => variable_name(variable),
            Some(variable) => format!("{}[{}]", variable_name(variable), reg.0 - variable.first.0),
            None => format!("r[{}]", reg.0),
        }
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Reg(reg) => self.reg(reg),
            Operand::Const(bits) if bits >> 32 == 0 => format!("{bits}ull"),
            Operand::Const(bits) => format!("{bits:#x}ull"),
        }
    }

    /// A value as an argument: itself, or a pointer to its words.
    fn passed(&self, value: Value) -> String {
        format!("{}{}", if value.words > 1 { "&" } else { "" }, self.operand(value.first))
    }

    fn pointer(&self, access: Access) -> String {
        match access.offset {
            0 => format!("zh_pointer({})", self.operand(access.base)),
            offset => format!("zh_pointer({} + {offset})", self.operand(access.base)),
        }
    }

    fn test(&self, test: Test) -> String {
        let Some(symbol) = test.comparison.symbol() else {
            return format!(
                "!({})",
                self.test(Test { comparison: test.comparison.negated(), ..test })
            );
        };
        if let Some(holds) = foregone(test, symbol) {
            return u8::from(holds).to_string();
        }
        let [left, right] =
            [test.left, test.right].map(|operand| match (test.ty, self.operand(operand)) {
                (Number::Float(ty), word) => format!("zh_{ty}({word})"),
                (Number::Int(ty), word) if ty.signed && !symbol.starts_with(['=', '!']) => {
                    signed(ty, &word)
                }
                (Number::Int(_), word) => word,
            });
        format!("{left} {symbol} {right}")
    }
}
