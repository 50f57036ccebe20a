//! Reads through all that a page draws before hayro does, without drawing any of it.
//!
//! Each stream is read once and its cost remembered, so a form that is drawn a billion times is refused at once.

mod annotations;
mod content;
mod rectangles;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use hayro_interpret::hayro_syntax::object::{Dict, MaybeRef, Name, Object, ObjectIdentifier, Stream};
use hayro_interpret::hayro_syntax::page::Resources;

use super::colour::Colours;
use super::fonts::Missing;
use super::page::Page;
use super::unpack;
use crate::base::error::{Result, Warning, counted};
use crate::base::limits;
pub(super) use rectangles::Rectangles;

/// hayro leaves out, without a word, what is nested 50 deep.
const MOST_NESTING: usize = 48;

#[derive(Default)]
pub(super) struct Survey {
    /// The page's content, in which each form of optional content is marked as its layer.
    pub content: Vec<u8>,
    /// Content that draws the lines of the annotations that bring no look of their own.
    pub annotations: String,
    pub rectangles: Rectangles,
    pub colours: Colours,
    pub fonts: Missing,
    is_damaged: bool,
    /// How many such annotations are no plain lines.
    bare_annotations: usize,
}

struct Surveyor<'a, 'p> {
    page: &'p Page<'a>,
    found: Survey,
    /// About how many points each stream of content draws.
    costs: HashMap<ObjectIdentifier, usize>,
    /// The objects whose streams have been measured.
    reached: HashSet<ObjectIdentifier>,
    unpacked_bytes: usize,
    depth: usize,
}

impl Survey {
    pub fn of(page: &Page) -> Result<Self> {
        let (found, costs, reached) = Default::default();
        let mut surveyor = Surveyor { page, found, costs, reached, unpacked_bytes: 0, depth: 0 };
        let content = surveyor.page_content()?;
        let read = surveyor.read(&content, page.stated.resources())?;
        limits::check_points(read.cost.saturating_add(surveyor.annotations()?))?;
        Ok(Self { content: read.with_layers(content), ..surveyor.found })
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.is_damaged {
            warnings.push(Warning::left_out(
                "the page is damaged, so some of it may be missing or wrong; export the PDF again, or check with --preview",
            ));
        }
        if self.bare_annotations > 0 {
            let count = counted(self.bare_annotations, "annotation");
            warnings.push(Warning::left_out(format!(
                "left out, for having no stored appearance: {count}; print the page to a new PDF to draw them"
            )));
        }
        warnings
    }
}

impl<'a> Surveyor<'a, '_> {
    /// It may come in several streams, which are read as one.
    #[inline(never)]
    fn page_content(&mut self) -> Result<Vec<u8>> {
        let page = self.page.stated.raw();
        let (streams, stated): (Vec<Stream>, usize) = match page.get::<Object>(b"Contents") {
            Some(Object::Stream(stream)) => (vec![stream], 1),
            Some(Object::Array(parts)) => (parts.filter_iter().collect(), parts.raw_iter().count()),
            _ => (Vec::new(), usize::from(page.get_ref(b"Contents").is_some())),
        };
        if streams.is_empty() && stated > 0 {
            return Err(unpack::damaged());
        }
        self.found.is_damaged |= streams.len() < stated;
        let mut content = Vec::new();
        for stream in &streams {
            content.extend_from_slice(&self.unpack(stream)?);
            content.push(b'\n');
        }
        Ok(content)
    }

    /// Of a form, a pattern's tile or a drawn glyph. One without resources has those of its user.
    fn cost(&mut self, stream: &Stream<'a>, outer: &Resources<'a>) -> Result<usize> {
        if let Some(&cost) = self.costs.get(&stream.obj_id()) {
            return Ok(cost);
        }
        self.depth += 1;
        limits::check_depth(self.depth, MOST_NESTING, "forms and patterns")?;
        let own = stream.dict().get(b"Resources").map(Resources::new);
        let content = self.unpack(stream)?;
        let cost = self.read(&content, own.as_ref().unwrap_or(outer))?.cost;
        self.depth -= 1;
        self.costs.insert(stream.obj_id(), cost);
        Ok(cost)
    }

    fn unpack(&mut self, stream: &Stream<'a>) -> Result<Cow<'a, [u8]>> {
        let is_sound = self.measure(stream)?;
        let content = stream.decoded_data();
        self.found.is_damaged |= !is_sound || content.is_err();
        Ok(content.unwrap_or_default())
    }

    /// Returns whether it is sound.
    fn measure(&mut self, stream: &Stream) -> Result<bool> {
        let unpacked = unpack::measure(stream)?;
        self.unpacked_bytes += unpacked.size;
        limits::check_bytes(self.unpacked_bytes)?;
        Ok(unpacked.is_sound)
    }

    /// Measures every stream that an entry of a dictionary leads to, such as a font's program or a colour profile.
    fn reach(&mut self, dictionary: &Dict<'a>, key: &[u8]) -> Result<()> {
        let mut open: Vec<MaybeRef<Object>> = dictionary.get_raw(key).into_iter().collect();
        while let Some(next) = open.pop() {
            let object = match next {
                MaybeRef::NotRef(object) => Some(object),
                MaybeRef::Ref(id) if self.reached.insert(id.into()) => self.page.stated.xref().get(id.into()),
                MaybeRef::Ref(_) => None,
            };
            let entries = match object {
                Some(Object::Array(parts)) => {
                    open.extend(parts.raw_iter());
                    continue;
                }
                Some(Object::Stream(stream)) => {
                    self.measure(&stream)?;
                    stream.dict().clone()
                }
                Some(Object::Dict(entries)) => entries,
                _ => continue,
            };
            // Resources are reached as they are used, and the others lead to the rest of the document.
            let is_followed =
                |key: &Name| !["Resources", "Parent", "Metadata", "PieceInfo"].contains(&key.as_str());
            open.extend(entries.entries().filter(|(key, _)| is_followed(key)).map(|(_, value)| value));
        }
        Ok(())
    }
}
