//! The choices that say how to trace a picture.

use std::str::FromStr;

use kurbo::Rect;

use crate::base::error::{Error, quoted};

/// What a picture's ink becomes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trace {
    /// Centre lines for a pen's strokes, and outlines for flat artwork and solid areas
    #[default]
    Auto,
    /// Centre lines throughout
    Centre,
    /// Outlines throughout
    Outline,
}

/// The part of a picture that is traced, measured from the top left as a viewer shows it.
///
/// ```
/// # use fairline::{PictureRegion, kurbo::Rect};
/// let right_half: PictureRegion = "50%,0%,100%,100%".parse()?;
/// assert_eq!(right_half, PictureRegion::shares(Rect::new(0.5, 0.0, 1.0, 1.0)));
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PictureRegion([Edge; 4]);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Edge {
    Pixels(f64),
    Share(f64),
}

impl PictureRegion {
    /// In the picture's pixels.
    pub fn pixels(Rect { x0, y0, x1, y1 }: Rect) -> Self {
        Self([x0, y0, x1, y1].map(Edge::Pixels))
    }

    /// In shares of its width and height, from 0 to 1.
    pub fn shares(Rect { x0, y0, x1, y1 }: Rect) -> Self {
        Self([x0, y0, x1, y1].map(Edge::Share))
    }

    /// In the pixels of a picture of this size.
    #[cfg(feature = "pictures")]
    pub(crate) fn within(self, size: kurbo::Size) -> Rect {
        let at = |index: usize, side: f64| match self.0[index] {
            Edge::Pixels(count) => count,
            Edge::Share(share) => share * side,
        };
        Rect::new(at(0, size.width), at(1, size.height), at(2, size.width), at(3, size.height))
    }
}

impl FromStr for PictureRegion {
    type Err = Error;

    /// `LEFT,TOP,RIGHT,BOTTOM`, each in pixels or with `%`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let edges: Option<Vec<Edge>> = text.split(',').map(Edge::parse).collect();
        edges.and_then(|edges| edges.try_into().ok()).map(Self).ok_or_else(|| {
            Error::usage(format!(
                "{} is no region; write LEFT,TOP,RIGHT,BOTTOM in pixels, or like 10%,0,100%,80%",
                quoted(text)
            ))
        })
    }
}

impl Edge {
    fn parse(text: &str) -> Option<Self> {
        let number =
            |text: &str| text.trim().parse().ok().filter(|number: &f64| (0.0..f64::MAX).contains(number));
        match text.trim().strip_suffix('%') {
            Some(percent) => Some(Self::Share(number(percent)? / 100.0)),
            None => number(text.trim().trim_end_matches("px")).map(Self::Pixels),
        }
    }
}
