//! Where a picture's pixels lie on the page, and so how large the drawing is.

use std::sync::{Arc, LazyLock};

use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;
use kurbo::{Affine, Size, Vec2};

use super::decode::Picture;
use crate::base::error::{Error, Result, Warning};
use crate::base::portable::Portable;
use crate::fit::trace::pen::Page;
use crate::fit::trace::{Perspective, Photo};
use crate::model::{Backdrop, Header, Report};
use crate::options::Options;

/// What programs state when they know no size.
const NOMINAL_DPI: f64 = 72.0;
const SCREEN_DPI: f64 = 96.0;
/// A picture whose shape is within this share of the paper's may be a scan of just the sheet.
const SAME_SHAPE: f64 = 0.03;
/// A sheet seen at a slant is foreshortened, but seldom by more than this share.
const OTHER_SHAPE: f64 = 0.25;
/// The longer side of the picture under a preview, at most.
const BACKDROP_PIXELS: usize = 1200;

pub(super) struct Sheet {
    /// In millimetres.
    pub size: Size,
    /// From pixels to the unit square, with Y down in both.
    flatten: Perspective,
}

impl Sheet {
    /// The whole picture. `None` if that has not the shape of `--paper`.
    pub fn of_frame(picture: &Picture, options: &Options, report: &mut Report) -> Option<Self> {
        let Vec2 { x, y } = picture.size.to_vec2() / picture.reduction as f64;
        let frame =
            [(0.0, 0.0), (x, 0.0), (x, y), (0.0, y)].map(|corner| Vec2::from(corner) - Vec2::new(0.5, 0.5));
        let Some(paper) = options.paper else {
            return Some(Self {
                size: stated_size(picture, options, report),
                flatten: Perspective::onto(frame).inverse(),
            });
        };
        let size = turned_like(paper, x / y);
        if mismatch(size, x / y) > SAME_SHAPE {
            return None;
        }
        report.warn(Warning::assumption(
            "--paper finds no sheet's edges, so the whole picture, which has that shape, is taken for the sheet",
        ));
        Some(Self { size, flatten: Perspective::onto(frame).inverse() })
    }

    /// The sheet that a photo shows, if `--paper` asks for it.
    pub fn of_page(page: &Page, picture: &Picture, options: &Options, report: &mut Report) -> Result<Self> {
        let Some((paper, mut corners)) = options.paper.zip(page.corners) else {
            let frame = Self::of_frame(picture, options, report)
                .filter(|_| options.paper.is_none() || !page.shows_desk());
            return frame.ok_or_else(|| {
                Error::input(
                    "--paper finds no sheet in this picture: all four edges must show, on a darker ground; \
                 or set the size with --dpi or --fit",
                )
            });
        };
        let top_left =
            (0..4).min_by(|&a, &b| (corners[a].x + corners[a].y).total_cmp(&(corners[b].x + corners[b].y)));
        corners.rotate_left(top_left.unwrap_or(0));
        let side = |index: usize| (corners[(index + 1) % 4] - corners[index]).hypot();
        let seen = (side(0) + side(2)) / (side(1) + side(3));
        let size = turned_like(paper, seen);
        if mismatch(size, seen) > OTHER_SHAPE {
            report.warn(Warning::assumption(format!(
                "the sheet in the picture looks {:.2} times as long as wide, and the paper of --paper is {:.2}; \
                 check the size, and --preview",
                seen.max(1.0 / seen),
                paper.max_side() / paper.min_side()
            )));
        }
        Ok(Self { size, flatten: Perspective::onto(corners).inverse() })
    }

    /// Makes this the page, over the picture that has these colours.
    pub fn lay_out(&self, colour: &(dyn Fn(Vec2) -> [u8; 3] + Sync), header: &mut Header) {
        (header.page, header.backdrop) = (Some(self.size.to_rect()), Some(self.backdrop(colour)));
    }

    /// [`Self::place`] for a sheet that is the whole picture, and so has no perspective.
    pub fn placing(&self) -> Affine {
        let origin = self.place(Vec2::ZERO);
        let [across, down] = [(1.0, 0.0), (0.0, 1.0)].map(|step| self.place(step.into()) - origin);
        Affine::new([across.x, 0.0, 0.0, down.y, origin.x, origin.y])
    }

    /// How many millimetres across a pixel is in the middle.
    pub fn pixel(&self) -> f64 {
        self.pixel_at(self.flatten.inverse().apply(Vec2::new(0.5, 0.5)))
    }

    /// In millimetres, with Y up.
    fn place(&self, pixel: Vec2) -> Vec2 {
        let Vec2 { x, y } = self.flatten.apply(pixel);
        Vec2::new(x * self.size.width, (1.0 - y) * self.size.height)
    }

    /// The same, but no further than the edge. The end of a stroke that the frame cuts off is guessed to lie beyond it.
    pub fn place_within(&self, pixel: Vec2) -> Vec2 {
        let Vec2 { x, y } = self.place(pixel);
        Vec2::new(x.clamp(0.0, self.size.width), y.clamp(0.0, self.size.height))
    }

    /// How many millimetres across a pixel is there.
    pub fn pixel_at(&self, pixel: Vec2) -> f64 {
        let step = |by: (f64, f64)| self.place(pixel + Vec2::from(by)) - self.place(pixel);
        step((1.0, 0.0)).cross(step((0.0, 1.0))).abs().sqrt()
    }

    /// The page as a small JPEG, which every viewer shows the same way up.
    fn backdrop(&self, colour: &(dyn Fn(Vec2) -> [u8; 3] + Sync)) -> Backdrop {
        let pixel = self.pixel().max(self.size.max_side() / BACKDROP_PIXELS as f64);
        let [width, height] =
            [self.size.width, self.size.height].map(|side| ((side / pixel).round() as usize).max(1));
        let back = self.flatten.inverse();
        let photo = Photo::from_fn(width, height, |x, y| {
            let share =
                |u: f64, v: f64| Vec2::new((x as f64 + u) / width as f64, (y as f64 + v) / height as f64);
            let [a, b] = [share(0.3, 0.3), share(0.7, 0.7)].map(|share| colour(back.apply(share)));
            [0, 1, 2].map(|channel| a[channel].midpoint(b[channel]))
        });
        let encode = move || {
            let (mut bytes, pixels) = (Vec::new(), photo.pixels.as_flattened());
            // Only a side of over 65,535 pixels could fail.
            let _ = JpegEncoder::new_with_quality(&mut bytes, 80).encode(
                pixels,
                width as u32,
                height as u32,
                ExtendedColorType::Rgb8,
            );
            bytes
        };
        let transform = Affine::new([self.size.width, 0.0, 0.0, -self.size.height, 0.0, self.size.height]);
        Backdrop { bytes: Arc::new(LazyLock::new(Box::new(encode))), media_type: "image/jpeg", transform }
    }
}

/// The paper, upright or on its side as a shape is whose width is `seen` times its height.
fn turned_like(paper: Size, seen: f64) -> Size {
    let (short, long) = (paper.min_side(), paper.max_side());
    if seen > 1.0 { Size::new(long, short) } else { Size::new(short, long) }
}

/// About the share by which the shapes differ.
fn mismatch(size: Size, seen: f64) -> f64 {
    (seen * size.height / size.width).logarithm().abs()
}

fn stated_size(picture: &Picture, options: &Options, report: &mut Report) -> Size {
    if let Some(size) = picture.true_size.filter(|_| options.dpi.is_none()) {
        return size;
    }
    let own = picture.metadata.dpi;
    let [across, down] = options
        .dpi
        .map(|dpi| [dpi; 2])
        .or(own.filter(|dpi| dpi[0] != NOMINAL_DPI))
        .unwrap_or([SCREEN_DPI; 2]);
    let size = Size::new(picture.size.width / across, picture.size.height / down) * 25.4;
    let doubt = match own {
        _ if options.dpi.is_some() || options.fit.is_some() => return size,
        None => "the picture states no size".to_owned(),
        Some([dpi, _]) if dpi == NOMINAL_DPI || dpi == SCREEN_DPI || picture.metadata.is_photo => {
            format!("the picture's {dpi:.0} dpi is only nominal")
        }
        Some(_) => return size,
    };
    let Size { width, height } = size * options.scale.unwrap_or(1.0);
    report.warn(Warning::assumption(format!(
        "{doubt}; at {across:.0} dpi it comes out {width:.0} × {height:.0} mm; set the size with --paper, --dpi or --fit"
    )).advising("paper").advising("dpi").advising("fit"));
    size
}
