//! The pages of a built book that mdBook only copies: listings of source files and of cases.

const STYLE: &str = "\
    :root { color-scheme: light dark; font-family: sans-serif }
    h1 { font-size: 1.2em }
    pre > span { display: block; scroll-margin-top: 3em }
    pre > span:target { background: #fc04 }
    pre a { display: inline-block; width: 5ch; margin-right: 2ch; text-align: right;
            color: gray; text-decoration: none }
    pre a::before { content: attr(data-line) }";

/// A page that shows a text, in which line `N` has the anchor `LN`.
pub fn listing(title: &str, text: &str) -> String {
    let line = |(number, line)| {
        let link = format!("<a href=\"#L{number}\" data-line=\"{number}\"></a>");
        format!("<span id=\"L{number}\">{link}{}\n</span>", escape(line))
    };
    let (title, lines) = (escape(title), (1..).zip(text.lines()).map(line).collect::<String>());
    format!(
        "<!doctype html>\n<meta charset=\"utf-8\">\n<title>{title}</title>\n\
         <style>{STYLE}</style>\n<h1>{title}</h1>\n<pre>{lines}</pre>\n"
    )
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_a_listing_stays_text() {
        let page = listing("<b>", "one\n</pre><script>a && b</script>");
        assert!(page.contains("<h1>&lt;b&gt;</h1>"));
        assert!(
            page.contains("=\"2\"></a>&lt;/pre&gt;&lt;script&gt;a &amp;&amp; b&lt;/script&gt;")
        );
    }
}
