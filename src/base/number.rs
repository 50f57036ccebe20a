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
    #[inline(always)]
    pub fn fixed(self, value: f64, out: &mut Vec<u8>) {
        self.write(value, false, out);
    }

    /// Writes without trailing zeros.
    #[inline(always)]
    pub fn short(self, value: f64, out: &mut Vec<u8>) {
        self.write(value, true, out);
    }

    /// Like [`short`](Self::short), for where speed does not matter.
    pub fn text(self, value: f64) -> String {
        let mut out = Vec::new();
        self.short(value, &mut out);
        String::from_utf8_lossy(&out).into_owned()
    }

    #[inline(always)]
    fn write(self, value: f64, trim: bool, out: &mut Vec<u8>) {
        // Constants spare the two usual cases their variable shifts.
        let is_done = match self.0 {
            3 => write_in_register(value, 3, trim, out),
            4 => write_in_register(value, 4, trim, out),
            _ => false,
        };
        if !is_done {
            self.write_long(value, trim, out);
        }
    }

    #[inline(never)]
    fn write_long(self, value: f64, trim: bool, out: &mut Vec<u8>) {
        let places = usize::from(self.0);
        let scaled = value.abs() * POWERS[places] + 0.5;
        let is_exact = scaled < 1e16;
        if !is_exact {
            let text = format!("{value:.places$}");
            let text =
                if trim && places > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
            return out.extend_from_slice(text.as_bytes());
        }
        let scaled = scaled as u64;
        let [high, low] =
            [scaled / 100_000_000, scaled % 100_000_000].map(|half| u128::from(eight_digits(half as u32)));
        let digits = high | low << 64;
        let first = (digits.trailing_zeros() as usize / 8).min(15 - places);
        let kept = places - if trim { (digits.leading_zeros() as usize / 8).min(places) } else { 0 };
        let text = digits.to_le_bytes().map(|digit| digit | b'0');
        out.extend((value < 0.0 && scaled > 0).then_some(b'-'));
        out.extend_from_slice(&text[first..16 - places]);
        out.extend((kept > 0).then_some(b'.'));
        out.extend_from_slice(&text[16 - places..][..kept]);
    }
}

/// The finite number at the start of the bytes, and its length.
#[inline(always)]
pub(crate) fn leading_number(bytes: &[u8]) -> Option<(f64, usize)> {
    if let Some(found) = short_decimal(bytes) {
        return Some(found);
    }
    fast_float2::parse_partial::<f64, _>(bytes).ok().filter(|(number, _)| number.is_finite())
}

/// The finite number that is all of the bytes.
#[inline]
pub(crate) fn sole_number(bytes: &[u8]) -> Option<f64> {
    leading_number(bytes).filter(|&(_, length)| length == bytes.len()).map(|(number, _)| number)
}

/// The commonest kind of number, such as `-12.345`. Its digits and its power of ten are exact, so one division rounds it right.
#[inline(always)]
fn short_decimal(bytes: &[u8]) -> Option<(f64, usize)> {
    let window: &[u8; 12] = bytes.first_chunk()?;
    let start = usize::from(window[0] == b'-');
    let (mut at, mut digits) = (start, 0);
    let mut take_digits = |at: &mut usize| {
        while let digit @ 0..=9 = window.get(*at)?.wrapping_sub(b'0') {
            (digits, *at) = (10 * digits + i64::from(digit), *at + 1);
        }
        Some(window[*at])
    };
    let mut next = take_digits(&mut at)?;
    let (whole_end, mut places) = (at, 0);
    if next == b'.' {
        at += 1;
        next = take_digits(&mut at)?;
        places = at - whole_end - 1;
    }
    let size = digits as f64 / POWERS[places];
    (whole_end > start && !matches!(next, b'e' | b'E')).then_some((if start == 1 { -size } else { size }, at))
}

/// Writes a number of up to seven digits, which with its point fills a u64. Large conversions spend their time here.
#[inline(always)]
fn write_in_register(value: f64, places: u32, trim: bool, out: &mut Vec<u8>) -> bool {
    let scaled = value.abs() * POWERS[places as usize] + 0.5;
    let fits = scaled < 1e7;
    if fits {
        let digits = eight_digits(scaled as u32);
        if value < 0.0 && digits != 0 {
            out.push(b'-');
        }
        let (text, point) = (digits | u64::from_le_bytes([b'0'; 8]), 8 * (7 - places));
        let joined =
            (text >> 8) & ((1 << point) - 1) | u64::from(b'.') << point | text & (u64::MAX << (point + 8));
        let zeros_before = (digits | 1 << point).trailing_zeros() / 8 - 1;
        let zeros_after = if trim { (digits | 1 << point).leading_zeros() / 8 } else { 0 };
        let length = out.len() + (8 - zeros_before - zeros_after - u32::from(zeros_after == places)) as usize;
        out.extend_from_slice(&(joined >> (8 * zeros_before)).to_le_bytes());
        out.truncate(length);
    }
    fits
}

/// The decimal digits of a number under 10⁸, one in each byte, the first in the lowest.
#[inline(always)]
fn eight_digits(number: u32) -> u64 {
    static FOUR_DIGITS: [u32; 10_000] = {
        let (mut table, mut n) = ([0; 10_000], 0);
        while n < 10_000 {
            table[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
            n += 1;
        }
        table
    };
    u64::from(FOUR_DIGITS[(number / 10_000) as usize])
        | u64::from(FOUR_DIGITS[(number % 10_000) as usize]) << 32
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
    fn short_decimals_read_as_the_library_reads_them() {
        let texts = [
            "0",
            "-0.0",
            "7.",
            "-12.345",
            "0.1.1",
            "1e3",
            "2.5E-1",
            "123456.7891",
            "12345678901234.5",
            ".5",
            "-",
            "+3",
            "0.30000001",
            "5-6",
        ];
        for text in texts.map(|text| format!("{text} and what follows")) {
            let bits = |(number, length): (f64, usize)| (number.to_bits(), length);
            assert_eq!(
                leading_number(text.as_bytes()).map(bits),
                fast_float2::parse_partial(&text).ok().map(bits),
                "{text}"
            );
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
