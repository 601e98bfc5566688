//! `Str` against Rust's `String`, on ASCII text.

use crate::script::{Model, Script, check};
use crate::value::{Value, bounds, letters, slice};
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// Appending stops here, since it can double the length each time.
const MAX_LEN: usize = 40;

#[derive(Clone, Debug)]
pub enum Operation {
    Push(char),
    Append(String),
    Surround(String, usize),
    Write(Index, char),
    Slice(i64, i64),
    Search(String, i64),
    Whole(Whole),
}

/// An operation that needs nothing but the two strings.
#[derive(Clone, Copy, Debug)]
pub enum Whole {
    AppendItself,
    AppendOwnBytes,
    AppendOther,
    CopyOther,
    Pop,
    Sort,
    Up,
    Low,
    Reverse,
    Compare,
}

impl Model for String {
    type Operation = Operation;

    fn type_name() -> String {
        "Str".into()
    }

    fn prelude() -> String {
        "use str\n".into()
    }

    fn operations() -> impl Strategy<Value = Operation> {
        use Whole::*;
        let whole = &[
            AppendItself,
            AppendOwnBytes,
            AppendOther,
            CopyOther,
            Pop,
            Sort,
            Up,
            Low,
            Reverse,
            Compare,
        ];
        prop_oneof![
            4 => letters().prop_map(Operation::Push),
            3 => String::values().prop_map(Operation::Append),
            1 => (String::values(), 0..3usize).prop_map(|(text, n)| Operation::Surround(text, n)),
            2 => (any::<Index>(), letters()).prop_map(|(index, ch)| Operation::Write(index, ch)),
            2 => (bounds(), bounds()).prop_map(|(begin, end)| Operation::Slice(begin, end)),
            4 => (String::values(), bounds()).prop_map(|(part, from)| Operation::Search(part, from)),
            10 => select(whole).prop_map(Operation::Whole),
        ]
    }

    fn apply(&mut self, other: &Self, operation: &Operation, script: &mut Script) {
        match operation {
            Operation::Push(ch) => {
                script.holds(format!("chr '{ch}' in this"), self.contains(*ch));
                script.run(format!("this.push_back(chr '{ch}')"));
                self.push(*ch);
            }
            Operation::Append(text) => {
                script.run(format!("this += '{text}'"));
                self.push_str(text);
            }
            Operation::Surround(text, times) => {
                script.replace("this", "Str", format!("'{text}' + this + '{text}' * {times}"));
                *self = format!("{text}{self}{}", text.repeat(*times));
            }
            Operation::Write(..) if self.is_empty() => {}
            Operation::Write(index, ch) => {
                let i = index.index(self.len());
                script.gives(format!("this[-{}]", self.len() - i), &self[i..=i]);
                script.run(format!("this[{i}] = chr '{ch}'"));
                self.replace_range(i..=i, &ch.to_string());
            }
            &Operation::Slice(begin, end) => {
                script.replace("this", "Str", format!("this[{begin}, {end}]"));
                *self = self[slice(begin, end, self.len())].to_owned();
            }
            Operation::Search(part, from) => search(self, part, *from, script),
            Operation::Whole(operation) => apply_whole(self, other, *operation, script),
        }
    }

    fn observe(&self, script: &mut Script) {
        let state = format!("{} {self} {self}\n", self.len());
        script.prints("< this.size < this.cstr() < this <", state);
    }
}

fn search(this: &str, part: &String, from: i64, script: &mut Script) {
    let code = part.code();
    let start = from.max(0) as usize;
    let found = this.get(start..).and_then(|rest| rest.find(part));
    script.gives(format!("find(this, {code}, {from})"), found.map_or(-1, |i| (start + i) as i64));
    script.holds(format!("contains(this, {code})"), this.contains(part));
    script.holds(format!("starts_with(this, {code})"), this.starts_with(part));
    script.holds(format!("ends_with(this, {code})"), this.ends_with(part));

    let pieces = if part.is_empty() { vec![this] } else { this.split(part).collect() };
    let pieces: Vec<_> = pieces.into_iter().filter(|it| !it.is_empty()).map(String::from).collect();
    script.gives(format!("this.split({code})"), pieces.shown());
}

fn apply_whole(this: &mut String, that: &str, operation: Whole, script: &mut Script) {
    match operation {
        Whole::AppendItself | Whole::AppendOwnBytes | Whole::AppendOther
            if this.len() > MAX_LEN => {}
        Whole::AppendItself => {
            script.run("this += this");
            *this = this.repeat(2);
        }
        Whole::AppendOwnBytes => {
            script.run("this += this.cstr()");
            *this = this.repeat(2);
        }
        Whole::AppendOther => {
            script.run("this += that");
            this.push_str(that);
        }
        Whole::CopyOther => {
            script.run("this.dtor(); this = that");
            that.clone_into(this);
        }
        Whole::Pop => {
            if let Some(last) = this.pop() {
                script.gives("this.pop()", last);
            }
        }
        Whole::Sort => {
            script.run("this.sort()");
            let mut chars: Vec<char> = this.chars().collect();
            chars.sort_unstable();
            *this = String::from_iter(chars);
        }
        Whole::Up => {
            script.run("up this");
            this.make_ascii_uppercase();
        }
        Whole::Low => {
            script.run("low this");
            this.make_ascii_lowercase();
        }
        Whole::Reverse => {
            script.prints("@ ch this: put ch", &this);
            script.replace("this", "Str", "reversed(this)");
            *this = this.chars().rev().collect();
        }
        Whole::Compare => script.holds("this < that", this.as_str() < that),
    }
}

#[test]
fn string_agrees_with_rust() {
    check::<String>();
}
