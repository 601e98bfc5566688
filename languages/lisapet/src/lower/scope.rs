//! The scopes of the text: which names each can bind, and so where a name may be found.

use rustc_hash::FxHashMap;

use super::code::{Candidate, Name, NameId, ScopeId, Slot, Symbol};

#[derive(Default)]
pub struct Scopes {
    all: Vec<Scope>,
    /// Those around the current statement, innermost last. The first is a top scope.
    open: Vec<ScopeId>,
    /// For each [`NameId`]: where the name is used. It cannot be resolved before its scopes have ended.
    uses: Vec<(ScopeId, Symbol)>,
    ids: FxHashMap<(ScopeId, Symbol), NameId>,
}

struct Scope {
    parent: Option<ScopeId>,
    is_of_call: bool,
    slots: FxHashMap<Symbol, Slot>,
}

impl Scopes {
    pub fn open(&mut self, is_of_call: bool) -> ScopeId {
        let (id, parent) = (ScopeId(self.all.len()), self.open.last().copied());
        self.all.push(Scope { parent, is_of_call, slots: FxHashMap::default() });
        self.open.push(id);
        id
    }

    pub fn close(&mut self) {
        self.open.pop();
    }

    pub fn slots(&self, scope: ScopeId) -> &FxHashMap<Symbol, Slot> {
        &self.all[scope.0].slots
    }

    pub fn sizes(&self) -> Vec<usize> {
        self.all.iter().map(|scope| scope.slots.len()).collect()
    }

    pub fn names(&self) -> Vec<Name> {
        self.uses.iter().map(|&(scope, symbol)| self.resolve(scope, symbol)).collect()
    }

    fn resolve(&self, used_in: ScopeId, symbol: Symbol) -> Name {
        let (mut candidates, mut hops, mut is_captured) = (Vec::new(), 0, false);
        let mut next = Some(used_in);
        while let Some(scope) = next.map(|id| &self.all[id.0]) {
            if let Some(&slot) = scope.slots.get(&symbol) {
                candidates.push(Candidate { hops, slot, is_captured });
                hops = 0;
            }
            hops += usize::from(!scope.slots.is_empty());
            is_captured = scope.is_of_call.max(is_captured);
            next = scope.parent;
        }
        Name { symbol, candidates }
    }

    pub fn current(&self) -> ScopeId {
        self.open[self.open.len() - 1]
    }

    /// A name that is looked up from the current scope.
    pub fn name(&mut self, symbol: Symbol) -> NameId {
        // `import m > *` and the host's data can bind any name in the top scope.
        self.slot(self.open[0], symbol);
        let key = (self.current(), symbol);
        *self.ids.entry(key).or_insert_with(|| {
            self.uses.push(key);
            NameId(self.uses.len() - 1)
        })
    }

    pub fn slot(&mut self, scope: ScopeId, symbol: Symbol) -> Slot {
        let slots = &mut self.all[scope.0].slots;
        let next = Slot(slots.len());
        *slots.entry(symbol).or_insert(next)
    }
}
