//! The package's `convert`, and what its result can be asked afterwards.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use fairline::studio::{files_of, split};
use fairline::{Colour, Drawing, Fonts, Format, Options, Stats};
use serde::{Deserialize, Serialize};

use crate::order::Order;
use crate::remark::{Remark, Result};

thread_local! {
    /// The latest conversion's `id` and drawing, so that asking for its statistics never traces a photo again.
    static LATEST: RefCell<Option<(u64, Drawing)>> = const { RefCell::new(None) };
}

/// Every question repeats its whole conversion, since another may have taken its place.
#[derive(Deserialize)]
pub struct Convert {
    /// Equal only for the same input, order and output.
    id: u64,
    order: Order,
    /// The name after `-o`.
    output: Option<String>,
    /// Of the caller's paths. A list's reader would pass over a misspelt one.
    colours: Vec<Option<String>>,
    question: Question,
}

/// A number is the index of a file.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Question {
    Files,
    Stats(usize),
    Preview(usize),
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Answer {
    Files(Vec<File>),
    Stats(Stats),
    /// It is in the call's bytes.
    Preview,
}

/// Its bytes follow those of the file before it.
#[derive(Serialize)]
pub struct File {
    name: String,
    size: usize,
    warnings: Vec<Remark>,
}

impl Convert {
    pub fn run(&self, input: &[u8], fonts: Fonts, bytes: &mut Vec<u8>) -> Result<Answer> {
        let name = Path::new(self.output.as_deref().unwrap_or_default());
        let (mut options, usual) = self.order.options(fonts)?;
        options.split = split(name);
        let format = self.format(name, usual)?;
        let files = files_of(name, &self.drawing(input, &options)?);
        let job = |index: usize| -> Result<_> {
            let (_, part) = files.get(index).ok_or_else(|| Remark::usage("there is no such file".into()))?;
            Ok(part.job(format, &options)?)
        };
        match self.question {
            Question::Files => {
                let written = files.iter().map(|file| write(file, format, &options, bytes));
                Ok(Answer::Files(written.collect::<Result<_>>()?))
            }
            Question::Stats(index) => Ok(Answer::Stats(job(index)?.stats()?)),
            Question::Preview(index) => {
                *bytes = job(index)?.preview()?.into_bytes();
                Ok(Answer::Preview)
            }
        }
    }

    /// As in the command, an extension names the format, and `to` has to agree.
    fn format(&self, name: &Path, usual: Format) -> Result<Format> {
        let named = name.extension().and_then(|extension| Format::from_extension(extension.to_str()?));
        let is_stated = self.order.states_format();
        let fault = match named {
            Some(named) if is_stated && named != usual => {
                format!("the name's extension disagrees with to: \"{}\"; drop one", usual.extension())
            }
            None if !is_stated && self.output.is_some() => {
                "the name does not end in .svg, .dxf, .gcode, .hpgl or .json; say which format with to".into()
            }
            _ => return Ok(named.unwrap_or(usual)),
        };
        Err(Remark::usage(fault))
    }

    fn drawing(&self, input: &[u8], options: &Options) -> Result<Drawing> {
        // An older drawing is freed before the next is made.
        let latest = LATEST.take().filter(|(id, _)| *id == self.id);
        let drawing = match latest {
            Some((_, drawing)) => drawing,
            None => {
                self.check_colours()?;
                Drawing::new(&[self.order.source(input)], options)?
            }
        };
        LATEST.set(Some((self.id, drawing.clone())));
        Ok(drawing)
    }

    fn check_colours(&self) -> Result<()> {
        for (colour, path) in self.colours.iter().zip(1..) {
            if let Some(Err(error)) = colour.as_deref().map(str::parse::<Colour>) {
                return Err(Remark::in_path(path, error.message()));
            }
        }
        Ok(())
    }
}

fn write(
    (name, part): &(PathBuf, Drawing),
    format: Format,
    options: &Options,
    bytes: &mut Vec<u8>,
) -> Result<File> {
    let output = part.write(format, options)?;
    let warnings = part.warnings().iter().chain(output.warnings()).map(Remark::from).collect();
    let written = output.into_bytes();
    let file = File { name: name.to_string_lossy().into_owned(), size: written.len(), warnings };
    // Most conversions have one file, which may be too large to hold twice.
    if bytes.is_empty() {
        *bytes = written;
    } else {
        bytes.extend(written);
    }
    Ok(file)
}
