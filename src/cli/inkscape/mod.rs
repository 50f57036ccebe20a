//! The Inkscape extensions: this same program, called as `--id=ID --NAME=VALUE FILE`.

mod install;

use std::ffi::OsString;
use std::path::Path;

use crate::read::svg::embedded::Embedded;
use crate::{Drawing, Format, Options, Source, Warning, WarningKind, write};

pub use install::{install, uninstall};

use super::failure::Outcome;
use super::report::say;
use super::request::Request;
use super::{args, convert, files, jobs};

/// A hidden parameter of each of our `.inx` files, whose value is the format to write.
const MARK: &str = "--inkscape-format=";

pub fn is_calling(arguments: &[OsString]) -> bool {
    arguments.iter().any(|argument| argument.to_str().is_some_and(|text| text.starts_with(MARK)))
}

pub fn serve(arguments: &[OsString]) -> Outcome {
    let parameters: Vec<(&str, &str)> = arguments
        .iter()
        .filter_map(|argument| argument.to_str()?.strip_prefix("--")?.split_once('='))
        .collect();
    let positional: Vec<OsString> =
        arguments.iter().filter(|argument| !argument.to_string_lossy().starts_with("--")).cloned().collect();
    let request = |command: Option<&str>| {
        let mut words = positional.clone();
        words.splice(1..1, command.map(OsString::from));
        words.extend(flags(&parameters).into_iter().map(OsString::from));
        super::request(&args::command(&[]).try_get_matches_from(words)?)
    };
    let bare = request(None)?;
    match bare.settings.format() {
        Format::Svg => {
            let selected = parameters.iter().filter(|(name, _)| *name == "id").map(|&(_, id)| id);
            effect(&bare, selected.collect())
        }
        Format::Gcode if !bare.options()?.machine.is_cutter() => save(&request(Some("plot"))?),
        _ => save(&request(Some("cut"))?),
    }
}

fn save(request: &Request) -> Outcome {
    let options = request.options()?;
    let drawing = convert::read_drawing(&jobs::inputs(request)?, &options)?;
    let output = drawing.write(request.settings.format(), &options)?;
    show(drawing.warnings().iter().chain(output.warnings()));
    files::write_all(&[(Path::new("-"), &|sink| output.write_to(sink))])
}

/// Traces the selected pictures, and smooths the rest of the selection.
#[inline(never)]
fn effect(request: &Request, mut selected: Vec<&str>) -> Outcome {
    let (mut options, input) = (request.options()?, &jobs::inputs(request)?[0]);
    let mut document = files::read(input)?;
    let mut text = String::from_utf8_lossy(&document).into_owned();
    let pictures = Embedded::find(&text, &selected)?;
    if !pictures.is_empty() {
        // From the last, so that the places of the others stay right.
        for picture in pictures.iter().rev() {
            text.insert_str(picture.end, &traced(picture, options.clone())?);
            selected.retain(|&id| id != picture.id);
        }
        document = text.into_bytes();
        if selected.is_empty() {
            return files::print(&document);
        }
    }
    options.select = selected.iter().map(|id| format!("#{id}")).collect();
    let drawing = Drawing::new(&[Source::new(&files::name_of(input), &document)], &options)?;
    let output = drawing.write(Format::Svg, &options)?;
    // The result is on the screen, so what the drawing says of its size and its page would only be in the way.
    show(output.warnings().iter());
    files::write_all(&[(Path::new("-"), &|sink| output.write_to(sink))])
}

/// A picture's strokes, as a group that lies over it.
fn traced(picture: &Embedded, mut options: Options) -> Outcome<String> {
    // A tolerance is in the document's millimetres, so the picture is traced at the size that it has there.
    let pixels =
        imagesize::blob_size(&picture.bytes).map_or(1.0, |size| size.width as f64 * size.height as f64);
    options.dpi = Some(25.4 * (pixels / picture.area).sqrt());
    let drawing = Drawing::new(&[Source::new(&picture.id, &picture.bytes)], &options)?;
    show(drawing.warnings().iter());
    let page = drawing.page().unwrap_or(drawing.bounds());
    let group =
        write::svg::group(drawing.job(Format::Svg, &options)?.plan()?, page, picture.placing(page.size()));
    Ok(String::from_utf8_lossy(&group.into_bytes()).into_owned())
}

/// Inkscape shows standard error in a dialog.
fn show<'a>(warnings: impl Iterator<Item = &'a Warning>) {
    warnings.filter(|warning| warning.kind() != WarningKind::Hint).for_each(|warning| say(warning.message()));
}

/// A dialog always sends every field, so the values that mean "not set" are dropped here.
fn flags(parameters: &[(&str, &str)]) -> Vec<String> {
    let is_set = |value: &str| !matches!(value, "" | "default" | "false") && value.parse() != Ok(0.0);
    let value_of = |wanted: &str| {
        parameters
            .iter()
            .find(|(name, _)| *name == wanted)
            .map(|(_, value)| *value)
            .filter(|value| is_set(value))
    };
    let flag = |&(name, value): &(&str, &str)| match name {
        "inkscape-format" => Some(format!("--to={value}")),
        "id" | "selected-nodes" | "angle" => None,
        "tension" | "spacing" if value_of("tolerance").is_some() => None,
        "corners" if value == "angle" => Some(format!("--corners={}", value_of("angle").unwrap_or("0"))),
        "closing" => Some(format!("--{value}")),
        "join" => Some("--join".to_owned()),
        // An empty file chooser sends a folder.
        "profile" => (!Path::new(value).is_dir()).then(|| format!("--machine={value}")),
        "machine" if value_of("profile").is_some_and(|profile| !Path::new(profile).is_dir()) => None,
        _ => Some(format!("--{name}={value}")),
    };
    parameters.iter().filter(|(_, value)| is_set(value)).filter_map(flag).collect()
}
