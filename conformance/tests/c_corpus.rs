//! The whole corpus through the C back end and `$CC`, which must have no warning. To run a part of
//! it, use `cargo xtask conformance --runner c FILTER`.

mod support;

use std::env;

use support::{Exit, harness};

#[test]
fn every_defined_case_passes_through_c() {
    let mut command = harness();
    // The timeout is long enough that a busy machine fails no case.
    command.args(["run", "--runner", "c", "--timeout", "300"]);
    if env::var_os("CFLAGS").is_none() {
        command.env("CFLAGS", "-O0 -Wall -Wextra -pedantic -Werror");
    }
    Exit::of(&mut command).assert(0, " passed, 0 failed");
}
