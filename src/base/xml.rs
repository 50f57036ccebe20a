//! What reading and writing XML share.

use std::borrow::Cow;
use std::ops::Range;

use roxmltree::Document;

use super::error::{Error, Place, Result};
use super::stack::with_room;
use super::text::line_at;

pub(crate) const SVG: &str = "http://www.w3.org/2000/svg";
pub(crate) const XLINK: &str = "http://www.w3.org/1999/xlink";
pub(crate) const SODIPODI: &str = "http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd";
pub(crate) const AFFINITY: &str = "http://www.serif.com/";
pub(crate) const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// Text that stays text in content and in either kind of quotes. What XML forbids becomes U+FFFD.
pub(crate) fn escaped(text: &str) -> Cow<'_, str> {
    let special = |c| matches!(c, '&' | '<' | '>' | '"' | '\'' | '\0'..' ' | '\u{fffe}' | '\u{ffff}');
    if !text.contains(special) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len() + 16);
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&apos;"),
            '\t' | '\n' | '\r' => out.push_str(&format!("&#{};", c as u32)),
            c if special(c) => out.push(char::REPLACEMENT_CHARACTER),
            c => out.push(c),
        }
    }
    Cow::Owned(out)
}

/// The tag of an SVG element, and nothing for any other node. Generators often omit the namespace.
pub(crate) fn svg_tag<'a>(node: roxmltree::Node<'a, '_>) -> &'a str {
    let name = node.tag_name();
    if matches!(name.namespace(), None | Some(SVG)) { name.name() } else { "" }
}

/// Whether it is text that is drawn, and does not only give a clip path or a mask its shape.
pub(crate) fn is_drawn_text(node: roxmltree::Node) -> bool {
    matches!(svg_tag(node), "text" | "flowRoot")
        && !node.ancestors().any(|outer| matches!(svg_tag(outer), "clipPath" | "mask"))
}

/// The text of every style sheet.
pub(crate) fn style_sheets(document: &Document) -> String {
    let sheets = document.descendants().filter(|&node| svg_tag(node) == "style");
    sheets
        .flat_map(|sheet| sheet.children().filter(|part| part.is_text()).filter_map(|part| part.text()))
        .collect()
}

/// Where `href` or `xlink:href` points.
pub(crate) fn href<'a>(node: roxmltree::Node<'a, '_>) -> Option<&'a str> {
    node.attribute((XLINK, "href")).or_else(|| node.attribute("href")).map(str::trim)
}

/// The text with spaces in these parts, so that all else keeps its offset and its line.
pub(crate) fn blanked<'a>(text: &'a str, parts: &[Range<usize>]) -> Cow<'a, str> {
    if parts.is_empty() {
        return Cow::Borrowed(text);
    }
    let mut bytes = text.as_bytes().to_vec();
    for part in parts {
        bytes[part.clone()]
            .iter_mut()
            .for_each(|byte| *byte = if matches!(byte, b'\n' | b'\r') { *byte } else { b' ' });
    }
    String::from_utf8(bytes).map_or(Cow::Borrowed(text), Cow::Owned)
}

/// Parses a text whose elements are nested `depth` deep.
pub(crate) fn parse(text: &str, depth: usize) -> Result<Document<'_>> {
    use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
    with_room(depth, |room| {
        if depth > room {
            return Err(Error::limit(format!(
                "without threads, elements can be nested only {room} deep; ungroup them"
            )));
        }
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        Document::parse_with_options(text, options).map_err(|error| match error {
            NoRootNode | UnclosedRootNode | UnexpectedEndOfStream => {
                Error::input("the SVG is cut short; save it again")
                    .at(Place::Line(line_at(text, text.trim_end().len())))
            }
            _ => {
                let cause = error.to_string().replace(char::is_control, " ");
                Error::input(format!("the SVG is not well-formed XML ({cause}); mend it or save it again"))
                    .at(Place::Line(error.pos().row as usize))
            }
        })
    })
}
