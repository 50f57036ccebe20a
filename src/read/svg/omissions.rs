//! Names whatever a viewer shows and lines cannot.

use std::collections::HashSet;

use roxmltree::{Document, Node};

use super::place;
use crate::base::error::{Warning, and_more};
use crate::base::xml::{href, style_sheets, svg_tag};
use crate::options::TextMode;
use crate::read::page::{Background, OFF_PAGE};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    Image,
    Mask,
    SoftMask,
    Filter,
    /// A filter that only blurs, tints or casts a shadow.
    Shading,
    Pattern,
    Background(Background),
    Notes,
    NoRadius,
    OffPage,
    ForeignText,
    OtherFile,
    MissingTarget,
}

impl Cause {
    fn message(self) -> &'static str {
        match self {
            Self::Image => "an image cannot be drawn with lines, and is left out",
            Self::Mask => {
                "a mask that holds an image or a pattern is ignored, so the shapes under it are drawn whole; use a clip path"
            }
            Self::SoftMask => {
                "lines cannot fade under a mask, so whatever shows through it at all is drawn; use black and white shapes"
            }
            Self::Filter => "a filter is ignored, so the shapes under it are drawn plain",
            Self::Shading => "lines cannot show a filter's blur or shadow",
            Self::Pattern => {
                "a pattern on a stroke, or one without shapes, is left out, and only the outline of its shape is drawn"
            }
            Self::Background(kind) => kind.message(),
            Self::Notes => {
                "a layer whose name starts with % holds notes, and is not plotted; --only with its name draws it"
            }
            Self::NoRadius => {
                "a circle of no radius shows on no screen, and is left out; give it a radius to draw a dot"
            }
            Self::OffPage => OFF_PAGE,
            Self::ForeignText => "flowed text or HTML is left out; convert it to paths",
            Self::OtherFile => "what it takes from another file is left out, since no other file is opened",
            Self::MissingTarget => "it refers to an id that the file does not have, so it draws nothing",
        }
    }
}

/// One warning for each cause, at its first element.
#[derive(Default)]
pub(super) struct Omissions<'a>(Vec<(Cause, Option<Node<'a, 'a>>, usize)>);

impl<'a> Omissions<'a> {
    pub fn note(&mut self, cause: Cause, node: Option<Node<'a, 'a>>) {
        match self.0.iter_mut().find(|(known, ..)| *known == cause) {
            Some((.., more)) => *more += 1,
            None => self.0.push((cause, node, 0)),
        }
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Warning> {
        self.0.into_iter().map(|(cause, node, more)| {
            let kind = if matches!(cause, Cause::Shading | Cause::Background(Background::Paper)) {
                Warning::hint
            } else {
                Warning::left_out
            };
            let mut warning = kind(and_more(cause.message(), more));
            if cause == Cause::Notes {
                warning = warning.advising("only");
            }
            match node {
                Some(node) => warning.at(place(node)),
                None => warning,
            }
        })
    }
}

/// What never reaches the resolved tree.
pub(super) fn in_source(document: &Document, text: Option<TextMode>) -> Vec<Warning> {
    let mut found = Omissions::default();
    let mut ids: Option<HashSet<&str>> = None;
    let mut has_id = |id| {
        ids.get_or_insert_with(|| document.descendants().filter_map(|node| node.attribute("id")).collect())
            .contains(id)
    };
    for node in document.descendants() {
        let cause = match (svg_tag(node), href(node)) {
            ("flowRoot", _) if text == Some(TextMode::None) => continue,
            ("flowRoot" | "foreignObject", _) if node.parent().map(svg_tag) != Some("switch") => {
                Cause::ForeignText
            }
            ("use", Some(link)) => match link.strip_prefix('#') {
                Some(id) if has_id(id) => continue,
                Some(_) => Cause::MissingTarget,
                None => Cause::OtherFile,
            },
            _ => continue,
        };
        found.note(cause, Some(node));
    }
    let mut warnings: Vec<Warning> = found.into_warnings().collect();
    let css = style_sheets(document);
    if css.contains("@import")
        || document.root().children().any(|node| node.pi().is_some_and(|pi| pi.target == "xml-stylesheet"))
    {
        warnings.push(Warning::left_out(
            "a style sheet in another file is ignored, since no other file is opened; embed it",
        ));
    }
    warnings
}
