//! The borders between paints, followed along the cracks between pixels from junction to junction.

use kurbo::Vec2;

use crate::fit::trace::raster::Raster;

/// A corner of pixels, or the pixel that has this corner at its top left. It may be beyond the frame.
pub(super) type Cell = [isize; 2];

/// Right, down, left and up. Each is a right turn on the screen from the one before.
pub(super) const WAYS: [Cell; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
/// From a corner, the pixel on the right of each way. The one on its left is on the right of the way before.
const ON_THE_RIGHT: [Cell; 4] = [[0, 0], [-1, 0], [-1, -1], [0, -1]];

/// A step of one pixel.
#[derive(Clone, Copy)]
pub(super) struct Crack {
    pub from: Cell,
    pub way: usize,
}

/// Cracks in a row, with the same two paints on their sides.
pub(super) struct Chain {
    pub cracks: Vec<Crack>,
    /// If not, it starts and ends at junctions.
    pub is_ring: bool,
}

/// A chain, taken from its start to its end or the other way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step {
    pub chain: usize,
    pub is_backward: bool,
}

impl Step {
    pub fn start(self, chains: &[Chain]) -> Cell {
        let cracks = &chains[self.chain].cracks;
        if self.is_backward { cracks[cracks.len() - 1].to() } else { cracks[0].from }
    }

    pub fn reversed(self) -> Self {
        Self { is_backward: !self.is_backward, ..self }
    }
}

pub(super) fn moved([x, y]: Cell, [right, down]: Cell) -> Cell {
    [x + right, y + down]
}

/// In the coordinates in which a pixel's centre is whole.
pub(super) fn corner_place([x, y]: Cell) -> Vec2 {
    Vec2::new(x as f64 - 0.5, y as f64 - 0.5)
}

impl Crack {
    pub fn to(self) -> Cell {
        moved(self.from, WAYS[self.way])
    }

    pub fn middle(self) -> Vec2 {
        corner_place(self.from).lerp(corner_place(self.to()), 0.5)
    }

    /// The pixels on its left and its right.
    pub fn sides(self) -> [Cell; 2] {
        [(self.way + 3) % 4, self.way].map(|way| moved(self.from, ON_THE_RIGHT[way]))
    }
}

/// The paint of each pixel, and of all that is beyond the frame.
pub(super) struct Map<'a> {
    pub paints: &'a Raster<u8>,
    pub outside: u8,
}

impl Map<'_> {
    pub fn index(&self, [x, y]: Cell) -> Option<usize> {
        let (x, y) = (usize::try_from(x).ok()?, usize::try_from(y).ok()?);
        (x < self.paints.width && y < self.paints.height).then(|| y * self.paints.width + x)
    }

    pub fn paint(&self, pixel: Cell) -> u8 {
        self.index(pixel).map_or(self.outside, |index| self.paints.pixels[index])
    }

    pub fn chains(&self) -> Vec<Chain> {
        let corners = self.corners();
        // For each corner, a bit for each way that has been walked.
        let mut walked = Raster::filled(self.paints.width + 1, self.paints.height + 1, 0_u8);
        let junctions = corners.iter().filter(|&&corner| self.is_junction(corner));
        let mut chains = Vec::new();
        // What is left after the junctions is rings.
        for &from in junctions.chain(&corners) {
            for first in (0..4).map(|way| Crack { from, way }) {
                if self.is_border(first)
                    && walked.at(from[0] as usize, from[1] as usize) >> first.way & 1 == 0
                {
                    chains.push(self.follow(first, &mut walked));
                }
            }
        }
        chains
    }

    /// Those that a border passes.
    fn corners(&self) -> Vec<Cell> {
        let (width, height) = (self.paints.width, self.paints.height);
        let (beyond, mut corners) = (vec![self.outside; width], Vec::new());
        for y in 0..=height {
            let above = if y > 0 { self.paints.row(y - 1) } else { &beyond };
            let below = if y < height { self.paints.row(y) } else { &beyond };
            let mut before = [self.outside; 2];
            let columns = above.iter().zip(below).map(|(&a, &b)| [a, b]).chain([[self.outside; 2]]);
            for (x, column) in columns.enumerate() {
                if column != before || column[0] != column[1] {
                    corners.push([x as isize, y as isize]);
                }
                before = column;
            }
        }
        corners
    }

    fn follow(&self, first: Crack, walked: &mut Raster<u8>) -> Chain {
        let (mut cracks, mut crack) = (Vec::new(), first);
        loop {
            cracks.push(crack);
            for ([x, y], way) in [(crack.from, crack.way), (crack.to(), (crack.way + 2) % 4)] {
                walked.pixels[y as usize * walked.width + x as usize] |= 1 << way;
            }
            if self.is_junction(crack.to()) {
                return Chain { cracks, is_ring: false };
            }
            crack = self.next(crack);
            if (crack.from, crack.way) == (first.from, first.way) {
                return Chain { cracks, is_ring: true };
            }
        }
    }

    fn is_border(&self, crack: Crack) -> bool {
        let [left, right] = crack.sides();
        self.paint(left) != self.paint(right)
    }

    fn around(&self, corner: Cell) -> [u8; 4] {
        ON_THE_RIGHT.map(|step| self.paint(moved(corner, step)))
    }

    /// A paint that lies on both sides of a corner is connected through it, and the borders pass each other.
    fn is_junction(&self, corner: Cell) -> bool {
        let [a, b, c, d] = self.around(corner);
        a != c && b != d && [a != b, b != c, c != d, d != a].into_iter().filter(|&is| is).count() > 2
    }

    fn next(&self, crack: Crack) -> Crack {
        let turned = |turns: usize| Crack { from: crack.to(), way: (crack.way + turns) % 4 };
        let [left, ahead, right] = [3, 0, 1].map(turned);
        match [left, ahead, right].map(|next| self.is_border(next)) {
            [true, true, true] => {
                let [own_left, own_right] = crack.sides().map(|pixel| self.paint(pixel));
                let [next_left, next_right] = ahead.sides().map(|pixel| self.paint(pixel));
                let is_left_connected = own_left == next_right
                    && (own_right != next_left || self.rarer(crack.to(), own_left, own_right) == own_left);
                if is_left_connected { right } else { left }
            }
            [true, _, _] => left,
            [_, true, _] => ahead,
            _ => right,
        }
    }

    /// Where two paints cross at a corner, the one with fewer pixels around it is a thin line, and stays whole.
    fn rarer(&self, corner: Cell, one: u8, other: u8) -> u8 {
        let around = (-2..2).flat_map(|y| (-2..2).map(move |x| moved(corner, [x, y])));
        let count = |paint: u8| around.clone().filter(|&pixel| self.paint(pixel) == paint).count();
        if (count(one), other) < (count(other), one) { one } else { other }
    }
}
