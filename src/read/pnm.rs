//! Tells a PNM picture from a list of points whose names are P1, P2 and so on.

/// This much of what follows the header is looked at.
const EVIDENCE_BYTES: usize = 4096;
/// Fewer bytes than this could be the rest of a list, and match a header's size by chance.
const LEAST_TELLING: u64 = 64;

/// Whether the bytes have the header of a PBM, PGM, PPM or PAM file, and go on as that says.
pub(super) fn recognises(bytes: &[u8]) -> bool {
    match bytes {
        [b'P', b'7', b'\n', rest @ ..] => memchr::memmem::find(head(rest), b"\nENDHDR").is_some(),
        [b'P', kind @ b'1'..=b'6', rest @ ..] => is_followed_by_pixels(*kind, rest).unwrap_or(false),
        _ => false,
    }
}

fn head(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(EVIDENCE_BYTES)]
}

fn is_followed_by_pixels(kind: u8, mut rest: &[u8]) -> Option<bool> {
    let (width, height) = (number(&mut rest)?, number(&mut rest)?);
    let row_bytes = match kind {
        b'1' | b'4' => width.div_ceil(8),
        b'2' | b'5' => width * sample_bytes(number(&mut rest)?),
        _ => 3 * width * sample_bytes(number(&mut rest)?),
    };
    let pixels = rest.get(1..)?;
    if kind <= b'3' {
        // The pixels are written out as whole numbers, where a list would have its next name.
        let is_plain = head(pixels).split(|&byte| byte == b'\n').all(is_whole_numbers);
        return Some(is_plain && pixels.len() as u64 >= (width * height).clamp(1, LEAST_TELLING));
    }
    let size = row_bytes.saturating_mul(height);
    let is_binary = pixels.iter().any(|&byte| byte == 0xff || byte < b'\t');
    Some(is_binary || size >= LEAST_TELLING && size == pixels.len() as u64)
}

fn sample_bytes(brightest: u64) -> u64 {
    if brightest > u8::MAX.into() { 2 } else { 1 }
}

/// Up to a comment, if the line has one.
fn is_whole_numbers(line: &[u8]) -> bool {
    line.iter()
        .take_while(|&&byte| byte != b'#')
        .all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
}

/// Takes the header's next number, with the space and the comments before it.
fn number(rest: &mut &[u8]) -> Option<u64> {
    rest.first().filter(|&&byte| byte.is_ascii_whitespace() || byte == b'#')?;
    *rest = rest.trim_ascii_start();
    while rest.starts_with(b"#") {
        *rest = rest[memchr::memchr2(b'\n', b'\r', rest)?..].trim_ascii_start();
    }
    let digits = rest.split_off(..rest.iter().position(|byte| !byte.is_ascii_digit())?)?;
    str::from_utf8(digits).ok()?.parse::<u32>().ok().map(u64::from)
}
