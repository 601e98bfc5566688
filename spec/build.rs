//! Turns the book into the tables of `src/lib.rs`.

fn main() -> kit_build::Result {
    kit_build::book()
}
