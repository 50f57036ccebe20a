//! One open input, with what has been read and drawn of it, so that a moving slider never traces a photo again.

use std::path::{Path, PathBuf};

use kurbo::Affine;

use super::job::corner;
use super::show::Shown;
use crate::base::error::Result;
use crate::base::portable::rotation;
use crate::drawing::{Drawing, parts};
use crate::model::Input;
use crate::options::{Edit, Edits, Format, Hatch, Options, Preset};
use crate::read::{self, Purpose, Source};
use crate::stages::Survey;

/// One reading for each of the three views, and one that undo may return to.
const MOST_READINGS: usize = 4;

pub type NamedFile = (String, Vec<u8>);

pub struct Desk {
    name: String,
    bytes: Vec<u8>,
    /// Each with the options that it was read under; the newest last.
    readings: Vec<(Options, Input)>,
    last: Option<(Options, Drawing)>,
}

impl Desk {
    pub fn new(name: String, bytes: Vec<u8>) -> Self {
        Self { name, bytes, readings: Vec::new(), last: None }
    }

    pub fn holds(&self, name: &str, bytes: &[u8]) -> bool {
        self.name == name && self.bytes == bytes
    }

    /// What the page shows of `-o name`, and the pictures that it names.
    pub fn show(
        &mut self,
        options: &Options,
        format: Format,
        name: &str,
        comb: bool,
    ) -> Result<(Shown, Vec<NamedFile>)> {
        let options = for_files(options, name);
        Ok(Shown::new(&self.drawing(&options)?, &options, format, comb))
    }

    /// The files that the command writes for `-o name`.
    pub fn write(&mut self, options: &Options, format: Format, name: &str) -> Result<Vec<NamedFile>> {
        let options = for_files(options, name);
        let write = |(name, part): (PathBuf, Drawing)| {
            Ok((name.to_string_lossy().into_owned(), part.write(format, &options)?.into_bytes()))
        };
        parts::files_of(Path::new(name), &self.drawing(&options)?).into_iter().map(write).collect()
    }

    /// The `origin` under which the drawing keeps its middle when `rotate` becomes so many degrees.
    pub fn turned(&mut self, options: &Options, degrees: f64) -> Result<[f64; 2]> {
        let drawing = self.drawing(options)?;
        let angle = (degrees - options.rotate.unwrap_or(0.0)).to_radians();
        let middle = drawing.bounds().center().to_vec2();
        Ok(corner(&drawing, (rotation(angle) * Affine::translate(-middle)).then_translate(middle), options))
    }

    fn drawing(&mut self, options: &Options) -> Result<Drawing> {
        if let Some((_, drawing)) = self.last.as_ref().filter(|(known, _)| known == options) {
            return Ok(drawing.clone());
        }
        options.check()?;
        let survey = match options.preset {
            Preset::Smooth => Survey::Paths,
            Preset::Plot => Survey::Colours,
            Preset::Cut => Survey::Nothing,
        };
        let drawing = Drawing::surveyed(vec![self.input(options)?], options, survey)?;
        self.last = Some((options.clone(), drawing.clone()));
        Ok(drawing)
    }

    fn input(&mut self, options: &Options) -> Result<Input> {
        let mut wanted = for_reading(options);
        if read::is_picture(&self.bytes) && options.speck.is_none() {
            // Only the size of a speck, and the warning below, depend on these.
            (wanted.scale, wanted.fit) = (None, None);
        }
        let serves = |(known, input): &(Options, Input)| {
            let is_pen_drawing = input.scene.header.backdrop.is_some() && !input.file.has_paper;
            *known == wanted || is_pen_drawing && for_tracing(known) == for_tracing(&wanted)
        };
        let reading = match self.readings.iter().position(serves) {
            Some(index) => self.readings.remove(index),
            None => {
                let input = read::read(Source::new(&self.name, &self.bytes), Purpose::Paths, &wanted)?;
                (wanted, input)
            }
        };
        let mut input = reading.1.clone();
        self.readings.push(reading);
        if self.readings.len() > MOST_READINGS {
            self.readings.remove(0);
        }
        if options.scale.is_some() || options.fit.is_some() {
            input
                .report
                .warnings
                .retain(|warning| warning.advice().iter().all(|advice| advice.option != "paper"));
        }
        Ok(input)
    }
}

fn for_files(options: &Options, name: &str) -> Options {
    Options { split: parts::split(Path::new(name)), ..options.clone() }
}

/// Without what no reader looks at. An option that is not listed here causes a new reading, which is only slower.
fn for_reading(options: &Options) -> Options {
    Options {
        curve: Default::default(),
        smooth: false,
        tension: None,
        tolerance: None,
        corners: None,
        closure: None,
        // Of these three, readers ask only whether there are any.
        edits: Edits(options.edits.0.iter().take(1).map(|_| Edit::default()).collect()),
        skip: options.skip.iter().take(1).map(|_| String::new()).collect(),
        hatch: options.hatch.map(|_| Hatch::new(1.0, 0.0)),
        pens: options.pens.clone().filter(|_| !options.hide),
        assign: Vec::new(),
        zigzag: false,
        split: None,
        margin: None,
        origin: None,
        rotate: None,
        machine: Default::default(),
        bed: None,
        feed: None,
        kerf: None,
        tabs: None,
        ..options.clone()
    }
}

/// The same for a pen drawing, which unlike flat artwork is traced alike whatever it is for.
fn for_tracing(options: &Options) -> Options {
    let Options { from, page, trace, threshold, invert, speck, region, paper, dpi, scale, fit, .. } =
        *options;
    Options {
        from,
        page,
        trace,
        threshold,
        invert,
        speck,
        region,
        paper,
        dpi,
        scale,
        fit,
        ..Options::default()
    }
}

#[cfg(all(test, feature = "pictures"))]
mod tests {
    use super::*;
    use crate::options::Settings;

    #[test]
    fn a_photo_is_traced_once_for_every_curve_size_and_view() {
        let mut desk = Desk::new("photo.jpg".into(), include_bytes!("../../samples/photo.jpg").to_vec());
        let mut show = |preset, name, value| {
            let mut settings = Settings::new(preset);
            settings.set(name, value).unwrap();
            desk.show(&settings.options().unwrap(), settings.format(), "", false).unwrap();
            desk.readings.len()
        };
        assert_eq!(show(Preset::Smooth, "tolerance", "0.3"), 1);
        assert_eq!(show(Preset::Smooth, "tolerance", "0.6"), 1);
        assert_eq!(show(Preset::Smooth, "scale", "2"), 1);
        assert_eq!(show(Preset::Plot, "fit", "A5"), 1);
        assert_eq!(show(Preset::Cut, "rotate", "30"), 1);
        assert_eq!(show(Preset::Smooth, "threshold", "0.3"), 2);
    }
}
