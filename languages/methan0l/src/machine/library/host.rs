//! Input and output, the environment, the clock and the shell.

use std::io::{self, ErrorKind};
use std::time::Duration;

use kit::host::{self, Access};

use super::builtin::{Builtin, Call, gives};
use crate::book::Rule;
use crate::machine::state::Machine;
use crate::machine::store::value::Value;
use crate::machine::trap::Result;

pub static FUNCTIONS: &[Builtin] = &[
    gives("read_line", 0, Rule::BuiltinReadLine, read_line),
    gives("err", 1, Rule::BuiltinErr, err),
    gives("get_launch_args", 0, Rule::BuiltinLaunchArgs, launch_args),
    gives("get_version", 0, Rule::BuiltinVersion, |m, _| m.new_string("v0.2.3")),
    gives("get_version_code", 0, Rule::BuiltinVersion, |_, _| Ok(Value::Int(203))),
    gives("get_major_version", 0, Rule::BuiltinVersion, |_, _| Ok(Value::Int(0))),
    gives("get_release_version", 0, Rule::BuiltinVersion, |_, _| Ok(Value::Int(2))),
    gives("get_minor_version", 0, Rule::BuiltinVersion, |_, _| Ok(Value::Int(3))),
    gives("get_os_name", 0, Rule::BuiltinEnvironment, |m, _| m.new_string(std::env::consts::OS)),
    gives("get_runpath", 0, Rule::BuiltinEnvironment, |m, _| m.new_string(m.host.own_path())),
    gives("get_rundir", 0, Rule::BuiltinEnvironment, |m, _| m.new_string(m.own_folder())),
    gives("mem_in_use", 0, Rule::BuiltinHeap, |m, _| Ok(Value::Int(m.heap.0.bytes() as i64))),
    gives("max_mem", 0, Rule::BuiltinHeap, |m, _| Ok(Value::Int(m.stated_memory))),
    gives("mem_info", 0, Rule::BuiltinHeap, mem_info),
    gives("set_max_mem", 1, Rule::BuiltinHeapSet, set_max_mem),
    gives("enforce_mem_limit", 1, Rule::BuiltinHeapSet, |m, call| {
        m.boolean(m.argument(call, 0)).map(|_| Value::Nothing)
    }),
    gives("now", 0, Rule::BuiltinNow, now),
    gives("pause", 1, Rule::BuiltinPause, pause),
    gives("sync_work_dir", 0, Rule::FileCd, sync_work_dir),
    gives("exec:", 1, Rule::ModuleExec, exec),
];

fn read_line(m: &mut Machine, _: Call) -> Result<Value> {
    let line = m.input_line()?;
    m.new_string(line)
}

fn err(m: &mut Machine, call: Call) -> Result<Value> {
    let text = m.bytes_argument(call, 0)?;
    m.output.flush()?;
    m.host.tell(&m.joined(&[&text, b"\n"])?);
    Ok(Value::Nothing)
}

fn launch_args(m: &mut Machine, _: Call) -> Result<Value> {
    let main = m.program.source.path().display().to_string();
    m.list_of_strings([main].into_iter().chain(m.arguments.to_vec()))
}

fn mem_info(m: &mut Machine, _: Call) -> Result<Value> {
    writeln!(m.output, "{} of {} bytes are in use", m.heap.0.bytes(), m.limits.memory)?;
    Ok(Value::Nothing)
}

fn set_max_mem(m: &mut Machine, call: Call) -> Result<Value> {
    m.stated_memory = m.int_argument(call, 0)?;
    Ok(Value::Nothing)
}

fn now(m: &mut Machine, _: Call) -> Result<Value> {
    let time = m.on_host(b"the clock", Access::now)?;
    Ok(Value::Int(time.as_millis().try_into().unwrap_or(i64::MAX)))
}

fn pause(m: &mut Machine, call: Call) -> Result<Value> {
    let time = Duration::from_millis(m.int_argument(call, 0)?.try_into().unwrap_or(0));
    m.output.flush()?;
    m.on_host(b"the clock", |host| host.pause(time)).map(|()| Value::Nothing)
}

fn sync_work_dir(m: &mut Machine, _: Call) -> Result<Value> {
    let folder = m.on_host(b"#:", Access::script_folder)?;
    m.on_host(&folder, |host| host.change_folder(&folder)).map(|()| Value::Nothing)
}

// ANCHOR: exec
fn exec(m: &mut Machine, call: Call) -> Result<Value> {
    let (command, most) = (m.bytes_argument(call, 0)?, m.limits.memory);
    m.output.flush()?;
    let (output, code) = m.on_host(&command, |host| host.shell(&command, most))?;
    let output = m.new_string(output)?;
    m.new_list([output, Value::Int(code.into())])
}
// ANCHOR_END: exec

impl Machine<'_> {
    /// Asks the host to do something with a path or a command. If it cannot, that is a trap.
    pub(super) fn on_host<T>(
        &mut self,
        subject: &[u8],
        request: impl FnOnce(&mut Access) -> io::Result<T>,
    ) -> Result<T> {
        request(&mut self.host).map_err(|error| self.host_failed(subject, &error))
    }

    /// In milliseconds.
    pub(super) fn now(&mut self) -> Result<f64> {
        Ok(self.on_host(b"the clock", Access::now)?.as_secs_f64() * 1000.0)
    }

    /// The next line of standard input, without its LF. A prompt is shown first.
    pub fn input_line(&mut self) -> Result<Vec<u8>> {
        self.also(Rule::BuiltinReadLine);
        self.output.flush()?;
        match host::read_line(self.input, self.limits.memory) {
            Ok(line) => Ok(without_line_end(line)),
            Err(error) if error.kind() == ErrorKind::OutOfMemory => Err(self.out_of_memory()),
            Err(error) => Err(error.into()),
        }
    }

    fn own_folder(&self) -> Vec<u8> {
        let mut path = self.host.own_path();
        path.truncate(memchr::memrchr(b'/', &path).unwrap_or(0));
        path
    }

    // ANCHOR: prefix
    /// A path with its prefix replaced.
    pub fn expanded(&mut self, path: &[u8]) -> Result<Vec<u8>> {
        let (folder, rest) = match path {
            [b'#', b':', rest @ ..] => (self.on_host(path, Access::script_folder)?, rest),
            [b'$', b':', rest @ ..] => (self.own_folder(), rest),
            _ => return self.joined(&[path]),
        };
        self.also(Rule::FilePrefix);
        self.joined(&[&folder, rest])
    }
    // ANCHOR_END: prefix
}

pub fn without_line_end(mut line: Vec<u8>) -> Vec<u8> {
    line.pop_if(|last| *last == b'\n');
    line
}
