//! The groups of language features that a generated program may use.

use std::collections::BTreeSet;

use clap::ValueEnum;

use harness::search::random::Random;

/// A group of features that can be switched off, to get past a known bug.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub(crate) enum Feature {
    /// `f32` and `f64`
    Floats,
    /// Integer types of fewer than 64 bits
    NarrowIntegers,
    /// Unsigned integer types
    Unsigned,
    /// Values of type `char`
    Chars,
    /// Variables, members and parameters of type `str`
    Strings,
    /// Literals near the limits of their type
    LargeNumbers,
    /// Hexadecimal, binary, raw strings, escapes, short suffixes and other rare spellings
    ExoticLiterals,
    /// `as`
    Casts,
    /// `sizeof`
    Sizeof,
    /// `/` and `%`
    Division,
    /// `&`, `^`, `|||` and `~` on integers
    Bitwise,
    /// Prefix `-`, `+` and `!` on numbers
    Signs,
    /// `&&` and `||`
    ShortCircuit,
    /// Operands that print or assign
    SideEffects,
    /// Leaving out the brackets that precedence makes needless
    Precedence,
    /// Lists used as values, and nested lists of arguments
    Lists,
    /// Several functions of one name
    Overloads,
    /// `op`, `lop` and `rop`
    Operators,
    /// Functions that call themselves
    Recursion,
    /// Functions declared in a block
    LocalFunctions,
    /// Functions used as values
    FunctionValues,
    /// `->`
    Lambdas,
    /// Reference parameters and results
    References,
    /// Pointer types
    Pointers,
    /// Prefix `&`
    AddressOf,
    /// `malloc` and `free`
    Heap,
    /// Declared types, with their members and constructors
    Types,
    /// Methods and subscripts
    Methods,
    /// Copy constructors
    Copies,
    /// Destructors
    Destructors,
    /// Members and methods of rvalues, and rvalues passed by reference
    Temporaries,
    /// Generic types
    Generics,
    /// `{a b} :=` and `[a b] :=`
    Patterns,
    /// Names that hide other names
    Shadowing,
    /// `@` with one or three parts
    Loops,
    /// `@` with two parts
    Foreach,
    /// `??`
    Matches,
    /// `<<<` before the end of a function
    EarlyReturns,
    /// `in_i64` and its kin, on empty input
    Input,
    /// `:`, `;` and `;;`
    OneLineBlocks,
    /// Commas left out between arguments
    ImplicitCommas,
    /// Comments
    Comments,
    /// Tabs, unusual indentation, blank lines, line ends in brackets, CR LF and byte-order marks
    OddSpacing,
    /// Passages that try the rarer rules of names, scopes, generics and lifetimes
    Corners,
}

/// The features that are switched on.
#[derive(Clone, Debug)]
pub(crate) struct Features(BTreeSet<Feature>);

impl Features {
    /// Every feature but these.
    pub(crate) fn without(off: &[Feature]) -> Features {
        Features(Feature::value_variants().iter().copied().filter(|f| !off.contains(f)).collect())
    }

    pub(super) fn has(&self, feature: Feature) -> bool {
        self.0.contains(&feature)
    }

    /// A random part of these features. Programs that differ in what they leave out find more bugs
    /// than programs that all use everything, since one bug hides another.
    pub(super) fn swarm(&self, random: &mut Random) -> Features {
        let share = random.pick(&[40, 60, 80, 90, 100]);
        let drawn = Feature::value_variants().iter().copied().filter(|_| random.chance(share));
        Features(drawn.filter(|&feature| self.has(feature)).collect())
    }
}
