//! Colours as vectors, in which a pixel that two paints share lies on the line between them.

use std::ops::Sub;

/// Red, green and blue as they look on the backing, and the opacity.
pub(crate) type Pixel = [u8; 4];

/// The weights of red, green and blue in JPEG's brightness.
const LUMA: [f32; 3] = [0.299, 0.587, 0.114];
/// JPEG keeps brightness sharp and smears the differences of blue and of red from it, so those count for less.
const BLUENESS: f32 = 0.35;
const REDNESS: f32 = 0.45;
/// White paint on a white backing differs from none by its opacity alone.
const OPACITY: f32 = 0.7;
/// Three shades whose triangle is flatter than this sine are on one line, and their shares cannot be told.
const LEAST_SINE: f32 = 0.15;

/// Black is 255 from white.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Shade([f32; 4]);

impl From<Pixel> for Shade {
    fn from(pixel: Pixel) -> Self {
        let [red, green, blue, alpha] = pixel.map(f32::from);
        let luma = LUMA[0] * red + LUMA[1] * green + LUMA[2] * blue;
        Self([luma, BLUENESS * (blue - luma), REDNESS * (red - luma), OPACITY * alpha])
    }
}

impl Sub for Shade {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|axis| self.0[axis] - other.0[axis]))
    }
}

impl Shade {
    pub fn dot(self, other: Self) -> f32 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2] + self.0[3] * other.0[3]
    }

    pub fn distance(self, other: Self) -> f32 {
        (self - other).dot(self - other).sqrt()
    }

    pub fn mix(self, other: Self, share: f32) -> Self {
        Self(std::array::from_fn(|axis| self.0[axis] + (other.0[axis] - self.0[axis]) * share))
    }

    /// The share of `second` in the mix of the two that is most like this shade, and how far that mix is from it.
    pub fn unmix(self, first: Self, second: Self) -> (f32, f32) {
        let (own, way) = (self - first, second - first);
        let (along, length) = (own.dot(way), way.dot(way));
        let share = if length > 0.0 { (along / length).clamp(0.0, 1.0) } else { 0.0 };
        (share, (own.dot(own) - share * (2.0 * along - share * length)).max(0.0).sqrt())
    }

    /// The same for three shades, if the mix holds some of each.
    pub fn unmix_three(self, [first, second, third]: [Self; 3]) -> Option<([f32; 3], f32)> {
        let (own, u, v) = (self - first, second - first, third - first);
        let (uu, uv, vv, along_u, along_v) = (u.dot(u), u.dot(v), v.dot(v), own.dot(u), own.dot(v));
        let determinant = uu * vv - uv * uv;
        if determinant <= LEAST_SINE * LEAST_SINE * uu * vv {
            return None;
        }
        let (s, t) =
            ((along_u * vv - along_v * uv) / determinant, (along_v * uu - along_u * uv) / determinant);
        let misfit = (own.dot(own) - s * along_u - t * along_v).max(0.0).sqrt();
        (s > 0.0 && t > 0.0 && s + t < 1.0).then_some(([1.0 - s - t, s, t], misfit))
    }
}

/// The largest difference in any channel.
pub(crate) fn step(one: Pixel, other: Pixel) -> u8 {
    let gap = |channel: usize| one[channel].abs_diff(other[channel]);
    gap(0).max(gap(1)).max(gap(2)).max(gap(3))
}
