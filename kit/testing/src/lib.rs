//! For the tests of a reference's command: runs it on a program in a folder of its own, and has the
//! tests that read the same in every language.

mod common;
mod ran;
mod rough_input;
mod subject;

pub use ran::{FINISHED, LIMIT, REJECTED, Ran, TRAP, USAGE};
pub use rough_input::{LONG, many, utf16};
pub use subject::Subject;

/// Declares the tests that every reference passes, for one [`Subject`].
#[macro_export]
macro_rules! common_tests {
    ($subject:expr) => {
        $crate::common_tests!(
            $subject => each_example_prints_its_output,
            each_benchmark_prints_its_output,
            the_emitted_tree_is_the_same_program,
            the_trivial_program_prints_one,
            the_trace_is_the_one_that_the_book_shows,
            wrong_usage_is_no_outcome,
            completions_know_the_flags,
            a_file_may_have_sixteen_mebibytes_and_no_more,
            damaged_programs_never_make_it_panic
        );
    };
    ($subject:expr => $($test:ident),*) => {
        $(
            #[test]
            fn $test() {
                $subject.$test();
            }
        )*
    };
}
