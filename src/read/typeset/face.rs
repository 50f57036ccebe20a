//! One face of a font: which characters it has, how it shapes them, and their outlines.

use std::collections::HashMap;

use harfrust::{Buffer, Direction, ShapeOptions, ShapePlan, ShapePlanKey, ShaperFont};
use kurbo::{Affine, PathEl, Point, Vec2};
use skrifa::font::glyph::outline::{DrawOptions, PathElement};
use skrifa::{DrawMemory, Font, GlyphId};
use usvg::fontdb::{Database, ID};

use crate::read::glyph::Glyph;

/// In ems, for a font without Latin capitals. Most fonts are within a twentieth of it.
const USUAL_CAP_HEIGHT: f64 = 0.7;

pub(super) struct Face {
    font: Font,
    /// One for each script and direction so far, as a plan takes longer to make than to use.
    plans: Vec<ShapePlan>,
    glyphs: HashMap<GlyphId, Glyph>,
}

/// One glyph of a shaped text. Lengths are in ems.
pub(super) struct Shaped {
    /// `None` if the face lacks the character.
    pub glyph: Option<Glyph>,
    /// The index of its first byte in the text.
    pub start: usize,
    pub offset: Vec2,
    pub advance: f64,
}

impl Face {
    pub fn load(fonts: &Database, id: ID) -> Option<Self> {
        let font = fonts.with_face_data(id, |data, index| Font::new(data.to_vec(), index))??;
        (font.units_per_em() > 0).then(|| Self { font, plans: Vec::new(), glyphs: HashMap::new() })
    }

    /// A character that it has only as a bitmap does not count.
    pub fn has(&self, character: char) -> bool {
        self.id_of(character).is_some_and(|id| self.font.outline_glyphs().get(id).is_some())
    }

    /// In ems. The H is measured, as many fonts state no cap height or a wrong one.
    pub fn cap_height(&self) -> f64 {
        let extents = self.id_of('H').and_then(|id| self.font.glyph_metrics().extents(id));
        match extents {
            Some(extents) if extents.y_bearing > 0.0 => f64::from(extents.y_bearing) * self.unit(),
            _ => USUAL_CAP_HEIGHT,
        }
    }

    /// The glyphs from left to right, whichever way the text is read.
    #[inline(never)]
    pub fn shape(&mut self, text: &str, direction: Direction) -> Vec<Shaped> {
        let mut buffer = Buffer::new();
        buffer.push_str(text);
        buffer.set_direction(direction);
        buffer.guess_segment_properties();
        let plan = self.plan_for(&buffer, direction);
        let options = ShapeOptions::new().plan(Some(&self.plans[plan]));
        if harfrust::shape(&ShaperFont::new(&self.font), &mut buffer, options).is_err() {
            return Vec::new();
        }
        let mut shaped = Vec::new();
        for (info, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            let id = GlyphId::new(info.glyph_id);
            shaped.push(Shaped {
                glyph: (id != GlyphId::NOTDEF).then(|| self.glyph(id)),
                start: info.cluster as usize,
                offset: Vec2::new(position.x_offset.into(), position.y_offset.into()) * self.unit(),
                advance: f64::from(position.x_advance) * self.unit(),
            });
        }
        shaped
    }

    fn plan_for(&mut self, buffer: &Buffer, direction: Direction) -> usize {
        let key = ShapePlanKey::new(&self.font, buffer.script(), direction);
        if let Some(index) = self.plans.iter().position(|plan| key.matches(plan)) {
            return index;
        }
        self.plans.push(ShapePlan::new(&self.font, direction, buffer.script(), None, &[]));
        self.plans.len() - 1
    }

    fn glyph(&mut self, id: GlyphId) -> Glyph {
        let to_ems = Affine::scale(self.unit());
        self.glyphs.entry(id).or_insert_with(|| Glyph::new(outline(&self.font, id), to_ems)).clone()
    }

    fn id_of(&self, character: char) -> Option<GlyphId> {
        self.font.charmap().map_unicode(character).filter(|&id| id != GlyphId::NOTDEF)
    }

    /// The font's own unit, in ems.
    fn unit(&self) -> f64 {
        f64::from(self.font.units_per_em()).recip()
    }
}

/// Empty if the glyph is blank or damaged.
fn outline(font: &Font, id: GlyphId) -> Vec<PathEl> {
    let mut elements: Vec<PathElement> = Vec::new();
    let Some(glyph) = font.outline_glyphs().get(id) else { return Vec::new() };
    if glyph.draw(&DrawOptions::default(), DrawMemory::Scratch, &mut elements).is_err() {
        return Vec::new();
    }
    elements.into_iter().map(path_element).collect()
}

fn path_element(element: PathElement) -> PathEl {
    match element {
        PathElement::MoveTo { x, y } => PathEl::MoveTo(point(x, y)),
        PathElement::LineTo { x, y } => PathEl::LineTo(point(x, y)),
        PathElement::QuadTo { cx0, cy0, x, y } => PathEl::QuadTo(point(cx0, cy0), point(x, y)),
        PathElement::CurveTo { cx0, cy0, cx1, cy1, x, y } => {
            PathEl::CurveTo(point(cx0, cy0), point(cx1, cy1), point(x, y))
        }
        PathElement::Close => PathEl::ClosePath,
    }
}

fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}
