//! The TOML form of a machine, and the checks that keep a profile from spoiling a job.

use std::collections::BTreeMap;

use kurbo::Size;
use serde::Deserialize;

use super::{Dialect, Machine, Overrides, Pause, Tool, script};
use crate::base::error::{Error, Place, Result, quoted};
use crate::base::text::line_at;
use crate::options::Tabs;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Profile {
    extends: Option<String>,
    description: Option<String>,
    needs: Option<String>,
    dialect: Option<Dialect>,
    tool: Option<Tool>,
    g5: Option<bool>,
    cutter: Option<bool>,
    feed: Option<f64>,
    travel_feed: Option<f64>,
    plunge_feed: Option<f64>,
    acceleration: Option<f64>,
    power: Option<f64>,
    max_power: Option<f64>,
    passes: Option<u32>,
    pen_up: Option<f64>,
    pen_down: Option<f64>,
    servo_up: Option<f64>,
    servo_down: Option<f64>,
    dwell: Option<f64>,
    pause: Option<Pause>,
    kerf: Option<f64>,
    tabs: Option<TabsKey>,
    step_down: Option<f64>,
    knife_offset: Option<f64>,
    overcut: Option<f64>,
    bed: Option<[f64; 2]>,
    header: Option<Lines>,
    footer: Option<Lines>,
    #[serde(default)]
    layers: BTreeMap<String, Overrides>,
    #[serde(default, alias = "colors")]
    colours: BTreeMap<String, Overrides>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a string or a list of strings")]
enum Lines {
    Text(String),
    List(Vec<String>),
}

impl Lines {
    fn into_lines(self) -> Vec<String> {
        let text = match self {
            Self::Text(text) => text,
            Self::List(lines) => lines.join("\n"),
        };
        text.lines().map(str::trim).filter(|line| !line.is_empty()).map(str::to_owned).collect()
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a count, or [count, width]")]
enum TabsKey {
    Count(u32),
    WithWidth(u32, f64),
    /// As the option is written.
    Text(String),
}

impl TabsKey {
    fn into_tabs(self) -> Result<Tabs> {
        let parse = |text: &str| {
            let (count, width) =
                text.split_once(',').map_or((text, None), |(count, width)| (count, Some(width)));
            let width = width.map_or(Ok(Tabs::WIDTH), |width| width.trim_end_matches("mm").trim().parse());
            Some(Tabs::new(count.trim().parse().ok()?, width.ok()?))
        };
        match self {
            Self::Count(count) => Ok(Tabs::new(count, Tabs::WIDTH)),
            Self::WithWidth(count, width) => Ok(Tabs::new(count, width)),
            Self::Text(text) => parse(&text).ok_or_else(|| {
                Error::machine(format!(
                    "tabs takes a count, or [count, width] in millimetres, not {}",
                    quoted(&text)
                ))
            }),
        }
    }
}

pub(super) fn read(text: &str) -> Result<Machine> {
    let profile: Profile = toml::from_str(text).map_err(|error: toml::de::Error| {
        let line = line_at(text, error.span().map_or(0, |span| span.start));
        Error::machine(error.message().replace(char::is_control, " ")).at(Place::Line(line))
    })?;
    let base = match (&profile.extends, profile.dialect, profile.tool) {
        (Some(name), ..) => Machine::built_in(name)
            .map_err(|error| Error::machine(format!("extends: {}", error.message())))?,
        (None, Some(dialect), Some(tool)) => Machine::bare(dialect, tool),
        _ => {
            return Err(Error::machine(
                "a profile needs extends = \"NAME\", or both dialect and tool; see fairline machines",
            ));
        }
    };
    let (dialect, tool) = (profile.dialect.unwrap_or(base.dialect), profile.tool.unwrap_or(base.tool));
    // What suited the extended profile's controller and tool need not suit others.
    let suited = if (dialect, tool) == (base.dialect, base.tool) {
        base.clone()
    } else {
        Machine::bare(dialect, tool)
    };
    let Profile { feed, power, passes, pen_down, .. } = profile;
    let colour = |(name, table): (String, Overrides)| {
        Ok((name.parse().map_err(|error: Error| Error::machine(error.message()))?, table))
    };
    let machine = Machine {
        description: profile.description.unwrap_or(base.description),
        needs: profile.needs.unwrap_or(suited.needs),
        dialect,
        tool,
        g5: profile.g5.unwrap_or(suited.g5),
        cutter: profile.cutter.unwrap_or(suited.cutter),
        usual: base.usual.with(&Overrides {
            feed,
            power: power.or(Some(suited.usual.power)),
            passes,
            pen_down,
            cut: None,
        }),
        travel_feed: profile.travel_feed.unwrap_or(base.travel_feed),
        plunge_feed: profile.plunge_feed.unwrap_or(base.plunge_feed),
        acceleration: profile.acceleration.unwrap_or(base.acceleration),
        max_power: profile.max_power.unwrap_or(suited.max_power),
        pen_up: profile.pen_up.unwrap_or(base.pen_up),
        servo_up: profile.servo_up.unwrap_or(base.servo_up),
        servo_down: profile.servo_down.unwrap_or(base.servo_down),
        dwell: profile.dwell.unwrap_or(suited.dwell),
        pause: profile.pause.unwrap_or(suited.pause),
        kerf: profile.kerf,
        tabs: profile.tabs.map_or(Ok(base.tabs), TabsKey::into_tabs)?,
        step_down: profile.step_down.unwrap_or(suited.step_down),
        knife_offset: profile.knife_offset.unwrap_or(if tool == Tool::Laser {
            0.0
        } else {
            base.knife_offset
        }),
        overcut: profile.overcut.unwrap_or(base.overcut),
        bed: profile.bed.map(|[width, height]| Size::new(width, height)),
        header: profile.header.map(Lines::into_lines).unwrap_or_default(),
        footer: profile.footer.map(Lines::into_lines).unwrap_or_default(),
        layers: profile.layers,
        colours: profile.colours.into_iter().map(colour).collect::<Result<_>>()?,
    };
    let idle = [
        ("pen-up", profile.pen_up, Tool::Pen),
        ("pen-down", pen_down, Tool::Pen),
        ("step-down", profile.step_down, Tool::Pen),
        ("servo-up", profile.servo_up, Tool::Servo),
        ("servo-down", profile.servo_down, Tool::Servo),
        ("power", power, Tool::Laser),
    ];
    if let Some((key, _, owner)) =
        idle.into_iter().find(|&(_, value, owner)| value.is_some() && owner != tool)
    {
        return Err(Error::machine(format!(
            "{key} has no effect unless tool = \"{}\"; remove it",
            format!("{owner:?}").to_lowercase()
        )));
    }
    if tool == Tool::Laser && machine.knife_offset != 0.0 {
        return Err(Error::machine("knife-offset is for a drag knife, and this tool is a laser; remove it"));
    }
    check_numbers(&machine)?;
    machine.header.iter().chain(&machine.footer).try_for_each(|line| script::check_line(line, dialect))?;
    Ok(machine)
}

fn check_numbers(machine: &Machine) -> Result<()> {
    let within = |key: &str, value: f64, least: f64, most: f64| match (least..=most).contains(&value) {
        true => Ok(()),
        false => Err(Error::machine(format!("{key} must be from {least} to {most}, not {value}"))),
    };
    within("travel-feed", machine.travel_feed, 0.001, 1e9)?;
    within("plunge-feed", machine.plunge_feed, 0.001, 1e9)?;
    within("acceleration", machine.acceleration, 0.001, 1e9)?;
    within("max-power", machine.max_power, 0.001, 1e9)?;
    within("pen-up", machine.pen_up, -1e6, 1e6)?;
    within("servo-up", machine.servo_up, 0.0, 1e6)?;
    within("servo-down", machine.servo_down, 0.0, 1e6)?;
    within("dwell", machine.dwell, 0.0, 60.0)?;
    within("the width of tabs", machine.tabs.width, 0.001, 1e6)?;
    within("kerf", machine.kerf.unwrap_or(0.0), 0.0, 1e6)?;
    within("step-down", machine.step_down, 0.0, 1e6)?;
    within("knife-offset", machine.knife_offset, 0.0, 1e6)?;
    within("overcut", machine.overcut, 0.0, 1e6)?;
    machine
        .bed
        .iter()
        .flat_map(|bed| [bed.width, bed.height])
        .try_for_each(|side| within("bed", side, 0.001, 1e9))?;
    let tables = machine.layers.values().chain(machine.colours.values());
    for setting in tables.map(|table| machine.usual.with(table)).chain([machine.usual]) {
        within("feed", setting.feed, 0.001, 1e9)?;
        within("passes", setting.passes.into(), 1.0, 1e6)?;
        within("pen-down", setting.pen_down, -1e6, 1e6)?;
        match machine.tool {
            Tool::Laser => within("power", setting.power, 0.0, machine.max_power)?,
            Tool::Pen if (machine.pen_up - setting.pen_down) * machine.lift() <= 0.0 => {
                return Err(Error::machine("a pen-down is at or beyond pen-up, so the pen would never lift"));
            }
            Tool::Servo if machine.servo_down == machine.servo_up => {
                return Err(Error::machine("servo-up and servo-down are equal, so the pen would never lift"));
            }
            _ => {}
        }
    }
    Ok(())
}
