//! The texts of values that hold no others, and the two ways to quote a text.

use std::borrow::Cow;

use kit_heap::Address;

use crate::book::Rule;
use crate::machine::float;
use crate::machine::state::{Machine, Result};
use crate::machine::store::value::{Builtin, FUNCTIONS, Type, Value, misplaced};

impl Machine<'_> {
    // ANCHOR: text-other
    pub(super) fn simple_text(&self, value: Value) -> Cow<'_, str> {
        let (text, rule) = match value {
            Value::Null => ("null".into(), Rule::TextNull),
            Value::Bool(bool) => (if bool { "True" } else { "False" }.into(), Rule::TextBool),
            Value::Int(small) => (small.to_string().into(), Rule::TextInt),
            Value::BigInt(big) => (self.heap.int(big).to_string().into(), Rule::TextInt),
            Value::Float(float) => (self.float_text(float).into(), Rule::TextFloat),
            Value::String(string) => (self.heap.str(string).into(), Rule::TextString),
            Value::Function(function) => (self.function_text(function).into(), Rule::TextFunction),
            Value::Builtin(builtin) => {
                let names = FUNCTIONS.iter().filter(|(_, it)| Builtin::Function(*it) == builtin);
                (names.map(|(name, _)| format!("func {name}(???)")).collect(), Rule::TextFunction)
            }
            Value::Type(it) => (self.type_name(it).into(), Rule::TextOther),
            Value::Regexp(it) => {
                (format!("re`{}`", self.regexps.get(it).pattern).into(), Rule::TextOther)
            }
            Value::Module(it) => {
                (format!("module {}", self.code.modules[it].name).into(), Rule::TextOther)
            }
            _ => misplaced(),
        };
        self.apply(rule);
        text
    }
    // ANCHOR_END: text-other

    // ANCHOR: text-float-special
    fn float_text(&self, float: f64) -> String {
        self.apply_if(float == 0.0 || !float.is_finite(), Rule::TextFloatSpecial);
        if float.is_nan() {
            return "nan".to_owned();
        }
        let digits =
            if float.is_finite() { float::shortest(float.abs()) } else { "inf".to_owned() };
        self.apply_if(digits.contains('e'), Rule::TextFloatExponent);
        if float.is_sign_negative() { format!("-{digits}") } else { digits }
    }
    // ANCHOR_END: text-float-special

    // ANCHOR: text-function
    fn function_text(&self, function: Address) -> String {
        let closures = self.closures(&function);
        let first = &self.code.functions[self.closure(closures[0]).function];
        let names =
            first.parameters[first.receivers()..].iter().map(|it| self.code.spelling(it.name));
        let parameters = if closures.len() == 1 { names.collect() } else { vec!["???"] };
        format!("func {}({})", first.name, parameters.join(", "))
    }
    // ANCHOR_END: text-function

    pub fn type_name(&self, named: Type) -> &str {
        match named {
            Type::Any => "any",
            Type::Null => "null",
            Type::Bool => "bool",
            Type::Int => "int",
            Type::Float => "float",
            Type::String => "string",
            Type::Tuple => "tuple",
            Type::List => "list",
            Type::Dict => "dict",
            Type::Function => "function",
            Type::Regexp => "regexp",
            Type::OfTypes => "type",
            Type::Module => "module",
            Type::Struct(it) => self.code.spelling(self.struct_type(it).name),
        }
    }

    // ANCHOR: text-quoted-escape
    pub(super) fn write_quoted(&self, text: &mut String, bare: &str) -> Result<()> {
        self.apply(Rule::TextQuoted);
        self.apply(Rule::TextQuotedEscape);
        let quote = if bare.contains('\'') && !bare.contains('"') { "\"" } else { "'" };
        self.write(text, quote)?;
        for character in bare.matches(|_: char| true) {
            match character.as_bytes() {
                b"\n" => self.write(text, "\\n")?,
                b"\t" => self.write(text, "\\t")?,
                b"\r" => self.write(text, "\\r")?,
                b"\\" => self.write(text, "\\\\")?,
                [control @ (..0x20 | 0x7F)] => self.write(text, &format!("\\x{control:02x}"))?,
                _ if character == quote => self.write(text, &format!("\\{quote}"))?,
                _ => self.write(text, character)?,
            }
        }
        self.write(text, quote)
    }
    // ANCHOR_END: text-quoted-escape

    // ANCHOR: text-compact-quoted
    pub(super) fn write_compactly_quoted(&self, text: &mut String, bare: &str) -> Result<()> {
        self.apply(Rule::TextCompactQuoted);
        if bare.contains('\'') {
            self.write(text, &format!("\"{}\"", bare.replace('"', "\\\"")))
        } else {
            self.write(text, &format!("'{bare}'"))
        }
    }
    // ANCHOR_END: text-compact-quoted
}
