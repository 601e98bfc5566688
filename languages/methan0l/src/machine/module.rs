//! The chapter "Modules".

use std::io;

use super::activity::Task;
use super::state::Machine;
use super::store::heap::Add;
use super::store::id::Id;
use super::store::value::{Function, Table, Unit, Value};
use super::trap::{Result, trap};
use crate::book::Rule;
use crate::lower::code::{BodyId, Want};

/// What a module is counted as, for each byte of its file and beside those.
const BYTES_PER_BYTE: usize = 8;
const BYTES_PER_MODULE: usize = 512;

impl Machine<'_> {
    // ANCHOR: load
    /// The module whose path is at this position of the stack, as a Unit that has yet to be a box.
    pub fn module(&mut self, path: usize) -> Result<Id<Unit>> {
        self.also(Rule::ModuleLoad);
        let path = self.text_at(path)?;
        let path = self.bytes_of(path)?;
        if path.ends_with(b"modules/system") {
            return self.system_module();
        }
        if path.ends_with(b"modules/test") || path.ends_with(b"modules/ncurses") {
            self.also(Rule::ModuleNative);
            return trap(Rule::TrapModule, "there are no native modules");
        }
        let (name, content) = self.find_module(&path)?;
        self.also(Rule::ModuleIllFormed);
        self.also(Rule::ModuleAgain);
        let content = content.map_err(|error| self.unreadable_module(&name, &error))?;
        self.added_code += BYTES_PER_MODULE + BYTES_PER_BYTE * content.len();
        self.allow(self.added_code, 1)?;
        let body = self.program.add_module(name, &content).map_err(|it| self.ill_formed(it))?;
        self.scopes.know(self.code().symbols.all().len());
        Ok(self.heap.add(Unit { body, table: None })?)
    }
    // ANCHOR_END: load

    // ANCHOR: path
    /// The name and the content of the first file that fits.
    fn find_module(&mut self, path: &[u8]) -> Result<(String, io::Result<Vec<u8>>)> {
        self.also(Rule::ModulePath);
        let beside_script = path.strip_prefix(b"#:/");
        self.also_if(beside_script.is_some(), Rule::FilePrefix);
        let path = match beside_script {
            Some(rest) => rest.to_vec(),
            None => self.expanded(path)?,
        };
        let spellings = [path.clone(), [&path[..], b".mt0"].concat()];
        for is_from_script in [beside_script.is_some(), true] {
            for path in &spellings {
                let found = match is_from_script {
                    true => self.host.module_beside_script(path),
                    false => self.host.module(path),
                };
                if let Some(content) = found {
                    return Ok((String::from_utf8_lossy(path).into_owned(), content));
                }
            }
        }
        Err(self.no_module(&path))
    }
    // ANCHOR_END: path

    fn system_module(&mut self) -> Result<Id<Unit>> {
        self.also(Rule::ModuleSystem);
        let (table, name) = (self.heap.add(Table::default())?, self.intern(b"exec"));
        self.heap.set_variable(
            table,
            name,
            Value::Function(Function { body: BodyId::EXEC, hidden: 0 }),
        );
        Ok(self.heap.add(Unit { body: BodyId::SYSTEM, table: Some(table) })?)
    }

    // ANCHOR: import
    /// `import: e`. The operand is above `base`.
    pub fn import_module(&mut self, base: usize, want: Want) -> Result {
        if let Value::Unit(unit) = self.stack[base + 1] {
            return self.import(unit, base, want);
        }
        let module = self.module(base + 1)?;
        self.begin_task(Task::Import, base, want)?;
        self.make_box(module, true, self.stack.len(), Want::Value)
    }

    pub fn import_loaded(&mut self) -> Result {
        if let Some(table) = self.table_of(self.peek(0)) {
            self.import_variables(table);
        }
        self.finish(Value::Nothing)
    }
    // ANCHOR_END: import
}
