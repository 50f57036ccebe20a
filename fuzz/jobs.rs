//! What the fuzz targets share: an input taken through to a written job.

use fairline::{Drawing, Edits, Format, InputFormat, Machine, Options, Preset, Settings, Source, TextMode};

/// Between them, these run every stage and every writer.
const JOBS: [(Preset, Format, &[(&str, &str)]); 14] = [
    (Preset::Smooth, Format::Svg, &[]),
    (Preset::Smooth, Format::Svg, &[("tolerance", "0.5"), ("join", "0.1"), ("fit", "A6")]),
    (Preset::Smooth, Format::Json, &[("curve", "monotone")]),
    (Preset::Plot, Format::Gcode, &[]),
    (Preset::Plot, Format::Hpgl, &[("hatch", "3"), ("fit", "A6"), ("rotate", "30")]),
    (Preset::Plot, Format::Svg, &[("hatch", "3,0,60"), ("pens", "3"), ("fit", "A6")]),
    (Preset::Plot, Format::Svg, &[("tolerance", "0.5"), ("fit", "A6")]),
    (Preset::Plot, Format::Dxf, &[("curve", "monotone")]),
    (Preset::Cut, Format::Svg, &[]),
    (Preset::Cut, Format::Hpgl, &[("tolerance", "0.5"), ("fit", "A6")]),
    (Preset::Cut, Format::Json, &[("curve", "monotone")]),
    (Preset::Cut, Format::Dxf, &[("kerf", "0.2")]),
    (Preset::Cut, Format::Gcode, &[("kerf", "0.2"), ("tabs", "3"), ("fit", "A6")]),
    (Preset::Cut, Format::Gcode, &[("machine", "grbl-knife")]),
];
/// In millimetres. A job of kilometres is slow for good reason, and would pass for a hang.
const LARGEST_WRITTEN: f64 = 5_000.0;

/// The input's length chooses the job, so that a finding is a plain file that the command can be given.
fn job(bytes: &[u8]) -> (Options, Format) {
    let (preset, format, flags) = JOBS[bytes.len() % JOBS.len()];
    let mut settings = Settings::new(preset);
    flags.iter().for_each(|&(name, value)| settings.set(name, value).unwrap());
    (settings.options().unwrap(), format)
}

pub fn convert(bytes: &[u8], from: Option<InputFormat>) {
    let (mut options, format) = job(bytes);
    options.from = from;
    // Each job meets each way of drawing text, as the input's length changes.
    let modes = [Some(TextMode::Outline), Some(TextMode::Centre), None];
    options.text = modes[bytes.len() / JOBS.len() % modes.len()];
    write(bytes, format, &options);
}

pub fn drive(profile: &[u8]) {
    let Ok(machine) = Machine::from_toml(&String::from_utf8_lossy(profile)) else { return };
    let mut options = Options::new([Preset::Smooth, Preset::Plot, Preset::Cut][profile.len() % 3]);
    options.machine = machine;
    write(include_bytes!("../samples/coaster.svg"), Format::Gcode, &options);
}

pub fn edit(edits: &[u8]) {
    let (mut options, format) = job(edits);
    let Ok(edits) = Edits::from_json(&String::from_utf8_lossy(edits)) else { return };
    options.edits = edits;
    write(include_bytes!("../samples/coaster.svg"), format, &options);
}

fn write(bytes: &[u8], format: Format, options: &Options) {
    let Ok(drawing) = Drawing::new(&[Source::new("input", bytes)], options) else { return };
    assert!(drawing.bounds().is_finite());
    assert!(drawing.paths().all(|path| path.curve.segments().all(|cubic| cubic.is_finite())));
    if drawing.bounds().size().max_side() < LARGEST_WRITTEN
        && let Ok(job) = drawing.job(format, options)
    {
        let _ = job.stats();
        for output in [job.write(), job.preview()].into_iter().flatten() {
            output.write_to(std::io::sink()).unwrap();
        }
    }
}
