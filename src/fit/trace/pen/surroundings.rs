//! What in a photo is not paper: all that lies outside a sheet's corners, and whatever reaches in from the frame with a
//! colour that no shadow has, such as a desk or a hand.

use kurbo::Vec2;

use super::sheet::{View, logarithm};
use crate::base::portable::Portable;
use crate::base::quantile::median;
use crate::fit::trace::raster::{Mask, Patch, Photo, brightness};

/// What differs from the paper by this much in the logarithm of a ratio of channels is no shadow on it.
const FOREIGN_HUE: f64 = 0.4;
/// Nor is what has less than this share of its brightness.
const FOREIGN_SHADE: f64 = 0.25;
/// The paper's colour is taken from every so many cells. An odd number does not fall into step with the columns.
const STRIDE: usize = 7;
/// A desk or a sheet lies along the frame for this part of the picture's length. A blot of ink only touches it.
const ALONG_PART: usize = 8;
/// A sheet, however torn, fills this share of its rows from end to end. A figure has bays.
const CONVEX: f64 = 0.9;
/// The paper's very edge, with its shadow, takes this many cells.
const RIM: usize = 3;

/// In the cells of a view.
pub(super) struct Surroundings {
    cells: Mask,
    cell: usize,
}

impl Surroundings {
    #[inline(never)]
    pub fn of(view: &View, corners: Option<[Vec2; 4]>) -> Self {
        let outside = Mask::from_fn(view.cells.width, view.cells.height, |x, y| {
            let point = Vec2::new(x as f64 + 0.5, y as f64 + 0.5) * view.cell as f64;
            corners.is_some_and(|c| (0..4).any(|i| (c[(i + 1) % 4] - c[i]).cross(point - c[i]) < 0.0))
        });
        let paper = Look::of_paper(&view.cells, corners.map(|_| &outside));
        // Taking the lines out of a row of letters may leave a band of another colour, which the picture does not have.
        let is_foreign = view.cells.zip(&view.marked, |a, b| paper.is_foreign(a) && paper.is_foreign(b));
        let foreign = is_foreign.zip(&outside, |is_foreign, is_outside| is_foreign || is_outside);
        let mut off = foreign.map(|_| false);
        for patch in foreign.patches(true) {
            let along = patch.indices().filter(|&index| foreign.beside(index).contains(&index)).count();
            if along > 0 && (corners.is_some() || along * ALONG_PART > foreign.longer_side()) {
                patch.paint(&mut off, true);
            }
        }
        if corners.is_none() && is_round_a_figure(&off, &view.cells, paper) {
            return Self::none();
        }
        Self { cells: off.dilated(RIM), cell: view.cell }
    }

    pub fn none() -> Self {
        Self { cells: Mask::filled(1, 1, false), cell: 1 }
    }

    /// Whether a pixel of the picture is off the paper.
    pub fn holds(&self, x: usize, y: usize) -> bool {
        self.cells.at(x / self.cell, y / self.cell)
    }

    /// The share of the picture that is off the paper.
    pub fn share(&self) -> f64 {
        self.cells.count() as f64 / self.cells.pixels.len() as f64
    }

    /// Pixel by pixel, if anything is off the paper.
    pub fn enlarged(&self, photo: &Photo) -> Option<Mask> {
        if self.cells.count() == 0 {
            return None;
        }
        Some(Mask::from_rows(photo.width, photo.height, &|y, row| {
            for (run, &is_off) in row.chunks_mut(self.cell).zip(self.cells.row(y / self.cell)) {
                run.fill(is_off);
            }
        }))
    }
}

/// A colour as two ratios of its channels, which a shadow leaves as they are, and its brightness.
#[derive(Clone, Copy)]
struct Look([f64; 3]);

impl Look {
    fn of(pixel: [u8; 3]) -> Self {
        let [red, green, blue] = pixel.map(logarithm);
        Self([red - blue, green - (red + blue) / 2.0, f64::from(brightness(pixel))])
    }

    /// The usual one inside the sheet, or without one in the middle half of the picture.
    fn of_paper(cells: &Photo, outside: Option<&Mask>) -> Self {
        let (width, height, mut looks) = (cells.width, cells.height, Vec::new());
        for index in (0..width * height).step_by(STRIDE) {
            let is_central = (width / 4..=3 * width / 4).contains(&(index % width))
                && (height / 4..=3 * height / 4).contains(&(index / width));
            if outside.map_or(is_central, |outside| !outside.pixels[index]) {
                looks.push(Self::of(cells.pixels[index]));
            }
        }
        Self([0, 1, 2].map(|part| median(looks.iter().map(|look| look.0[part]))))
    }

    /// Whether a pixel cannot be this paper in any light.
    fn is_foreign(self, pixel: [u8; 3]) -> bool {
        let (Self([warmth, tint, shade]), Self(paper)) = (Self::of(pixel), self);
        (warmth - paper[0]).hypotenuse(tint - paper[1]) > FOREIGN_HUE || shade < FOREIGN_SHADE * paper[2]
    }
}

/// Whether what would be the paper is a silhouette, and what would be the desk its ground: it keeps off the frame, and
/// has bays or is the darker of the two.
fn is_round_a_figure(off: &Mask, cells: &Photo, paper: Look) -> bool {
    let rim: Vec<usize> = off.frame().collect();
    if rim.iter().filter(|&&index| !off.pixels[index]).count() * ALONG_PART >= off.longer_side() {
        return false;
    }
    let Some(figure) = off.patches(false).into_iter().max_by_key(Patch::area) else { return false };
    let mut spanned = 0;
    for row in figure.0.chunk_by(|a, b| a.start / off.width == b.start / off.width) {
        spanned += row[row.len() - 1].end - row[0].start;
    }
    let ground = median(rim.into_iter().map(|index| f64::from(brightness(cells.pixels[index]))));
    (figure.area() as f64) < CONVEX * spanned as f64 || paper.0[2] < ground
}
