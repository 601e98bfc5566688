//! `--explain`: a rule of a book as plain text.

use super::index::Rule;

/// The rule with its examples set off and labelled. They are fenced with the language's `extension`.
pub fn explain(rule: &Rule, extension: &str) -> String {
    let code = rule.code.map(|code| format!("{code}: ")).unwrap_or_default();
    let (origin, chapter) = (rule.origin.name(), rule.chapter.title);
    let mut text = format!("{code}{rule} (chapter \"{chapter}\", origin: {origin})\n\n");
    let (mut in_block, mut hidden) = (false, false);
    for line in rule.text.lines() {
        match line.strip_prefix("```") {
            Some(tag) => {
                (in_block, hidden) = (!in_block, tag.starts_with("rust"));
                let caption = tag.strip_prefix(extension).and_then(|kind| caption(kind, rule));
                text += &caption.map(|caption| caption + "\n\n").unwrap_or_default();
            }
            None if hidden => {}
            None if in_block => text.extend(["    ", line, "\n"]),
            None => text.extend([&line.replace("[`", "`").replace("`]", "`"), "\n"]),
        }
    }
    text.trim_end().to_owned() + "\n"
}

fn caption(kind: &str, rule: &Rule) -> Option<String> {
    Some(match kind {
        "" if rule.code.is_some() => "Right:".to_owned(),
        "" => "Example:".to_owned(),
        ",rejected" => "Wrong:".to_owned(),
        ",trap" => "This traps:".to_owned(),
        ",undefined" => "This is undefined:".to_owned(),
        _ => format!("With this in {}:", kind.strip_prefix(",module=")?),
    })
}
