//! Sets one line of text, for a format that gives only the characters and a font's name.
//!
//! The line is parted into stretches of one direction, by Unicode's bidirectional algorithm, and those into
//! stretches of one face. HarfBuzz's rules then choose and place the glyphs of each.

mod face;
pub(super) mod search;

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;
use std::sync::Arc;

use harfrust::Direction;
use kurbo::{Affine, Rect, Vec2};
use unicode_bidi::{BidiInfo, Level};
use usvg::fontdb::{Database, ID};

use self::face::Face;
use super::glyph::Glyph;
use crate::model::union;

/// A search that fails opens every font. After this many a whole script is missing, and no more are made.
const MOST_FAILED_SEARCHES: usize = 100;

/// A line that starts at the origin, in units of its cap height.
#[derive(Default)]
pub(super) struct Run {
    /// Each with its frame, from ems.
    pub glyphs: Vec<(Glyph, Affine)>,
    pub width: f64,
}

impl Run {
    /// The bounds of its letters, unless all are blank.
    pub fn ink(&self) -> Option<Rect> {
        union(self.glyphs.iter().filter_map(|(glyph, frame)| glyph.bounds(*frame)))
    }
}

pub(super) struct Typesetter {
    pub fonts: Arc<Database>,
    /// The characters that no font has. Each leaves a gap.
    pub missing: BTreeSet<char>,
    /// `None` for a face that is damaged.
    faces: HashMap<ID, Option<Face>>,
    /// In the order in which they are tried.
    fallbacks: Vec<ID>,
    /// The face for each character that some other face lacked.
    stand_ins: HashMap<char, Option<ID>>,
    failed_searches: usize,
    runs: HashMap<(ID, String), Rc<Run>>,
}

impl Typesetter {
    pub fn new(fonts: Arc<Database>) -> Self {
        let (missing, faces, stand_ins, runs) = Default::default();
        Self {
            fallbacks: search::fallbacks(&fonts),
            fonts,
            missing,
            faces,
            stand_ins,
            failed_searches: 0,
            runs,
        }
    }

    /// Whether the face can be used.
    pub fn opens(&mut self, id: ID) -> bool {
        self.face(id).is_some()
    }

    pub fn set(&mut self, text: &str, id: ID) -> Rc<Run> {
        let key = (id, text.to_owned());
        if let Some(run) = self.runs.get(&key) {
            return run.clone();
        }
        let mut run = Run::default();
        // Letters of another face get the same em, not the same cap height, which their script may not have.
        let em = self.face(id).map_or(1.0, |face| face.cap_height().recip());
        for (stretch, direction) in by_direction(text) {
            let mut parts = self.by_face(stretch, id);
            if direction == Direction::RightToLeft {
                parts.reverse();
            }
            for (part, id) in parts {
                self.append(&part, id, direction, em, &mut run);
            }
        }
        self.runs.entry(key).or_insert(Rc::new(run)).clone()
    }

    fn append(&mut self, text: &str, id: ID, direction: Direction, em: f64, run: &mut Run) {
        let Some(face) = self.face(id) else { return };
        for shaped in face.shape(text, direction) {
            let origin = Vec2::new(run.width, 0.0) + shaped.offset * em;
            match shaped.glyph {
                Some(glyph) => run.glyphs.push((glyph, Affine::scale(em).then_translate(origin))),
                None => self.missing.extend(text.get(shaped.start..).and_then(|rest| rest.chars().next())),
            }
            run.width += shaped.advance * em;
        }
    }

    fn by_face(&mut self, text: &str, wanted: ID) -> Vec<(String, ID)> {
        let mut parts: Vec<(String, ID)> = Vec::new();
        for character in text.chars() {
            let id =
                if self.has(wanted, character) { wanted } else { self.stand_in(character).unwrap_or(wanted) };
            match parts.last_mut() {
                Some((part, last)) if *last == id => part.push(character),
                _ => parts.push((character.to_string(), id)),
            }
        }
        parts
    }

    fn stand_in(&mut self, character: char) -> Option<ID> {
        if let Some(&known) = self.stand_ins.get(&character) {
            return known;
        }
        let found = self.search(character);
        self.failed_searches += usize::from(found.is_none());
        self.stand_ins.insert(character, found);
        found
    }

    fn search(&mut self, character: char) -> Option<ID> {
        let opens_more = self.failed_searches < MOST_FAILED_SEARCHES;
        for index in 0..self.fallbacks.len() {
            let id = self.fallbacks[index];
            let is_candidate =
                self.faces.contains_key(&id) || (opens_more && search::lists(&self.fonts, id, character));
            if is_candidate && self.has(id, character) {
                return Some(id);
            }
        }
        None
    }

    fn has(&mut self, id: ID, character: char) -> bool {
        self.face(id).is_some_and(|face| face.has(character))
    }

    fn face(&mut self, id: ID) -> Option<&mut Face> {
        self.faces.entry(id).or_insert_with(|| Face::load(&self.fonts, id)).as_mut()
    }
}

/// The stretches of one direction, from left to right.
#[inline(never)]
fn by_direction(text: &str) -> Vec<(&str, Direction)> {
    let (bidi, mut stretches) = (BidiInfo::new(text, Some(Level::ltr())), Vec::new());
    if !bidi.has_rtl() {
        return vec![(text, Direction::LeftToRight)];
    }
    for paragraph in &bidi.paragraphs {
        let (levels, ranges) = bidi.visual_runs(paragraph, paragraph.range.clone());
        for range in ranges {
            let is_forward = levels[range.start].is_ltr();
            stretches.push((
                &text[range],
                if is_forward { Direction::LeftToRight } else { Direction::RightToLeft },
            ));
        }
    }
    stretches
}
