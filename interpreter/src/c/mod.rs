//! From the core language to one self-contained C11 file. Each instruction becomes one statement,
//! so C's own order of evaluation never matters. `runtime/` has the parts that are always the same.

mod compiler;
mod function;
mod names;
mod operation;
mod statement;
mod text;

pub use compiler::CCompiler;

use std::collections::BTreeSet;

use crate::ir::{Format, Instr, Number, Program};
use function::FunctionText;

/// The whole C file.
pub fn translate(program: &Program) -> String {
    let mut file = runtime(program);
    let mentions = mentions(&file);
    let used = Used::in_program(program);
    file.push('\n');
    for &index in &used.texts {
        file += &(text::array(&format!("text_{index}"), &program.texts[index]) + "\n");
    }
    let functions: Vec<FunctionText> =
        used.functions.iter().map(|&index| FunctionText::new(program, index)).collect();
    file.push('\n');
    file.extend(functions.iter().map(|function| function.head() + ";\n"));
    file.extend(functions.iter().map(FunctionText::definition));
    let (main, result) = (names::function_name(program, 0), program.functions[0].result);
    let call = match result {
        0 | 1 => format!("{main}();"),
        words => format!("static word ignored[{words}];\n    {main}(ignored);"),
    };
    file + &format!(
        "\nint main(void) {{\n{mentions}    zh_start(ZH_STACK_HERE);\n    {call}\n    fflush(stdout);\n    zh_check_output();\n    return 0;\n}}\n"
    )
}

/// The positions of what `main` can reach. A compiler would warn of anything else.
#[derive(Default)]
struct Used {
    functions: BTreeSet<usize>,
    texts: BTreeSet<usize>,
}

impl Used {
    fn in_program(program: &Program) -> Used {
        let (mut used, mut pending) = (Used::default(), vec![0]);
        while let Some(index) = pending.pop() {
            if !used.functions.insert(index) {
                continue;
            }
            for label in program.functions[index].labels() {
                match program.code[label.index()] {
                    Instr::Call { function, .. } | Instr::Function { function, .. } => {
                        pending.push(function.0 as usize);
                    }
                    Instr::Text { text, .. } => _ = used.texts.insert(text as usize),
                    _ => {}
                }
            }
        }
        used
    }
}

/// Statements that name each `inline` function of the runtime, which are those that a program may
/// never call.
fn mentions(runtime: &str) -> String {
    let heads = runtime.lines().filter_map(|line| line.strip_prefix("static inline "));
    let names = heads.filter_map(|head| head.split('(').next()?.rsplit([' ', '*']).next());
    let casts: Vec<String> = names.map(|name| format!("(void){name};")).collect();
    casts.chunks(4).map(|line| format!("    {}\n", line.join(" "))).collect()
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
