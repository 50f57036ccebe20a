//! From bytes to text: gzip, byte order marks and code pages.

use std::borrow::Cow;
use std::io::{self, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use crate::base::encoding::{self, Charset, Encoding};
use crate::base::error::{Error, Place, Result, Warning, quoted};
use crate::base::limits::{self, MAX_INPUT_BYTES};
use crate::base::text::line_at;
use crate::model::Layer;

/// Far more than the detector needs, which is slow, and sees only what is not ASCII.
const EVIDENCE_BYTES: usize = 1 << 16;

/// How far from a file's start a PDF may begin, and how far from its end it may end.
const PDF_SLACK: usize = 1024;

pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    pub encoding: Encoding,
    pub doubt: Option<Doubt>,
}

/// A code page that had to be guessed.
pub(super) struct Doubt {
    /// What was assumed.
    reading: String,
    place: Option<Place>,
    /// Whether any of the text may be drawn, and not only the names of layers kept.
    is_markup: bool,
}

impl Doubt {
    /// A guess at titles and comments changes nothing, and gets no warning.
    pub fn warning(self, layers: &[Layer]) -> Option<Warning> {
        let example = match layers.iter().find(|layer| !layer.name.is_ascii()) {
            Some(layer) => format!(", which gives the layer {}", quoted(&layer.name)),
            None if self.is_markup => String::new(),
            None => return None,
        };
        let warning =
            Warning::assumption(format!("{}{example}; --encoding names the code page", self.reading))
                .advising("encoding");
        Some(self.place.into_iter().fold(warning, Warning::at))
    }

    pub fn about(charset: Charset) -> Self {
        let reading = format!("the text is not UTF-8, and is taken to be {}", charset.name());
        Self { reading, place: None, is_markup: false }
    }
}

/// The content, if the bytes are gzipped.
pub(super) fn inflated(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    limits::check_bytes(bytes.len())?;
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes.into());
    }
    let broken =
        |error| Error::input(format!("the gzip data is damaged or cut short ({error}); save it again"));
    // Counting first means that a bomb is refused without being held in memory.
    let mut limited = MultiGzDecoder::new(bytes).take(MAX_INPUT_BYTES as u64 + 1);
    let size = io::copy(&mut limited, &mut io::sink()).map_err(broken)? as usize;
    limits::check_bytes(size)?;
    let mut inflated = Vec::with_capacity(size);
    MultiGzDecoder::new(bytes).read_to_end(&mut inflated).map_err(broken)?;
    Ok(inflated.into())
}

/// Goes by a byte order mark, else by `--encoding`, else by an XML declaration, else by the bytes.
#[inline(never)]
pub(super) fn decode<'a>(bytes: &'a [u8], chosen: Option<&str>) -> Result<Decoded<'a>> {
    refuse_foreign(bytes)?;
    let chosen = chosen.map(encoding::named).transpose()?;
    let mark = encoding_rs::Encoding::for_bom(bytes);
    let body = &bytes[mark.map_or(0, |(_, length)| length)..];
    let certain = mark.map(|(charset, _)| charset).or(unmarked_utf16(body)).or(chosen);
    let charset = certain.or(declared(body)).unwrap_or(UTF_8);
    let mut decoded = match strictly(body, charset) {
        // An editor saves as UTF-8 and leaves the declaration. Other code pages hardly ever pass as UTF-8.
        _ if certain.is_none() && charset != UTF_8 && !body.is_ascii() && str::from_utf8(body).is_ok() => {
            let reading = format!("the text says that it is {}, but is taken to be UTF-8", charset.name());
            let doubt = Some(Doubt { reading, place: None, is_markup: true });
            Decoded { doubt, ..with_strays(body) }
        }
        Some(decoded) => decoded,
        None if charset != UTF_8 => return Err(not_valid(body, charset)),
        None if certain.is_some() || is_mostly_utf8(body) => with_strays(body),
        None => guessed(body)?,
    };
    if memchr::memchr(0, decoded.text.as_bytes()).is_some() {
        return Err(Error::input("this is not text; give a point list, JSON, SVG, DXF, PDF or a picture"));
    }
    decoded.encoding.marked = mark.is_some();
    Ok(decoded)
}

/// Whether the bytes start as a PNG, JPEG, GIF, TIFF, WebP, BMP or PNM does.
pub(crate) fn is_picture(bytes: &[u8]) -> bool {
    let has = |at: usize, magic: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(magic));
    let starts: [&[u8]; 8] =
        [b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"];
    // A list's header may start with BM, but has no zeros where a bitmap has the size of its own.
    starts.iter().any(|magic| has(0, magic))
        || (has(0, b"RIFF") && has(8, b"WEBP"))
        || (has(0, b"BM") && has(15, b"\0\0\0"))
        || super::pnm::recognises(bytes)
}

/// Whether the bytes start as a PDF does. Viewers allow other bytes before that, such as a web server's.
pub(super) fn is_pdf(bytes: &[u8]) -> bool {
    let (head, tail) =
        (&bytes[..bytes.len().min(PDF_SLACK)], &bytes[bytes.len().saturating_sub(PDF_SLACK)..]);
    let Some(start) = memchr::memmem::find(head, b"%PDF-") else { return false };
    head[..start].trim_ascii().is_empty()
        || tail.trim_ascii_end().ends_with(b"%%EOF") && !head.starts_with(b"%!")
}

pub(super) fn refuse_postscript(bytes: &[u8]) -> Result<()> {
    let head = &bytes[..bytes.len().min(PDF_SLACK)];
    let has = |words: &str| memchr::memmem::find(head, words.as_bytes()).is_some();
    let is_text = head.starts_with(b"%!PS");
    // An EPS with a preview starts with a table of its parts.
    let what = if head.starts_with(b"\xc5\xd0\xd3\xc6") || is_text && has("EPSF") {
        "an EPS file, which is PostScript; export it as PDF or SVG, or convert it with Ghostscript's ps2pdf -dEPSCrop"
    } else if is_text && has("Illustrator") {
        "in the format of Illustrator 8 or older, which is PostScript and holds no PDF; save it as PDF or SVG"
    } else if is_text {
        "PostScript; export it as PDF or SVG, or convert it with Ghostscript's ps2pdf"
    } else {
        return Ok(());
    };
    Err(Error::input(format!("this is {what}")))
}

fn refuse_foreign(bytes: &[u8]) -> Result<()> {
    refuse_postscript(bytes)?;
    const HEIC: &str = "a HEIC photo; export it as JPEG, or set the phone's camera to Most Compatible";
    const FOREIGN: [(usize, &[u8], &str); 14] = [
        (0, b"PK\x03\x04", "a ZIP archive or a spreadsheet; unpack it, or export it as CSV"),
        (0, b"\xd0\xcf\x11\xe0", "a spreadsheet; export it as CSV"),
        (0, b"%PDF", "a PDF, and not what --from says"),
        (0, b"8BPS\0", "a Photoshop file; export it as PNG"),
        (0, b"\0\0\0\x0cJXL ", "a JPEG XL picture; export it as JPEG or PNG"),
        (4, b"ftypavi", "an AVIF picture; export it as JPEG or PNG"),
        (4, b"ftyphe", HEIC),
        (4, b"ftypmif1", HEIC),
        (4, b"ftypmsf1", HEIC),
        (0, b"\0\0\0\x0cjP  ", "a JPEG 2000 picture; export it as JPEG or PNG"),
        (0, b"gimp xcf ", "a GIMP file; export it as PNG"),
        (0, b"AT&TFORM", "a DjVu document; export a page as PNG"),
        (0, b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
        (0, b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
    ];
    match FOREIGN.iter().find(|(at, magic, _)| bytes.get(*at..).is_some_and(|rest| rest.starts_with(magic))) {
        Some((.., what)) => Err(Error::input(format!("this is {what}"))),
        None => Ok(()),
    }
}

pub(super) fn unmarked_utf16(bytes: &[u8]) -> Option<Charset> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn declared(bytes: &[u8]) -> Option<Charset> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = after.split(|byte| b"\"'".contains(byte)).nth(1)?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    encoding::named(str::from_utf8(label).ok()?).ok().map(encoding_rs::Encoding::output_encoding)
}

fn strictly(bytes: &[u8], charset: Charset) -> Option<Decoded<'_>> {
    let text = charset.decode_without_bom_handling_and_without_replacement(bytes)?;
    Some(Decoded { text, encoding: Encoding { charset, marked: false, has_strays: false }, doubt: None })
}

fn not_valid(bytes: &[u8], charset: Charset) -> Error {
    let (text, _) = charset.decode_without_bom_handling(bytes);
    let line = line_at(&text, text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0));
    let message = "name its code page with --encoding, or save it again as UTF-8";
    Error::input(format!("the text is not valid {}; {message}", charset.name())).at(Place::Line(line))
}

fn is_markup(bytes: &[u8]) -> bool {
    bytes.trim_ascii_start().starts_with(b"<")
}

/// Whether the runs of bytes beyond ASCII are mostly UTF-8, or the others only an accent here and there.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut damaged, mut longest_damaged) = (0, 0, 0);
    for run in bytes.split(u8::is_ascii).filter(|run| !run.is_empty()) {
        if str::from_utf8(run).is_ok() {
            sound += run.len();
        } else {
            damaged += run.len();
            longest_damaged = longest_damaged.max(run.len());
        }
    }
    sound >= damaged || (sound > 0 && longest_damaged == 1)
}

/// UTF-8 with other bytes among it. Markup keeps them for writing back, and a list reads them as Western.
fn with_strays(bytes: &[u8]) -> Decoded<'_> {
    let is_markup = is_markup(bytes);
    let (mut text, mut first_stray) = (String::with_capacity(bytes.len()), None);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            first_stray.get_or_insert(text.len());
            match is_markup {
                true => text.push(encoding::stand_in(byte)),
                false => text.push_str(&WINDOWS_1252.decode_without_bom_handling(&[byte]).0),
            }
        }
    }
    let doubt = first_stray.map(|offset| Doubt {
        reading: "a byte here is not UTF-8, but the rest of the text is taken to be".to_owned(),
        place: Some(Place::Line(line_at(&text, offset))),
        is_markup,
    });
    let encoding = Encoding { charset: UTF_8, marked: false, has_strays: is_markup && doubt.is_some() };
    Decoded { text: text.into(), encoding, doubt }
}

fn guessed(bytes: &[u8]) -> Result<Decoded<'_>> {
    let is_markup = is_markup(bytes);
    // An SVG is written back, which must give the bytes that it had. Windows-1252 always does.
    let comes_back = |read: &Decoded| !is_markup || read.encoding.encode(read.text.to_string()) == bytes;
    let mut decoded = strictly(bytes, likeliest_charset(bytes))
        .filter(comes_back)
        .or_else(|| strictly(bytes, WINDOWS_1252))
        .ok_or_else(|| not_valid(bytes, WINDOWS_1252))?;
    decoded.doubt = Some(Doubt { is_markup, ..Doubt::about(decoded.encoding.charset) });
    Ok(decoded)
}

/// The code page that Firefox's detector, chardetng, finds likeliest.
pub(super) fn likeliest_charset(bytes: &[u8]) -> Charset {
    // No code page that it knows has these inside a character.
    let words = bytes.split(|byte| b"\n\r\t,;\"<>".contains(byte)).filter(|word| !word.is_ascii());
    let spaced = words.flat_map(|word| word.iter().chain(b" "));
    let evidence: Vec<u8> = spaced.copied().take(EVIDENCE_BYTES).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&evidence, false);
    detector.guess(None, Utf8Detection::Deny)
}
