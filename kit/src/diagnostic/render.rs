//! A diagnostic as text for people and as JSON for tools.

use annotate_snippets::{
    Annotation, AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet,
};
use serde_json::json;

use super::location::Location;
use super::report::Diagnostic;

impl Diagnostic {
    /// The message with its source lines, in the manner of rustc, with or without ANSI colours.
    pub fn render(&self, color: bool) -> String {
        let report = &self.0;
        let id = report.rule.code.unwrap_or(report.rule.id);
        let title = Level::ERROR.with_name(self.severity()).primary_title(&report.message).id(id);
        let group = Group::with_title(title)
            .elements(self.snippets())
            .elements(report.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(report.helps.iter().map(|help| Level::HELP.message(help)));
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group]) + "\n"
    }

    /// The same facts as one line of JSON.
    pub fn to_json(&self) -> String {
        let report = &self.0;
        let place = |(location, label): &(Location, String)| {
            let (file, line, column) = (location.file(), location.line(), location.column());
            json!({ "file": file, "line": line, "column": column, "label": label })
        };
        let mut object = place(&report.places[0]);
        object["severity"] = json!(self.severity());
        object["code"] = json!(report.rule.code);
        object["rule"] = json!(report.rule.id);
        object["message"] = json!(report.message);
        object["related"] = report.places[1..].iter().map(place).collect();
        object["notes"] = json!(report.notes);
        object["help"] = json!(report.helps);
        object["rendered"] = json!(self.render(false));
        object.to_string()
    }

    fn severity(&self) -> &'static str {
        match self.rule().id.split_once('.') {
            Some(("trap", _)) => "trap",
            Some(("undefined", _)) => "undefined behaviour",
            Some(("limit", _)) => "limit",
            _ => "error",
        }
    }

    /// One snippet for each source line, with all the labels on it.
    fn snippets(&self) -> Vec<Element<'_>> {
        let mut lines: Vec<(&Location, Vec<Annotation>)> = Vec::new();
        for (index, (location, label)) in self.0.places.iter().enumerate() {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let label = Some(label).filter(|label| !label.is_empty());
            let annotation = kind.span(location.range.clone()).label(label.map(String::as_str));
            let same = |other: &Location| {
                other.line() == location.line() && other.file() == location.file()
            };
            match lines.iter_mut().find(|(other, _)| same(other)) {
                Some((other, annotations)) if other.text == location.text => {
                    annotations.push(annotation)
                }
                _ => lines.push((location, vec![annotation])),
            }
        }
        let mut elements: Vec<Element> = Vec::new();
        for (location, annotations) in lines {
            let mut snippet = Snippet::source(&location.text).line_start(location.line());
            if location.is_from_line_start() {
                snippet = snippet.path(location.file());
            } else {
                let origin = Origin::path(location.file()).line(location.line());
                elements.push(origin.char_column(location.column()).into());
            }
            elements.push(snippet.annotations(annotations).into());
        }
        elements
    }
}
