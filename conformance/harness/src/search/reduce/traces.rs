//! Reads what the runtimes of common languages print when a program of theirs breaks down: what
//! went wrong, and where in the implementation.

use std::sync::LazyLock;

use memchr::memmem;
use regex::bytes::{Captures, Regex, RegexBuilder};

/// The parts of such a report.
pub(super) struct Trace {
    /// The class of the exception, or the like. It holds nothing of the program.
    pub kind: String,
    /// It may quote the program.
    pub message: String,
    /// The innermost that is not of the runtime's own library.
    pub frame: Option<Frame>,
}

pub(super) struct Frame {
    pub file: String,
    /// What tells it from the other places of the implementation.
    pub place: String,
}

/// The report in a text, if it has one of a known form.
pub(super) fn read(text: &[u8]) -> Option<Trace> {
    [python, rust, go, sanitizer, exception, thrown, assertion].iter().find_map(|form| form(text))
}

/// `^` and `$` match at each line.
pub(super) fn pattern(text: &str) -> Regex {
    RegexBuilder::new(text)
        .multi_line(true)
        .unicode(false)
        .build()
        .expect("the pattern is a valid constant")
}

/// What a group matched, or nothing.
fn part<'a>(found: &Captures<'a>, name: &str) -> &'a str {
    found
        .name(name)
        .and_then(|part| str::from_utf8(part.as_bytes()).ok())
        .unwrap_or_default()
        .trim()
}

fn trace(found: &Captures<'_>, frame: Option<Frame>) -> Trace {
    Trace { kind: part(found, "kind").into(), message: part(found, "message").into(), frame }
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn is_of_runtime(frame: &Captures<'_>) -> bool {
    static RUNTIME: LazyLock<Regex> = LazyLock::new(|| {
        pattern(concat!(
            r"[/\\][Ll]ib[/\\]python|<frozen |\bat (java|javax|jdk|kotlin|scala|System)\.|\bnode:",
            r"|/src/runtime/|libsanitizer|compiler-rt|in (__interceptor|__asan)|/usr/include/|sysdeps/",
        ))
    });
    RUNTIME.is_match(&frame[0])
}

/// The first frame of the implementation's own, by its function and line.
fn own_frame(frames: &Regex, text: &[u8]) -> Option<Frame> {
    let frame = frames.captures_iter(text).find(|frame| !is_of_runtime(frame))?;
    let (file, line) = (file_name(part(&frame, "file")), part(&frame, "line"));
    let place = format!("{} {file}:{line}", part(&frame, "function"));
    Some(Frame { file: file.into(), place: place.trim().trim_end_matches(':').into() })
}

/// The exception comes after the last frame. A frame quotes its line, which tells two faults of one
/// function apart.
fn python(text: &[u8]) -> Option<Trace> {
    static FRAME: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"^  File "(?<file>.*)", line \d+(, in (?<function>.*))?(\n    (?<code>.*))?"#)
    });
    static EXCEPTION: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^(?<kind>[A-Za-z_][\w.<>]*)(:(?<message>.*))?$"));
    let frames: Vec<_> = FRAME.captures_iter(text).collect();
    let last = frames.last().and_then(|frame| frame.get(0)).map(|frame| frame.end());
    let found = EXCEPTION
        .captures(&text[last.or(memmem::find(text, b"Traceback (most recent call last)"))?..])?;
    let frame = frames.iter().rfind(|frame| !is_of_runtime(frame)).map(|frame| Frame {
        file: file_name(part(frame, "file")).into(),
        place: match part(frame, "code") {
            "" => part(frame, "function").into(),
            code => format!("{}, `{code}`", part(frame, "function")),
        },
    });
    Some(trace(&found, frame))
}

/// Before Rust 1.73 the message stood in quotes before the place.
fn rust(text: &[u8]) -> Option<Trace> {
    static FORMS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
        let start = r"^thread '.*' (\(\d+\) )?(?<kind>panicked) at ";
        let place = r"(?<file>.+?):(?<line>\d+:\d+)";
        [
            pattern(&format!(r"{start}'(?<message>.*)(?s:.*?)', {place}$")),
            pattern(&format!(r"{start}{place}:$\n?(?<message>.*)")),
        ]
    });
    let found = FORMS.iter().find_map(|form| form.captures(text))?;
    let file = part(&found, "file");
    let place = format!("{file}:{}", part(&found, "line"));
    Some(trace(&found, Some(Frame { file: file_name(file).into(), place })))
}

fn go(text: &[u8]) -> Option<Trace> {
    static PANIC: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"^(?<kind>panic|fatal error): (?<message>.*)(?s:.*?)^goroutine \d+ ")
    });
    static FRAME: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^(?<function>\S+)\(.*\)\n\t(?<file>.+\.go):(?<line>\d+)"));
    Some(trace(&PANIC.captures(text)?, own_frame(&FRAME, text)))
}

/// The rest of the first line has only addresses. Lines are left out of the place, since the C may be
/// a translation of the program.
fn sanitizer(text: &[u8]) -> Option<Trace> {
    static ERROR: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"^==\d+== ?(ERROR|WARNING): (?<kind>\w+Sanitizer: .*?)( on | \(|:|$)")
    });
    static FRAME: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^ +#\d+ 0x\w+ in (?<function>[^ (]+).* \(?(?<file>[^ :+]+).*"));
    let found = ERROR.captures(text)?;
    let frame = FRAME.captures_iter(text).find(|frame| !is_of_runtime(frame)).map(|frame| Frame {
        file: file_name(part(&frame, "file")).into(),
        place: part(&frame, "function").into(),
    });
    Some(trace(&found, frame))
}

/// Java, JavaScript and C# name the exception and then list its frames. The last cause says most.
fn exception(text: &[u8]) -> Option<Trace> {
    static FORMS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
        let rest = r"( \[\w+\])?(:(?<message>.*))?$";
        let lead = r#"Exception in thread ".*?" |Caused by: |Unhandled exception\. "#;
        [
            pattern(&format!(r"^({lead})(?<kind>[\w.$]+){rest}")),
            pattern(&format!(
                r"^(Uncaught )?(?<kind>[\w.$]*(Error|Exception)){rest}(?s:.*?)^\s+at "
            )),
        ]
    });
    static FRAME: LazyLock<Regex> = LazyLock::new(|| {
        pattern(concat!(
            r"^\s+at ((?<function>[^(\n]*?) ?\((.*\) in )?)?(?<file>[^(\n]+?)",
            r":(line )?(?<line>\d+)(:\d+)?\)?( \{)?$",
        ))
    });
    let found = FORMS[0].captures_iter(text).last().or_else(|| FORMS[1].captures(text))?;
    Some(trace(&found, own_frame(&FRAME, &text[found.get(0)?.start()..])))
}

/// What C++ says of an exception that nothing caught, and Node of a value that is no `Error`.
fn thrown(text: &[u8]) -> Option<Trace> {
    static FORMS: LazyLock<[Regex; 3]> = LazyLock::new(|| {
        [
            r"^terminate called after throwing an instance of '(?<kind>.*)'(\n +what\(\):(?<message>.*))?",
            r"terminating (due to|with) uncaught exception of type (?<kind>\S+)(: (?<message>.*))?$",
            r"^ *\^+\n+(?<message>.+)(?s:.*)^Node\.js v",
        ]
        .map(pattern)
    });
    FORMS.iter().find_map(|form| form.captures(text)).map(|found| trace(&found, None))
}

/// As glibc words it, and as musl and macOS do. The condition is the implementation's own text.
fn assertion(text: &[u8]) -> Option<Trace> {
    static FORMS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
        [
            r"(?<file>[^\s:]+):\d+: (?<place>.*: Assertion .*) failed",
            r"^Assertion failed: (?<place>.*?)(, file | \()(?<file>[^\s:,]+\.\w+)[:,]",
        ]
        .map(pattern)
    });
    let found = FORMS.iter().find_map(|form| form.captures(text))?;
    let (file, place) = (file_name(part(&found, "file")).into(), part(&found, "place").into());
    Some(Trace {
        kind: "assertion failed".into(),
        message: String::new(),
        frame: Some(Frame { file, place }),
    })
}
