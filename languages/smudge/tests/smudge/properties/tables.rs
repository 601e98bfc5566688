//! `Table`, against a vector of pairs.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{NULL, list, printed, seeded, truth};

/// Different keys, most of which have the hash 3. Each is written as its text.
const KEYS: &[&str] = &["3", "(1, 2)", "(2, 1)", "(3, 0)", "((1, 1), 1)", "0", "()", "2.5"];

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn entries_are_found_and_keep_their_order(uses in vec((0..5u8, select(KEYS), 0..99u8), 0..30)) {
        let mut model: Vec<(&str, String)> = Vec::new();
        let (mut program, mut expected) = ("var t = lang.Table();".to_owned(), String::new());
        for (choice, key, value) in uses {
            let found = model.iter().position(|entry| entry.0 == key);
            program += &format!("io << t.has({key});");
            expected += &truth(found.is_some());
            let position = found.unwrap_or(model.len());
            model.extend(found.is_none().then(|| (key, NULL.to_owned())));
            match choice {
                0 | 1 => model[position].1 = value.to_string(),
                2 => expected += &model[position].1,
                _ => _ = model.remove(position),
            }
            program += &match choice {
                0 => format!("t[{key}] = {value};"),
                1 => format!("t.set({key}, {value});"),
                2 => format!("io << t.get({key});"),
                _ => format!("t.erase({key});"),
            };
        }
        let (keys, values): (Vec<_>, Vec<_>) = model.into_iter().unzip();
        expected += &format!("{}{}{}", keys.len(), list(keys), list(values));
        prop_assert_eq!(printed(&(program + "io.print(t.size(), t.keys(), t.values());"), ""), expected);
    }
}
