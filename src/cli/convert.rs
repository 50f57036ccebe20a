//! Runs conversions: one, or a folder's worth in parallel.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::drawing::parts;
use crate::model::svg::Counts;
use crate::{Contouring, Drawing, Format, Options, Output, Source, Stats};

use super::args::Task;
use super::failure::{Failure, Outcome, usage};
use super::files::{self, Content};
use super::jobs::{self, Job};
use super::replacing;
use super::report::{self, Reporter, shown};
use super::request::Request;

pub fn run(request: &Request) -> Outcome {
    let options = &request.options()?;
    let contouring = (request.task == Task::Contour).then(|| request.settings.contouring());
    let jobs = jobs::plan(request)?;
    if contouring.is_some() && jobs.iter().any(|job| job.inputs.len() > 1) {
        return usage("a contour map is made from one input; use --out-dir for several maps");
    }
    let reporter = Reporter::new(request.quiet, jobs.len());
    let converter = Converter { request, options, contouring, reporter };
    if let [job] = &jobs[..] {
        return converter.job(job, true).and_then(Remarks::print);
    }
    let mut outcomes: Vec<Outcome<Remarks>> = jobs.iter().map(|_| Ok(Remarks::default())).collect();
    rayon::scope(|scope| {
        for (job, outcome) in jobs.iter().zip(&mut outcomes) {
            scope.spawn(|_| {
                *outcome = converter.job(job, false);
                converter.reporter.advance();
            });
        }
    });
    converter.reporter.clear();
    let reported =
        outcomes.into_iter().map(|outcome| outcome.and_then(Remarks::print).map_err(Failure::report));
    match reported.filter(Result::is_err).count() {
        0 => Ok(()),
        failed => Err(Failure::Run(format!("{failed} of {} inputs failed", jobs.len()))),
    }
}

pub fn read_drawing(inputs: &[PathBuf], options: &Options) -> Outcome<Drawing> {
    draw(&read_files(inputs)?, options, None)
}

/// Each input's name and bytes.
fn read_files(inputs: &[PathBuf]) -> Outcome<Vec<(String, Vec<u8>)>> {
    inputs.iter().map(|input| Ok((files::name_of(input), files::read(input)?))).collect()
}

fn draw(read: &[(String, Vec<u8>)], options: &Options, contouring: Option<&Contouring>) -> Outcome<Drawing> {
    let sources: Vec<Source> = read.iter().map(|(name, bytes)| Source::new(name, bytes)).collect();
    Ok(match (contouring, &sources[..]) {
        (Some(how), &[source]) => Drawing::contours(source, how, options)?,
        _ => Drawing::new(&sources, options)?,
    })
}

/// What a job has made, before any of it is written.
#[derive(Default)]
struct Made {
    files: Vec<(PathBuf, Output)>,
    stats: Option<Stats>,
    /// Of the main output, if that is a patched SVG.
    counts: Option<Counts>,
    /// What to say once the files have replaced an input.
    replaced: Vec<String>,
}

struct Converter<'a> {
    request: &'a Request,
    options: &'a Options,
    contouring: Option<Contouring>,
    reporter: Reporter,
}

/// What a job has to say, held back so that parallel jobs speak in order.
#[derive(Default)]
struct Remarks {
    messages: Vec<String>,
    /// For standard output.
    stats: String,
}

impl Remarks {
    fn print(self) -> Outcome {
        self.messages.iter().for_each(|message| report::say(message));
        files::print(self.stats.as_bytes())
    }
}

impl Converter<'_> {
    /// A drawing for each output. Those for `{layer}` or `{colour}` keep those apart, which must change no other.
    ///
    /// The inputs' bytes are dropped before anything is written, which keeps the peak of memory low.
    fn drawings(&self, job: &Job) -> Outcome<Vec<Drawing>> {
        let (read, mut drawings) = (read_files(&job.inputs)?, Vec::<Drawing>::new());
        let splits: Vec<_> = job.outputs.iter().map(|(path, _)| parts::split(path)).collect();
        for (number, &split) in splits.iter().enumerate() {
            drawings.push(match splits[..number].iter().position(|&earlier| earlier == split) {
                Some(earlier) => drawings[earlier].clone(),
                None => draw(&read, &Options { split, ..self.options.clone() }, self.contouring.as_ref())?,
            });
        }
        Ok(drawings)
    }

    #[inline(never)]
    fn make(&self, job: &Job, drawings: &[Drawing]) -> Outcome<Made> {
        let mut made = Made::default();
        for (number, (&(ref path, format), drawing)) in job.outputs.iter().zip(drawings).enumerate() {
            let (files, mut jobs) = (parts::files_of(path, drawing), Vec::new());
            for (file, part) in &files {
                let own = part.job(format, self.options)?;
                made.replaced.extend(replacing::check(&own, &job.inputs, file)?);
                made.files.push((file.clone(), own.write()?));
                jobs.push(own);
            }
            // The preview and the statistics share the plans of the output that they describe.
            let is_main = number == job.main_output();
            if is_main {
                made.counts = jobs.first().and_then(|job| Some(job.rewrites()?.counts));
            }
            if is_main && self.request.stats.is_some() {
                made.stats = Some(drawing.stats_of(&jobs)?);
            }
            if is_main && let Some(file) = &self.request.preview {
                replacing::spare(&job.inputs, file)?;
                let preview = if parts::split(path).is_none() {
                    jobs[0].preview()
                } else {
                    drawing.preview(format, self.options)
                };
                made.files.push((file.clone(), preview?));
            }
        }
        made.files.iter().try_for_each(|(file, _)| replacing::spare_settings(self.request, file))?;
        Ok(made)
    }

    fn job(&self, job: &Job, is_alone: bool) -> Outcome<Remarks> {
        let name = job.inputs.iter().map(|input| files::name_of(input)).collect::<Vec<_>>().join(", ");
        let drawings = self.drawings(job)?;
        let Made { files: outputs, stats, counts, replaced } =
            self.make(job, &drawings).map_err(|failure| match failure {
                Failure::Run(message) => Failure::Run(format!("{name}: {message}")),
                other => other,
            })?;
        if job.outputs.iter().any(|(path, _)| parts::split(path).is_some()) {
            jobs::check_parts(job, outputs.iter().map(|(path, _)| path))?;
        }
        let warnings = drawings
            .iter()
            .flat_map(Drawing::warnings)
            .chain(outputs.iter().flat_map(|(_, output)| output.warnings()));
        let mut remarks = Remarks { messages: self.reporter.warnings(warnings, &name), stats: String::new() };
        let is_tuned =
            self.options.feed.or(self.options.power).or(self.options.passes.map(f64::from)).is_some();
        // Under `plot` and `cut` each output says so itself.
        if is_tuned
            && !self.options.rules().is_for_machine
            && job.outputs.iter().all(|&(_, format)| format != Format::Gcode)
        {
            remarks.messages.extend(
                self.reporter
                    .warning("--feed, --power and --passes change only G-code, and this run writes none"),
            );
        }
        if is_alone {
            self.reporter.clear();
            // A machine may be reading the other end of the pipe, so warnings go first.
            remarks.messages.drain(..).for_each(|message| report::say(&message));
        }
        self.deliver(&outputs)?;
        if !self.request.check {
            remarks.messages.extend(replaced.iter().filter_map(|message| self.reporter.warning(message)));
        }
        if let Some((form, stats)) = self.request.stats.zip(stats) {
            let text = report::stats(&name, &stats, form);
            match outputs.iter().any(|(path, _)| files::is_standard(path)) {
                true => remarks.messages.push(text),
                false => remarks.stats = text + "\n",
            }
        }
        remarks.messages.extend(self.reporter.summary(&name, &drawings[job.main_output()], counts));
        if is_alone && !self.request.watch {
            // The process is about to end, and freeing a large drawing path by path takes a tenth of its time.
            std::mem::forget((drawings, outputs));
        }
        Ok(remarks)
    }

    fn deliver(&self, outputs: &[(PathBuf, Output)]) -> Outcome {
        let writers: Vec<_> = outputs
            .iter()
            .map(|(_, output)| move |sink: &mut dyn Write| -> io::Result<()> { output.write_to(sink) })
            .collect();
        let contents: Vec<(&Path, Content)> =
            outputs.iter().zip(&writers).map(|((path, _), write)| (&**path, write as Content)).collect();
        if self.request.check {
            let stale = contents.iter().filter(|(path, content)| !files::holds(path, content));
            let faults: Vec<_> = stale
                .map(|(path, _)| {
                    format!("{} is {}", shown(path), if path.exists() { "stale" } else { "missing" })
                })
                .collect();
            return if faults.is_empty() {
                Ok(())
            } else {
                Err(Failure::Run(faults.join(", ") + "; run again without --check"))
            };
        }
        if let Some(folder) = &self.request.out_dir {
            std::fs::create_dir_all(folder)
                .map_err(|error| Failure::io(folder, "make the folder", &error))?;
        }
        files::write_all(&contents)
    }
}
