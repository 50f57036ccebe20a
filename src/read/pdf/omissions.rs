//! Names whatever a viewer shows of a page and lines cannot.

use std::collections::BTreeMap;

use crate::base::error::{Warning, and_more};
use crate::read::page::{Background, OFF_PAGE};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    Picture,
    TiledPicture,
    BitmapLetter,
    PictureMask,
    SoftMask,
    Mesh,
    StrokePattern,
    NoArea,
    Background(Background),
    OffPage,
}

impl Cause {
    fn message(self) -> &'static str {
        match self {
            Self::Picture => {
                "a picture cannot be drawn with lines, and is left out; --from picture traces the page's pictures instead of its shapes"
            }
            Self::TiledPicture => "a picture in a pattern cannot be drawn with lines, and is left out",
            Self::BitmapLetter => "a letter of a bitmap font is left out; export the PDF with outline fonts",
            Self::PictureMask => {
                "a mask that holds a picture or a pattern is ignored, so the shapes under it are drawn whole; use a clipping path"
            }
            Self::SoftMask => "lines cannot fade under a mask, so whatever shows through it at all is drawn",
            Self::Mesh => "lines cannot show a gradient mesh, so only the shape that it fills is drawn",
            Self::StrokePattern => "a pattern on a stroke is left out, and only the stroke's line is drawn",
            Self::NoArea => {
                "a fill without area, which some viewers show as a hairline, is left out; give it a stroke to draw it"
            }
            Self::Background(kind) => kind.message(),
            Self::OffPage => OFF_PAGE,
        }
    }
}

/// How often each cause was met.
#[derive(Default)]
pub(super) struct Omissions(BTreeMap<Cause, usize>);

impl Omissions {
    pub fn note(&mut self, cause: Cause) {
        *self.0.entry(cause).or_default() += 1;
    }

    /// Takes back the last note of a cause.
    pub fn withdraw(&mut self, cause: Cause) {
        self.0.entry(cause).and_modify(|count| *count -= 1);
        self.0.retain(|_, count| *count > 0);
    }

    pub fn into_warnings(self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for (cause, count) in self.0 {
            let message = and_more(cause.message(), count - 1);
            warnings.push(match cause {
                Cause::Picture => Warning::left_out(message).advising_value("from", "picture"),
                // A gradient that fades is written as a soft mask, and so is no news.
                Cause::SoftMask | Cause::Background(Background::Paper) => Warning::hint(message),
                _ => Warning::left_out(message),
            });
        }
        warnings
    }
}
