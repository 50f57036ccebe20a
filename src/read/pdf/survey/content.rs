//! Follows the operators of one stream of content.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use hayro_interpret::hayro_syntax::content::UntypedIter;
use hayro_interpret::hayro_syntax::object::{Dict, Name, Object, Stream};
use hayro_interpret::hayro_syntax::page::Resources;
use kurbo::Point;

use super::Surveyor;
use super::rectangles::Corners;
use crate::base::error::Result;
use crate::base::limits;
use crate::read::pdf::layers;

/// About the memory of a painted path, a letter or a saved state, counted in points.
const POINTS_PER_ITEM: usize = 16;
/// The ways of rendering text that paint nothing.
const INVISIBLE_MODES: [f64; 2] = [3.0, 7.0];
/// The rest of ISO 32000's table A.1, but for those within an inline picture.
#[rustfmt::skip]
const OTHER_OPERATORS: [&str; 57] = [
    "n", "W", "w", "rg", "RG", "g", "G", "k", "K", "gs", "cs", "CS", "sc", "SC", "scn", "SCN", "d", "j", "J", "M",
    "F", "f*", "B*", "b", "b*", "W*", "Do", "sh", "BI", "i", "ri", "BT", "ET", "Tf", "Tm", "Td", "TD", "T*", "Tj", "TJ",
    "'", "\"", "Tc", "Tw", "Tz", "TL", "Tr", "Ts", "d0", "d1", "BMC", "BDC", "EMC", "MP", "DP", "BX", "EX",
];

#[derive(Default)]
pub(super) struct Content {
    /// About how many points it draws.
    pub cost: usize,
    /// Where it draws forms that are optional content, each with its layer's name.
    layered_forms: Vec<(Range<usize>, String)>,
}

#[derive(Clone, Default)]
struct State {
    /// The name of the font, if it is not embedded.
    missing_font: Option<Arc<str>>,
    is_text_invisible: bool,
    is_dashed: bool,
}

/// What using a resource means.
#[derive(Clone, Default)]
struct Use {
    cost: usize,
    missing_font: Option<Arc<str>>,
    layer: Option<String>,
}

impl Content {
    /// hayro tells a device of marked content, but not of a form's own layer. So each such form is marked.
    pub fn with_layers(&self, content: Vec<u8>) -> Vec<u8> {
        if self.layered_forms.is_empty() {
            return content;
        }
        let (mut marked, mut copied) = (Vec::new(), 0);
        for (range, name) in &self.layered_forms {
            let digits: String = name.bytes().map(|byte| format!("{byte:02x}")).collect();
            let mark = format!(" /Layer<</Name<{digits}>>>BDC ");
            marked.extend(
                [&content[copied..range.start], mark.as_bytes(), &content[range.clone()], b" EMC "].concat(),
            );
            copied = range.end;
        }
        marked.extend_from_slice(&content[copied..]);
        marked
    }
}

impl<'a> Surveyor<'a, '_> {
    pub(super) fn read(&mut self, bytes: &[u8], resources: &Resources<'a>) -> Result<Content> {
        let (mut content, mut state, mut saved) = (Content::default(), State::default(), Vec::new());
        let (mut corners, mut uses) = (Corners::default(), HashMap::<Vec<u8>, Use>::new());
        // Where the last operator ends. A picture's data follows its operator, so after one that is not known.
        let mut end = Some(0);
        let mut is_lenient = false;
        let mut instructions = UntypedIter::new(bytes);
        while let Some(instruction) = instructions.next() {
            let operator: &[u8] = instruction.operator;
            let own_end = operator.as_ptr_range().end.addr().checked_sub(bytes.as_ptr().addr());
            let start =
                std::mem::replace(&mut end, own_end.filter(|&end| end <= bytes.len() && operator != b"BI"));
            let number = |index: usize| match instruction.operands().nth(index) {
                Some(Object::Number(number)) => number.as_f64(),
                _ => 0.0,
            };
            // Between these two, a newer version may have operators of its own.
            is_lenient = operator == b"BX" || is_lenient && operator != b"EX";
            self.found.is_damaged |= !is_lenient && !is_sound(operator, instruction.operands().count());
            let mut cost = 1;
            match operator {
                b"m" | b"l" => corners.add(Point::new(number(0), number(1))),
                b"re" => corners.add_rectangle(Point::new(number(0), number(1)), number(2), number(3)),
                b"c" | b"v" | b"y" => cost = 3,
                b"S" | b"s" | b"B" | b"B*" | b"b" | b"b*" | b"f" | b"f*" | b"F" | b"n" => {
                    self.found.rectangles.add(std::mem::take(&mut corners), state.is_dashed);
                    cost = POINTS_PER_ITEM;
                }
                b"d" => state.is_dashed = true,
                b"q" => {
                    saved.push(state.clone());
                    cost = POINTS_PER_ITEM;
                }
                b"Q" => {
                    content.cost -= if saved.is_empty() { 0 } else { POINTS_PER_ITEM };
                    state = saved.pop().unwrap_or(state);
                }
                b"Tr" => state.is_text_invisible = INVISIBLE_MODES.contains(&number(0)),
                b"Tj" | b"TJ" | b"'" | b"\"" => {
                    let letters: usize = instruction.operands().map(letter_count).sum();
                    if let Some(font) =
                        state.missing_font.as_ref().filter(|_| letters > 0 && !state.is_text_invisible)
                    {
                        self.found.fonts.show(font);
                    }
                    cost += letters.saturating_mul(POINTS_PER_ITEM);
                }
                b"Do" | b"Tf" | b"gs" | b"sh" | b"cs" | b"CS" | b"scn" | b"SCN" => {
                    if let Some(Object::Name(name)) =
                        instruction.operands().find(|own| matches!(own, Object::Name(_)))
                    {
                        let key = [operator, b"/", name].concat();
                        let used = match uses.get(&key) {
                            Some(known) => known.clone(),
                            None => self.resource(operator, name, resources)?,
                        };
                        uses.insert(key, used.clone());
                        cost += used.cost;
                        // A graphics state may set dashes too.
                        state.is_dashed |= operator == b"gs";
                        if operator == b"Tf" {
                            state.missing_font = used.missing_font;
                        }
                        if let (Some(start), Some(end), Some(layer)) = (start, end, used.layer) {
                            content.layered_forms.push((start..end, layer));
                        }
                    }
                }
                _ => {}
            }
            content.cost = content.cost.saturating_add(cost);
            limits::check_points(content.cost)?;
        }
        // hayro stops at the first thing that it cannot parse.
        self.found.is_damaged |= end.is_some_and(|end| has_operators(&bytes[end..]));
        Ok(content)
    }

    fn resource(&mut self, operator: &[u8], name: &Name, resources: &Resources<'a>) -> Result<Use> {
        let mut used = Use::default();
        match operator {
            b"Do" => match resources.get_x_object(name) {
                Some(form)
                    if form.dict().get::<Name>(b"Subtype").is_some_and(|kind| kind.as_str() == "Form") =>
                {
                    used.cost = self.cost(&form, resources)?;
                    used.layer = form.dict().get::<Dict>(b"OC").as_ref().and_then(layers::name);
                }
                // Its pixels are measured only if it is traced.
                Some(picture) => self.reach(picture.dict(), b"ColorSpace")?,
                None => self.found.is_damaged = true,
            },
            b"Tf" => {
                let font = resources.get_font(name);
                self.reach(&resources.fonts, name)?;
                used.missing_font = self.found.fonts.select(font.as_ref());
                self.drawn_glyphs(&font.unwrap_or_default(), resources)?;
            }
            b"gs" => {
                self.reach(&resources.ext_g_states, name)?;
                let mask = resources.get_ext_g_state(name).and_then(|state| state.get::<Dict>(b"SMask"));
                if let Some(form) = mask.and_then(|mask| mask.get::<Stream>(b"G")) {
                    used.cost = self.cost(&form, resources)?;
                }
            }
            b"sh" => self.reach(&resources.shadings, name)?,
            b"cs" | b"CS" => {
                self.reach(&resources.color_spaces, name)?;
                self.found.colours.learn(name, resources, self.page);
            }
            _ => match resources.get_pattern(name) {
                Some(Object::Stream(tile)) => used.cost = self.cost(&tile, resources)?,
                Some(_) => self.reach(&resources.patterns, name)?,
                None => self.found.is_damaged = true,
            },
        }
        Ok(used)
    }

    /// Those of a Type 3 font are streams of content, which the painter reads once each.
    fn drawn_glyphs(&mut self, font: &Dict<'a>, outer: &Resources<'a>) -> Result<()> {
        let Some(glyphs) = font.get::<Dict>(b"CharProcs") else { return Ok(()) };
        let own = font.get(b"Resources").map(Resources::new);
        for glyph in glyphs.keys().filter_map(|name| glyphs.get::<Stream>(name)) {
            self.cost(&glyph, own.as_ref().unwrap_or(outer))?;
        }
        Ok(())
    }
}

/// The bytes of an operand's strings, but for spaces.
fn letter_count(operand: &Object) -> usize {
    match operand {
        Object::String(text) => text.as_bytes().iter().filter(|&&byte| byte != b' ').count(),
        Object::Array(parts) => parts.iter::<Object>().map(|part| letter_count(&part)).sum(),
        _ => 0,
    }
}

/// Whether PDF has this operator, with this many operands if it makes geometry. hayro skips any other.
fn is_sound(operator: &[u8], operands: usize) -> bool {
    match operator {
        b"m" | b"l" => operands == 2,
        b"v" | b"y" | b"re" => operands == 4,
        b"c" | b"cm" => operands == 6,
        b"S" | b"s" | b"f" | b"B" | b"h" | b"q" | b"Q" => true,
        _ => OTHER_OPERATORS.iter().any(|known| known.as_bytes() == operator),
    }
}

fn has_operators(rest: &[u8]) -> bool {
    let lines = rest.split(|byte| b"\r\n".contains(byte));
    lines.flat_map(|line| line.iter().take_while(|&&byte| byte != b'%')).any(u8::is_ascii_alphabetic)
}
