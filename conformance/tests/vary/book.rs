//! The paragraphs by which a book tells `--vary` what is implementation-defined.

use std::collections::BTreeSet;

use regex::Regex;

#[test]
fn the_lists_of_what_is_implementation_defined_name_each_marked_rule() {
    let link = Regex::new(r"\[`([a-z.-]+)`\]").unwrap();
    for language in languages::ALL {
        let book = language.description().book;
        let sections = book.chapters.iter().flat_map(|chapter| chapter.text.split("\n## "));
        let lists = sections.filter(|section| {
            section.lines().next().unwrap().to_lowercase().ends_with("implementation-defined")
        });
        let links = lists.flat_map(|list| link.captures_iter(list));
        let listed: BTreeSet<_> = links.filter_map(|link| book.rule(&link[1])).collect();
        assert!(!listed.is_empty());
        for rule in book.rules {
            let is_marked = rule.remark("Implementation-defined").is_some();
            // No case applies a rule that is not testable, and a search of modules has no values.
            let is_exempt = rule.remark("Not testable").is_some() || rule.id == "module.search";
            assert!(is_marked == listed.contains(rule) || is_exempt && !is_marked, "{rule}");
        }
    }
}
