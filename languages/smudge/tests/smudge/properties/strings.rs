//! `String` and its iterator, against `str` and `[u8]`.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{at, between, check, list, or_null, printed, seeded, truth};

/// Few letters, so that searches find something. They have from one to four bytes.
fn text(most: usize) -> impl Strategy<Value = String> {
    let letters = select(&['a', 'a', 'b', 'B', ' ', '\t', ',', 'é', 'Ж', '€', '🖌'][..]);
    vec(letters, 0..=most).prop_map(String::from_iter)
}

/// Bytes that often start, continue or break a UTF-8 sequence.
fn bytes() -> impl Strategy<Value = Vec<u8>> {
    vec(
        select(&[0, b'a', b'Z', 0x80, 0x9F, 0xA0, 0xBF, 0xC0, 0xC3, 0xE0, 0xED, 0xF0, 0xF4][..]),
        0..9,
    )
}

fn literal(bytes: impl AsRef<[u8]>) -> String {
    format!("'{}'", bytes.as_ref().escape_ascii())
}

/// The characters by the book: valid sequences, and each other byte alone.
fn characters(bytes: &[u8]) -> Vec<(Vec<u8>, u32)> {
    let mut all = Vec::new();
    for chunk in bytes.utf8_chunks() {
        all.extend(chunk.valid().chars().map(|it| (it.to_string().into_bytes(), u32::from(it))));
        all.extend(chunk.invalid().iter().map(|it| (vec![*it], u32::from(*it))));
    }
    all
}

/// Makes the bytes of a string visible, and leaves null as it is.
fn shown(expression: &str) -> String {
    format!("null({expression}) ? null : ({expression}).bytes()")
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn searching_is_that_of_str(s in text(10), x in text(2), y in text(2)) {
        let unless_empty = |replaced: String| if x.is_empty() { s.clone() } else { replaced };
        check(&format!("var s = {}, x = {}, y = {};", literal(&s), literal(&x), literal(&y)), &[
            ("s.contains(x)", truth(s.contains(&x))),
            ("s.starts_with(x)", truth(s.starts_with(&x))),
            ("s.ends_with(x)", truth(s.ends_with(&x))),
            ("s.find(x)", s.find(&x).unwrap_or(s.len()).to_string()),
            ("s.find_last(x)", s.rfind(&x).unwrap_or(s.len()).to_string()),
            ("s.replace(x, y)", unless_empty(s.replace(&x, &y))),
            ("s.replace_first(x, y)", unless_empty(s.replacen(&x, &y, 1))),
        ]);
    }

    #[test]
    fn order_is_that_of_str(s in text(3), x in text(3)) {
        let order = |a: &str, b: &str| (a.cmp(b) as i8).to_string();
        let sign = |call: &str| format!("({call} > 0) - ({call} < 0)");
        check(&format!("var s = {}, x = {};", literal(&s), literal(&x)), &[
            ("s == x", truth(s == x)),
            ("s != x", truth(s != x)),
            ("s < x", truth(s < x)),
            ("s <= x", truth(s <= x)),
            ("s > x", truth(s > x)),
            ("s >= x", truth(s >= x)),
            (&sign("s.compare(x)"), order(&s, &x)),
            (&sign("s.compare(x, 1)"), order(&s.to_ascii_lowercase(), &x.to_ascii_lowercase())),
            (&sign("s.u_compare(x, 1)"), order(&s.to_lowercase(), &x.to_lowercase())),
        ]);
    }

    #[test]
    fn building_and_splitting_are_those_of_str(s in text(10), x in text(2), n in 0..4usize) {
        let pieces = || s.split([',', ' ']);
        let hash = s.bytes().fold(5381i64, |h, byte| h.wrapping_mul(33).wrapping_add(byte.into()));
        check(&format!("var s = {}, x = {}, n = {n};", literal(&s), literal(&x)), &[
            ("s + x + n", format!("{s}{x}{n}")),
            ("s * n", s.repeat(n)),
            ("s.clone() + s.to_string()", s.repeat(2)),
            ("s.len(), ' ', s.empty()", format!("{} {}", s.len(), truth(s.is_empty()))),
            ("s.hash()", hash.to_string()),
            ("s.trim()", s.trim_ascii().to_owned()),
            ("s.upper()", s.to_ascii_uppercase()),
            ("s.lower()", s.to_ascii_lowercase()),
            ("s.u_upper()", s.to_uppercase()),
            ("s.u_lower()", s.to_lowercase()),
            ("s.chars()", list(s.chars())),
            ("s.split()", list(s.split_ascii_whitespace())),
            ("s.split(', ')", list(pieces().filter(|it| !it.is_empty()))),
            ("x.join(s.split(', ', 0))", pieces().collect::<Vec<_>>().join(&x)),
        ]);
    }

    #[test]
    fn positions_in_bytes_are_those_of_a_slice(s in bytes(), i in -10..10isize, j in -10..10isize) {
        let size = s.len();
        let reversed: Vec<u8> = s.iter().rev().copied().collect();
        let repeated = if i < 0 { &reversed } else { &s }.repeat(i.unsigned_abs());
        let counted = s.get(between(i, j.min(size as isize), size));
        check(&format!("var s = {}, i = {i}, j = {j};", literal(&s)), &[
            ("s.bytes()", list(&s)),
            ("s.getc(i)", or_null(s.get(at(i, size)))),
            (&shown("s.get(i)"), or_null(s.get(at(i, size)).map(|it| list([it])))),
            (&shown("s.substr(i, j)"), or_null(s.get(between(i, j, size)).map(list))),
            (&shown("s.substr(i)"), or_null(s.get(at(i, size)..).map(list))),
            (&shown("s - i"), or_null(size.checked_sub(i as usize).map(|end| list(&s[..end])))),
            (&shown("s * i"), list(repeated)),
            ("s.count(i, j)", or_null(counted.map(|it| characters(it).len()))),
        ]);
    }

    #[test]
    fn positions_in_characters_are_those_of_a_vector(
        s in prop_oneof![bytes(), text(6).prop_map(String::into_bytes)],
        i in -8..8isize,
        j in -8..8isize,
    ) {
        let (each, codes): (Vec<_>, Vec<_>) = characters(&s).into_iter().unzip();
        let size = each.len();
        let walk = "var walked = []; for (c : s) walked.push(c.bytes());";
        check(&format!("var s = {}, i = {i}, j = {j}; {walk}", literal(&s)), &[
            ("s.count()", size.to_string()),
            ("walked", list(each.iter().map(list))),
            ("s.chars().size()", size.to_string()),
            ("s.u_getc(i)", or_null(codes.get(at(i, size)))),
            (&shown("s.u_get(i)"), or_null(each.get(at(i, size)).map(list))),
            ("s.idx(i)", or_null(each.get(..at(i, size)).map(|it| it.concat().len()))),
            (&shown("s.u_substr(i, j)"), or_null(each.get(between(i, j, size)).map(|it| list(it.concat())))),
            (&shown("s.u_substr(i)"), or_null(each.get(at(i, size)..).map(|it| list(it.concat())))),
        ]);
    }

    /// Long strings share buffers, and none may see what is added to another.
    #[test]
    fn joining_changes_no_earlier_string(joins in vec((0..99usize, 0..99usize), 0..12), x in text(3)) {
        let mut strings = vec!["long ".repeat(13), x];
        let mut program = format!("var l = [{}, {}];", literal(&strings[0]), literal(&strings[1]));
        for (head, tail) in joins {
            let (head, tail) = (head % strings.len(), if tail < 80 { 1 } else { tail % strings.len() });
            strings.push(format!("{}{}", strings[head], strings[tail]));
            program += &format!("l.push(l[{head}] + l[{tail}]);");
        }
        prop_assert_eq!(printed(&(program + "io << l;"), ""), list(strings));
    }

    #[test]
    fn the_text_of_a_float_reads_back_to_six_digits(float in prop::num::f64::NORMAL) {
        let text = printed(&format!("io << {float:.17e};"), "");
        prop_assert_eq!(text.parse::<f64>(), format!("{float:.5e}").parse());
    }
}
