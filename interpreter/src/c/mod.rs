//! From the core language to one self-contained C11 file. Each instruction becomes one statement,
//! so C's own order of evaluation never matters. `runtime/` has the parts that are always the same.

mod compiler;
mod function;
mod text;

pub use compiler::CCompiler;

use crate::ir::{Format, Instr, Number, Program};
use function::FunctionText;

/// The whole C file.
pub fn translate(program: &Program) -> String {
    let mut file = runtime(program);
    file.push('\n');
    for (index, bytes) in program.texts.iter().enumerate() {
        file += &format!("static const char text_{index}[] = {};\n", text::literal(bytes));
    }
    let functions: Vec<FunctionText> =
        (0..program.functions.len()).map(|index| FunctionText::new(program, index)).collect();
    file.push('\n');
    file.extend(functions.iter().map(|function| function.head() + ";\n"));
    file.extend(functions.iter().map(FunctionText::definition));
    let (main, result) = (function::name(program, 0), program.functions[0].result);
    let call = match result {
        0 | 1 => format!("{main}();"),
        words => format!("static word ignored[{words}];\n    {main}(ignored);"),
    };
    file + &format!(
        "\nint main(void) {{\n    zh_start(ZH_STACK_HERE);\n    {call}\n    fflush(stdout);\n    zh_check_output();\n    return 0;\n}}\n"
    )
}

/// The parts of the runtime that the program needs.
fn runtime(program: &Program) -> String {
    let uses = |test: fn(&Instr) -> bool| program.code.iter().any(test);
    let prints_floats = uses(|it| matches!(it, Instr::Print { format: Format::Float(_), .. }));
    let has_floats = uses(|instruction| match instruction {
        Instr::Compare { test, .. } | Instr::Branch { test, .. } => {
            matches!(test.ty, Number::Float(_))
        }
        other => {
            matches!(other, Instr::Float { .. } | Instr::Read { format: Format::Float(_), .. })
        }
    });
    let parts = [
        (true, include_str!("runtime/core.c")),
        (has_floats || prints_floats, include_str!("runtime/float.c")),
        (prints_floats, include_str!("runtime/print_float.c")),
        (uses(|it| matches!(it, Instr::Read { .. })), include_str!("runtime/read.c")),
    ];
    parts.into_iter().filter_map(|(needed, text)| needed.then_some(text)).collect()
}
