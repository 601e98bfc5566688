//! Where code stands in the program, and which top-level declarations are visible from there.

#[derive(Clone, Copy, Debug)]
pub struct Position {
    /// The number of the top-level statement, counted through all modules.
    pub statement: u32,
    pub in_library: bool,
}

impl Position {
    pub const BUILT_IN: Position = Position { statement: 0, in_library: true };

    /// Everything is visible from here.
    pub const END_OF_PROGRAM: Position = Position { statement: u32::MAX, in_library: false };

    /// The end of the library for its own code, and the end of the program for any other.
    pub fn end(self) -> Position {
        Position { in_library: self.in_library, ..Position::END_OF_PROGRAM }
    }

    /// A declaration is visible from its own statement on. The library sees only its own.
    pub fn is_visible_from(self, code: Position) -> bool {
        self.statement <= code.statement && (self.in_library || !code.in_library)
    }
}

/// The first declaration to say something of a name. The library has a first one of its own, since
/// it does not see the program's.
#[derive(Clone, Copy, Default)]
pub struct First<T> {
    anywhere: Option<(Position, T)>,
    in_library: Option<(Position, T)>,
}

impl<T: Copy> First<T> {
    /// The operators of an instance count as declared in their `impl` block, so a declaration may
    /// stand before those that were recorded earlier.
    pub fn record(&mut self, position: Position, value: T) {
        let keep_first = |first: &mut Option<(Position, T)>| {
            if first.is_none_or(|(old, _)| position.statement < old.statement) {
                *first = Some((position, value));
            }
        };
        keep_first(&mut self.anywhere);
        if position.in_library {
            keep_first(&mut self.in_library);
        }
    }

    pub fn visible_from(&self, code: Position) -> Option<T> {
        let (position, value) = if code.in_library { self.in_library } else { self.anywhere }?;
        position.is_visible_from(code).then_some(value)
    }
}
