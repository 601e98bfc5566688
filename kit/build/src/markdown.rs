//! Finds the rules in a chapter. A rule runs from a heading such as
//! ``### `name.unknown` (original, E0501)`` to the next heading.

/// A rule as its chapter writes it.
#[derive(Debug, PartialEq)]
pub struct Section<'a> {
    pub id: &'a str,
    pub origin: &'a str,
    pub code: Option<&'a str>,
    pub text: String,
}

/// The title and target of each link in a table of contents.
pub fn links(summary: &str) -> impl Iterator<Item = (&str, &str)> {
    summary.lines().filter_map(|line| {
        let (title, target) = line.split_once('[')?.1.rsplit_once("](")?;
        Some((title, target.trim_end().strip_suffix(')')?))
    })
}

/// The rules of a chapter, or the line number and fault of a malformed heading.
pub fn rules(chapter: &str) -> Result<Vec<Section<'_>>, String> {
    let mut rules: Vec<Section> = Vec::new();
    let (mut in_rule, mut in_code) = (false, false);
    for (number, line) in (1..).zip(chapter.lines()) {
        in_code ^= line.starts_with("```");
        if !in_code && line.starts_with('#') {
            in_rule = line.starts_with("### `");
            if in_rule {
                rules.push(heading(line).ok_or_else(|| {
                    format!("{number}: expected ### `id` (manual|original|decision[, E0000])")
                })?);
            }
        } else if let (true, Some(rule)) = (in_rule, rules.last_mut()) {
            rule.text.extend([line, "\n"]);
        }
    }
    for rule in &mut rules {
        rule.text = rule.text.trim().to_owned();
    }
    Ok(rules)
}

fn heading(line: &str) -> Option<Section<'_>> {
    let (id, facts) = line.strip_prefix("### `")?.strip_suffix(')')?.split_once("` (")?;
    let (origin, code) = match facts.split_once(", ") {
        Some((origin, code)) => (origin, Some(code)),
        None => (facts, None),
    };
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'))
    };
    let is_code = |code: &str| {
        code.len() == 5 && code.starts_with('E') && code[1..].bytes().all(|b| b.is_ascii_digit())
    };
    let valid = id.split(['.', '-']).all(is_word)
        && ["manual", "original", "decision"].contains(&origin)
        && code.is_none_or(is_code);
    valid.then(|| Section { id, origin, code, text: String::new() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_runs_to_the_next_heading_outside_code() {
        let chapter = "# T\n### `a.b` (manual, E0101)\n\nx\n```\n# y\n```\n## Next\nz\n";
        let text = "x\n```\n# y\n```".to_owned();
        let rule = Section { id: "a.b", origin: "manual", code: Some("E0101"), text };
        assert_eq!(rules(chapter), Ok(vec![rule]));
    }

    #[test]
    fn a_malformed_heading_is_an_error_with_its_line() {
        for heading in ["### `a` (folklore)", "### `a..b` (manual)", "### `a` (manual, 12)"] {
            assert!(rules(&format!("# T\n{heading}\n")).unwrap_err().starts_with("2: "));
        }
    }

    #[test]
    fn the_contents_give_titles_and_paths() {
        let found: Vec<_> = links("# Part\n- [A [b]](a.md)\r\n").collect();
        assert_eq!(found, [("A [b]", "a.md")]);
    }
}
