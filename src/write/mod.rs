//! From a plan to bytes.

mod dxf;
mod gcode;
mod hpgl;
mod json;
mod preview;
mod svg;

use std::io;
use std::ops::Range;

use rayon::prelude::*;

pub(crate) use preview::preview;

use crate::drawing::Drawing;
use crate::error::{Result, Warning};
use crate::options::{Format, Options, Order, Segments};
use crate::toolpath::Plan;

/// About how many steps one thread writes at a time.
const BATCH: usize = 8192;

/// A whole file, known to be good, and what its user should know.
#[derive(Clone, Debug, Default)]
pub struct Output {
    /// Left in the pieces that threads made, since joining them would double the memory.
    chunks: Vec<Vec<u8>>,
    pub(crate) warnings: Vec<Warning>,
}

impl Output {
    /// Writes the bytes.
    pub fn write_to(&self, mut sink: impl io::Write) -> io::Result<()> {
        self.chunks.iter().try_for_each(|chunk| sink.write_all(chunk))
    }

    /// The bytes.
    pub fn into_bytes(self) -> Vec<u8> {
        self.chunks.concat()
    }

    /// What is worth knowing about this output.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn push(&mut self, text: impl Into<Vec<u8>>) {
        self.chunks.push(text.into());
    }

    /// Writes paths of the given lengths in parallel. A long path comes in several ranges of steps.
    fn push_paths(
        &mut self,
        lengths: impl Iterator<Item = usize>,
        write: impl Fn(usize, Range<usize>, &mut Vec<u8>) + Sync,
    ) {
        let (mut batches, mut filled): (Vec<Vec<(usize, Range<usize>)>>, _) = (Vec::new(), BATCH);
        for (path, length) in lengths.enumerate() {
            for steps in (0..length).step_by(BATCH).map(|start| start..length.min(start + BATCH)) {
                let size = steps.len() + 4;
                match batches.last_mut().filter(|_| filled < BATCH) {
                    Some(batch) => batch.push((path, steps)),
                    None => {
                        batches.push(vec![(path, steps)]);
                        filled = 0;
                    }
                }
                filled += size;
            }
        }
        self.chunks.par_extend(batches.into_par_iter().map_init(Vec::new, |scratch, batch| {
            scratch.clear();
            batch.into_iter().for_each(|(path, steps)| write(path, steps, scratch));
            scratch.clone()
        }));
    }
}

pub(crate) fn drawing(drawing: &Drawing, format: Format, options: &Options) -> Result<Output> {
    let keeps_shapes = options.segments.is_none_or(|segments| segments == Segments::Cubic)
        && options.order != Some(Order::Travel);
    if let Some(edit) = drawing.edit.as_ref().filter(|_| format == Format::Svg && keeps_shapes) {
        let (encoding, text) = (edit.source.encoding, edit.text(options.accuracy)?);
        return Ok(Output {
            chunks: vec![encoding.mark(), encoding.encode(text)],
            warnings: edit.remark(options).into_iter().collect(),
        });
    }
    let plan = Plan::new(drawing, format, options)?;
    let mut output =
        Output { chunks: Vec::new(), warnings: [&drawing.omissions[..], &plan.warnings].concat() };
    match format {
        Format::Svg => svg::write(drawing, &plan, &mut output),
        Format::Dxf => dxf::write(drawing, &plan, options.dxf_version, &mut output),
        Format::Gcode => gcode::write(drawing, &plan, options, &mut output)?,
        Format::Hpgl => hpgl::write(drawing, &plan, options, &mut output)?,
        Format::Json => json::write(drawing, &plan, &mut output),
    }
    Ok(output)
}
