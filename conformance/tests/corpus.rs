//! Each file of the corpus as a test of its own, run on the reference.

mod golden;

use std::path::Path;

const ROOT: &str = "cases";

fn case(file: &Path) -> datatest_stable::Result<()> {
    golden::check(Path::new(ROOT), file)
}

datatest_stable::harness! {
    // Like the harness, pass over hidden folders.
    { test = case, root = ROOT, pattern = r"^([^./][^/]*/)*[^/]+\.zh$" },
}
