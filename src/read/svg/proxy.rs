//! A light copy of the document for usvg, in which each shape is a numbered stand-in.
//!
//! usvg resolves styles, `use` and clips well, but rounds geometry to f32 and forgets which element a path came
//! from. A stand-in is a 2 by 2 shape whose centre encodes its number. Neighbours that differ only in geometry
//! share one, so a drawing of a million lines costs usvg almost nothing.

use std::collections::HashSet;
use std::fmt::Write;
use std::ops::Range;

use kurbo::Size;
use roxmltree::{Attribute, Document, Node};

use super::definitions::{Definitions, disguise};
use super::layers::LayerNames;
use super::lengths::UserUnits;
use super::modern_css::ModernCss;
use super::texts::Texts;
use crate::base::xml::{SVG, XLINK, escaped, href, svg_tag};
use crate::options::TextMode;

/// The y of every stand-in's centre.
const ROW: i32 = -8191;

/// From one stand-in's centre to the next, so that no two share a vertex.
const PITCH: i64 = 4;
/// Keeps a marker's own stand-in visible and plain, whatever the style sheets say.
const PLAIN: &str = "display:inline!important;visibility:visible!important;fill:#000!important;opacity:1!important;\
                     transform:none!important;clip-path:none!important;mask:none!important;filter:none!important";

/// Which vertex of a stand-in a marker is on.
#[derive(Clone, Copy)]
pub(super) enum Vertex {
    First,
    Inner,
    Last,
    FirstAndLast,
}

pub(super) struct Proxy<'a> {
    pub text: String,
    /// The elements that have a stand-in, in document order.
    pub shapes: Vec<Node<'a, 'a>>,
    /// The shapes behind each stand-in.
    runs: Vec<Range<usize>>,
    pub layers: LayerNames<'a>,
    pub texts: Texts,
    pub has_markers: bool,
    /// The ids of clip paths that are given in shares of a bounding box, which a stand-in does not have.
    pub box_clips: HashSet<&'a str>,
    pub definitions: Definitions<'a>,
    /// Whether a shape may be drawn more than once, at more than one size.
    pub reuses: bool,
    /// How many times one element refers to another, or more.
    pub links: usize,
    pub css: ModernCss<'a>,
    neighbours_matter: bool,
    text_paths: HashSet<&'a str>,
}

fn geometry_attributes(tag: &str) -> Option<&'static [&'static str]> {
    Some(match tag {
        "path" => &["d"],
        "polyline" | "polygon" => &["points"],
        "line" => &["x1", "y1", "x2", "y2"],
        "circle" | "ellipse" => &["cx", "cy", "r", "rx", "ry"],
        "rect" => &["x", "y", "width", "height", "rx", "ry"],
        "image" => &["x", "y", "width", "height", "rx", "ry", "href", "fill"],
        _ => return None,
    })
}

/// Whether shapes with the same attributes may yet be drawn differently, or not one straight after the other.
pub(super) fn neighbours_matter(document: &Document, sheets: &str) -> bool {
    // Each shape's markers lie over it and under the next, a switch draws only one of its children, and each shape
    // has a bounding box of its own.
    let sets_apart = |node: Node| match svg_tag(node) {
        "switch" => node.children().any(|child| geometry_attributes(svg_tag(child)).is_some()),
        "clipPath" => node.attribute("clipPathUnits") == Some("objectBoundingBox"),
        "mask" => node.attribute("maskContentUnits") == Some("objectBoundingBox"),
        tag => tag == "marker",
    };
    sheets.contains(['+', '[']) || sheets.contains("-child") || document.descendants().any(sets_apart)
}

/// The attributes that usvg knows, without those named.
fn attributes<'a>(node: Node<'a, 'a>, without: &[&str]) -> impl Iterator<Item = Attribute<'a, 'a>> {
    node.attributes().filter(move |attribute| {
        !without.contains(&attribute.name())
            && matches!(attribute.namespace(), None | Some(XLINK | roxmltree::NS_XML_URI))
    })
}

impl<'a> Proxy<'a> {
    /// `sheets` is the text of the document's style sheets.
    #[inline(never)]
    pub fn new(
        document: &'a Document<'a>,
        sheets: &str,
        units: UserUnits<'a>,
        text: Option<TextMode>,
    ) -> Self {
        let (mut has_markers, mut has_uses, mut box_clips, mut text_paths) =
            (false, false, HashSet::new(), HashSet::new());
        let mut definitions = Definitions::default();
        for node in document.descendants() {
            definitions.note(node);
            match svg_tag(node) {
                "marker" => has_markers = true,
                "use" | "pattern" => has_uses = true,
                "clipPath" if node.attribute("clipPathUnits") == Some("objectBoundingBox") => {
                    box_clips.extend(node.attribute("id"))
                }
                "textPath" => text_paths.extend(href(node).and_then(|link| link.strip_prefix('#'))),
                _ => {}
            }
        }
        let inline = document.descendants().filter_map(|node| node.attribute("style"));
        let mut proxy = Self {
            css: ModernCss::new(inline.chain([sheets]), units),
            text: String::new(),
            shapes: Vec::new(),
            runs: Vec::new(),
            layers: LayerNames::new(document),
            texts: Texts::new(document, text),
            has_markers,
            box_clips,
            definitions,
            reuses: has_markers || has_uses,
            links: 0,
            neighbours_matter: neighbours_matter(document, sheets),
            text_paths,
        };
        let (root, Size { width, height }) = (document.root_element(), units.viewport);
        let _ = write!(
            proxy.text,
            r#"<svg xmlns="{SVG}" xmlns:xlink="{XLINK}" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#
        );
        proxy.finish_element(root, "svg", &["x", "y", "width", "height", "viewBox", "transform"]);
        proxy.links = ["href=", "url("].iter().map(|link| proxy.text.matches(link).count()).sum();
        proxy
    }

    /// The shapes that a resolved path stands for; `None` if it has geometry of its own.
    pub fn run_of(&self, path: &usvg::Path) -> Option<Range<usize>> {
        let bounds = path.data().bounds();
        let near = |value: f32, wanted: f32| (value - wanted).abs() < 0.3;
        let is_stand_in =
            near(bounds.top() + 1.0, ROW as f32) && near(bounds.width(), 2.0) && near(bounds.height(), 2.0);
        self.runs
            .get(((bounds.left() + 1.0) / PITCH as f32).round() as usize)
            .filter(|_| is_stand_in)
            .cloned()
    }

    /// The shape whose stand-in has a vertex here, and which vertex that is.
    pub fn vertex_at(&self, x: f32, y: f32) -> Option<(usize, Vertex)> {
        let run = (x / PITCH as f32).round();
        let offset = [x - run * PITCH as f32, y - ROW as f32].map(|offset| offset.round() as i32);
        let shape = self.runs.get(run as usize).filter(|_| offset[1].abs() <= 1)?.start;
        let vertex = match (svg_tag(self.shapes[shape]), offset) {
            ("circle" | "ellipse", [1, 0]) | ("rect" | "polygon", [-1, -1]) => Vertex::FirstAndLast,
            ("path" | "polyline" | "line", [-1, -1]) => Vertex::First,
            ("path" | "polyline" | "line", [1, 1]) => Vertex::Last,
            _ => Vertex::Inner,
        };
        Some((shape, vertex))
    }

    fn finish_element(&mut self, node: Node<'a, 'a>, tag: &str, without: &[&str]) {
        let lent_id = self.layers.id_of(node).or_else(|| self.texts.id_of(node));
        if let Some(id) = &lent_id {
            let _ = write!(self.text, r#" id="{}""#, escaped(id));
        }
        for attribute in
            attributes(node, without).filter(|attribute| lent_id.is_none() || attribute.name() != "id")
        {
            let prefix = match attribute.namespace() {
                None => "",
                Some(XLINK) => "xlink:",
                Some(_) => "xml:",
            };
            let value = self.css.attribute(attribute.name(), attribute.value());
            let _ = write!(self.text, r#" {prefix}{}="{}""#, attribute.name(), escaped(&value));
        }
        self.text.push('>');
        let holds_text = matches!(tag, "text" | "tspan" | "textPath" | "tref" | "a");
        let mut previous = None;
        for child in node.children() {
            if child.is_element() {
                previous = self.element(child, previous);
            } else if tag == "style" && child.is_text() {
                self.text.push_str(&escaped(&self.css.sheet(child.text().unwrap_or(""))));
            } else if holds_text && child.is_text() {
                self.text.push_str(&escaped(child.text().unwrap_or("")));
            }
        }
        if tag == "marker" {
            self.shapes.push(node);
            self.open_stand_in("rect");
            let _ = write!(self.text, r#" style="{PLAIN}"/>"#);
        }
        let _ = write!(self.text, "</{tag}>");
    }

    /// Returns the node if the next may share its stand-in.
    fn element(&mut self, node: Node<'a, 'a>, previous: Option<Node<'a, 'a>>) -> Option<Node<'a, 'a>> {
        let tag = svg_tag(node);
        if matches!(tag, "" | "metadata" | "foreignObject" | "flowRoot") || self.texts.leaves_out(node) {
            return None;
        }
        let Some(geometry) = geometry_attributes(tag).filter(|_| !self.keeps_geometry(node)) else {
            // What these say is applied to the real geometry.
            let (without, instead) =
                disguise(tag).unwrap_or((&["clipPathUnits", "orient", "refX", "refY"], ""));
            let _ = write!(self.text, "<{tag}{instead}");
            self.finish_element(node, tag, without);
            return None;
        };
        self.shapes.push(node);
        let looks = |node| attributes(node, geometry).map(|attribute| (attribute.name(), attribute.value()));
        let is_twin =
            previous.is_some_and(|previous| svg_tag(previous) == tag && looks(previous).eq(looks(node)));
        match self.runs.last_mut() {
            Some(run) if is_twin && !self.neighbours_matter => run.end += 1,
            _ => {
                let tag = self.open_stand_in(tag);
                // usvg would measure it against the stand-in's length.
                self.finish_element(node, tag, &[geometry, &["pathLength"]].concat());
            }
        }
        Some(node)
    }

    /// Text that follows a path needs the path itself.
    fn keeps_geometry(&self, node: Node) -> bool {
        !self.text_paths.is_empty() && node.attribute("id").is_some_and(|id| self.text_paths.contains(id))
    }

    /// Starts the stand-in for the last shape, and returns its tag.
    fn open_stand_in<'t>(&mut self, tag: &'t str) -> &'t str {
        let x = PITCH * self.runs.len() as i64;
        self.runs.push(self.shapes.len() - 1..self.shapes.len());
        let (left, top, right, bottom) = (x - 1, ROW - 1, x + 1, ROW + 1);
        let corners = format!("{left},{top} {right},{top} {right},{bottom}");
        let (tag, fill) = if tag == "image" { ("rect", r#" fill="black""#) } else { (tag, "") };
        let _ = match tag {
            "path" => write!(self.text, r#"<path d="M{corners}""#),
            "line" => write!(self.text, r#"<line x1="{left}" y1="{top}" x2="{right}" y2="{bottom}""#),
            "rect" => write!(self.text, r#"<rect x="{left}" y="{top}" width="2" height="2"{fill}"#),
            "circle" | "ellipse" => write!(self.text, r#"<{tag} cx="{x}" cy="{ROW}" r="1" rx="1" ry="1""#),
            _ => write!(self.text, r#"<{tag} points="{corners}""#),
        };
        tag
    }
}
