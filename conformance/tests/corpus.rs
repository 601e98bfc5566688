//! Each file of each corpus as a test of its own, run on its reference.

mod golden;

use std::path::Path;

const ZHABA: &str = "cases";
/// Each other language has a folder here, with its corpus in `cases`.
const LANGUAGES: &str = "../languages";

fn case(file: &Path) -> datatest_stable::Result<()> {
    golden::check(&zhaba::Zhaba, Path::new(ZHABA), file)
}

fn language(file: &Path) -> datatest_stable::Result<()> {
    for &language in languages::ALL {
        let root = Path::new(LANGUAGES).join(language.description().name).join("cases");
        if file.starts_with(&root) {
            return golden::check(language, &root, file);
        }
    }
    Err("its language is not in the list".into())
}

datatest_stable::harness! {
    // Like the harness, pass over hidden folders.
    { test = case, root = ZHABA, pattern = r"^([^./][^/]*/)*[^/]+\.zh$" },
    { test = language, root = LANGUAGES, pattern = r"^[^/]+/cases/([^./][^/]*/)*[^./][^/]*\.(?!snap)\w+(?<!\.new)$" },
}
