//! The grammar of well-known text (OGC 06-103r4), with the arcs of SQL/MM and the `SRID=` of PostGIS.

use crate::base::error::{Error, Result, quoted};
use crate::base::number::leading_number;
use crate::geometry::node::Node;

/// Real collections nest two or three deep. The limit guards the stack.
const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Point,
    Line,
    Ring,
    Arcs,
    /// Lines and arcs, end to end.
    Compound,
    Polygon,
    MultiPoint,
    MultiLine,
    MultiPolygon,
    Collection,
}

const KINDS: [(&str, Kind); 17] = [
    ("POINT", Kind::Point),
    ("LINESTRING", Kind::Line),
    ("LINEARRING", Kind::Ring),
    ("CIRCULARSTRING", Kind::Arcs),
    ("COMPOUNDCURVE", Kind::Compound),
    ("POLYGON", Kind::Polygon),
    ("CURVEPOLYGON", Kind::Polygon),
    ("TRIANGLE", Kind::Polygon),
    ("MULTIPOINT", Kind::MultiPoint),
    ("MULTILINESTRING", Kind::MultiLine),
    ("MULTICURVE", Kind::MultiLine),
    ("MULTIPOLYGON", Kind::MultiPolygon),
    ("MULTISURFACE", Kind::MultiPolygon),
    ("POLYHEDRALSURFACE", Kind::MultiPolygon),
    ("TIN", Kind::MultiPolygon),
    ("GEOMETRYCOLLECTION", Kind::Collection),
    ("GEOMCOLLECTION", Kind::Collection),
];

pub(super) enum Shape {
    Point(Node),
    Path { components: Vec<Component>, closed: bool },
}

pub(super) struct Component {
    pub nodes: Vec<Node>,
    /// Whether each second node is a point on an arc between its neighbours.
    pub is_arcs: bool,
}

/// A geometry's keyword, with what follows it up to the bracket.
struct Tag<'a> {
    kind: Kind,
    /// Whether a third number is a measure, and not a height.
    is_measured: bool,
    rest: &'a str,
}

fn word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()))
}

fn tag(text: &str) -> Option<Tag<'_>> {
    let (name, rest) = word(text);
    let name = name.to_ascii_uppercase();
    let is_suffix = |text: &str| ["Z", "M", "ZM"].iter().any(|suffix| text.eq_ignore_ascii_case(suffix));
    let (kind, suffix) = KINDS.iter().find_map(|&(known, kind)| {
        let suffix = name.strip_prefix(known)?;
        (suffix.is_empty() || is_suffix(suffix)).then_some((kind, suffix))
    })?;
    let (suffix, rest) = Some(word(rest)).filter(|(next, _)| is_suffix(next)).unwrap_or((suffix, rest));
    let has_body = rest.trim_start().starts_with('(') || word(rest).0.eq_ignore_ascii_case("EMPTY");
    has_body.then(|| Tag { kind, is_measured: suffix.eq_ignore_ascii_case("M"), rest })
}

/// The number of the reference system, and the text after it.
fn srid(text: &str) -> Option<(u32, &str)> {
    text.get(..5).filter(|start| start.eq_ignore_ascii_case("SRID="))?;
    let (number, rest) = text[5..].split_once(';')?;
    Some((number.trim().parse().ok()?, rest))
}

/// Whether a geometry starts here. `Point (1, 2)` is a row of a list, with a label.
pub(super) fn starts(text: &str) -> bool {
    let text = srid(text).map_or(text, |(_, rest)| rest);
    tag(text).is_some_and(|tag| {
        let first = tag.rest.trim_start_matches(|c: char| c == '(' || c.is_whitespace());
        let after_x = leading_number(first.as_bytes()).map(|(_, length)| first[length..].trim_start());
        match after_x {
            Some(after) => !after.starts_with([',', ';']) || tag.kind != Kind::Point,
            None => self::tag(first).is_some() || word(first).0.eq_ignore_ascii_case("EMPTY"),
        }
    })
}

/// After an error, `rest` is where the fault is.
pub(super) struct Parser<'a> {
    pub rest: &'a str,
    pub shapes: Vec<Shape>,
    pub srid: Option<u32>,
    is_measured: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, shapes: Vec::new(), srid: None, is_measured: false }
    }

    pub fn geometry(&mut self) -> Result<()> {
        if let Some((number, rest)) = srid(self.rest) {
            (self.srid, self.rest) = (Some(number), rest);
        }
        self.member(None, 0)
    }

    /// Reads a geometry, which is of the `usual` kind if it has no keyword.
    fn member(&mut self, usual: Option<Kind>, depth: usize) -> Result<()> {
        if depth > MAX_DEPTH {
            return Err(Error::limit(format!("the WKT nests deeper than the limit of {MAX_DEPTH}")));
        }
        let kind = match tag(self.rest) {
            Some(Tag { kind, is_measured, rest }) => {
                self.is_measured = is_measured || (self.is_measured && usual.is_some());
                self.rest = rest;
                kind
            }
            None => usual.ok_or_else(|| self.expected("a kind of geometry"))?,
        };
        if let (empty, rest) = word(self.rest)
            && empty.eq_ignore_ascii_case("EMPTY")
        {
            self.rest = rest;
            return Ok(());
        }
        let first = self.shapes.len();
        let mut members = |kind| self.list(&mut |parser| parser.member(kind, depth + 1));
        match kind {
            Kind::Point => self.point()?,
            Kind::Line | Kind::Ring | Kind::Arcs => self.path(kind)?,
            Kind::Compound | Kind::MultiLine => members(Some(Kind::Line))?,
            Kind::Polygon => members(Some(Kind::Ring))?,
            Kind::MultiPoint => members(Some(Kind::Point))?,
            Kind::MultiPolygon => members(Some(Kind::Polygon))?,
            Kind::Collection => members(None)?,
        }
        if kind == Kind::Compound {
            let components = self.shapes.drain(first..).flat_map(|shape| match shape {
                Shape::Path { components, .. } => components,
                Shape::Point(node) => vec![Component { nodes: vec![node], is_arcs: false }],
            });
            let components = components.collect();
            self.shapes.push(Shape::Path { components, closed: false });
        }
        Ok(())
    }

    /// The points of a MULTIPOINT may lack their brackets.
    fn point(&mut self) -> Result<()> {
        let has_brackets = self.take('(');
        let node = self.position()?;
        self.shapes.push(Shape::Point(node));
        if has_brackets && !self.take(')') { Err(self.expected("a closing bracket")) } else { Ok(()) }
    }

    fn path(&mut self, kind: Kind) -> Result<()> {
        let mut nodes = Vec::new();
        self.list(&mut |parser| parser.position().map(|node| nodes.push(node)))?;
        let is_arcs = kind == Kind::Arcs;
        if is_arcs && (nodes.len() < 3 || nodes.len() % 2 == 0) {
            return Err(Error::input("a CIRCULARSTRING has three points, and two for each further arc"));
        }
        self.shapes
            .push(Shape::Path { components: vec![Component { nodes, is_arcs }], closed: kind == Kind::Ring });
        Ok(())
    }

    fn list(&mut self, item: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        if !self.take('(') {
            return Err(self.expected("an opening bracket"));
        }
        item(self)?;
        while self.take(',') {
            item(self)?;
        }
        if self.take(')') { Ok(()) } else { Err(self.expected("a comma or a closing bracket")) }
    }

    fn position(&mut self) -> Result<Node> {
        let Some((x, y)) = self.number().and_then(|x| Some((x, self.number()?))) else {
            return Err(self.expected("a number"));
        };
        let (third, _measure) = (self.number(), self.number());
        Ok(Node { z: third.filter(|_| !self.is_measured), ..Node::new(x, y) })
    }

    fn number(&mut self) -> Option<f64> {
        self.rest = self.rest.trim_start();
        let (number, length) = leading_number(self.rest.as_bytes())?;
        let rest = &self.rest[length..];
        let is_whole = rest.chars().next().is_none_or(|next| next.is_whitespace() || ",)".contains(next));
        is_whole.then(|| self.rest = rest)?;
        Some(number)
    }

    fn take(&mut self, mark: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn expected(&self, what: &str) -> Error {
        Error::input(match self.rest.split_whitespace().next() {
            Some(found) => format!("the WKT has {} where {what} is expected; correct it", quoted(found)),
            None => format!("the WKT ends where {what} is expected; the file may be cut short"),
        })
    }
}
