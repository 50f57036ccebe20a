//! Decides what in a picture is paper, and whether the ink is darker or lighter than that.

use kurbo::Vec2;

use super::ground;
use super::polarity::{Evidence, Shades};
use super::sheet::View;
use super::surroundings::Surroundings;
use super::{Failure, LeftOut, Settings, Tracing};
use crate::fit::trace::raster::{Mask, Photo};

/// A scanner's rim may take this share of the picture, and a desk takes more.
const RIM_SHARE: f64 = 0.05;
/// A dark sheet takes at least this share of the picture. A smaller dark square is more likely drawn.
const LEAST_DARK_SHEET: f64 = 0.25;

/// A picture with its ink darker than its ground, and the paper found.
pub(crate) struct Page {
    pub(super) photo: Photo,
    pub(super) is_inverted: bool,
    /// Whether the ground has one colour throughout, so that nothing dark is a shadow.
    pub(super) is_even: bool,
    /// Clockwise, if the whole of a sheet shows.
    pub corners: Option<[Vec2; 4]>,
    /// What is not paper.
    pub(super) off: Option<Mask>,
    /// Whether the user said if the ink is light.
    is_told: bool,
    /// Whether there are both dark and light marks.
    pub(super) is_mixed: bool,
    /// Whether any marks are of the kind that is not taken for the ink.
    has_other_marks: bool,
}

impl Page {
    /// Whether a program made or cleaned it. No camera gives an even or a pure white ground.
    pub fn is_clean(&self) -> bool {
        /// What JPEG leaves of white, in each primary.
        const WHITE: u8 = 250;
        let white = self.photo.pixels.iter().filter(|pixel| pixel.iter().all(|&primary| primary >= WHITE));
        self.is_even || 2 * white.count() > self.photo.pixels.len()
    }

    pub fn new(mut photo: Photo, is_ink_light: Option<bool>) -> Self {
        let is_even = ground::is_flat(&photo);
        let upright = Paper::of(&photo, false, is_even);
        let (is_inverted, evidence, paper) = match is_ink_light {
            Some(true) => (true, Evidence::default(), Paper::of(&photo, true, is_even)),
            Some(false) => (false, Evidence::default(), upright),
            None => judge(&photo, upright, is_even),
        };
        let (is_mixed, has_other_marks) = (evidence.has_both_kinds(), evidence.has_marks(!is_inverted));
        if is_inverted {
            invert(&mut photo);
        }
        let (corners, off) = (paper.corners, paper.off.enlarged(&photo));
        Self {
            photo,
            is_inverted,
            is_even,
            corners,
            off,
            is_told: is_ink_light.is_some(),
            is_mixed,
            has_other_marks,
        }
    }

    /// As the picture has it.
    pub fn colour(&self, point: Vec2) -> [u8; 3] {
        self.photo.nearest(point).map(|shade| if self.is_inverted { !shade } else { shade })
    }

    /// Whether more of the picture is off the paper than a scanner's rim takes.
    pub fn shows_desk(&self) -> bool {
        self.off.as_ref().is_some_and(|off| off.count() as f64 > RIM_SHARE * off.pixels.len() as f64)
    }

    /// If the paper looks blank, what was decided about it is doubted before the picture is refused.
    pub fn trace(&self, how: Settings) -> Result<Tracing, Failure> {
        let mut tracing = match super::trace(self, how) {
            Err(Failure::Blank) => return self.trace_otherwise(how),
            result => result?,
        };
        if self.is_mixed {
            tracing.left_out.push(if self.is_inverted { LeftOut::DarkMarks } else { LeftOut::LightMarks });
        }
        Ok(tracing)
    }

    /// Takes the other kind of marks for the ink, and then all of the picture for evenly lit paper.
    #[inline(never)]
    fn trace_otherwise(&self, how: Settings) -> Result<Tracing, Failure> {
        let mut page = Self { photo: self.photo.clone(), off: self.off.clone(), ..*self };
        if self.has_other_marks {
            page.flip();
            match super::trace(&page, how) {
                Err(Failure::Blank) => page.flip(),
                result => return result,
            }
        }
        let shades = Shades::of(&self.photo);
        // A blank sheet on a desk is blank, whatever the desk shows.
        if !shades.has_contrast() || self.corners.is_some() && !self.is_even {
            return Err(Failure::Blank);
        }
        (page.off, page.is_even) = (None, true);
        if !self.is_told && shades.has_dark_rim() {
            page.flip();
        }
        let threshold = how.threshold.unwrap_or_else(|| Shades::of(&page.photo).contrast() / 2.0);
        super::trace(&page, Settings { threshold: Some(threshold), ..how })
    }

    fn flip(&mut self) {
        invert(&mut self.photo);
        self.is_inverted = !self.is_inverted;
    }
}

fn invert(photo: &mut Photo) {
    for shade in photo.pixels.as_flattened_mut() {
        *shade = !*shade;
    }
}

/// Where the paper is, if it is lighter than the desk, or else if it is darker.
struct Paper {
    corners: Option<[Vec2; 4]>,
    off: Surroundings,
}

impl Paper {
    fn of(photo: &Photo, is_dark: bool, is_even: bool) -> Self {
        let view = View::of(photo, is_dark);
        let corners = view.corners();
        // A computer's drawing has no desk and no hand in it.
        let off = if is_even && corners.is_none() {
            Surroundings::none()
        } else {
            Surroundings::of(&view, corners)
        };
        Self { corners, off }
    }
}

/// Whether the ink is light, the evidence for that, and the paper. Only marks on the paper have
/// a say, since a cable on the desk outweighs a few words.
fn judge(photo: &Photo, upright: Paper, is_even: bool) -> (bool, Evidence, Paper) {
    let shades = Shades::of(photo);
    let evidence = shades.evidence(&upright.off);
    if upright.corners.is_some() {
        return (evidence.verdict() == Some(true), evidence, upright);
    }
    let inverse = Paper::of(photo, true, is_even);
    if inverse.corners.is_some() && !is_even && inverse.off.share() < 1.0 - LEAST_DARK_SHEET {
        let inside = shades.evidence(&inverse.off);
        if inside.verdict() == Some(true) {
            return (true, inside, inverse);
        }
    }
    let is_light = evidence.verdict().unwrap_or_else(|| shades.has_dark_rim());
    (is_light, evidence, if is_light { inverse } else { upright })
}
