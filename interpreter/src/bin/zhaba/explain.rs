//! `zhaba --explain`: a rule of the specification as plain text.

use zhaba::Rule;

/// The rule with this error code or id, with its examples set off and labelled.
pub fn explain(key: &str) -> Option<String> {
    let rule = Rule::find(key).or_else(|| Rule::find(&key.to_uppercase()))?;
    let code = rule.code().map(|code| format!("{code}: ")).unwrap_or_default();
    let (origin, chapter) = (rule.origin().name(), rule.chapter().title);
    let mut text = format!("{code}{rule} (chapter \"{chapter}\", origin: {origin})\n\n");
    let (mut in_block, mut hidden) = (false, false);
    for line in rule.text().lines() {
        match line.strip_prefix("```") {
            Some(kind) => {
                (in_block, hidden) = (!in_block, kind.starts_with("rust"));
                text += &caption(kind, rule).map(|caption| caption + "\n\n").unwrap_or_default();
            }
            None if hidden => {}
            None if in_block => text.extend(["    ", line, "\n"]),
            None => text.extend([&line.replace("[`", "`").replace("`]", "`"), "\n"]),
        }
    }
    Some(text.trim_end().to_owned() + "\n")
}

fn caption(kind: &str, rule: Rule) -> Option<String> {
    Some(match kind {
        "zh" if rule.code().is_some() => "Right:".to_owned(),
        "zh" => "Example:".to_owned(),
        "zh,rejected" => "Wrong:".to_owned(),
        "zh,trap" => "This traps:".to_owned(),
        "zh,undefined" => "This is undefined:".to_owned(),
        _ => format!("With this in {}:", kind.strip_prefix("zh,module=")?),
    })
}
