//! What functions, their types and variables are called in C.

use super::text::identifier;
use crate::ir::{Function, Program, Variable};

/// The C name of the function at this position.
pub fn function_name(program: &Program, index: usize) -> String {
    format!("f{index}_{}", identifier(&program.functions[index].name))
}

pub fn variable_name(variable: &Variable) -> String {
    let suffix = if variable.name.starts_with('&') { "_at" } else { "" };
    format!("v{}_{}{suffix}", variable.first.0, identifier(&variable.name))
}

/// The function's C type around a name.
pub fn declarator(function: &Function, name: &str) -> String {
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
