//! One pixel as a mix of the palette's shades.

use super::shade::Shade;
use crate::base::sort::Sort;

/// A set of the palette's shades, one bit for each.
pub(crate) type Set = u64;

/// A third shade can always bring a mix a little nearer, so it must gain this much.
const THIRD_SHADE: f32 = 4.0;
/// Among more shades than this, as in a gradient, mixes of three are not tried.
const MOST_FOR_THREE: u32 = 5;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mix {
    /// The shade that the pixel is taken for, which is mostly the one that covers most of it.
    pub own: u8,
    pub other: u8,
    /// How much of it the other covers, of 255.
    pub share: u8,
}

impl Mix {
    pub fn pure(shade: u8) -> Self {
        Self { own: shade, other: shade, share: 0 }
    }

    /// The mix of a set's shades that is most like `seen`, and how far it is from that.
    pub fn best(seen: Shade, set: Set, shades: &[Shade]) -> (Self, f32) {
        let (mut best, at) = ((Self::default(), f32::MAX), |number: u8| shades[usize::from(number)]);
        for first in members(set) {
            if set.count_ones() == 1 {
                return (Self::pure(first), seen.distance(at(first)));
            }
            let later = set & (Set::MAX << first << 1);
            for second in members(later) {
                let (share, misfit) = seen.unmix(at(first), at(second));
                if misfit < best.1 {
                    best = (Self::of(&mut [(1.0 - share, first), (share, second)]), misfit);
                }
                if set.count_ones() > MOST_FOR_THREE {
                    continue;
                }
                for third in members(later).filter(|&third| third > second) {
                    if let Some(([a, b, c], misfit)) = seen.unmix_three([first, second, third].map(at))
                        && misfit + THIRD_SHADE < best.1
                    {
                        best = (Self::of(&mut [(a, first), (b, second), (c, third)]), misfit + THIRD_SHADE);
                    }
                }
            }
        }
        best
    }

    fn of(shares: &mut [(f32, u8)]) -> Self {
        shares.order_by(|a, b| b.0.total_cmp(&a.0));
        Self { own: shares[0].1, other: shares[1].1, share: (255.0 * shares[1].0).round() as u8 }
    }

    /// How much of the pixel a shade covers, from 0 to 1.
    pub fn share_of(self, shade: u8) -> f32 {
        let other = f32::from(self.share) / 255.0;
        if shade == self.own {
            1.0 - other
        } else if shade == self.other {
            other
        } else {
            0.0
        }
    }

    /// The same pixel, taken for its other shade.
    pub fn swapped(self) -> Self {
        Self { own: self.other, other: self.own, share: u8::MAX - self.share }
    }
}

pub(crate) fn members(mut set: Set) -> impl Iterator<Item = u8> + Clone {
    std::iter::from_fn(move || {
        let first = set.trailing_zeros() as u8;
        set &= set.checked_sub(1)?;
        Some(first)
    })
}
