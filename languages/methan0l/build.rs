//! Turns the book and the cases into tables.

fn main() -> kit_build::Result {
    kit_build::book()?;
    kit_build::cases("mt0", "cases")
}
