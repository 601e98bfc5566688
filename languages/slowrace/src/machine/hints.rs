//! Advice for the usual causes of a trap.

use kit_heap::Int;

pub const INITIALISER_TOO_LONG: &str = "with `[]` for the size, the initialiser gives the length";
pub const NOT_AN_INTEGER: &str =
    "`to_int` takes ASCII digits after at most one `+` or `-`, with no spaces and no point";

pub fn out_of_bounds(index: &Int, length: usize) -> String {
    let Some(last) = length.checked_sub(1) else {
        return "the array is empty and never grows: a size is declared as in `array int a[10];`, \
                and `argv` holds only the arguments, without the program's name"
            .to_owned();
    };
    if *index == Int::from(length) {
        format!("indices start at 0, so the last is {last}: a loop should test `i < len(a)`")
    } else if *index < Int::ZERO {
        "no index counts from the end: the last element is `a[len(a) - 1]`".to_owned()
    } else {
        format!("its indices run from 0 to {last}, and an array never grows")
    }
}
