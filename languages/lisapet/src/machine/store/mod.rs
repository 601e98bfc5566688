//! Values, and the objects in the heap that they refer to.

pub mod entries;
pub mod object;
pub mod trace;
pub mod value;
