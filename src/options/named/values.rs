//! The text of flags' values.

use std::str::FromStr;

use kurbo::{Point, Size};

use crate::base::colour::Colour;
use crate::base::css::split_outside;
use crate::base::error::{Error, quoted};
use crate::base::limits::MAX_COORDINATE;
use crate::geometry::node::Node;
use crate::options::{
    Columns, Corners, Drag, Edits, Hatch, Machine, Origin, Pens, PictureRegion, Tabs, Unit,
};

/// A value, or what is wrong with its text.
pub type Parsed<T> = Result<T, String>;

pub fn each<T>(texts: &[String], parse: fn(&str) -> Parsed<T>) -> Parsed<Vec<T>> {
    texts.iter().map(|text| parse(text)).collect()
}

/// Each text may hold several values, between commas.
pub fn listed<T>(texts: &[String], parse: fn(&str) -> Parsed<T>) -> Parsed<Vec<T>> {
    texts.join(",").split(',').map(parse).collect()
}

pub fn whole<T: FromStr>(text: &str) -> Parsed<T> {
    text.trim().parse().map_err(|_| format!("{} is not a count, such as 1 or 2", quoted(text)))
}

pub fn number(text: &str) -> Parsed<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| format!("{} is not a number", quoted(text)))
}

fn unit_of(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_at(text.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len())
}

/// In millimetres.
pub fn length(text: &str) -> Parsed<f64> {
    let (digits, unit) = unit_of(text);
    let size = number(digits)
        .map_err(|_| format!("{} is not a length; write it like 0.5, 0.5mm or 0.02in", quoted(text)))?;
    let unit = if unit.is_empty() { Ok(Unit::Mm) } else { unit.parse() };
    Ok(size * unit.map_err(|error: Error| error.to_string())?.millimetres())
}

fn list(text: &str, item: fn(&str) -> Parsed<f64>) -> Parsed<Vec<f64>> {
    text.split(',').map(item).collect()
}

fn point(text: &str) -> Parsed<Point> {
    match list(text, length)?[..] {
        [x, y] => Ok(Point::new(x, y)),
        _ => Err("write a point as X,Y".into()),
    }
}

pub fn node(text: &str) -> Parsed<Node> {
    match list(text, length)?[..] {
        ref all if all.iter().any(|coordinate| coordinate.abs() > MAX_COORDINATE) => {
            Err("a coordinate is beyond the limit of 1e9 mm".into())
        }
        [x, y] => Ok([x, y].into()),
        [x, y, z] => Ok([x, y, z].into()),
        _ => Err("write a point as X,Y or X,Y,Z".into()),
    }
}

pub fn vector(text: &str) -> Parsed<[f64; 3]> {
    match list(text, number)?[..] {
        [x, y] => Ok([x, y, 0.0]),
        [x, y, z] => Ok([x, y, z]),
        _ => Err("write a tangent as X,Y or X,Y,Z".into()),
    }
}

pub fn drag(text: &str) -> Parsed<Drag> {
    let (from, to) = text.split_once(':').ok_or("write a drag as X,Y:X,Y")?;
    Ok(Drag { from: point(from)?, to: point(to)? })
}

pub fn degrees(text: &str) -> Parsed<f64> {
    number(text.trim_end_matches("deg").trim_end_matches('°'))
}

pub fn corners(text: &str) -> Parsed<Corners> {
    match text {
        "auto" => Ok(Corners::Auto),
        "off" => Ok(Corners::Off),
        angle => {
            degrees(angle).map(Corners::Angle).map_err(|_| "give an angle in degrees, auto or off".into())
        }
    }
}

pub fn columns(text: &str) -> Parsed<Columns> {
    text.parse().map_err(|error: Error| error.to_string())
}

pub fn region(text: &str) -> Parsed<PictureRegion> {
    text.parse().map_err(|error: Error| error.to_string())
}

pub fn hatch(text: &str) -> Parsed<Hatch> {
    let (spacing, angles) = text.split_once(',').unwrap_or((text, "45"));
    let mut angles = angles.split(',');
    let mut hatch = Hatch::new(length(spacing)?, degrees(angles.next().unwrap_or_default())?);
    for angle in angles {
        hatch = hatch.crossed(degrees(angle)?).ok_or("give at most four angles")?;
    }
    Ok(hatch)
}

/// One count, or lists of colours.
pub fn pens(texts: &[String]) -> Parsed<Option<Pens>> {
    if let [only] = texts
        && let Ok(count) = only.trim().parse()
    {
        return Ok(Some(Pens::Count(count)));
    }
    let mut colours = Vec::new();
    for text in texts.iter().flat_map(|text| split_outside(text, ',')) {
        let advice = || {
            format!("{} is no colour; give a number of pens, or colours such as black,#d03020", quoted(text))
        };
        colours.push(text.trim().parse().map_err(|_| advice())?);
    }
    Ok((!colours.is_empty()).then_some(Pens::Colours(colours)))
}

pub fn assignment(text: &str) -> Parsed<(Colour, Colour)> {
    let colours = text
        .split_once('=')
        .and_then(|(colour, pen)| colour.trim().parse().ok().zip(pen.trim().parse().ok()));
    colours.ok_or_else(|| format!("{} is not a colour and its pen, as in orange=red", quoted(text)))
}

pub fn edits(text: &str) -> Parsed<Edits> {
    Edits::from_json(text).map_err(|error| error.to_string())
}

pub fn origin(text: &str) -> Parsed<Origin> {
    Ok(match text {
        "bottom-left" => Origin::BottomLeft,
        "bottom-right" => Origin::BottomRight,
        "top-left" => Origin::TopLeft,
        "top-right" => Origin::TopRight,
        "centre" | "center" => Origin::Centre,
        _ => Origin::At(
            point(text).map_err(|_| "give bottom-left, bottom-right, top-left, top-right, centre or X,Y")?,
        ),
    })
}

const PAPERS: [(&str, f64, f64); 10] = [
    ("a0", 841.0, 1189.0),
    ("a1", 594.0, 841.0),
    ("a2", 420.0, 594.0),
    ("a3", 297.0, 420.0),
    ("a4", 210.0, 297.0),
    ("a5", 148.0, 210.0),
    ("a6", 105.0, 148.0),
    ("letter", 215.9, 279.4),
    ("legal", 215.9, 355.6),
    ("tabloid", 279.4, 431.8),
];

pub fn page(text: &str) -> Parsed<Size> {
    let text = text.to_lowercase().replace('×', "x");
    for (name, width, height) in PAPERS {
        match text.strip_prefix(name) {
            Some("" | "-portrait") => return Ok(Size::new(width, height)),
            Some("-landscape") => return Ok(Size::new(height, width)),
            _ => {}
        }
    }
    let advice =
        "give A0 to A6, letter, legal or tabloid, perhaps with -landscape, or a size such as 200x150mm";
    // The x of px is not the one between the sides.
    let (at, _) = text.match_indices('x').find(|&(at, _)| !text[..at].ends_with('p')).ok_or(advice)?;
    let (width, height) = (&text[..at], &text[at + 1..]);
    let shared = if unit_of(width).1.is_empty() { unit_of(height).1 } else { "" };
    Ok(Size::new(length(&format!("{width}{shared}"))?, length(height)?))
}

pub fn tabs(text: &str) -> Parsed<Tabs> {
    let (count, width) = text.split_once(',').map_or((text, None), |(count, width)| (count, Some(width)));
    let count = count.trim().parse().map_err(|_| "give a count and perhaps a width, as in 4 or 4,1mm")?;
    Ok(Tabs::new(count, width.map_or(Ok(Tabs::WIDTH), length)?))
}

/// Splits at commas, but not at those between brackets, as in `rgb(1,2,3)`, or after a backslash.
pub fn selectors(texts: &[String]) -> Vec<String> {
    let mut terms = Vec::new();
    for text in texts {
        let (mut term, mut is_bracketed) = (String::new(), false);
        let last_bracket = text.rfind(')');
        for (at, letter) in text.char_indices() {
            match letter {
                '(' | ')' => is_bracketed = letter == '(' && Some(at) < last_bracket,
                ',' if term.ends_with('\\') => drop(term.pop()),
                ',' if !is_bracketed => {
                    terms.push(std::mem::take(&mut term));
                    continue;
                }
                _ => {}
            }
            term.push(letter);
        }
        terms.push(term);
    }
    terms
}

/// Whether it is TOML text and not a name.
pub fn is_profile(text: &str) -> bool {
    text.contains(['=', '\n'])
}

pub fn machine(text: &str) -> Parsed<Machine> {
    let machine = if is_profile(text) { Machine::from_toml(text) } else { Machine::built_in(text) };
    machine.map_err(|error| error.to_string())
}
