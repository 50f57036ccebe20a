//! Numbers as text: fixed decimals, no exponents, no negative zero, and quick.

/// How many decimal places are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Decimals(u8);

const POWERS: [f64; 13] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

const PAIRS: [[u8; 2]; 100] = {
    let mut pairs = [[0; 2]; 100];
    let mut number = 0;
    while number < 100 {
        pairs[number] = [b'0' + (number / 10) as u8, b'0' + (number % 10) as u8];
        number += 1;
    }
    pairs
};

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

    #[inline]
    fn write(self, value: f64, trim: bool, out: &mut Vec<u8>) {
        let places = usize::from(self.0);
        let scaled = value.abs() * POWERS[places] + 0.5;
        if scaled >= 9e18 {
            return out.extend_from_slice(format!("{value:.places$}").as_bytes());
        }
        // Digits end at the middle of the buffer, so that a copy of fixed length can start at any of them.
        const END: usize = 24;
        let (mut rest, mut digits, mut first) = (scaled as i64 as u64, [b'0'; 2 * END], END);
        if value < 0.0 && rest > 0 {
            out.push(b'-');
        }
        while rest >= 10 {
            first -= 2;
            digits[first..first + 2].copy_from_slice(&PAIRS[(rest % 100) as usize]);
            rest /= 100;
        }
        digits[first - 1] += rest as u8;
        let point = END - places;
        let first = (first - usize::from(rest > 0)).min(point - 1);
        let mut kept = places;
        while trim && kept > 0 && digits[point + kept - 1] == b'0' {
            kept -= 1;
        }
        let start = out.len();
        out.extend_from_slice(&digits[first..first + END]);
        out.truncate(start + point - first);
        out.push(b'.');
        out.extend_from_slice(&digits[point..point + 16]);
        out.truncate(start + point - first + kept + usize::from(kept > 0));
    }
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
    fn short_numbers_have_no_trailing_zeros_or_negative_zero() {
        assert_eq!(
            [100.0, 1.5, -0.0004, 0.0105].map(|value| Decimals(3).text(value)),
            ["100", "1.5", "0", "0.011"]
        );
    }
}
