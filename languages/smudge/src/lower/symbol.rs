//! The names of a program as numbers, so that the machine compares no text.

use rustc_hash::FxHashMap;

use crate::syntax::tree::Operator;

/// A name of a variable or a member, or the symbol of an operator function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

/// The names that the language itself looks for. Their symbols follow those of the operators.
const SPECIAL: [&str; 6] = ["new", "delete", "to_string", "hash", "iterate", "next"];

impl Symbol {
    pub const NEW: Symbol = Symbol::special(0);
    pub const DELETE: Symbol = Symbol::special(1);
    pub const TO_STRING: Symbol = Symbol::special(2);
    pub const HASH: Symbol = Symbol::special(3);
    pub const ITERATE: Symbol = Symbol::special(4);
    pub const NEXT: Symbol = Symbol::special(5);

    const fn special(index: usize) -> Symbol {
        Symbol((Operator::ALL.len() + index) as u32)
    }
}

impl From<Operator> for Symbol {
    fn from(operator: Operator) -> Symbol {
        Symbol(operator as u32)
    }
}

#[derive(Debug)]
pub struct Symbols {
    texts: Vec<String>,
    by_text: FxHashMap<String, Symbol>,
}

impl Default for Symbols {
    fn default() -> Symbols {
        let mut symbols = Symbols { texts: Vec::new(), by_text: FxHashMap::default() };
        for text in Operator::ALL.map(|(_, text)| text).into_iter().chain(SPECIAL) {
            symbols.intern(text);
        }
        symbols
    }
}

impl Symbols {
    pub fn intern(&mut self, text: &str) -> Symbol {
        self.find(text).unwrap_or_else(|| {
            let symbol = Symbol(self.texts.len() as u32);
            self.texts.push(text.to_owned());
            self.by_text.insert(text.to_owned(), symbol);
            symbol
        })
    }

    /// The symbol of a name, unless neither the program nor the language uses it.
    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.by_text.get(text).copied()
    }

    pub fn text(&self, Symbol(index): Symbol) -> &str {
        &self.texts[index as usize]
    }
}
