//! How the number of machine steps grows when the work is done on ten times as many elements.

use crate::support::finish;

const N: u64 = 300;

/// For n operations of amortised constant cost. Growth by doubling copies between one and two
/// times n elements, so the ratio is not exactly 10.
const LINEAR: f64 = 13.0;

/// For n log n, whose ratio at `N` is 14. That of n^1.5 is 32, and that of n^2 is 100.
const LINEARITHMIC: f64 = 16.0;

/// How many times more steps `work` takes when `n` is ten times larger. The steps of `setup` are
/// left out, and `check` is a condition that shows that the work was done.
fn growth(setup: &str, work: &str, check: &str) -> f64 {
    let run = |n: u64, rest: &str| {
        finish(&format!("use map\nfn main\n  n := {n}\n  {setup}\n  {rest}\n"))
    };
    let steps = |n| {
        assert_eq!(run(n, &format!("{work}\n  out({check})")).output, "1\n", "{work}: {check}");
        (run(n, work).steps - run(n, "").steps) as f64
    };
    steps(10 * N) / steps(N)
}

#[track_caller]
fn assert_grows_within(bound: f64, setup: &str, work: &str, check: &str) {
    let ratio = growth(setup, work, check);
    assert!(ratio <= bound, "`{work}` after `{setup}` grew {ratio:.1} times, more than {bound}");
}

#[test]
fn the_bounds_reject_quadratic_work() {
    let ratio = growth("v := iota(0, n / 3)", "@ v.size > 0: v.erase(0)", "v.size == 0");
    assert!(ratio > 4.0 * LINEARITHMIC, "{ratio}");
}

#[test]
fn pushing_on_a_vector_takes_amortised_constant_steps() {
    for push in ["v.push_back(i)", "v.push(i)", "v += i", "v += Vec<int>(1 i)"] {
        let work = format!("@ i 0..n: {push}");
        assert_grows_within(LINEAR, "v := Vec<int>()", &work, "v.size == n");
    }
}

#[test]
fn pushing_and_popping_at_full_capacity_takes_amortised_constant_steps() {
    let work = "@ i 0..n: v.push_back(i); v.pop_back()";
    assert_grows_within(LINEAR, "v := Vec<int>(n)", work, "v.size == n");
}

#[test]
fn pushing_on_a_string_takes_amortised_constant_steps() {
    for push in ["s.push_back(chr 'x')", "s += chr 'x'", "s += 'x'", "s += Str('x')"] {
        assert_grows_within(LINEAR, "s := Str()", &format!("@ i 0..n: {push}"), "s.size == n");
    }
}

fn assert_sorts_in_n_log_n(element: &str) {
    let setup = format!("v := Vec<int>(); @ i 0..n: v += {element}");
    for sort in ["v.sort()", "sort v", "qsort(v.atP(0), v.atP(n))"] {
        let check = "v.front() == v.min() && v.back() == v.max()";
        assert_grows_within(LINEARITHMIC, &setup, sort, check);
    }
}

#[test]
fn sorting_sorted_input_takes_n_log_n_steps() {
    assert_sorts_in_n_log_n("i");
}

#[test]
fn sorting_reversed_input_takes_n_log_n_steps() {
    assert_sorts_in_n_log_n("n - i");
}

#[test]
fn sorting_equal_elements_takes_n_log_n_steps() {
    assert_sorts_in_n_log_n("7");
}

#[test]
fn sorting_input_that_rises_and_falls_takes_n_log_n_steps() {
    assert_sorts_in_n_log_n("min(i, n - i)");
}

#[test]
fn sorting_a_string_takes_n_log_n_steps() {
    assert_grows_within(LINEARITHMIC, "s := 'ba' * n", "s.sort()", "s[0] == 'a' && s[n] == 'b'");
}

#[test]
fn inserting_ordered_keys_in_a_tree_takes_logarithmic_steps() {
    for work in ["@ i 0..n: t.insert(i)", "@ i 0..n: t.insert(n - i)"] {
        assert_grows_within(LINEARITHMIC, "t := AVLTree<int>()", work, "t().size == n");
    }
}

#[test]
fn looking_up_in_a_tree_takes_logarithmic_steps() {
    let setup = "t := AVLTree<int>(); total := 0; @ i 0..n: t += i";
    assert_grows_within(LINEARITHMIC, setup, "@ i 0..n: total += t[i]", "total == sum(iota(0 n))");
}

#[test]
fn inserting_ascending_keys_in_a_map_takes_logarithmic_steps() {
    for work in ["@ i 0..n: m.insert(i i)", "@ i 0..n: m[i] = i"] {
        assert_grows_within(LINEARITHMIC, "m := Map<int int>()", work, "m().size == n");
    }
}

#[test]
fn looking_up_in_a_map_takes_logarithmic_steps() {
    let setup = "m := Map<int int>(); total := 0; @ i 0..n: m.insert(i 2)";
    assert_grows_within(LINEARITHMIC, setup, "@ i 0..n: total += m[i]", "total == 2 * n");
}
