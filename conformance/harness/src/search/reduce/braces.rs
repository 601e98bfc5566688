//! The passes for languages whose blocks stand in curly brackets. They guess at declarations and
//! calls by the shapes that C has. Each gives edits to try, the last first.

use super::edit::Edit;
use super::expressions::{instead, substitute};
use super::outline::{Outline, Statement, Tokens};

/// How many statements before a block may be other branches of the same choice.
const MOST_BRANCHES: usize = 3;

/// Puts a block in the place of its statement, and of the branches before it. A loop may leave its
/// first clause, which declares its counter. At the top of the file, the block of a function becomes
/// that of `main`.
pub(super) fn hoist(outline: &Outline) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (number, block) in outline.blocks().iter().enumerate() {
        for (index, statement) in block.iter().enumerate() {
            let Some(body) = body(outline, statement) else { continue };
            let text = outline.quote(body);
            if number == 0 {
                let mains =
                    block.iter().filter(|it| it.whole != statement.whole && is_main(outline, it));
                for main in mains.filter(|main| main.head.end < main.whole.end) {
                    let own = outline.quote(statement.head.end..statement.whole.end);
                    let gone = Edit::delete(outline.spaced(statement.whole.clone()));
                    edits.push(
                        Edit::replace(outline.bytes(main.head.end..main.whole.end), own).and(gone),
                    );
                }
            }
            if let Some(clause) = first_clause(outline, statement) {
                let both = [outline.quote(clause), b" ", text].concat();
                edits.push(Edit::replace(outline.bytes(statement.whole.clone()), both));
            }
            for first in &block[index.saturating_sub(MOST_BRANCHES)..=index] {
                edits.push(Edit::replace(
                    outline.bytes(first.whole.start..statement.whole.end),
                    text,
                ));
            }
        }
    }
    edits
}

/// What the block of a statement holds, unless that is nothing.
fn body(outline: &Outline, statement: &Statement) -> Option<Tokens> {
    let is_own = statement.head.end < statement.whole.end;
    outline.braced_block(statement.head.end).filter(|body| is_own && !body.is_empty())
}

fn is_main(outline: &Outline, item: &Statement) -> bool {
    item.head.clone().any(|at| outline.spelling(at) == b"main")
}

/// The `int i = 0;` of a head such as `for (int i = 0; i < 9; i++)`.
fn first_clause(outline: &Outline, statement: &Statement) -> Option<Tokens> {
    let clauses = outline.inside(statement.head.start + 1)?;
    let end = clauses.clone().find(|&at| outline.spelling(at) == b";")?;
    Some(clauses.start..end + 1)
}

/// Puts the body of a function before the statement that calls it. Its parameters become variables,
/// and what it returns at its end takes the place of the call.
pub(super) fn calls(outline: &Outline) -> Vec<Edit> {
    let statements = outline.statements();
    let mut edits = Vec::new();
    for function in &outline.blocks()[0] {
        let is_called = |&at: &usize| outline.is_name(at) && outline.spelling(at + 1) == b"(";
        let Some(name) = function.head.clone().find(is_called) else { continue };
        for call in outline.mentions(outline.spelling(name)) {
            let caller = statements.iter().find(|it| it.head.contains(&call));
            if let Some(caller) = caller.filter(|_| !function.whole.contains(&call)) {
                edits.extend(inlined(outline, function, name, caller, call));
            }
        }
    }
    edits
}

fn inlined(
    outline: &Outline,
    function: &Statement,
    name: usize,
    caller: &Statement,
    call: usize,
) -> Option<Edit> {
    let list = |name: usize| Some(outline.split(outline.inside(name + 1)?, &[b","]));
    let mut before = Vec::new();
    for (parameter, argument) in list(name)?.into_iter().zip(list(call)?) {
        let argument = outline.quote(argument);
        // A variable of the caller that has the parameter's name can serve as it is.
        if !parameter.clone().any(|at| outline.spelling(at) == argument && outline.is_name(at)) {
            before.extend([outline.quote(parameter), b" = ", argument, b"; "].concat());
        }
    }
    let mut body = outline.braced_statements(body(outline, function)?);
    let last = body.pop_if(|last| outline.spelling(last.whole.start) == b"return");
    for statement in body {
        before.extend([outline.quote(statement.whole), b" "].concat());
    }
    let result = last.map(|last| last.whole.start + 1..last.whole.end - 1);
    let rest = match result.filter(|result| !result.is_empty()) {
        Some(result) => {
            let value = [b"(", outline.quote(result), b")"].concat();
            instead(outline, call..outline.tokens[call + 1].next, &value)
        }
        None => Edit::delete(outline.bytes(caller.whole.clone())),
    };
    let start = outline.tokens[caller.whole.start].bytes.start;
    Some(
        Edit::insert(start, before)
            .and(rest)
            .and(Edit::delete(outline.spaced(function.whole.clone()))),
    )
}

/// Puts the value that a statement gives a variable where the rest of its block uses that. Or gives
/// the value to the variable's declaration, where that has none.
pub(super) fn variables(outline: &Outline) -> Vec<Edit> {
    let mut edits = Vec::new();
    for block in outline.blocks().iter().filter(|_| outline.is_braced()) {
        for (index, Statement { whole, .. }) in block.iter().enumerate() {
            let [target, value] = &outline.split(whole.clone(), &[b"=", b";"])[..] else {
                continue;
            };
            let Some(name) = target.clone().rfind(|&at| outline.is_name(at)) else { continue };
            let later = whole.end..block[block.len() - 1].whole.end;
            let uses = outline.mentions(outline.spelling(name)).filter(|at| later.contains(at));
            let uses: Vec<_> = uses.map(|at| at..at + 1).collect();
            let gone = Edit::delete(outline.spaced(whole.clone()));
            edits.extend(substitute(outline, &uses, value.clone(), &gone));
            if let Some(previous) = block[..index].last().filter(|it| it.whole.len() > 2) {
                let end = outline.tokens[previous.whole.end - 2].bytes.end;
                edits.push(Edit::delete(end..outline.bytes(target.clone()).end));
            }
        }
    }
    edits
}
