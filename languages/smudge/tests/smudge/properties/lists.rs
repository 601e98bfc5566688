//! `List`, `Tuple` and their iterator, against `Vec`.

use proptest::collection::vec;
use proptest::prelude::*;

use super::{at, between, check, list, or_null, printed, seeded, truth};

fn elements() -> impl Strategy<Value = Vec<i64>> {
    vec(0..4i64, 0..7)
}

/// Does to a vector what a method with the number `choice` does to a list. Gives the call.
fn change(model: &mut Vec<i64>, (choice, i, j, x): (u8, isize, isize, Vec<i64>)) -> String {
    let (size, other) = (model.len(), list(&x));
    let gap = Some(at(i, size + 1)).filter(|gap| *gap <= size);
    let mut splice = |range: Option<std::ops::Range<usize>>, new: &[i64], call: String| {
        if let Some(range) = range.filter(|range| model.get(range.clone()).is_some()) {
            model.splice(range, new.iter().copied());
        }
        call
    };
    let (start, one) = (at(i, size), [j as i64]);
    let valid = (start < size).then_some(start);
    match choice {
        0 => splice(Some(size..size), &one, format!("l.push({j})")),
        1 => splice(Some(0..0), &one, format!("l.push_front({j})")),
        2 => splice(size.checked_sub(1).map(|last| last..size), &[], "l.pop()".into()),
        3 => splice(Some(0..1), &[], "l.pop_front()".into()),
        4 => splice(Some(size..size), &x, format!("l.append({other})")),
        5 => splice(gap.map(|it| it..it), &one, format!("l.insert({i}, {j})")),
        6 => splice(gap.map(|it| it..it), &x, format!("l.insert_list({i}, {other})")),
        7 => splice(valid.map(|it| it..it + 1), &[], format!("l.erase({i})")),
        8 => {
            splice(Some(between(i, j.min(size as isize), size)), &[], format!("l.erase({i}, {j})"))
        }
        9 => splice(
            valid.map(|it| it..size.min(it + x.len())),
            &x,
            format!("l.copy_list({i}, {other})"),
        ),
        10 => splice(valid.map(|it| it..it + 1), &one, format!("if (!null(l[{i}])) l[{i}] = {j}")),
        11 => splice(
            Some(i as usize..size),
            &[],
            format!("l.reserve(99); if ({i} < l.size()) l.resize({i})"),
        ),
        12 => {
            model.reverse();
            "l.reverse()".into()
        }
        13 => {
            model.dedup();
            "l.unique()".into()
        }
        _ => {
            model.sort_by(|a, b| if i < 0 { b.cmp(a) } else { a.cmp(b) });
            format!("l.sort({i} < 0)")
        }
    }
}

/// The methods that lists and tuples share. `text` gives that of one of the receiver's kind.
fn check_shared(make: &str, text: fn(&[i64]) -> String, a: &[i64], b: &[i64], i: isize, j: isize) {
    let size = a.len();
    let mut union = a.to_vec();
    b.iter().for_each(|it| union.extend((!union.contains(it)).then_some(*it)));
    let common: Vec<_> = b.iter().copied().filter(|it| a.contains(it)).collect();
    let once: Vec<_> = if i < 0 { a.iter().rev().copied().collect() } else { a.to_vec() };
    let part = or_null(a.get(between(i, j, size)).map(text));
    let walk = "var walked = []; for (e : a) walked.push(e);";
    let setup =
        format!("var a = {}{make}, b = {}{make}, i = {i}, j = {j}; {walk}", list(a), list(b));
    check(
        &setup,
        &[
            ("a.to_string()", text(a)),
            ("walked", list(a)),
            ("a.size(), a.empty()", format!("{size}{}", truth(a.is_empty()))),
            ("a.get(i)", or_null(a.get(at(i, size)))),
            ("a.slice(i, j)", part.clone()),
            ("a.clone(i, j)", part),
            ("a.slice(i)", or_null(a.get(at(i, size)..).map(text))),
            ("a + b", text(&[a, b].concat())),
            ("a - i", or_null((i >= 0).then(|| text(&a[..size.saturating_sub(i as usize)])))),
            ("a * i", text(&once.repeat(i.unsigned_abs()))),
            ("a | b", text(&union)),
            ("a & b", text(&common)),
            ("a == b, a != b, a == a + []", format!("{}{}1", truth(a == b), truth(a != b))),
        ],
    );
}

fn tuple(elements: &[i64]) -> String {
    list(elements).replace('[', "(").replace(']', ")")
}

const RANKED: &str = "
    var all;
    class Ranked {
        var rank, id;
        func new(r, n) rank = r, id = n;
        func < (other) { all.pop(); return rank < other.rank; }
        func to_string return '' + id;
    }";

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn changes_are_those_of_a_vector(
        mut model in elements(),
        changes in vec((0..15u8, -8..8isize, -8..8isize, elements()), 1..12),
    ) {
        let (mut program, mut expected) = (format!("var l = {};", list(&model)), String::new());
        for each in changes {
            program += &format!("{}; io << l;", change(&mut model, each));
            expected += &list(&model);
        }
        prop_assert_eq!(printed(&program, ""), expected, "{}", program);
    }

    #[test]
    fn a_list_is_read_as_a_vector(a in elements(), b in elements(), i in -8..8isize, j in -8..8isize) {
        check_shared("", |it| list(it), &a, &b, i, j);
        check(&format!("var a = {};", list(&a)), &[
            (&format!("a[{i}]"), or_null(a.get(at(i, a.len())))),
            (&format!("a.tuple({i}, {j})"), or_null(a.get(between(i, j, a.len())).map(tuple))),
            (&format!("a.find({i})"), or_null(a.iter().position(|it| *it == i as i64))),
            (&format!("a.count({i})"), a.iter().filter(|it| **it == i as i64).count().to_string()),
        ]);
    }

    #[test]
    fn a_tuple_is_read_as_a_vector(a in elements(), b in elements(), i in -8..8isize, j in -8..8isize) {
        check_shared(".tuple()", tuple, &a, &b, i, j);
        check(&format!("var a = {}.tuple();", list(&a)), &[
            (&format!("a.list({i}, {j})"), or_null(a.get(between(i, j, a.len())).map(list))),
            ("a.hash()", a.iter().sum::<i64>().to_string()),
        ]);
    }

    #[test]
    fn a_sort_is_stable_though_its_callback_changes_the_list(ranks in vec(0..5u8, 0..40), reversed: bool) {
        let mut ids: Vec<usize> = (0..ranks.len()).collect();
        let all = list(ids.iter().map(|id| format!("Ranked({}, {id})", ranks[*id])));
        ids.sort_by_key(|id| if reversed { 9 - ranks[*id] } else { ranks[*id] });
        let program = format!("all = {all}; all.sort({reversed}); io << all;");
        prop_assert_eq!(printed(&program, RANKED), list(ids));
    }
}
