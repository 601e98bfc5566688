//! From the typed program to the core language: control flow becomes jumps, and copies,
//! temporaries and destructors become calls and blocks of memory (the chapter "Translation").

mod builtins;
mod code;
mod expressions;
mod faster;
mod functions;
mod lifetimes;
mod places;
mod state;
mod statements;

pub use functions::lower;
