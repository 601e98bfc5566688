//! One function as C.
//!
//! A register that stands for a variable gets its name, and the others are the array `r`. A value
//! of several words is passed as a pointer and copied by the callee, and returned through `result`.

use super::text::{array, identifier};
use crate::ir::{
    Access, FloatOp, FloatType, Format, Function, Instr, IntOp, IntType, Label, Number, Operand,
    Program, Reg, Signature, Test, Value, Variable, WORD, words,
};

/// The C name of the function at this position.
pub fn name(program: &Program, index: usize) -> String {
    format!("f{index}_{}", identifier(&program.functions[index].name))
}

pub struct FunctionText<'a> {
    program: &'a Program,
    function: &'a Function,
    name: String,
}

impl<'a> FunctionText<'a> {
    pub fn new(program: &'a Program, index: usize) -> FunctionText<'a> {
        FunctionText { program, function: &program.functions[index], name: name(program, index) }
    }

    pub fn head(&self) -> String {
        format!("static {}", declarator(self.function, &self.name))
    }

    pub fn definition(&self) -> String {
        let mut text = format!("\n{} {{\n", self.head());
        text.extend(self.prologue().into_iter().map(|line| format!("    {line}\n")));
        let targets = self.program.targets(self.function);
        for label in self.function.labels() {
            text.extend(targets.contains(&label).then(|| format!("{label}:;\n")));
            text.extend(self.statement(label).map(|statement| format!("    {statement}\n")));
        }
        text + "}\n"
    }

    /// Declares the registers and blocks, and takes the arguments. All start as zero, since C does
    /// not allow even copying some indeterminate values.
    fn prologue(&self) -> Vec<String> {
        // The casts say that the program need not use what it has declared.
        let array = |name: String, words: u32| {
            format!("word {name}[{}] = {{0}}; (void){name};", words.max(1))
        };
        let mut lines = vec![array("r".to_owned(), self.function.registers)];
        lines.extend(self.function.variables.iter().map(|variable| match variable.words {
            1 => format!("word {0} = 0; (void){0};", variable_name(variable)),
            words => array(variable_name(variable), words),
        }));
        lines.extend((self.function.result > 1).then(|| "(void)result;".to_owned()));
        for label in self.function.labels() {
            if let Instr::Allocate { size, .. } = self.program.code[label.index()] {
                lines.push(array(format!("block_{}", label.0), words(size)));
            }
        }
        lines.push(format!("if (ZH_TOO_DEEP) {{ zh_stop_deep(); {} }}", self.after_stop()));
        let mut first = Reg(0);
        for (index, &words) in self.function.parameters.iter().enumerate() {
            lines.push(match words {
                1 => format!("{} = a{index};", self.reg(first)),
                _ => format!("memcpy(&{}, a{index}, {});", self.reg(first), words * WORD),
            });
            first.0 = first.0.saturating_add(words);
        }
        lines
    }

    /// It is never reached, but shows a compiler that every path and every recursion has an end.
    fn after_stop(&self) -> &'static str {
        if self.function.result == 1 { "return 0;" } else { "return;" }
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
            Instr::Function { dst, function } => {
                set(dst, format!("(word)(uintptr_t){}", name(self.program, function.0 as usize)))
            }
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
            Instr::Allocate { dst, .. } => set(dst, format!("zh_address(block_{})", label.0)),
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
            Instr::Jump { target } => format!("goto {target};"),
            Instr::Branch { target, test } => format!("if ({}) goto {target};", self.test(test)),
            // The branch that follows is still there to make the test.
            Instr::IntegerBranch { op, fused } => {
                set(fused.dst, integer(op, IntType::I64, &self.reg(fused.left), &word(fused.right)))
            }
            Instr::Call { dst, function, ref arguments } => {
                let index = function.0 as usize;
                self.call(
                    &name(self.program, index),
                    &self.program.functions[index],
                    dst,
                    arguments,
                )
            }
            Instr::CallValue { dst, signature, callee, ref arguments } => {
                self.call_value(&word(callee), signature, dst, arguments)
            }
            Instr::Return { value } => match value.words {
                0 => "zh_depth--; return;".to_owned(),
                1 => format!("zh_depth--; return {};", word(value.first)),
                words => format!(
                    "memcpy(result, {}, {}); zh_depth--; return;",
                    self.passed(value),
                    words * WORD
                ),
            },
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
        let variables = &self.function.variables;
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

/// The result of a comparison of integers that no value can change, and that a compiler would
/// warn of.
fn foregone(test: Test, symbol: &str) -> Option<bool> {
    let Number::Int(ty) = test.ty else { return None };
    let (least, most) = (Operand::Const(0), Operand::Const(u64::MAX));
    match symbol {
        _ if test.left == test.right => Some(matches!(symbol, "==" | "<=" | ">=")),
        _ if ty.signed => None,
        "<" | ">=" if test.right == least || test.left == most => Some(symbol == ">="),
        ">" | "<=" if test.left == least || test.right == most => Some(symbol == "<="),
        _ => None,
    }
}

fn variable_name(variable: &Variable) -> String {
    let suffix = if variable.name.starts_with('&') { "_at" } else { "" };
    format!("v{}_{}{suffix}", variable.first.0, identifier(&variable.name))
}

/// The function's C type around a name.
fn declarator(function: &Function, name: &str) -> String {
    let parameter = |(index, &words): (usize, &u32)| match words {
        1 => format!("word a{index}"),
        _ => format!("const word *a{index}"),
    };
    let result = (function.result > 1).then(|| "word *result".to_owned());
    let parameters: Vec<String> =
        result.into_iter().chain(function.parameters.iter().enumerate().map(parameter)).collect();
    let parameters = if parameters.is_empty() { "void".to_owned() } else { parameters.join(", ") };
    format!("{} {name}({parameters})", if function.result == 1 { "word" } else { "void" })
}

fn signed(ty: IntType, word: &str) -> String {
    format!("zh_signed({word}, {})", ty.bits)
}

fn wrapped(ty: IntType, value: String) -> String {
    if ty.bits == 64 { value } else { format!("({value}) & {:#x}", ty.wrap(u64::MAX)) }
}

fn integer(op: IntOp, ty: IntType, left: &str, right: &str) -> String {
    let divisor = format!("zh_divisor({right})");
    wrapped(
        ty,
        match op {
            IntOp::Add => format!("{left} + {right}"),
            IntOp::Sub => format!("{left} - {right}"),
            IntOp::Mul => format!("{left} * {right}"),
            IntOp::Div if ty.signed => {
                format!("zh_div({}, {})", signed(ty, left), signed(ty, &divisor))
            }
            IntOp::Rem if ty.signed => {
                format!("zh_rem({}, {})", signed(ty, left), signed(ty, &divisor))
            }
            IntOp::Div => format!("{left} / {divisor}"),
            IntOp::Rem => format!("{left} % {divisor}"),
            IntOp::And => format!("{left} & {right}"),
            IntOp::Xor => format!("{left} ^ {right}"),
            IntOp::Or => format!("{left} | {right}"),
        },
    )
}

fn float(op: FloatOp, ty: FloatType, left: &str, right: &str) -> String {
    let symbol = match op {
        FloatOp::Add => '+',
        FloatOp::Sub => '-',
        FloatOp::Mul => '*',
        FloatOp::Div => '/',
    };
    format!("zh_from_{ty}(zh_{ty}({left}) {symbol} zh_{ty}({right}))")
}

fn float_width(ty: FloatType) -> u32 {
    if ty == FloatType::F32 { 32 } else { 64 }
}

fn print(format: Format, word: &str, newline: bool) -> String {
    let value = match format {
        Format::Int(ty) if ty.signed => {
            format!("printf(\"%lld\", (long long){});", signed(ty, word))
        }
        Format::Int(_) => format!("printf(\"%llu\", (unsigned long long){word});"),
        Format::Float(ty) => format!("zh_put_float(zh_{ty}({word}), {});", float_width(ty)),
        Format::Bool => format!("putchar({word} ? '1' : '0');"),
        Format::Char => format!("putchar((int){word});"),
        Format::Str => format!("fputs(zh_pointer({word}), stdout);"),
    };
    value + if newline { " zh_end_line();" } else { " zh_check_output();" }
}

fn read(format: Format) -> String {
    match format {
        Format::Int(ty) => {
            let most = ty.wrap(u64::MAX) >> u8::from(ty.signed);
            let least = if ty.signed { most + 1 } else { 0 };
            wrapped(ty, format!("zh_read_int({least:#x}ull, {most:#x}ull)"))
        }
        Format::Float(ty) => {
            format!("zh_from_{ty}(zh_parse_float(zh_read_float(), {}))", float_width(ty))
        }
        Format::Bool | Format::Char | Format::Str => format!("zh_read_{format}()"),
    }
}
