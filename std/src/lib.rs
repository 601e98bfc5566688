//! The standard library of Zhaba-script: the `.zh` files of `lib/`, as text.

/// The file name and text of every module, sorted by name.
pub const MODULES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/modules.rs"));

/// The text of the module with this file name, such as `vec.zh`.
pub fn module(file_name: &str) -> Option<&'static str> {
    MODULES.iter().find(|(name, _)| *name == file_name).map(|(_, text)| *text)
}
