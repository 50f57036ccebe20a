//! Which inputs go to which outputs.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use crate::Format;

use super::failure::{Outcome, usage};
use super::files::{is_standard, resolved};
use super::replacing;
use super::report::shown;
use super::request::Request;

/// One drawing and the files that it becomes, of which there is at least one.
pub struct Job {
    pub inputs: Vec<PathBuf>,
    pub outputs: Vec<(PathBuf, Format)>,
}

impl Job {
    /// Which output a preview and statistics describe: the first for a machine, else the first.
    pub fn main_output(&self) -> usize {
        self.outputs
            .iter()
            .position(|(_, format)| matches!(format, Format::Gcode | Format::Hpgl))
            .unwrap_or(0)
    }
}

pub fn inputs(request: &Request) -> Outcome<Vec<PathBuf>> {
    match request.inputs.iter().filter(|input| is_standard(input)).count() {
        _ if request.inputs.is_empty() => Ok(vec!["-".into()]),
        0 | 1 => Ok(request.inputs.clone()),
        _ => usage("standard input can be read only once; give - once"),
    }
}

pub fn plan(request: &Request) -> Outcome<Vec<Job>> {
    let inputs = inputs(request)?;
    let jobs = match &request.out_dir {
        None => vec![Job { inputs, outputs: named_outputs(request)? }],
        Some(_) if request.preview.is_some() && inputs.len() > 1 => {
            return usage("--preview pictures one drawing, and --out-dir makes several");
        }
        Some(folder) => {
            let usual = [request.settings.format()];
            let formats = match request.settings.formats() {
                [] => &usual[..],
                stated => stated,
            };
            inputs.into_iter().map(|input| in_folder(input, folder, formats)).collect::<Outcome<_>>()?
        }
    };
    if request.check && jobs.iter().flat_map(|job| &job.outputs).any(|(path, _)| is_standard(path)) {
        return usage("--check compares files; give -o or --out-dir");
    }
    if let Some(preview) =
        request.preview.as_ref().filter(|path| !is_standard(path) && format_of(path) != Some(Format::Svg))
    {
        return usage(format!("a preview is an SVG picture, so {} should end in .svg", shown(preview)));
    }
    check_clashes(&jobs, request)?;
    Ok(jobs)
}

fn format_of(path: &Path) -> Option<Format> {
    Format::from_extension(path.extension()?.to_str()?)
}

fn named_outputs(request: &Request) -> Outcome<Vec<(PathBuf, Format)>> {
    let stated = match *request.settings.formats() {
        [] => None,
        [format] => Some(format),
        _ => return usage("several formats in --to need --out-dir; or give one -o for each"),
    };
    let output = |path: &PathBuf| match format_of(path).or(stated) {
        Some(format) => Ok((path.clone(), format)),
        None if is_standard(path) => Ok((path.clone(), request.settings.format())),
        None => replacing::spare(&request.inputs, path).and(usage(format!(
            "{} does not end in .svg, .dxf, .gcode, .hpgl or .json; say which format with --to",
            shown(path)
        ))),
    };
    let standard = ["-".into()];
    let paths = if request.outputs.is_empty() { &standard[..] } else { &request.outputs };
    let outputs = paths.iter().map(output).collect::<Outcome<Vec<_>>>()?;
    match stated.filter(|stated| outputs.iter().all(|(_, format)| format != stated)) {
        Some(stated) => usage(format!(
            "--to {} disagrees with the extension of {}; drop one",
            stated.extension(),
            shown(&paths[0])
        )),
        None => Ok(outputs),
    }
}

fn in_folder(input: PathBuf, folder: &Path, formats: &[Format]) -> Outcome<Job> {
    let unpacked = if input.extension().is_some_and(|extension| extension == "gz") {
        input.with_extension("")
    } else {
        input.clone()
    };
    let Some(stem) = unpacked.file_stem().filter(|_| !is_standard(&input)) else {
        return usage("--out-dir names each output after its input file, so it needs input files");
    };
    let output = |&format: &Format| {
        let mut name = stem.to_owned();
        name.push(format!(".{}", format.extension()));
        (folder.join(name), format)
    };
    Ok(Job { outputs: formats.iter().map(output).collect(), inputs: vec![input] })
}

/// The files of a drawing's layers or colours, whose names are known only once it is read.
pub fn check_parts<'a>(job: &Job, files: impl Iterator<Item = &'a PathBuf>) -> Outcome {
    let key = |path: &PathBuf| resolved(path).to_string_lossy().to_lowercase();
    let mut taken: HashSet<String> = job.inputs.iter().map(key).collect();
    match files.into_iter().find(|file| !is_standard(file) && !taken.insert(key(file))) {
        Some(file) => {
            usage(format!("{} is an input or another output too; write somewhere else", shown(file)))
        }
        None => Ok(()),
    }
}

/// Only `-o` may name an input, since then the user asked for that very file.
#[inline(never)]
fn check_clashes(jobs: &[Job], request: &Request) -> Outcome {
    let inputs: HashMap<PathBuf, &PathBuf> = jobs
        .iter()
        .flat_map(|job| &job.inputs)
        .filter(|input| !is_standard(input))
        .map(|input| (resolved(input), input))
        .collect();
    let may_replace = request.out_dir.is_none() && !request.watch;
    let outputs =
        jobs.iter().flat_map(|job| job.outputs.iter().map(|(path, _)| (path, &job.inputs[0], may_replace)));
    let mut writers = HashMap::new();
    for (path, input, may_replace) in
        outputs.chain(request.preview.iter().map(|path| (path, &jobs[0].inputs[0], false)))
    {
        if let Some(victim) = inputs.get(&resolved(path)).filter(|_| !may_replace) {
            return usage(format!(
                "the output would replace the input {}; write somewhere else",
                shown(victim)
            ));
        }
        // Names that differ only in case are one file on macOS and Windows.
        match writers.insert(resolved(path).to_string_lossy().to_lowercase(), input) {
            Some(other) if other != input => {
                return usage(format!(
                    "{} and {} would both be written to {}; rename one",
                    shown(other),
                    shown(input),
                    shown(path)
                ));
            }
            Some(_) => return usage(format!("{} would be written twice; name it once", shown(path))),
            None => {}
        }
    }
    Ok(())
}
