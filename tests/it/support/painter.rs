//! Flat artwork as a program renders it: each pixel is the mean of what covers it.

use std::io::Cursor;

use fairline::kurbo::{Affine, BezPath, Circle, PathEl, Point, RoundedRect, Shape, flatten};
use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};

/// The rows of each pixel that are sampled. Along a row, coverage is exact.
const ROWS: u32 = 16;

/// Its coordinates are pixels, with Y up.
#[derive(Clone)]
pub struct Canvas(pub RgbaImage);

impl Canvas {
    pub fn new(width: u32, height: u32, [red, green, blue]: [u8; 3]) -> Self {
        Self(RgbaImage::from_pixel(width, height, Rgba([red, green, blue, 255])))
    }

    pub fn clear(width: u32, height: u32) -> Self {
        Self(RgbaImage::new(width, height))
    }

    /// Even-odd.
    pub fn fill(self, shape: &impl Shape, colour: [u8; 3]) -> Self {
        self.shade(shape, |_| colour)
    }

    pub fn shade(mut self, shape: &impl Shape, colour: impl Fn(Point) -> [u8; 3]) -> Self {
        let mut rings: Vec<Vec<Point>> = Vec::new();
        flatten(shape.path_elements(1e-4), 1e-3, |element| match element {
            PathEl::MoveTo(start) => rings.push(vec![start]),
            _ => rings.last_mut().unwrap().extend(element.end_point()),
        });
        let (width, height) = self.0.dimensions();
        for y in 0..height {
            let mut cover = vec![0.0; width as usize];
            for row in 0..ROWS {
                let level = f64::from(height - y) - (f64::from(row) + 0.5) / f64::from(ROWS);
                let edges = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
                let crossing = edges.filter(|(a, b)| (a.y < level) != (b.y < level));
                let mut xs: Vec<f64> =
                    crossing.map(|(a, b)| a.x + (b.x - a.x) * (level - a.y) / (b.y - a.y)).collect();
                xs.sort_by(f64::total_cmp);
                for span in xs.chunks(2) {
                    for (x, cover) in
                        cover.iter_mut().enumerate().take(span[1].ceil() as usize).skip(span[0] as usize)
                    {
                        *cover += (span[1].min(x as f64 + 1.0) - span[0].max(x as f64)) / f64::from(ROWS);
                    }
                }
            }
            for (x, cover) in (0..).zip(cover).filter(|(_, cover)| *cover > 0.0) {
                let (paint, Rgba(pixel)) =
                    (colour(Point::new(x.into(), (height - y).into())), self.0.get_pixel_mut(x, y));
                let under = f64::from(pixel[3]) / 255.0 * (1.0 - cover);
                for (own, paint) in pixel.iter_mut().zip(paint) {
                    *own = ((f64::from(paint) * cover + f64::from(*own) * under) / (cover + under)).round()
                        as u8;
                }
                pixel[3] = (255.0 * (cover + under)).round() as u8;
            }
        }
        self
    }

    pub fn saved(&self, format: ImageFormat) -> Vec<u8> {
        let (mut picture, mut file) = (DynamicImage::from(self.0.clone()), Cursor::new(Vec::new()));
        if format == ImageFormat::Jpeg {
            picture = picture.into_rgb8().into();
        }
        picture.write_to(&mut file, format).unwrap();
        file.into_inner()
    }
}

/// A lighthouse in four colours, on a badge of this many pixels across.
pub fn logo(side: u32) -> Canvas {
    let scale = Affine::scale(f64::from(side) / 100.0);
    let [navy, yellow, red, blue] = [[20, 48, 110], [250, 196, 40], [222, 60, 48], [70, 160, 220]];
    let drawn = |data: &str| BezPath::from_svg(data).unwrap();
    let shapes = [
        (RoundedRect::new(5.3, 5.3, 94.7, 94.7, 16.0).to_path(1e-4), navy),
        (Circle::new((50.0, 69.0), 15.0).to_path(1e-4), yellow),
        (drawn("M30,67L11,60V78L30,71ZM70,67L89,60V78L70,71Z"), yellow),
        (drawn("M39,22H61L56,62H59V65H55V73L50,78L45,73V65H41V62H44ZM48,66H52V71H48Z"), red),
        (drawn("M41.5,33L58,38L57,46L42.5,41Z"), yellow),
        (drawn("M14,24C26,34 36,18 50,25C62,31 72,32 86,24C74,12 62,21 50,16C38,11 24,13 14,24Z"), blue),
    ];
    shapes
        .into_iter()
        .fold(Canvas::clear(side, side), |canvas, (shape, colour)| canvas.fill(&(scale * shape), colour))
}
