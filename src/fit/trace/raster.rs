//! Grids of pixels, and the filters that every step shares. A pixel's centre has whole coordinates, with Y down.

use std::ops::Range;

use kurbo::Vec2;

use crate::base::parallel;
use crate::base::sets::Sets;

#[derive(Clone, Debug, Default)]
pub(crate) struct Raster<T> {
    pub width: usize,
    pub height: usize,
    /// Row by row.
    pub pixels: Vec<T>,
}

pub(crate) type Photo = Raster<[u8; 3]>;
pub(super) type Grey = Raster<u8>;
pub(super) type Mask = Raster<bool>;

/// What a [`Photo`] has lost by being laid on a plain backing.
pub(crate) struct Transparency {
    /// The opacity of each pixel.
    pub alpha: Raster<u8>,
    /// The grey that shows through.
    pub backing: u8,
}

impl<T: Copy + Default + Send + Sync> Raster<T> {
    pub fn filled(width: usize, height: usize, value: T) -> Self {
        Self { width, height, pixels: vec![value; width * height] }
    }

    pub fn from_rows(width: usize, height: usize, fill: &(dyn Fn(usize, &mut [T]) + Sync)) -> Self {
        let mut raster = Self::filled(width, height, T::default());
        let mut rows: Vec<&mut [T]> = raster.pixels.chunks_mut(width).collect();
        parallel::parts_mut(&mut rows, 64, &|first, rows| {
            (first..).zip(rows).for_each(|(y, row)| fill(y, row))
        });
        raster
    }

    pub fn from_fn(width: usize, height: usize, value: impl Fn(usize, usize) -> T + Sync) -> Self {
        Self::from_rows(width, height, &|y, row| {
            row.iter_mut().enumerate().for_each(|(x, pixel)| *pixel = value(x, y));
        })
    }

    pub fn map<U>(&self, change: impl Fn(T) -> U) -> Raster<U> {
        let pixels = self.pixels.iter().map(|&pixel| change(pixel)).collect();
        Raster { width: self.width, height: self.height, pixels }
    }

    pub fn zip<U: Copy, V>(&self, other: &Raster<U>, mix: impl Fn(T, U) -> V) -> Raster<V> {
        let pixels = self.pixels.iter().zip(&other.pixels).map(|(&a, &b)| mix(a, b)).collect();
        Raster { width: self.width, height: self.height, pixels }
    }

    pub fn part(&self, columns: &Range<usize>, rows: &Range<usize>) -> Self {
        Self::from_rows(columns.len(), rows.len(), &|y, out| {
            out.copy_from_slice(&self.row(rows.start + y)[columns.clone()])
        })
    }

    pub fn longer_side(&self) -> usize {
        self.width.max(self.height)
    }

    pub fn row(&self, y: usize) -> &[T] {
        &self.pixels[y * self.width..][..self.width]
    }

    /// Beyond the frame, the nearest pixel.
    pub fn at(&self, x: usize, y: usize) -> T {
        self.pixels[y.min(self.height - 1) * self.width + x.min(self.width - 1)]
    }

    pub fn nearest(&self, point: Vec2) -> T {
        self.at((point.x + 0.5) as usize, (point.y + 0.5) as usize)
    }

    pub fn holds(&self, point: Vec2) -> bool {
        (-0.5..self.width as f64 - 0.5).contains(&point.x)
            && (-0.5..self.height as f64 - 0.5).contains(&point.y)
    }

    pub fn place(&self, index: usize) -> Vec2 {
        Vec2::new((index % self.width) as f64, (index / self.width) as f64)
    }

    /// The indices of the pixels along the frame.
    pub fn frame(&self) -> impl Iterator<Item = usize> + use<T> {
        let (width, height) = (self.width, self.height);
        let rows = (0..width).flat_map(move |x| [x, (height - 1) * width + x]);
        rows.chain((0..height).flat_map(move |y| [y * width, (y + 1) * width - 1]))
    }

    /// The pixels left, right, above and below, with the pixel itself for any that is beyond the frame.
    pub fn beside(&self, index: usize) -> [usize; 4] {
        let x = index % self.width;
        let below = Some(index + self.width).filter(|&below| below < self.pixels.len());
        let above = index.checked_sub(self.width);
        let (left, right) = (index - usize::from(x > 0), index + usize::from(x + 1 < self.width));
        [left, right, above.unwrap_or(index), below.unwrap_or(index)]
    }

    /// The pixels within a square of this radius, as far as the frame.
    pub fn square(&self, index: usize, radius: usize) -> impl Iterator<Item = usize> + use<T> {
        let (width, x, y) = (self.width, index % self.width, index / self.width);
        let (left, right) = (x.saturating_sub(radius), (x + radius + 1).min(width));
        let rows = y.saturating_sub(radius)..(y + radius + 1).min(self.height);
        rows.flat_map(move |y| y * width + left..y * width + right)
    }

    /// Interpolates some measure of the pixels bilinearly.
    pub fn measure(&self, point: Vec2, of: impl Fn(T) -> f64) -> f64 {
        let (x, y) = (point.x.max(0.0), point.y.max(0.0));
        let (left, top) = ((x as usize).min(self.width), (y as usize).min(self.height));
        let (u, v) = (x - left as f64, y - top as f64);
        let row = |y| of(self.at(left, y)) * (1.0 - u) + of(self.at(left + 1, y)) * u;
        row(top) * (1.0 - v) + row(top + 1) * v
    }

    /// Mixes each pixel with those `step` to either side, and then with those above and below.
    fn mixed(&self, step: usize, mix: impl Fn(T, T, T) -> T + Sync) -> Self {
        let width = self.width;
        Self::from_rows(width, self.height, &|y, out| {
            let (above, below) =
                (self.row(y.saturating_sub(step)), self.row((y + step).min(self.height - 1)));
            let mut row = vec![T::default(); width + 2 * step];
            for (((out, &a), &b), &c) in row[step..].iter_mut().zip(above).zip(self.row(y)).zip(below) {
                *out = mix(a, b, c);
            }
            let (first, last) = (row[step], row[step + width - 1]);
            row[..step].fill(first);
            row[step + width..].fill(last);
            for (((out, &a), &b), &c) in out.iter_mut().zip(&row).zip(&row[step..]).zip(&row[2 * step..]) {
                *out = mix(a, b, c);
            }
        })
    }

    /// Picks within a square of this radius, in steps that triple.
    fn spread(&self, radius: usize, pick: impl Fn(T, T) -> T + Sync) -> Self {
        let (mut done, mut result) = (0, None);
        while done < radius {
            let step = (2 * done + 1).min(radius - done);
            result = Some(result.as_ref().unwrap_or(self).mixed(step, |a, b, c| pick(pick(a, b), c)));
            done += step;
        }
        result.unwrap_or_else(|| self.clone())
    }
}

impl<T: Copy + Default + Send + Sync + Ord> Raster<T> {
    pub fn dilated(&self, radius: usize) -> Self {
        self.spread(radius, T::max)
    }

    pub fn eroded(&self, radius: usize) -> Self {
        self.spread(radius, T::min)
    }

    /// Without the dark features that a square of this radius does not fit into.
    pub fn closed(&self, radius: usize) -> Self {
        self.dilated(radius).eroded(radius)
    }
}

impl<T: Copy + Default + Send + Sync + PartialEq> Raster<T> {
    /// The runs of like pixels within rows that have a wanted value, and the sets of those that are alike and touch.
    pub(super) fn connected_runs(
        &self,
        is_wanted: impl Fn(T) -> bool,
        joins_corners: bool,
    ) -> (Vec<Range<usize>>, Sets) {
        let (mut runs, mut sets, mut above) = (Vec::<Range<usize>>::new(), Sets::default(), 0..0);
        let slack = usize::from(joins_corners);
        for y in 0..self.height {
            let (first, mut end) = (runs.len(), y * self.width);
            for run in self.row(y).chunk_by(|a, b| a == b) {
                let start = end;
                end += run.len();
                if !is_wanted(run[0]) {
                    continue;
                }
                sets.push();
                while !above.is_empty() && runs[above.start].end + self.width + slack <= start {
                    above.start += 1;
                }
                for other in above.clone().take_while(|&other| runs[other].start + self.width < end + slack) {
                    if self.pixels[runs[other].start] == run[0] {
                        sets.unite(other, runs.len());
                    }
                }
                runs.push(start..end);
            }
            above = first..runs.len();
        }
        (runs, sets)
    }
}

impl Grey {
    pub fn sample(&self, point: Vec2) -> f64 {
        self.measure(point, f64::from)
    }

    /// Nearly a Gaussian blur. A pass of 1 2 1 with taps `step` apart adds `step² / 2` to the variance.
    pub fn blurred(mut self, sigma: f64) -> Self {
        let (mut left, mut step) = (sigma * sigma, 0.0_f64);
        while left > 0.25 {
            step = (step + 1.0).min((2.0 * left).sqrt().floor()).max(1.0);
            left -= step * step / 2.0;
            let mix = |a, b, c| ((u16::from(a) + 2 * u16::from(b) + u16::from(c) + 2) / 4) as u8;
            self = self.mixed(step as usize, mix);
        }
        self
    }

    pub fn enlarged(&self, factor: usize) -> Self {
        let back = |x: usize| (x as f64 + 0.5) / factor as f64 - 0.5;
        Self::from_fn(self.width * factor, self.height * factor, |x, y| {
            (self.sample(Vec2::new(back(x), back(y))) + 0.5) as u8
        })
    }
}

impl Photo {
    /// The means of square cells.
    pub fn reduced(&self, cell: usize) -> Self {
        Self::from_rows(self.width.div_ceil(cell), self.height.div_ceil(cell), &|y, out| {
            let rows = y * cell..((y + 1) * cell).min(self.height);
            let mut sums = vec![0_u32; 3 * self.width];
            for y in rows.clone() {
                sums.iter_mut().zip(self.row(y).as_flattened()).for_each(|(sum, &v)| *sum += u32::from(v));
            }
            for (out, columns) in out.iter_mut().zip(sums.as_chunks::<3>().0.chunks(cell)) {
                let count = (rows.len() * columns.len()) as u32;
                let sum = columns.iter().fold([count / 2; 3], |a, b| [a[0] + b[0], a[1] + b[1], a[2] + b[2]]);
                *out = sum.map(|sum| (sum / count) as u8);
            }
        })
    }

    pub(super) fn by_channel(&self, filter: &(dyn Fn(Grey) -> Grey + Sync)) -> Self {
        let done: Vec<Grey> = parallel::each(3, &|c| filter(self.map(|pixel| pixel[c])));
        done[0].zip(&done[1], |r, g| [r, g]).zip(&done[2], |[r, g], b| [r, g, b])
    }
}

pub(crate) fn brightness([red, green, blue]: [u8; 3]) -> u8 {
    ((5 * u16::from(red) + 9 * u16::from(green) + 2 * u16::from(blue)) / 16) as u8
}

/// Connected pixels, as runs of indices within rows, from the top.
#[derive(Clone, Debug)]
pub(super) struct Patch(pub Vec<Range<usize>>);

impl Patch {
    pub fn indices(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().cloned().flatten()
    }

    pub fn area(&self) -> usize {
        self.0.iter().map(Range::len).sum()
    }

    /// The longer side of its box.
    pub fn extent(&self, mask: &Mask) -> usize {
        let left = self.0.iter().map(|run| run.start % mask.width).min().unwrap_or(0);
        let right = self.0.iter().map(|run| (run.end - 1) % mask.width).max().unwrap_or(0);
        let rows = self.0[self.0.len() - 1].start / mask.width - self.0[0].start / mask.width;
        rows.max(right - left) + 1
    }

    pub fn touches_frame(&self, mask: &Mask) -> bool {
        let is_beside =
            |run: &Range<usize>| run.start.is_multiple_of(mask.width) || run.end.is_multiple_of(mask.width);
        self.0
            .iter()
            .any(|run| is_beside(run) || run.start < mask.width || run.end + mask.width > mask.pixels.len())
    }

    pub fn paint<T: Copy>(&self, raster: &mut Raster<T>, value: T) {
        self.0.iter().for_each(|run| raster.pixels[run.clone()].fill(value));
    }

    /// The shorter side of its box.
    pub fn breadth(&self, mask: &Mask) -> usize {
        let left = self.0.iter().map(|run| run.start % mask.width).min().unwrap_or(0);
        let right = self.0.iter().map(|run| (run.end - 1) % mask.width).max().unwrap_or(0);
        let rows = self.0[self.0.len() - 1].start / mask.width - self.0[0].start / mask.width;
        rows.min(right - left) + 1
    }
}

impl Mask {
    /// The patches of one value. Set pixels connect at their corners too, and so clear ones do not.
    pub(super) fn patches(&self, value: bool) -> Vec<Patch> {
        let (runs, sets) = self.connected_runs(|own| own == value, value);
        let patch = |members: Vec<usize>| Patch(members.into_iter().map(|run| runs[run].clone()).collect());
        sets.into_groups().into_iter().map(patch).collect()
    }

    pub(super) fn paint_disc(&mut self, centre: Vec2, radius: f64) {
        for y in (centre.y - radius).ceil() as usize..((centre.y + radius + 1.0) as usize).min(self.height) {
            let half = (radius * radius - (y as f64 - centre.y).powi(2)).max(0.0).sqrt();
            let right = ((centre.x + half + 1.0) as usize).min(self.width);
            self.pixels[y * self.width..][((centre.x - half).ceil() as usize).min(right)..right].fill(true);
        }
    }

    /// The steps that look at a pixel's neighbours rely on this.
    pub(super) fn clear_frame(&mut self) {
        self.frame().for_each(|index| self.pixels[index] = false);
    }

    /// How many pixels are set.
    pub(super) fn count(&self) -> usize {
        self.pixels.iter().filter(|&&is_set| is_set).count()
    }
}
