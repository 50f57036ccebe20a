//! Where the paper is in a photo that also shows a desk.

use std::f64::consts::{PI, TAU};

use kurbo::Vec2;

use crate::base::quantile::median;
use crate::fit::trace::raster::{Mask, Photo, Raster, brightness};

/// The sheet is sought in cells, about this many along the picture.
const CELLS: usize = 500;
/// Lines up to twice this many cells wide are ink, and have no say.
const INK_RADIUS: usize = 5;
/// An edge changes the logarithm of some channel by this much over two cells.
const EDGE: f64 = 0.05;
/// The directions of the Hough transform, and how many of them a cell's gradient may be off.
const ANGLES: usize = 360;
const ANGLE_DOUBT: usize = 8;
const MOST_LINES: usize = 14;
/// The share of each of a sheet's sides that shows as an edge; a thumb or glare may hide the rest.
const SUPPORT: f64 = 0.6;
/// The least share of the picture that a sheet takes.
const LEAST_AREA: f64 = 0.12;
/// What differs from the paper by this much in the logarithm of a ratio of channels is no shadow on it.
const FOREIGN_HUE: f64 = 0.4;
/// Nor is what has less than this share of its brightness.
const FOREIGN_SHADE: f64 = 0.25;

pub(super) struct View {
    /// The picture without its lines.
    cells: Photo,
    cell: usize,
}

/// The points whose product with `inward` is `offset`.
#[derive(Clone, Copy)]
struct Side {
    inward: Vec2,
    offset: f64,
}

impl Side {
    fn depth(self, point: Vec2) -> f64 {
        self.inward.dot(point) - self.offset
    }

    fn meet(self, other: Self) -> Vec2 {
        (self.inward.turn_90() * other.offset - other.inward.turn_90() * self.offset)
            / self.inward.cross(other.inward)
    }
}

impl View {
    pub fn of(photo: &Photo) -> Self {
        let cell = photo.longer_side().div_ceil(CELLS);
        Self { cells: photo.reduced(cell).by_channel(&|cells| cells.closed(INK_RADIUS).blurred(0.7)), cell }
    }

    /// Towards the lighter side, in the channel that changes most.
    fn gradients(&self) -> Raster<Vec2> {
        let logs: Vec<f64> = (0..256).map(|shade| f64::from(shade + 16).ln()).collect();
        Raster::from_fn(self.cells.width, self.cells.height, |x, y| {
            let [left, right, above, below] =
                self.cells.beside(y * self.cells.width + x).map(|i| self.cells.pixels[i]);
            let rise = |from: u8, to: u8| logs[usize::from(to)] - logs[usize::from(from)];
            let channels = (0..3).map(|c| Vec2::new(rise(left[c], right[c]), rise(above[c], below[c])));
            channels.fold(Vec2::ZERO, |a, b| if b.hypot2() > a.hypot2() { b } else { a })
        })
    }

    /// The corners, clockwise, of the best four straight edges that enclose something lighter than its surroundings.
    pub fn corners(&self) -> Option<[Vec2; 4]> {
        let gradients = self.gradients();
        let mut sides = straight_edges(&gradients);
        sides.sort_by(|a, b| a.inward.atan2().total_cmp(&b.inward.atan2()));
        let score = |sides: [Side; 4]| {
            let corners: [Vec2; 4] = std::array::from_fn(|i| sides[i].meet(sides[(i + 1) % 4]));
            let is_corner = |i: usize| {
                sides[i].inward.cross(sides[(i + 1) % 4].inward) > 0.6
                    && sides[(i + 2) % 4].depth(corners[i]) > 0.0
                    && gradients.holds(corners[i].lerp(corners[(i + 2) % 4], 0.04))
            };
            let area = (corners[2] - corners[0]).cross(corners[3] - corners[1]) / 2.0;
            if !(0..4).all(is_corner) || area < LEAST_AREA * gradients.pixels.len() as f64 {
                return None;
            }
            let support = |i: usize| {
                let shows = |step: &u8| {
                    let point = corners[(i + 3) % 4].lerp(corners[i], (f64::from(*step) + 0.5) / 50.0);
                    let across = (-2..=2).map(|d| gradients.nearest(point + sides[i].inward * f64::from(d)));
                    across.into_iter().any(|rise| rise.dot(sides[i].inward) > EDGE.max(0.9 * rise.hypot()))
                };
                (0..50).filter(shows).count() as f64 / 50.0
            };
            let shares = [0, 1, 2, 3].map(support);
            shares
                .iter()
                .all(|&share| share >= SUPPORT)
                .then(|| (shares.iter().product::<f64>() * area.powf(0.1), corners))
        };
        let mut best: Option<(f64, [Vec2; 4])> = None;
        for chosen in (0..1_u32 << sides.len()).filter(|set| set.count_ones() == 4) {
            let mut members = (0..sides.len()).filter(|i| chosen >> i & 1 == 1);
            let found = score([(); 4].map(|()| sides[members.next().unwrap_or(0)]));
            best = found.filter(|found| best.is_none_or(|best| found.0 > best.0)).or(best);
        }
        let half = Vec2::new(0.5, 0.5);
        best.map(|(_, corners)| corners.map(|corner| (corner + half) * self.cell as f64 - half))
    }

    /// The pixels that are off the paper or on its very edge: those outside its corners, and whatever reaches in
    /// from the frame with a colour that no shadow has, such as a desk or a hand.
    pub fn surroundings(&self, photo: &Photo, corners: Option<[Vec2; 4]>) -> Option<Mask> {
        let (width, height) = (self.cells.width, self.cells.height);
        let outside = Mask::from_fn(width, height, |x, y| {
            let point = Vec2::new(x as f64 + 0.5, y as f64 + 0.5) * self.cell as f64;
            corners.is_some_and(|c| (0..4).any(|i| (c[(i + 1) % 4] - c[i]).cross(point - c[i]) < 0.0))
        });
        let is_central = |index: &usize| match corners {
            Some(_) => !outside.pixels[*index],
            None => {
                (width / 4..=3 * width / 4).contains(&(index % width))
                    && (height / 4..=3 * height / 4).contains(&(index / width))
            }
        };
        let traits = self.cells.map(|pixel| {
            let [red, green, blue] = pixel.map(|shade| (f64::from(shade) + 16.0).ln());
            [red - blue, green - (red + blue) / 2.0, f64::from(brightness(pixel))]
        });
        let paper = [0, 1, 2]
            .map(|c| median((0..width * height).step_by(7).filter(is_central).map(|i| traits.pixels[i][c])));
        let foreign = traits.zip(&outside, |[warmth, tint, shade], is_outside| {
            is_outside
                || (warmth - paper[0]).hypot(tint - paper[1]) > FOREIGN_HUE
                || shade < FOREIGN_SHADE * paper[2]
        });
        let mut off = foreign.map(|_| false);
        for patch in foreign.patches(true) {
            // A blot of ink may touch the frame too, but does not lie along it.
            let along = || patch.indices().filter(|&index| foreign.beside(index).contains(&index)).count();
            if patch.touches_frame(&foreign) && (corners.is_some() || along() * 8 > foreign.longer_side()) {
                patch.paint(&mut off, true);
            }
        }
        let off = off.dilated(3);
        off.pixels.contains(&true).then(|| {
            Mask::from_rows(photo.width, photo.height, &|y, row| {
                row.chunks_mut(self.cell)
                    .zip(off.row(y / self.cell))
                    .for_each(|(run, &is_off)| run.fill(is_off));
            })
        })
    }
}

/// The longest straight edges, by a Hough transform in which each cell votes near its own direction.
fn straight_edges(gradients: &Raster<Vec2>) -> Vec<Side> {
    let is_crest = |&(point, rise): &(Vec2, Vec2)| {
        let strength = |side: f64| gradients.nearest(point + rise.normalize() * side).hypot2();
        rise.hypot2() > EDGE * EDGE && rise.hypot2() >= strength(1.0).max(strength(-1.0))
    };
    let cells = gradients.pixels.iter().enumerate().map(|(index, &rise)| (gradients.place(index), rise));
    let mut crests: Vec<(Vec2, Vec2)> = cells.filter(is_crest).collect();
    let reach = gradients.width + gradients.height;
    let normals: Vec<Vec2> =
        (0..ANGLES).map(|angle| Vec2::from_angle(angle as f64 * TAU / ANGLES as f64 - PI)).collect();
    let mut votes = vec![0_i32; ANGLES * 2 * reach];
    let vote = |votes: &mut [i32], (point, rise): (Vec2, Vec2), sign: i32| {
        let own = ((rise.atan2() + PI) / TAU * ANGLES as f64).round() as usize + ANGLES;
        // Strong edges count for more than the grain of a desk.
        let weight = (rise.hypot() / EDGE).min(3.0) as i32;
        for angle in (own - ANGLE_DOUBT..=own + ANGLE_DOUBT).map(|angle| angle % ANGLES) {
            votes[angle * 2 * reach + ((normals[angle].dot(point) + reach as f64) / 2.0) as usize] +=
                sign * weight;
        }
    };
    crests.iter().for_each(|&crest| vote(&mut votes, crest, 1));
    let mut sides = Vec::new();
    while let Some((peak, &count)) = votes.iter().enumerate().max_by_key(|(_, count)| **count)
        && count as usize > reach / 20
        && sides.len() < MOST_LINES
    {
        let offset = (peak % (2 * reach) * 2 + 1) as f64 - reach as f64;
        let mut side = Side { inward: normals[peak / (2 * reach)], offset };
        let is_on = |side: Side, (point, rise): (Vec2, Vec2), within: f64| {
            side.depth(point).abs() < within && rise.normalize().dot(side.inward) > 0.95
        };
        for within in [3.0, 2.0, 1.5] {
            let near: Vec<Vec2> =
                crests.iter().filter(|&&crest| is_on(side, crest, within)).map(|crest| crest.0).collect();
            side = regression(&near, side);
        }
        for crest in crests.extract_if(.., |crest| is_on(side, *crest, 3.0)) {
            vote(&mut votes, crest, -1);
        }
        votes[peak] = 0;
        sides.push(side);
    }
    sides
}

/// The least-squares line through points that are near `side`.
fn regression(points: &[Vec2], side: Side) -> Side {
    let centre = points.iter().fold(Vec2::ZERO, |sum, &point| sum + point) / points.len() as f64;
    let along = side.inward.turn_90();
    let moment =
        |axis: Vec2| points.iter().map(|&p| (p - centre).dot(along) * (p - centre).dot(axis)).sum::<f64>();
    let inward = (side.inward - along * (moment(side.inward) / moment(along))).normalize();
    if inward.is_finite() { Side { inward, offset: inward.dot(centre) } } else { side }
}
