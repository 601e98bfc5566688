//! The chapter "Input and output".

use std::io::{self, ErrorKind, Write};

use kit::Stop;
use kit::syntax::run_length;

use super::define::{Given, Started, later, now};
use crate::book::Rule;
use crate::data::decimal::{float_prefix, int_prefix, is_space};
use crate::lower::instr::BoxId;
use crate::machine::agenda::Task;
use crate::machine::contents::address;
use crate::machine::state::{Builtin, Call, Console, Machine, Step};
use crate::machine::value::{Held, Value};

pub static FUNCTIONS: &[Builtin] = &[
    later("<<", Rule::IoWrite, print),
    now(">>", Rule::IoReadInto, read_into),
    later("e_print", Rule::IoEPrint, print),
    later("e_println", Rule::IoEPrintln, print),
    now("float", Rule::IoFloat, |m, _| number(m, float_prefix)),
    now("get", Rule::IoGet, get),
    now("getc", Rule::IoGetc, |m, _| Ok(m.console.byte()?.map_or(-1, i64::from).into())),
    now("int", Rule::IoInt, |m, _| number(m, int_prefix)),
    now("line", Rule::IoLine, line),
    now("next", Rule::IoNext, next),
    later("print", Rule::IoPrint, print),
    later("println", Rule::IoPrintln, print),
];

fn this_box() -> Held {
    Held::new(Value::Box(BoxId::IO))
}

/// All five ways to print. The rule tells them apart.
fn print(m: &mut Machine, call: Call) -> Started {
    m.agenda.add(Task::Print { arguments: call.arguments, next: 0, rule: call.rule });
    Ok(())
}

/// Writes the text of the argument before, and asks for that of the next.
pub fn print_next(m: &mut Machine, arguments: usize, next: usize, rule: Rule) -> Step {
    let is_error = matches!(rule, Rule::IoEPrint | Rule::IoEPrintln);
    if next > 0 {
        m.console.write(is_error, m.heap.bytes(address(&m.stack[m.below(0)])))?;
        m.release_top();
    }
    if let Some(argument) = m.stack.get(arguments + next).map(Held::value) {
        m.agenda.add(Task::Print { arguments, next: next + 1, rule });
        m.ask_text(argument)?;
        return Ok(rule);
    }
    if matches!(rule, Rule::IoPrintln | Rule::IoEPrintln) {
        m.console.write(is_error, b"\n")?;
    }
    m.push(this_box());
    Ok(rule)
}

fn line(m: &mut Machine, _: Call) -> Given {
    Ok(read_line(m)?.map(|line| m.heap.new_string(line)).transpose()?.into())
}

/// The number that the next line starts with.
fn number<T: Into<Held>>(m: &mut Machine, prefix: fn(&[u8]) -> Option<T>) -> Given {
    Ok(read_line(m)?.and_then(|line| prefix(&line)).into())
}

/// The bytes before the next LF, which is read too. At the end of the input there is no line.
fn read_line(m: &mut Machine) -> Result<Option<Vec<u8>>, Stop> {
    let line = read_while(m, |byte| byte != b'\n')?;
    let has_line_feed = m.console.byte()?.is_some();
    Ok((has_line_feed || !line.is_empty()).then_some(line))
}

fn next(m: &mut Machine, _: Call) -> Given {
    while m.console.available()?.first().is_some_and(|byte| is_space(*byte)) {
        m.console.consume(1);
    }
    let word = read_while(m, |byte| !is_space(byte))?;
    Ok(m.heap.new_string(word)?)
}

fn get(m: &mut Machine, _: Call) -> Given {
    Ok(m.console.byte()?.map(|byte| m.heap.new_string([byte])).transpose()?.into())
}

/// Only a reference has anything read into it.
fn read_into(m: &mut Machine, call: Call) -> Given {
    if let Value::Reference(reference) = call.argument(0) {
        let word = next(m, call)?;
        m.store(m.heap.target(reference), word)?;
    }
    Ok(this_box())
}

/// Reads as many bytes as pass a test, if the limit on memory allows them.
fn read_while(m: &mut Machine, test: fn(u8) -> bool) -> Result<Vec<u8>, Stop> {
    let mut bytes = Vec::new();
    loop {
        let available = m.console.available()?;
        let length = run_length(available, test);
        m.heap.allow(2 * (bytes.len() + length))?;
        bytes.extend_from_slice(&available[..length]);
        let is_over = available.is_empty() || length < available.len();
        m.console.consume(length);
        if is_over {
            return Ok(bytes);
        }
    }
}

impl Console<'_> {
    fn write(&mut self, is_error: bool, bytes: &[u8]) -> io::Result<()> {
        if !is_error {
            return self.output.write_all(bytes);
        }
        if self.has_stderr {
            self.output.flush()?;
            // If standard error is closed, there is nobody left to tell.
            _ = io::stderr().write_all(bytes);
        }
        Ok(())
    }

    /// The next bytes of the input, or none at its end. A prompt is shown before it waits for them.
    fn available(&mut self) -> io::Result<&[u8]> {
        while self.unread == 0 {
            self.output.flush()?;
            match self.input.fill_buf() {
                Ok([]) => return Ok(&[]),
                Ok(bytes) => self.unread = bytes.len(),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.input.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.input.consume(count);
        self.unread = self.unread.saturating_sub(count);
    }

    fn byte(&mut self) -> io::Result<Option<u8>> {
        let byte = self.available()?.first().copied();
        self.consume(usize::from(byte.is_some()));
        Ok(byte)
    }
}
