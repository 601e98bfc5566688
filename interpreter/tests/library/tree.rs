//! `AVLTree<T>` against Rust's `BTreeSet`, and the shape of its nodes.

use crate::script::{Model, Script, check};
use crate::value::{Value, lines};
use proptest::prelude::*;
use proptest::sample::Index;
use std::collections::BTreeSet;

/// Declares `is_avl(node parent)` for a type of element. It tells whether the subtree is balanced,
/// has the right heights and parents, and has each child on the right side of its parent. The
/// order of the whole is seen by iterating.
pub fn invariant(element: &str) -> String {
    let node = format!("AVLNode<{element} >P");
    format!(
        "
fn int height {node} node
  ? node as int == 0: <<< 0
  <<< node.h

fn bool is_avl {node} node {node} parent
  ? node as int == 0: <<< tru
  left := height(node.lhs)
  right := height(node.rhs)
  ? node.par != parent || node.h != max(left right) + 1: <<< fls
  ? left > right + 1 || right > left + 1: <<< fls
  ? left > 0 && !(node.lhs.val < node.val): <<< fls
  ? right > 0 && !(node.val < node.rhs.val): <<< fls
  <<< is_avl(node.lhs node) && is_avl(node.rhs node)

fn bool is_avl {node} root: <<< is_avl(root, 0 as {node})
"
    )
}

#[derive(Clone, Debug)]
pub enum Operation<T> {
    Insert(T),
    Add(T),
    /// Looks an element up, and inserts the reference that this gives.
    InsertOwn(Index),
    InsertOther,
    CopyOther,
    Iterate,
}

impl<T: Value> Model for BTreeSet<T> {
    type Operation = Operation<T>;

    fn type_name() -> String {
        format!("AVLTree<{} >", T::type_name())
    }

    fn prelude() -> String {
        format!("use avl\n{}", invariant(&T::type_name()))
    }

    fn operations() -> impl Strategy<Value = Operation<T>> {
        prop_oneof![
            12 => T::values().prop_map(Operation::Insert),
            12 => T::values().prop_map(Operation::Add),
            3 => any::<Index>().prop_map(Operation::InsertOwn),
            1 => Just(Operation::InsertOther),
            1 => Just(Operation::CopyOther),
            2 => Just(Operation::Iterate),
        ]
    }

    fn apply(&mut self, other: &Self, operation: &Operation<T>, script: &mut Script) {
        match operation {
            Operation::Insert(value) => {
                script.run(format!("this.insert({})", value.code()));
                self.insert(value.clone());
            }
            Operation::Add(value) => {
                script.run(format!("this += {}", value.code()));
                self.insert(value.clone());
            }
            Operation::InsertOwn(_) if self.is_empty() => {}
            Operation::InsertOwn(index) => {
                let value = self.iter().nth(index.index(self.len())).unwrap();
                script.gives(format!("this[{}]", value.code()), value.shown());
                script.run(format!("this.insert(this[{}])", value.code()));
            }
            Operation::InsertOther => {
                script.run("@ element that: this += element");
                self.extend(other.iter().cloned());
            }
            Operation::CopyOther => {
                script.run("this.dtor(); this = that");
                self.clone_from(other);
            }
            Operation::Iterate => script.prints("@ element this: out element", lines(&*self)),
        }
    }

    fn observe(&self, script: &mut Script) {
        script.holds("is_avl(this.root)", true);
        script.gives("this()", Vec::from_iter(self.iter().cloned()).shown());
    }
}

#[test]
fn tree_of_integers_agrees_with_rust_and_stays_balanced() {
    check::<BTreeSet<i64>>();
}

#[test]
fn tree_of_strings_agrees_with_rust_and_stays_balanced() {
    check::<BTreeSet<String>>();
}
