//! What a command that reads inputs was told, by its flags and its config file.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::{Edits, Flag, Fonts, Machine, Options, Preset, Settings, Value};
use clap::ArgMatches;
use clap::parser::ValueSource;

use super::args::Task;
use super::failure::{Failure, Outcome, usage};
use super::report::{StatsForm, shown};
use super::{config, files, flags};

pub struct Request {
    pub task: Task,
    pub settings: Settings,
    pub inputs: Vec<PathBuf>,
    pub outputs: Vec<PathBuf>,
    pub out_dir: Option<PathBuf>,
    pub preview: Option<PathBuf>,
    pub config: Option<PathBuf>,
    /// A name or a file. The file is read late, so that `--watch` outlasts a fault in it.
    pub machine: Option<PathBuf>,
    /// Read late too.
    pub edits: Option<PathBuf>,
    pub fonts: Vec<PathBuf>,
    pub stats: Option<StatsForm>,
    pub check: bool,
    pub watch: bool,
    pub quiet: bool,
}

/// A flag's value, before anything has judged it.
#[derive(Clone, PartialEq)]
pub enum Given {
    Switch(bool),
    Words(Vec<OsString>),
}

impl Request {
    pub fn new(task: Task, matches: &ArgMatches) -> Outcome<Self> {
        let mut request = Self {
            task,
            settings: Settings::new(if let Task::Convert(preset) = task { preset } else { Preset::Smooth }),
            inputs: Vec::new(),
            outputs: Vec::new(),
            out_dir: None,
            preview: None,
            config: None,
            machine: None,
            edits: None,
            fonts: Vec::new(),
            stats: None,
            check: false,
            watch: false,
            quiet: false,
        };
        let shared = Flag::all().filter(|flag| task.takes(flag)).map(Flag::name);
        let names = task.file_flags().map(|flag| flag.name).chain(shared);
        let stated: Vec<_> = names.filter_map(|name| Some((name, given(matches, name)?))).collect();
        for (name, value) in &stated {
            request.set(name, value.clone())?;
        }
        if let Some(file) = request.config.clone() {
            config::apply(&file, &stated, &mut request)?;
        }
        Ok(request)
    }

    pub fn set(&mut self, name: &str, given: Given) -> Outcome {
        let (on, words) = match &given {
            Given::Switch(on) => (*on, &[][..]),
            Given::Words(words) => (true, &words[..]),
        };
        let paths = || match words.iter().any(|word| word.is_empty()) {
            true => usage(format!("the name of the {name} is empty")),
            false => Ok(words.iter().map(PathBuf::from).collect::<Vec<_>>()),
        };
        match name {
            "input" => self.inputs = paths()?,
            "output" => self.outputs = paths()?,
            "out-dir" => self.out_dir = paths()?.pop(),
            "preview" => self.preview = paths()?.pop(),
            "config" => self.config = paths()?.pop(),
            "machine" => self.machine = paths()?.pop(),
            "edits" => self.edits = paths()?.pop(),
            "font" => self.fonts = paths()?,
            "stats" => self.stats = on.then(|| stats_form(words)).transpose()?,
            "check" => self.check = on,
            "watch" => self.watch = on,
            "quiet" => self.quiet = on,
            _ if words.is_empty() => self.settings.set(name, on)?,
            _ => self.settings.set(name, texts(name, words)?)?,
        }
        let is_clash = (self.check && self.watch) || (self.out_dir.is_some() && !self.outputs.is_empty());
        match flags::rival(name).filter(|_| is_clash) {
            Some(rival) => usage(format!("--{rival} and --{name} cannot both be given; choose one")),
            None => Ok(()),
        }
    }

    pub fn options(&self) -> Outcome<Options> {
        let mut settings = self.settings.clone();
        if let Some(machine) = &self.machine {
            settings.set("machine", profile(machine)?)?;
        }
        if let Some(file) = &self.edits {
            settings.set("edits", edits(file)?)?;
        }
        let mut options = settings.options()?;
        if !self.fonts.is_empty() {
            options.fonts = Fonts::from_files(
                self.fonts.iter().map(|font| files::read(font)).collect::<Outcome<Vec<_>>>()?,
            );
        }
        Ok(options)
    }
}

fn given(matches: &ArgMatches, name: &str) -> Option<Given> {
    let is_stated = |id: &str| {
        matches.ids().any(|known| known == id) && matches.value_source(id) == Some(ValueSource::CommandLine)
    };
    if !is_stated(name) {
        return is_stated(&format!("no-{name}")).then_some(Given::Switch(false));
    }
    let words: Vec<OsString> =
        matches.try_get_many(name).ok().flatten().into_iter().flatten().cloned().collect();
    Some(if words.is_empty() { Given::Switch(true) } else { Given::Words(words) })
}

fn texts(name: &str, words: &[OsString]) -> Outcome<Vec<Value>> {
    let text = |word: &OsString| word.to_str().map(Value::from);
    words
        .iter()
        .map(text)
        .collect::<Option<_>>()
        .map_or_else(|| usage(format!("--{name} takes UTF-8 text")), Ok)
}

fn stats_form(words: &[OsString]) -> Outcome<StatsForm> {
    match words.first().map(OsString::as_os_str).map_or(Some("text"), OsStr::to_str) {
        Some("text") => Ok(StatsForm::Text),
        Some("json") => Ok(StatsForm::Json),
        _ => usage("--stats takes text or json"),
    }
}

/// `--stats json` and `--join 0.1` mean what they look like, and `--stats in.svg` does too.
pub fn with_optional_values_attached(arguments: &[OsString]) -> Vec<OsString> {
    let is_value = |flag: &OsStr, word: &OsString| match (flag.to_str(), word.to_str()) {
        (Some("--stats"), _) => stats_form(std::slice::from_ref(word)).is_ok(),
        (Some("--join"), Some(text)) => Settings::new(Preset::Smooth).set("join", text).is_ok(),
        _ => false,
    };
    let mut attached: Vec<OsString> = Vec::with_capacity(arguments.len());
    for argument in arguments {
        match attached.last_mut() {
            Some(flag) if is_value(flag, argument) => flag.extend([OsStr::new("="), argument]),
            _ => attached.push(argument.clone()),
        }
    }
    attached
}

pub fn is_built_in(machine: &Path) -> bool {
    Machine::names().any(|name| machine == Path::new(name))
}

/// What the library takes for a machine's name or file: the name, or the file's text once it is found sound.
pub fn profile(machine: &Path) -> Outcome<String> {
    let is_bare_word = machine.extension().is_none() && machine.components().count() == 1;
    if is_built_in(machine) || (is_bare_word && !machine.exists()) {
        let name = machine.components().as_path().to_string_lossy();
        return Ok(Machine::built_in_toml(&name).map(|_| name.into_owned())?);
    }
    checked_text(machine, |text| Machine::from_toml(text).err())
}

/// The text of a file of edits, once it is found sound.
pub fn edits(file: &Path) -> Outcome<String> {
    checked_text(file, |text| Edits::from_json(text).err())
}

fn checked_text(file: &Path, fault: fn(&str) -> Option<crate::Error>) -> Outcome<String> {
    let text = files::read_text(file)?;
    let Some(error) = fault(&text) else { return Ok(text) };
    let gap = if error.place().is_some() { "," } else { ":" };
    Err(Failure::Run(format!("{}{gap} {error}", shown(file))))
}
