//! The studio's requests. They share one open input, which stays from call to call.

use std::cell::RefCell;

use fairline::studio::{self, Desk, NamedFile, Reshaped, Setup, Shown};
use fairline::{Fonts, Format, Machine, Options, Preset};
use serde::{Deserialize, Serialize};

use crate::order::{self, Named, Order};

/// An error in the page's words.
type Result<T> = std::result::Result<T, Refusal>;

#[derive(Serialize)]
pub struct Refusal(studio::Remark);

impl From<fairline::Error> for Refusal {
    fn from(error: fairline::Error) -> Self {
        Self((&error).into())
    }
}

/// Only a fault in the page itself gives one of the shell's own errors.
impl From<order::Fault> for Refusal {
    fn from(fault: order::Fault) -> Self {
        match fault {
            order::Fault::Library(error) => error.into(),
            order::Fault::Usage(text) => Self(studio::Remark { level: "error", text, cures: Vec::new() }),
        }
    }
}

thread_local! {
    static DESK: RefCell<Option<Desk>> = const { RefCell::new(None) };
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Request {
    Show { job: Job, name: String, comb: bool, command: Command },
    Write { job: Job, name: String },
    Turned { job: Job, degrees: f64 },
    Reshape { settings: Named, reshape: studio::Reshape },
    Check(Named),
    Machines,
}

/// An order, whose machine may be changed by the rows of a cutting job.
#[derive(Deserialize)]
pub struct Job {
    order: Order,
    setup: Option<Setup>,
}

/// The order as it is typed, with files in place of their contents.
#[derive(Deserialize)]
pub struct Command {
    arguments: Vec<String>,
    settings: Named,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Reply {
    Shown { shown: Box<Shown>, command: String, profile: Option<String> },
    Done,
    Turned([f64; 2]),
    Reshaped(Reshaped),
    Machines(Vec<ListedMachine>),
}

#[derive(Serialize)]
pub struct ListedMachine {
    name: &'static str,
    description: String,
    cuts: bool,
}

/// A reply, and the name and the size of each file that follows it.
#[derive(Serialize)]
pub struct Answer {
    reply: Reply,
    files: Vec<(String, usize)>,
}

impl Request {
    pub fn run(&self, input: &[u8], fonts: Fonts, output: &mut Vec<u8>) -> Result<Answer> {
        let (reply, files) = self.reply(input, fonts)?;
        let sizes = files.iter().map(|(name, bytes)| (name.clone(), bytes.len())).collect();
        output.extend(files.iter().flat_map(|(_, bytes)| bytes));
        Ok(Answer { reply, files: sizes })
    }

    fn reply(&self, input: &[u8], fonts: Fonts) -> Result<(Reply, Vec<NamedFile>)> {
        Ok(match self {
            Self::Show { job, name, comb, command } => {
                let (options, format, profile) = job.options(fonts)?;
                let (shown, files) = job.at_desk(input, |desk| desk.show(&options, format, name, *comb))?;
                let arguments: Vec<&str> = command.arguments.iter().map(String::as_str).collect();
                let mut typed = order::settings(options.preset, &command.settings, order::converts)?;
                if shown.lacks_text() {
                    // The command would find the system's fonts.
                    typed.set("text", "none")?;
                }
                let command = typed.command_line(&arguments);
                (Reply::Shown { shown: Box::new(shown), command, profile }, files)
            }
            Self::Write { job, name } => {
                let (options, format, _) = job.options(fonts)?;
                (Reply::Done, job.at_desk(input, |desk| desk.write(&options, format, name))?)
            }
            Self::Turned { job, degrees } => {
                let (options, ..) = job.options(fonts)?;
                (Reply::Turned(job.at_desk(input, |desk| desk.turned(&options, *degrees))?), Vec::new())
            }
            Self::Reshape { settings, reshape } => {
                (Reply::Reshaped(reshape.run(&order::curve_options(settings)?)?), Vec::new())
            }
            Self::Check(settings) => {
                order::settings(Preset::Smooth, settings, order::converts)?;
                (Reply::Done, Vec::new())
            }
            Self::Machines => (Reply::Machines(machines()?), Vec::new()),
        })
    }
}

impl Job {
    /// With the profile of its set-up, if it has one.
    fn options(&self, fonts: Fonts) -> Result<(Options, Format, Option<String>)> {
        let (mut options, format) = self.order.options(fonts)?;
        let Some(setup) = &self.setup else { return Ok((options, format, None)) };
        let profile = setup.profile(self.order.machine().unwrap_or("grbl-laser"), &options)?;
        if !setup.is_empty() {
            options.machine = Machine::from_toml(&profile)?;
        }
        Ok((options, format, Some(profile)))
    }

    fn at_desk<T>(&self, input: &[u8], work: impl FnOnce(&mut Desk) -> fairline::Result<T>) -> Result<T> {
        let name = &self.order.name;
        DESK.with_borrow_mut(|desk| {
            desk.take_if(|desk| !desk.holds(name, input));
            Ok(work(desk.get_or_insert_with(|| Desk::new(name.clone(), input.to_vec())))?)
        })
    }
}

fn machines() -> Result<Vec<ListedMachine>> {
    let describe = |name| {
        let machine = Machine::built_in(name)?;
        Ok(ListedMachine { name, description: machine.description().to_owned(), cuts: machine.is_cutter() })
    };
    Machine::names().map(describe).collect()
}
