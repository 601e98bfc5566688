//! Makes the plain translation quicker to run. Instructions are replaced one for one, so that each
//! keeps its label, its source and its rules, and a run ends as it would have.

use crate::ir::{Fused, Instr, IntType, Number, Operand, Program};

/// Fuses what can be fused, and then shortens what has a short form.
pub fn improve(program: &mut Program) {
    let Program { code, rules, .. } = program;
    let mut is_fused = vec![false; code.len()];
    for index in 0..code.len() {
        if let Some(fused) = code.get(index + 1).and_then(|next| fuse(&code[index], next)) {
            (code[index], is_fused[index]) = (fused, true);
        }
        if let Some(short) = code[index].short_form() {
            code[index] = short;
        }
    }
    // A fused instruction carries out the rules of the branch after it too.
    for index in 0..rules.len() {
        let (mut label, rule) = rules[index];
        if label.0 > 0 && is_fused[label.index() - 1] {
            label.0 -= 1;
            rules.push((label, rule));
        }
    }
}

/// An operation on `int`s that also does the work of the next instruction, if that is a branch on
/// its result. The branch stays: other paths may lead to it, and an uninitialised limit is still
/// reported there.
fn fuse(operation: &Instr, branch: &Instr) -> Option<Instr> {
    let Instr::Integer { op, ty: IntType::I64, dst, left: Operand::Reg(left), right } = *operation
    else {
        return None;
    };
    let Instr::Branch { target, test } = *branch else { return None };
    let tests_result = test.left == dst.into() && test.right != dst.into();
    let fused = Fused { dst, left, right, target, comparison: test.comparison, limit: test.right };
    (tests_result && test.ty == Number::Int(IntType::I64))
        .then_some(Instr::IntegerBranch { op, fused })
}
