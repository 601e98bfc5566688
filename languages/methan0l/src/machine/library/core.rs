//! The built-ins for types, calls, units and modules.

use kit::Stop;

use super::builtin::{Builtin, Call, begins, gives};
use crate::book::Rule;
use crate::machine::place::{Need, Target};
use crate::machine::state::Machine;
use crate::machine::store::value::Value;
use crate::machine::trap::{Result, trap};

pub static FUNCTIONS: &[Builtin] = &[
    gives("convert", 2, Rule::TypeConvert, convert),
    gives("get_args", 0, Rule::FnGetArgs, get_args),
    begins("selfinvoke", 0, Rule::FnSelfinvoke, selfinvoke),
    gives("die", 1, Rule::ControlDie, |m, call| {
        Err(m.thrown(Rule::TrapThrown, m.argument(call, 0)))
    }),
    gives("exit", 0, Rule::OutcomeExit, |_, _| Err(Stop::Finished.into())),
    begins("make_box", 1, Rule::UnitMakeBox, make_box),
    begins("import", 1, Rule::UnitImport, import),
    begins("local", 2, Rule::UnitLocal, local),
    gives("value", 1, Rule::UnitNamed, value),
    gives("is_main_unit", 0, Rule::UnitIsMain, |m, _| Ok(Value::Boolean(m.scopes.len() == 1))),
    begins("new:", 1, Rule::ClassNewMethod, new),
    begins("load", 1, Rule::ModuleLoad, load),
    begins("import:", 1, Rule::ModuleImport, |m, call| m.import_module(call.base, call.want)),
];

/// `C.new(…)`. The maker of a built-in class may wait for a text, and then needs the stack as it was.
fn new(m: &mut Machine, call: Call) -> Result {
    let model = m.argument(call, 0);
    if matches!(model, Value::Class(class) if m.classes[class].maker.is_some()) {
        m.new_object(call.at(0))?;
        m.stack.remove(call.base);
        return Ok(());
    }
    m.stack.splice(call.base..=call.at(0), [model]);
    m.new_object(call.base)
}

fn convert(m: &mut Machine, call: Call) -> Result<Value> {
    m.convert(call.at(0), m.numbered_type(m.argument(call, 1))?)
}

fn topmost_call<'m>(m: &'m Machine) -> Result<&'m [Value]> {
    m.topmost_call()
        .map_or_else(|| trap(Rule::TrapName, "no function or lambda is being called"), Ok)
}

fn get_args(m: &mut Machine, _: Call) -> Result<Value> {
    m.new_list(topmost_call(m)?[1..].to_vec())
}

fn selfinvoke(m: &mut Machine, call: Call) -> Result {
    m.stack[call.base] = topmost_call(m)?[0];
    m.call(call.base, call.want)
}

fn make_box(m: &mut Machine, call: Call) -> Result {
    m.make_box(m.unit(m.argument(call, 0))?, false, call.base, call.want)
}

fn import(m: &mut Machine, call: Call) -> Result {
    m.import(m.unit(m.argument(call, 0))?, call.base, call.want)
}

fn local(m: &mut Machine, call: Call) -> Result {
    let (unit, action) = (m.unit(m.argument(call, 0))?, m.argument(call, 1));
    if !action.is_callable() {
        return Err(m.wrong_type(action, "a Unit or a Function"));
    }
    m.stack[call.at(1)] = action;
    m.begin_local(unit, call.base, call.want)
}

fn value(m: &mut Machine, call: Call) -> Result<Value> {
    let owner = m.argument(call, 0);
    let table = match call.count {
        1 => None,
        _ => Some(m.table_of(owner).ok_or_else(|| m.wrong_type(owner, "a box"))?),
    };
    let name = m.bytes_argument(call, usize::from(table.is_some()))?;
    let name = m.intern(&name);
    let variable = match table.map(|table| m.variable_in(table, name, Need::Place)) {
        Some(Target::Cell(variable)) => variable,
        _ => m.main_variable(name),
    };
    m.reference_to(variable)
}

fn load(m: &mut Machine, call: Call) -> Result {
    let module = m.module(call.at(0))?;
    m.make_box(module, true, call.base, call.want)
}
