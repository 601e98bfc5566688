//! Writes the cases, helper modules and snapshots of `cases/` as a table for `src/main.rs`.

fn main() -> kit_build::Result {
    kit_build::cases("zh", "bin")
}
