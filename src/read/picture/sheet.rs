//! Where a picture's pixels lie on the page, and so how large the drawing is.

use std::sync::{Arc, LazyLock};

use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;
use kurbo::{Affine, Size, Vec2};

use super::decode::Picture;
use crate::base::error::{Error, Result, Warning};
use crate::fit::trace::pen::Page;
use crate::fit::trace::{Perspective, Photo};
use crate::model::{Backdrop, Report};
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
    pub fn new(page: &Page, picture: &Picture, options: &Options, report: &mut Report) -> Result<Self> {
        let Vec2 { x, y } = picture.size.to_vec2() / picture.reduction as f64;
        let frame =
            [(0.0, 0.0), (x, 0.0), (x, y), (0.0, y)].map(|corner| Vec2::from(corner) - Vec2::new(0.5, 0.5));
        let Some(paper) = options.paper else {
            return Ok(Self {
                size: stated_size(picture, options, report),
                flatten: Perspective::onto(frame).inverse(),
            });
        };
        let mut corners = page.corners.unwrap_or(frame);
        let top_left =
            (0..4).min_by(|&a, &b| (corners[a].x + corners[a].y).total_cmp(&(corners[b].x + corners[b].y)));
        corners.rotate_left(top_left.unwrap_or(0));
        let side = |index: usize| (corners[(index + 1) % 4] - corners[index]).hypot();
        let seen = (side(0) + side(2)) / (side(1) + side(3));
        let (short, long) = (paper.min_side(), paper.max_side());
        let size = if seen > 1.0 { Size::new(long, short) } else { Size::new(short, long) };
        let mismatch = (seen * size.height / size.width).ln().abs();
        match page.corners {
            None if mismatch > SAME_SHAPE || page.shows_desk() => {
                return Err(Error::input(
                    "--paper finds no sheet in this picture: all four edges must show, on a darker ground; \
                     or set the size with --dpi or --fit",
                ));
            }
            None => report.warn(Warning::assumption(
                "--paper finds no sheet's edges, so the whole picture, which has that shape, is taken for the sheet",
            )),
            Some(_) if mismatch > OTHER_SHAPE => report.warn(Warning::assumption(format!(
                "the sheet in the picture looks {:.2} times as long as wide, and the paper of --paper is {:.2}; \
                 check the size, and --preview",
                seen.max(1.0 / seen),
                long / short
            ))),
            Some(_) => {}
        }
        Ok(Self { size, flatten: Perspective::onto(corners).inverse() })
    }

    /// In millimetres, with Y up.
    pub fn place(&self, pixel: Vec2) -> Vec2 {
        let Vec2 { x, y } = self.flatten.apply(pixel);
        Vec2::new(x * self.size.width, (1.0 - y) * self.size.height)
    }

    /// How many millimetres across a pixel is there.
    pub fn pixel_at(&self, pixel: Vec2) -> f64 {
        let step = |by: (f64, f64)| self.place(pixel + Vec2::from(by)) - self.place(pixel);
        step((1.0, 0.0)).cross(step((0.0, 1.0))).abs().sqrt()
    }

    /// The page as a small JPEG, which every viewer shows the same way up.
    pub fn backdrop(&self, page: &Page) -> Backdrop {
        let pixel = self.pixel_at(page.middle()).max(self.size.max_side() / BACKDROP_PIXELS as f64);
        let [width, height] =
            [self.size.width, self.size.height].map(|side| ((side / pixel).round() as usize).max(1));
        let back = self.flatten.inverse();
        let photo = Photo::from_fn(width, height, |x, y| {
            let share =
                |u: f64, v: f64| Vec2::new((x as f64 + u) / width as f64, (y as f64 + v) / height as f64);
            let [a, b] = [share(0.3, 0.3), share(0.7, 0.7)].map(|share| page.colour(back.apply(share)));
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

fn stated_size(picture: &Picture, options: &Options, report: &mut Report) -> Size {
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
