//! A pen, a sheet and a phone's camera, simulated. The tests, the benchmarks and the sample picture share it.

use std::io::Cursor;

use fairline::kurbo::{Affine, Line, ParamCurveNearest, Point, Rect, Size, Vec2};
use image::{ImageFormat, Rgb, RgbImage};

pub const WHITE: [u8; 3] = [246, 243, 234];
pub const BLACK: [u8; 3] = [30, 30, 34];

/// In pixels, with Y up from the bottom left, as a traced picture has it.
#[derive(Clone)]
pub struct Sheet(pub RgbImage);

fn mix(from: [u8; 3], to: [u8; 3], share: f64) -> Rgb<u8> {
    Rgb([0, 1, 2].map(|c| (f64::from(from[c]) * (1.0 - share) + f64::from(to[c]) * share).round() as u8))
}

impl Sheet {
    pub fn new(width: u32, height: u32, paper: [u8; 3]) -> Self {
        Self(RgbImage::from_pixel(width, height, Rgb(paper)))
    }

    fn size(&self) -> Size {
        Size::new(self.0.width().into(), self.0.height().into())
    }

    /// A round pen along a polyline.
    pub fn draw(mut self, points: &[Point], width: f64, ink: [u8; 3]) -> Self {
        let (size, mut cover) = (self.size(), std::collections::HashMap::<_, f64>::new());
        let place = |point: Point| Point::new(point.x - 0.5, size.height - 0.5 - point.y);
        for line in points.windows(2).map(|pair| Line::new(place(pair[0]), place(pair[1]))) {
            let area = Rect::from_points(line.p0, line.p1).inflate(width + 1.0, width + 1.0);
            let Rect { x0, y0, x1, y1 } = area.intersect(size.to_rect());
            for (x, y) in (y0 as u32..y1 as u32).flat_map(|y| (x0 as u32..x1 as u32).map(move |x| (x, y))) {
                let distance = line.nearest(Point::new(x.into(), y.into()), 0.0).distance_sq.sqrt();
                let share = (width / 2.0 + 0.5 - distance).min(1.0);
                if share > 0.0 {
                    cover.entry((x, y)).and_modify(|most| *most = most.max(share)).or_insert(share);
                }
            }
        }
        for (at, share) in cover {
            self.0[at] = mix(self.0[at].0, ink, share);
        }
        self
    }

    /// Seen a little askew and from one end, with a desk around it.
    pub fn on_desk(&self) -> Self {
        let (size, frame) = (self.size(), self.size() * 1.25);
        let seen = |x: u32, y: u32| {
            let at = Affine::rotate(0.05) * (Point::new(x.into(), y.into()) - frame.to_vec2() / 2.0);
            let at = at.to_vec2() / (1.0 + 0.14 * at.y / size.height) + size.to_vec2() / 2.0;
            let grain = 0.5 + 0.3 * (f64::from(y) / 5.0 + 2.0 * (f64::from(x) / 170.0).sin()).sin();
            image::imageops::interpolate_bilinear(&self.0, at.x as f32 - 0.5, at.y as f32 - 0.5)
                .unwrap_or(mix([104, 72, 44], [128, 92, 58], grain))
        };
        Self(RgbImage::from_fn(frame.width as u32, frame.height as u32, seen))
    }

    /// Under falling light and a hand's shadow, with a sensor's noise.
    pub fn photographed(mut self) -> Self {
        let (size, mut state) = (self.size(), 1_u32);
        for (x, y, pixel) in self.0.enumerate_pixels_mut() {
            let at = Vec2::new(f64::from(x) / size.width, f64::from(y) / size.height);
            let shadow = ((0.5 - (at - Vec2::new(0.9, 1.05)).hypot()) * 25.0).clamp(0.0, 1.0);
            let light = (1.0 - 0.25 * at.x) * (1.0 - 0.35 * shadow * shadow * (3.0 - 2.0 * shadow));
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let noise = f64::from(state >> 24) / 32.0 - 4.0;
            pixel.0 = pixel.0.map(|shade| (f64::from(shade) * light + noise) as u8);
        }
        self
    }

    /// Through a lens that spreads a point over this many pixels.
    #[allow(dead_code, reason = "the benchmarks and the sample picture share this file")]
    pub fn blurred(self, sigma: f32) -> Self {
        Self(image::imageops::blur(&self.0, sigma))
    }

    pub fn saved(&self, format: ImageFormat) -> Vec<u8> {
        let mut file = Cursor::new(Vec::new());
        self.0.write_to(&mut file, format).unwrap();
        file.into_inner()
    }
}
