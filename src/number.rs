//! Numbers as text: fixed decimals, no exponents, no negative zero, and quick.

/// How many decimal places are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Decimals(u8);

const POWERS: [f64; 13] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

impl Decimals {
    pub const NONE: Self = Self(0);
    /// For feeds, powers and the like.
    pub const SETTING: Self = Self(3);
    /// For ratios and page sizes, where an error is multiplied.
    pub const FINE: Self = Self(9);

    /// Enough to tell steps of this size apart.
    pub fn resolving(step: f64) -> Self {
        Self(POWERS.iter().position(|power| step * power >= 0.999).unwrap_or(POWERS.len() - 1) as u8)
    }

    /// At least three, and more for a drawing so small that someone will enlarge it.
    pub fn for_drawing(step: f64, size: f64) -> Self {
        Self(Self::resolving(step.min((size / 1e4).max(1e-6))).0.clamp(3, 8))
    }

    pub fn finer(self) -> Self {
        Self((self.0 + 1).min(POWERS.len() as u8 - 1))
    }

    pub fn resolution(self) -> f64 {
        1.0 / POWERS[usize::from(self.0)]
    }

    /// The value that is read back.
    pub fn round(self, value: f64) -> f64 {
        let power = POWERS[usize::from(self.0)];
        (value * power).round() / power
    }

    /// Writes every decimal place.
    #[inline]
    pub fn fixed(self, value: f64, out: &mut Vec<u8>) {
        self.write(value, false, out);
    }

    /// Writes without trailing zeros.
    #[inline]
    pub fn short(self, value: f64, out: &mut Vec<u8>) {
        self.write(value, true, out);
    }

    /// Like [`short`](Self::short), for where speed does not matter.
    pub fn text(self, value: f64) -> String {
        let mut out = Vec::new();
        self.short(value, &mut out);
        String::from_utf8_lossy(&out).into_owned()
    }

    /// Most of the time of a large conversion is spent here, so the usual case works in registers.
    #[inline(always)]
    fn write(self, value: f64, trim: bool, out: &mut Vec<u8>) {
        let places = u32::from(self.0);
        let scaled = value.abs() * POWERS[usize::from(self.0)] + 0.5;
        if !(scaled < 1e8 && places < 8) {
            return self.write_long(value, trim, out);
        }
        let digits = eight_digits(scaled as u32);
        if value < 0.0 && digits != 0 {
            out.push(b'-');
        }
        let zeros_before = (digits.trailing_zeros() / 8).min(7 - places);
        let kept = places - if trim { (digits.leading_zeros() / 8).min(places) } else { 0 };
        let text = digits | u64::from_le_bytes([b'0'; 8]);
        let whole_length = 8 - places - zeros_before;
        let whole = (text << (8 * places)) >> (8 * (places + zeros_before));
        let fraction = text >> (8 * (7 - places)) & !0xff | u64::from(b'.');
        let joined = u128::from(whole) | u128::from(fraction) << (8 * whole_length);
        let length = out.len() + (whole_length + kept + u32::from(kept > 0)) as usize;
        out.extend_from_slice(&joined.to_le_bytes());
        out.truncate(length);
    }

    #[inline(never)]
    fn write_long(self, value: f64, trim: bool, out: &mut Vec<u8>) {
        let text = format!("{value:.*}", usize::from(self.0));
        let text = if trim && self.0 > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
        let is_zero = text.bytes().all(|byte| b"-0.".contains(&byte));
        out.extend_from_slice(if is_zero { text.trim_start_matches('-') } else { text }.as_bytes());
    }
}

/// The decimal digits of a number under 10⁸, one in each byte, the first in the lowest.
#[inline(always)]
fn eight_digits(number: u32) -> u64 {
    // Each step halves every lane at once, dividing by multiplying and shifting.
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let upper = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = upper | (fours - 100 * upper) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_library() {
        for places in 0..10_u8 {
            for value in [0.0, 1.0, -7.26, 10.0, 99.99996, 100.0, 0.04, -0.00123, 123456.789012, 1e9, -3e21] {
                let mut out = Vec::new();
                Decimals(places).fixed(value, &mut out);
                let expected = format!("{value:.*}", usize::from(places));
                let is_zero = expected.parse::<f64>() == Ok(0.0);
                assert_eq!(
                    String::from_utf8_lossy(&out),
                    if is_zero { expected.trim_start_matches('-') } else { &expected }
                );
            }
        }
    }

    #[test]
    fn every_group_of_four_digits_is_right() {
        for group in 0..10_000 {
            let number = group * 10_000 + (9_999 - group);
            assert_eq!(
                eight_digits(number).to_le_bytes().map(|digit| digit + b'0'),
                format!("{number:08}").as_bytes()
            );
        }
    }

    #[test]
    fn short_numbers_have_no_trailing_zeros_or_negative_zero() {
        assert_eq!(
            [100.0, 1.5, -0.0004, 0.0105].map(|value| Decimals(3).text(value)),
            ["100", "1.5", "0", "0.011"]
        );
    }
}
