//! The lines of a table of built-ins.

use kit::Stop;

use crate::book::Rule;
use crate::machine::state::{Body, Builtin, Call, Machine};
use crate::machine::value::Held;

/// The result of a built-in that calls nothing.
pub type Given = Result<Held, Stop>;

/// What one that may call the program gives, once it has left its result or its tasks.
pub type Started = Result<(), Stop>;

pub const fn now(name: &'static str, rule: Rule, body: fn(&mut Machine, Call) -> Given) -> Builtin {
    Builtin { name, rule, body: Body::Now(body) }
}

pub const fn later(
    name: &'static str,
    rule: Rule,
    body: fn(&mut Machine, Call) -> Started,
) -> Builtin {
    Builtin { name, rule, body: Body::Later(body) }
}

/// Ends a built-in of the second kind at once, with this result.
pub fn give(m: &mut Machine, result: impl Into<Held>) -> Started {
    m.push(result);
    Ok(())
}
