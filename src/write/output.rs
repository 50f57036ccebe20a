//! A file's bytes, made in pieces by several threads.

use std::ops::Range;
use std::sync::Arc;
use std::{fmt, io};

use crate::base::error::Warning;
use crate::base::{parallel, progress};

/// About how many steps one thread writes at a time.
const BATCH: usize = 8192;
/// How many batches are made while as many are sent.
const WAVE: usize = 8;

/// Paths by number, each with a range of its steps.
type Batch = Vec<(usize, Range<usize>)>;
type PathWriter = dyn Fn(usize, Range<usize>, &mut Vec<u8>) + Send + Sync;

/// A whole file, known to be good, and what its user should know.
#[derive(Clone)]
pub struct Output {
    parts: Vec<Part>,
    pub(crate) warnings: Vec<Warning>,
}

#[derive(Clone)]
enum Part {
    Bytes(Vec<u8>),
    Deferred(Vec<Batch>, Arc<PathWriter>),
}

impl fmt::Debug for Output {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Output").field("warnings", &self.warnings).finish_non_exhaustive()
    }
}

impl Output {
    /// Writes the bytes.
    pub fn write_to(&self, mut sink: impl io::Write) -> io::Result<()> {
        self.parts.iter().try_for_each(|part| match part {
            Part::Bytes(bytes) => sink.write_all(bytes),
            Part::Deferred(batches, write) => stream(batches, &**write, &mut sink),
        })
    }

    /// The bytes.
    pub fn into_bytes(self) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing to a Vec cannot fail.
        let _ = self.write_to(&mut bytes);
        bytes
    }

    /// What is worth knowing about this output.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(super) fn new(warnings: Vec<Warning>) -> Self {
        Self { parts: Vec::new(), warnings }
    }

    pub(super) fn push(&mut self, text: impl Into<Vec<u8>>) {
        self.parts.push(Part::Bytes(text.into()));
    }

    /// Writes paths of the given lengths in parallel. A long path comes in several ranges of steps.
    pub(super) fn push_paths(
        &mut self,
        lengths: impl Iterator<Item = usize>,
        write: impl Fn(usize, Range<usize>, &mut Vec<u8>) + Sync,
    ) {
        let batches = batches(lengths);
        progress::begin("writing", batches.len());
        let of_part = |part: Range<usize>| {
            let mut scratch = Vec::new();
            let text = |batch| {
                fill(&mut scratch, batch, &write);
                progress::advance(1);
                Part::Bytes(scratch.clone())
            };
            batches[part].iter().map(text).collect::<Vec<_>>()
        };
        self.parts.extend(parallel::parts(batches.len(), 1, &of_part).into_iter().flatten());
    }

    /// The same, but made only as it is sent, so that it is never in memory whole.
    pub(super) fn defer_paths(&mut self, lengths: impl Iterator<Item = usize>, write: Arc<PathWriter>) {
        self.parts.push(Part::Deferred(batches(lengths), write));
    }
}

fn batches(lengths: impl Iterator<Item = usize>) -> Vec<Batch> {
    let (mut batches, mut filled): (Vec<Batch>, _) = (Vec::new(), BATCH);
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
    batches
}

fn fill(buffer: &mut Vec<u8>, batch: &Batch, write: impl Fn(usize, Range<usize>, &mut Vec<u8>)) {
    // Neighbouring buffers share a cache line, so each thread grows its own out of place.
    let mut own = std::mem::take(buffer);
    own.clear();
    batch.iter().for_each(|(path, steps)| write(*path, steps.clone(), &mut own));
    *buffer = own;
}

/// Sends each wave of batches while the next is made.
fn stream(batches: &[Batch], write: &PathWriter, sink: &mut impl io::Write) -> io::Result<()> {
    let (mut ready, mut next): (Vec<Vec<u8>>, Vec<Vec<u8>>) = Default::default();
    progress::begin("writing", batches.len());
    for wave in batches.chunks(WAVE).chain([&[][..]]) {
        next.resize_with(wave.len(), Vec::new);
        rayon::in_place_scope(|scope| {
            for (buffer, batch) in next.iter_mut().zip(wave) {
                scope.spawn(move |_| fill(buffer, batch, write));
            }
            ready.iter().try_for_each(|bytes| sink.write_all(bytes))
        })?;
        std::mem::swap(&mut ready, &mut next);
        progress::advance(wave.len());
    }
    Ok(())
}
