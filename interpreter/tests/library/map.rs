//! `Map<K V>` against Rust's `BTreeMap`.

use crate::script::{Model, Script, check};
use crate::tree::invariant;
use crate::value::Value;
use proptest::prelude::*;
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub enum Operation<K, V> {
    Insert(K, V),
    Read(K),
    Write(K, V),
    /// Inserts at the first key a reference to the map's own value for the second.
    InsertOwn(K, K),
    CopyOther,
    Iterate,
}

impl<K: Value, V: Value> Model for BTreeMap<K, V> {
    type Operation = Operation<K, V>;

    fn type_name() -> String {
        format!("Map<{} {} >", K::type_name(), V::type_name())
    }

    fn prelude() -> String {
        let entry = format!("MapNode<{} {} >", K::type_name(), V::type_name());
        format!("use map\n{}", invariant(&entry))
    }

    fn operations() -> impl Strategy<Value = Operation<K, V>> {
        prop_oneof![
            8 => (K::values(), V::values()).prop_map(|(key, value)| Operation::Insert(key, value)),
            4 => K::values().prop_map(Operation::Read),
            6 => (K::values(), V::values()).prop_map(|(key, value)| Operation::Write(key, value)),
            3 => (K::values(), K::values()).prop_map(|(to, from)| Operation::InsertOwn(to, from)),
            1 => Just(Operation::CopyOther),
            1 => Just(Operation::Iterate),
        ]
    }

    fn apply(&mut self, other: &Self, operation: &Operation<K, V>, script: &mut Script) {
        let place = |key: &K| format!("this[{}]", key.code());
        match operation {
            Operation::Insert(key, value) => {
                script.run(format!("this.insert({}, {})", key.code(), value.code()));
                self.entry(key.clone()).or_insert(value.clone());
            }
            Operation::Read(key) => {
                script.gives(place(key), self.entry(key.clone()).or_default().shown());
            }
            Operation::Write(key, value) => {
                script.replace(place(key), &V::type_name(), value.code());
                self.insert(key.clone(), value.clone());
            }
            Operation::InsertOwn(to, from) => {
                script.run(format!("this.insert({}, {})", to.code(), place(from)));
                let value = self.entry(from.clone()).or_default().clone();
                self.entry(to.clone()).or_insert(value);
            }
            Operation::CopyOther => {
                script.run("this.dtor(); this = that");
                self.clone_from(other);
            }
            Operation::Iterate => {
                let nodes: Vec<_> = entries(self).map(|entry| format!("{{{entry}}}")).collect();
                script.prints("@ node this: put node", nodes.concat());
                script.gives("this()", format!("[{}]", nodes.join(" ")));
            }
        }
    }

    fn observe(&self, script: &mut Script) {
        script.holds("is_avl(this.tree.root)", true);
        let lines: Vec<_> = entries(self).map(|entry| format!("  {entry}\n")).collect();
        script.gives("this", format!("{{\n{}}}", lines.concat()));
    }
}

fn entries<K: Value, V: Value>(map: &BTreeMap<K, V>) -> impl Iterator<Item = String> {
    map.iter().map(|(key, value)| format!("{}: {}", key.shown(), value.shown()))
}

#[test]
fn map_of_integers_agrees_with_rust_and_stays_balanced() {
    check::<BTreeMap<i64, i64>>();
}

#[test]
fn map_from_strings_to_vectors_agrees_with_rust_and_stays_balanced() {
    check::<BTreeMap<String, Vec<i64>>>();
}
