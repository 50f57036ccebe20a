//! Runs conversions: one, or a folder's worth in parallel.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::{Contouring, Drawing, Format, Options, Output, Source};

use super::args::Task;
use super::failure::{Failure, Outcome};
use super::files::{self, Content};
use super::jobs::{self, Job};
use super::parts;
use super::report::{self, Reporter, shown};
use super::request::Request;

pub fn run(request: &Request) -> Outcome {
    let mut options = request.options()?;
    options.split = parts::split(&request.outputs);
    let options = &options;
    let contouring = (request.task == Task::Contour).then(|| request.settings.contouring());
    let jobs = jobs::plan(request)?;
    if contouring.is_some() && jobs.iter().any(|job| job.inputs.len() > 1) {
        return Err(Failure::Usage(
            "a contour map is made from one input; use --out-dir for several maps".into(),
        ));
    }
    let run = Run {
        request,
        options,
        contouring: contouring.as_ref(),
        reporter: Reporter::new(request.quiet, jobs.len()),
    };
    if let [job] = &jobs[..] {
        return run.job(job, true).and_then(Remarks::print);
    }
    let mut outcomes: Vec<Outcome<Remarks>> = jobs.iter().map(|_| Ok(Remarks::default())).collect();
    rayon::scope(|scope| {
        for (job, outcome) in jobs.iter().zip(&mut outcomes) {
            scope.spawn(|_| {
                *outcome = run.job(job, false);
                run.reporter.advance();
            });
        }
    });
    run.reporter.clear();
    let reported =
        outcomes.into_iter().map(|outcome| outcome.and_then(Remarks::print).map_err(Failure::report));
    match reported.filter(Result::is_err).count() {
        0 => Ok(()),
        failed => Err(Failure::Run(format!("{failed} of {} inputs failed", jobs.len()))),
    }
}

/// The bytes are dropped before the drawing is written, which keeps the peak of memory low.
pub fn read_drawing(
    inputs: &[PathBuf],
    options: &Options,
    contouring: Option<&Contouring>,
) -> Outcome<Drawing> {
    let read = inputs
        .iter()
        .map(|input| Ok((files::name_of(input), files::read(input)?)))
        .collect::<Outcome<Vec<_>>>()?;
    let sources: Vec<Source> = read.iter().map(|(name, bytes)| Source::new(name, bytes)).collect();
    Ok(match (contouring, &sources[..]) {
        (Some(how), &[source]) => Drawing::contours(source, how, options)?,
        _ => Drawing::new(&sources, options)?,
    })
}

struct Run<'a> {
    request: &'a Request,
    options: &'a Options,
    contouring: Option<&'a Contouring>,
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

impl Run<'_> {
    fn job(&self, job: &Job, is_alone: bool) -> Outcome<Remarks> {
        let name = job.inputs.iter().map(|input| files::name_of(input)).collect::<Vec<_>>().join(", ");
        let drawing = read_drawing(&job.inputs, self.options, self.contouring)?;
        let in_job = |error: crate::Error| match Failure::from(error) {
            Failure::Run(message) => Failure::Run(format!("{name}: {message}")),
            other => other,
        };
        // The preview and the statistics share the plan of the output that they describe.
        let main = drawing.job(job.main_format(), self.options).map_err(in_job)?;
        let mut outputs: Vec<(PathBuf, Output)> = Vec::new();
        for &(ref path, format) in &job.outputs {
            let write = |drawing: &Drawing| drawing.write(format, self.options).map_err(in_job);
            match parts::named(path, &drawing) {
                Some(parts) => {
                    for (path, part) in parts {
                        outputs.push((path, write(&part)?));
                    }
                }
                None if format == job.main_format() => {
                    outputs.push((path.clone(), main.write().map_err(in_job)?))
                }
                None => outputs.push((path.clone(), write(&drawing)?)),
            }
        }
        if let Some(path) = &self.request.preview {
            outputs.push((path.clone(), main.preview().map_err(in_job)?));
        }
        if self.options.split.is_some() {
            jobs::check_parts(job, outputs.iter().map(|(path, _)| path))?;
        }
        let warnings =
            drawing.warnings().iter().chain(outputs.iter().flat_map(|(_, output)| output.warnings()));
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
        if let Some(form) = self.request.stats {
            let text = report::stats(&name, &main.stats()?, form);
            match outputs.iter().any(|(path, _)| files::is_standard(path)) {
                true => remarks.messages.push(text),
                false => remarks.stats = text + "\n",
            }
        }
        remarks.messages.extend(self.reporter.summary(&name, &drawing));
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
