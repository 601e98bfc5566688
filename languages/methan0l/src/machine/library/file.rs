//! The class `File`, by the chapter "Files".

use std::io::{self, ErrorKind};

use kit::host::{Access, Entry, OpenFile};
use memchr::memrchr;

use super::builtin::{Builtin, Call, FILE, begins, gives};
use super::host::without_line_end;
use crate::book::Rule;
use crate::machine::place::Need;
use crate::machine::state::Machine;
use crate::machine::store::id::Id;
use crate::machine::store::native::File;
use crate::machine::store::value::{Native, Object, Table, Value};
use crate::machine::trap::Result;

pub const NEW: Builtin = gives("File", 1, Rule::FileNew, |m, call| new(m, call, 0));

pub static METHODS: &[Builtin] = &[
    gives("set", 2, Rule::FileNew, set),
    gives("to_string", 1, Rule::FileNew, |m, call| {
        this(m, call, 0).and_then(|it| m.new_string(it.path))
    }),
    gives("filename", 1, Rule::FileName, |m, call| {
        this(m, call, 0).and_then(|it| m.new_string(name(&it.path)))
    }),
    gives("extension", 1, Rule::FileName, extension),
    gives("cwd", 1, Rule::FileCwd, cwd),
    gives("absolute_path", 1, Rule::FileCwd, absolute_path),
    gives("cd", 1, Rule::FileCd, |m, call| {
        ask(m, call, Access::change_folder).map(|()| Value::Nothing)
    }),
    gives("mkdirs", 1, Rule::FileMkdirs, |m, call| {
        ask(m, call, Access::make_folders).map(Value::Boolean)
    }),
    begins("for_each", 2, Rule::FileForEach, for_each),
    gives("exists", 1, Rule::FileStatus, |m, call| is_at(m, call, |it| it != Entry::Missing)),
    gives("is_dir", 1, Rule::FileStatus, |m, call| is_at(m, call, |it| it == Entry::Folder)),
    gives("size", 1, Rule::FileStatus, |m, call| {
        ask(m, call, size).map(|it| Value::Int(it as i64))
    }),
    gives("read_contents", 1, Rule::FileContents, read_contents),
    gives("write_contents", 2, Rule::FileContents, write_contents),
    gives("equivalent", 2, Rule::FileEquivalent, |m, call| {
        ask_two(m, call, Access::is_same).map(Value::Boolean)
    }),
    gives("copy_to", 2, Rule::FileCopy, |m, call| {
        ask_two(m, call, Access::copy).map(|()| Value::Nothing)
    }),
    gives("rename", 2, Rule::FileRename, |m, call| {
        ask_two(m, call, Access::rename).map(|()| Value::Nothing)
    }),
    gives("remove", 1, Rule::FileRemove, |m, call| {
        ask(m, call, Access::remove).map(|it| Value::Int(it as i64))
    }),
    gives("open", 1, Rule::FileOpen, open),
    gives("close", 1, Rule::FileOpen, close),
    gives("read_line", 1, Rule::FileReadLine, read_line),
    gives("write_line", 2, Rule::FileWriteLine, write_line),
    gives("is_eof", 1, Rule::FileEof, eof),
    gives("eof", 1, Rule::FileEof, eof),
];

/// The File that a method works on, and the call with that as its first argument.
struct This {
    object: Id<Object>,
    path: Vec<u8>,
    open: Option<OpenFile>,
    call: Call,
}

// ANCHOR: static
/// The method needs so many `more` arguments. In a static call, a new File takes the path's place.
fn this(m: &mut Machine, mut call: Call, more: usize) -> Result<This> {
    loop {
        let object = m.object_argument(call, 0)?;
        if let Native::File(file) = &m.heap[object].native {
            let File { path, open } = *file.clone();
            return Ok(This { object, path, open, call });
        }
        m.also(Rule::FileStatic);
        if call.count < 2 + more {
            return Err(m.too_few("this method", 1 + more, call.count - 1));
        }
        m.stack[call.at(1)] = new(m, call, 1)?;
        call = Call { base: call.base + 1, count: call.count - 1, ..call };
    }
}
// ANCHOR_END: static

fn path_argument(m: &mut Machine, call: Call, index: usize) -> Result<Vec<u8>> {
    let path = m.bytes_argument(call, index)?;
    m.expanded(&path)
}

fn new(m: &mut Machine, call: Call, path: usize) -> Result<Value> {
    let (file, mut fields) = (File::closed(path_argument(m, call, path)?), Table::default());
    fields.variables.insert(m.intern(b"eof"), Value::Boolean(false));
    m.add_object(FILE, fields, Native::File(file))
}

/// Keeps what a method has changed, and sets the field `eof` if it is given.
fn update(m: &mut Machine, This { object, path, open, .. }: This, eof: Option<bool>) -> Result {
    m.heap[object].native = Native::File(Box::new(File { path, open }));
    let (name, Some(eof)) = (m.intern(b"eof"), eof) else { return Ok(()) };
    let field = m.variable_in(m.heap[object].fields, name, Need::Place);
    m.also(Rule::FileEof);
    m.store(field, Value::Boolean(eof))
}

fn ask<T>(
    m: &mut Machine,
    call: Call,
    request: impl FnOnce(&mut Access, &[u8]) -> io::Result<T>,
) -> Result<T> {
    let path = this(m, call, 0)?.path;
    m.on_host(&path, |host| request(host, &path))
}

/// The same for a method whose argument is another path.
fn ask_two<T>(
    m: &mut Machine,
    call: Call,
    request: fn(&mut Access, &[u8], &[u8]) -> io::Result<T>,
) -> Result<T> {
    let This { path, call, .. } = this(m, call, 1)?;
    let other = path_argument(m, call, 1)?;
    m.on_host(&path, |host| request(host, &path, &other))
}

fn set(m: &mut Machine, call: Call) -> Result<Value> {
    let file = this(m, call, 1)?;
    let path = path_argument(m, file.call, 1)?;
    update(m, This { path, open: None, ..file }, Some(false)).map(|()| Value::Nothing)
}

fn name(path: &[u8]) -> &[u8] {
    &path[memrchr(b'/', path).map_or(0, |slash| slash + 1)..]
}

fn extension(m: &mut Machine, call: Call) -> Result<Value> {
    let path = this(m, call, 0)?.path;
    let name = name(&path);
    let dot = memrchr(b'.', name).filter(|&dot| dot > 0 && name != b"..");
    m.new_string(&name[dot.unwrap_or(name.len())..])
}

fn cwd(m: &mut Machine, _: Call) -> Result<Value> {
    let folder = m.on_host(b".", Access::working_folder)?;
    m.new_string(folder)
}

fn absolute_path(m: &mut Machine, call: Call) -> Result<Value> {
    let (path, folder) = (this(m, call, 0)?.path, m.on_host(b".", Access::working_folder)?);
    let is_absolute = std::path::Path::new(&*String::from_utf8_lossy(&path)).has_root();
    m.new_string(if is_absolute { path } else { m.joined(&[&folder, b"/", &path])? })
}

fn for_each(m: &mut Machine, call: Call) -> Result {
    let file = this(m, call, 1)?;
    let visitor = m.function_argument(file.call, 1)?;
    let below = m.on_host(&file.path, |host| host.list(&file.path))?;
    let folder = file.path.strip_suffix(b"/").unwrap_or(&file.path);
    let paths = m.list_of_strings(below.iter().map(|rest| [folder, b"/", rest].concat()))?;
    m.begin_visits(call, Value::Nothing, visitor, paths)
}

fn is_at(m: &mut Machine, call: Call, test: fn(Entry) -> bool) -> Result<Value> {
    Ok(Value::Boolean(test(ask(m, call, Access::entry)?)))
}

fn size(host: &mut Access, path: &[u8]) -> io::Result<u64> {
    match host.entry(path)? {
        Entry::File(bytes) => Ok(bytes),
        Entry::Folder => Err(ErrorKind::IsADirectory.into()),
        Entry::Missing => Err(ErrorKind::NotFound.into()),
    }
}

fn read_contents(m: &mut Machine, call: Call) -> Result<Value> {
    let most = m.limits.memory;
    let content = ask(m, call, |host, path| size(host, path).and_then(|_| host.read(path, most)))?;
    m.new_string(content)
}

fn write_contents(m: &mut Machine, call: Call) -> Result<Value> {
    let This { path, call, .. } = this(m, call, 1)?;
    let text = m.bytes_argument(call, 1)?;
    m.on_host(&path, |host| host.write(&path, &text)).map(|()| Value::Nothing)
}

fn open(m: &mut Machine, call: Call) -> Result<Value> {
    let file = this(m, call, 0)?;
    let open = m.on_host(&file.path, |host| host.open(&file.path))?;
    let exists = open.is_some();
    if exists {
        update(m, This { open, ..file }, Some(false))?;
    }
    Ok(Value::Boolean(exists))
}

fn close(m: &mut Machine, call: Call) -> Result<Value> {
    let mut file = this(m, call, 0)?;
    let was_open = file.open.take().is_some();
    update(m, file, None).map(|()| Value::Boolean(was_open))
}

fn opened(open: &mut Option<OpenFile>) -> io::Result<&mut OpenFile> {
    open.as_mut().ok_or_else(|| io::Error::other("the File is not open"))
}

fn read_line(m: &mut Machine, call: Call) -> Result<Value> {
    let (mut file, most) = (this(m, call, 0)?, m.limits.memory);
    let (line, is_at_end) =
        m.on_host(&file.path, |host| host.read_line(opened(&mut file.open)?, most))?;
    update(m, file, Some(is_at_end))?;
    m.new_string(without_line_end(line))
}

fn write_line(m: &mut Machine, call: Call) -> Result<Value> {
    let mut file = this(m, call, 1)?;
    let mut line = m.bytes_argument(file.call, 1)?;
    line.push(b'\n');
    m.on_host(&file.path, |host| host.write_at(opened(&mut file.open)?, &line))?;
    update(m, file, None).map(|()| Value::Nothing)
}

fn eof(m: &mut Machine, call: Call) -> Result<Value> {
    let (object, name) = (this(m, call, 0)?.object, m.intern(b"eof"));
    let field = m.variable_in(m.heap[object].fields, name, Need::Value);
    Ok(m.value_at(field))
}
