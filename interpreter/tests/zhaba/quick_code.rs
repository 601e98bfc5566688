//! The instructions that are chosen for speed, and how they are shown.

use crate::support::Folder;
use zhaba::{Coverage, Limits, Rule, Source};

fn core(program: &str) -> String {
    let ran = Folder::with(program).run(&["a.zh", "--emit", "ir"]);
    ran.says(0, &[]);
    ran.stdout
}

#[test]
fn a_turn_of_a_counted_loop_takes_one_step_beside_its_block() {
    let ran = Folder::with("fn main: @ i:=0 i<2 i=i+1: out i").run(&["a.zh", "--trace"]);
    let rules: Vec<_> = ran.stderr.lines().map(|line| line.split(' ').next().unwrap()).collect();
    let steps = "start move jump branch print integer-branch print integer-branch finish";
    assert_eq!(rules, steps.split(' ').map(|it| format!("step.{it}")).collect::<Vec<_>>());
    ran.says(0, &["r0 = add.i64 r0, 1 then branch L2 if i64 r0 < 2"]);
}

#[test]
fn only_a_branch_on_the_result_is_fused() {
    for statement in ["@ j < 0: i = i + 1", "@ i != i: i = i + 1", "@ k:=0u8 k<9u8 k=k+1u8: out k"]
    {
        let core = core(&format!("fn main\n  i := 0; j := 1\n  {statement}"));
        assert!(core.contains("branch") && !core.contains("then"), "{core}");
    }
}

#[test]
fn a_fused_instruction_applies_the_rules_of_its_branch() {
    let program = Source::new("a.zh", "fn main: i := 1; ? i + 1 < 9: out i").compile().unwrap();
    let (_, Coverage { rules, .. }) =
        program.run_covered(Limits::default(), &mut &b""[..], &mut Vec::new()).unwrap();
    assert!(rules.contains(&Rule::StepIntegerBranch) && !rules.contains(&Rule::StepBranch));
    assert!(rules.contains(&Rule::OpIntCompare));
}

#[test]
fn a_short_form_is_shown_and_computed_as_its_full_form() {
    let operations = [
        ("+", "add", -16),
        ("-", "sub", -28),
        ("*", "mul", -132),
        ("/", "div", -3),
        ("%", "rem", -4),
        ("&", "and", 2),
        ("^", "xor", -20),
        ("|||", "or", -18),
    ];
    for (symbol, name, result) in operations {
        let program =
            format!("fn main\n  a := -22; b := 6\n  out(a {symbol} b)\n  out(a {symbol} 6)");
        let core = core(&program);
        assert!(core.contains(&format!("{name}.i64 r0, r1\n")), "{core}");
        assert!(core.contains(&format!("{name}.i64 r0, 6\n")), "{core}");
        Folder::with(program).run(&["a.zh"]).prints(&format!("{result}\n{result}\n"));
    }
}
