//! `Vec<T>` against Rust's `Vec`.

use crate::script::{Model, Script, check};
use crate::value::{Value, bounds, lines, slice};
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// Appending stops here, since it can double the length each time.
const MAX_LEN: usize = 24;

#[derive(Clone, Debug)]
pub enum Operation<T> {
    Push(T),
    Fill(usize, Option<T>),
    Slice(i64, i64),
    Whole(Whole),
    Element(Element, Index),
}

/// An operation on any vector.
#[derive(Clone, Copy, Debug)]
pub enum Whole {
    AppendItself,
    AppendOther,
    CopyOther,
    Sort,
    DoubleCap,
    Compare,
    Iterate,
    MapAndFilter,
}

/// An operation on a vector that has an element, which is picked at random.
#[derive(Clone, Copy, Debug)]
pub enum Element {
    PushOwn,
    AddOwn,
    Pop,
    PopBack,
    Erase,
    Read,
    Overwrite,
    Swap,
    SortTail,
    Extremes,
}

impl<T: Value> Model for Vec<T> {
    type Operation = Operation<T>;

    fn type_name() -> String {
        <Self as Value>::type_name()
    }

    fn prelude() -> String {
        "use str\n".into()
    }

    fn operations() -> impl Strategy<Value = Operation<T>> {
        use {Element::*, Whole::*};
        let whole = &[
            AppendItself,
            AppendOther,
            CopyOther,
            Sort,
            DoubleCap,
            Compare,
            Iterate,
            MapAndFilter,
        ];
        let element =
            &[PushOwn, AddOwn, Pop, PopBack, Erase, Read, Overwrite, Swap, SortTail, Extremes];
        prop_oneof![
            10 => T::values().prop_map(Operation::Push),
            1 => (0..5usize, prop::option::of(T::values()))
                .prop_map(|(size, value)| Operation::Fill(size, value)),
            2 => (bounds(), bounds()).prop_map(|(begin, end)| Operation::Slice(begin, end)),
            8 => select(whole).prop_map(Operation::Whole),
            10 => (select(element), any::<Index>())
                .prop_map(|(operation, index)| Operation::Element(operation, index)),
        ]
    }

    fn apply(&mut self, other: &Self, operation: &Operation<T>, script: &mut Script) {
        let name = <Self as Value>::type_name();
        match operation {
            Operation::Push(value) => {
                script.run(format!("this.push_back({})", value.code()));
                self.push(value.clone());
            }
            Operation::Fill(size, value) => {
                let rest = value.as_ref().map(|it| format!(", {}", it.code())).unwrap_or_default();
                script.replace("this", &name, format!("{name}({size}{rest})"));
                *self = vec![value.clone().unwrap_or_default(); *size];
            }
            &Operation::Slice(begin, end) => {
                let part = |begin, end| self[slice(begin, end, self.len())].to_vec();
                script.gives(format!("this[{begin}..]"), part(begin, i64::MAX).shown());
                script.gives(format!("this[..{end}]"), part(0, end).shown());
                script.gives(format!("this[{begin}, {end}]"), part(begin, end).shown());
                script.replace("this", &name, format!("this[{begin}..{end}]"));
                *self = part(begin, end);
            }
            Operation::Whole(operation) => apply_whole(self, other, *operation, script),
            Operation::Element(..) if self.is_empty() => {}
            Operation::Element(operation, index) => {
                let index = index.index(self.len());
                apply_element(self, index, *operation, script);
            }
        }
    }

    fn observe(&self, script: &mut Script) {
        let state = format!("{} 1 {}\n", self.len(), self.shown());
        script.prints("< this.size < (this.size <= this.cap) < this <", state);
    }
}

fn apply_whole<T: Value>(this: &mut Vec<T>, that: &Vec<T>, operation: Whole, script: &mut Script) {
    match operation {
        Whole::AppendItself | Whole::AppendOther if this.len() > MAX_LEN => {}
        Whole::AppendItself => {
            script.run("this += this");
            this.extend_from_within(..);
        }
        Whole::AppendOther => {
            script.run("this += that");
            this.extend_from_slice(that);
        }
        Whole::CopyOther => {
            script.run("this.dtor(); this = that");
            this.clone_from(that);
        }
        Whole::Sort => {
            script.run("this.sort()");
            this.sort();
        }
        Whole::DoubleCap => script.run("? this.cap < 100: this.double_cap()"),
        Whole::Compare => script.holds("this < that", *this < *that),
        Whole::Iterate => script.prints("@ element this: out element", lines(&*this)),
        Whole::MapAndFilter => {
            let name = T::type_name();
            let kept: Vec<T> = this.iter().filter(|it| T::default() < **it).cloned().collect();
            let code = format!("this.map(({name}R x) -> x).filter(({name}R x) -> {name}() < x)");
            script.gives(code, kept.shown());
        }
    }
}

fn apply_element<T: Value>(this: &mut Vec<T>, i: usize, operation: Element, script: &mut Script) {
    let last = this.len() - 1;
    match operation {
        Element::PushOwn => {
            script.run(format!("this.push(this[{i}])"));
            this.push(this[i].clone());
        }
        Element::AddOwn => {
            script.run(format!("this += this[{i}]"));
            this.push(this[i].clone());
        }
        Element::Pop => script.gives("this.pop()", this.remove(last).shown()),
        Element::PopBack => {
            script.run("this.pop_back()");
            this.pop();
        }
        Element::Erase => {
            script.run(format!("this.erase({i})"));
            this.remove(i);
        }
        Element::Read => {
            script.gives(format!("this.at({i})"), this[i].shown());
            script.gives(format!("this[-{}]", i + 1), this[last - i].shown());
            script.gives("this.front()", this[0].shown());
            script.gives("this.back()", this[last].shown());
        }
        Element::Overwrite => {
            script.replace(format!("this[{i}]"), &T::type_name(), "this.back()");
            this[i] = this[last].clone();
        }
        Element::Swap => {
            script.run(format!("swap(this.atP(0), this.atP({i}))"));
            this.swap(0, i);
        }
        Element::SortTail => {
            script.run(format!("qsort(this.atP({i}), this.atP(this.size))"));
            this[i..].sort();
        }
        Element::Extremes => {
            script.gives("this.min()", this.iter().min().unwrap().shown());
            script.gives("this.max()", this.iter().max().unwrap().shown());
        }
    }
}

#[test]
fn vector_of_integers_agrees_with_rust() {
    check::<Vec<i64>>();
}

#[test]
fn vector_of_strings_agrees_with_rust() {
    check::<Vec<String>>();
}

#[test]
fn vector_of_vectors_of_strings_agrees_with_rust() {
    check::<Vec<Vec<String>>>();
}
