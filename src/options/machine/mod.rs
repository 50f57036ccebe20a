//! What a controller and its tool need to hear.

mod profile;
pub(crate) mod script;

use std::collections::BTreeMap;

use kurbo::Size;
use serde::Deserialize;

use crate::base::colour::Colour;
use crate::base::error::{Error, Result, quoted};
use crate::model::{Ink, Layer, Style};
use crate::options::Tabs;

const BUILT_IN: [(&str, &str); 8] = [
    ("grbl-pen", include_str!("../../../machines/grbl-pen.toml")),
    ("grbl-servo", include_str!("../../../machines/grbl-servo.toml")),
    ("grbl-laser", include_str!("../../../machines/grbl-laser.toml")),
    ("grbl-knife", include_str!("../../../machines/grbl-knife.toml")),
    ("fluidnc-laser", include_str!("../../../machines/fluidnc-laser.toml")),
    ("marlin-pen", include_str!("../../../machines/marlin-pen.toml")),
    ("marlin-laser", include_str!("../../../machines/marlin-laser.toml")),
    ("linuxcnc", include_str!("../../../machines/linuxcnc.toml")),
];

/// A machine profile: built in, or read from TOML. The default is `grbl-pen`.
///
/// ```
/// use fairline::{Machine, Options};
///
/// let mut options = Options::default();
/// options.machine = Machine::from_toml("extends = 'grbl-laser'\npower = 800\nbed = [400, 300]")?;
/// assert!(Machine::from_toml("extends = 'grbl-laser'\npwoer = 800").is_err());
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Machine {
    description: String,
    /// What the controller must be or have, for the job's first comment.
    pub(crate) needs: String,
    pub(crate) dialect: Dialect,
    pub(crate) tool: Tool,
    pub(crate) g5: bool,
    pub(crate) cutter: bool,
    pub(crate) usual: Setting,
    pub(crate) travel_feed: f64,
    pub(crate) plunge_feed: f64,
    /// Of each axis, in millimetres a second squared.
    pub(crate) acceleration: f64,
    pub(crate) max_power: f64,
    pub(crate) pen_up: f64,
    pub(crate) servo_up: f64,
    pub(crate) servo_down: f64,
    pub(crate) dwell: f64,
    pub(crate) pause: Pause,
    pub(crate) kerf: Option<f64>,
    pub(crate) tabs: Tabs,
    pub(crate) step_down: f64,
    pub(crate) knife_offset: f64,
    pub(crate) overcut: f64,
    pub(crate) bed: Option<Size>,
    pub(crate) header: Vec<String>,
    pub(crate) footer: Vec<String>,
    pub(crate) layers: BTreeMap<String, Overrides>,
    pub(crate) colours: BTreeMap<Colour, Overrides>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Dialect {
    Grbl,
    Marlin,
    Linuxcnc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Tool {
    /// On the Z axis.
    Pen,
    Servo,
    Laser,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Pause {
    Never,
    Layer,
    #[serde(alias = "color")]
    Colour,
}

/// What one path is drawn with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Setting {
    pub feed: f64,
    pub power: f64,
    pub passes: u32,
    pub pen_down: f64,
    /// Whether the path goes through the material, and so takes kerf and frees what is inside it.
    pub cut: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Overrides {
    pub feed: Option<f64>,
    pub power: Option<f64>,
    pub passes: Option<u32>,
    pub pen_down: Option<f64>,
    pub cut: Option<bool>,
}

impl Setting {
    pub fn with(self, overrides: &Overrides) -> Self {
        Self {
            feed: overrides.feed.unwrap_or(self.feed),
            power: overrides.power.unwrap_or(self.power),
            passes: overrides.passes.unwrap_or(self.passes),
            pen_down: overrides.pen_down.unwrap_or(self.pen_down),
            cut: overrides.cut.unwrap_or(self.cut),
        }
    }
}

impl Default for Machine {
    fn default() -> Self {
        // Parsing it takes longer than fitting a short stroke.
        static USUAL: std::sync::LazyLock<Machine> = std::sync::LazyLock::new(|| {
            Machine::from_toml(BUILT_IN[0].1).unwrap_or_else(|_| Machine::bare(Dialect::Grbl, Tool::Pen))
        });
        USUAL.clone()
    }
}

impl Machine {
    /// The names of the built-in profiles.
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.into_iter().map(|(name, _)| name)
    }

    /// The TOML text of a built-in profile.
    pub fn built_in_toml(name: &str) -> Result<&'static str> {
        BUILT_IN.into_iter().find(|&(known, _)| known == name).map(|(_, text)| text).ok_or_else(|| {
            let names: Vec<_> = Self::names().collect();
            Error::usage(format!(
                "{} is not a built-in machine; choose from {}, or write SVG for a machine with software of its own",
                quoted(name),
                names.join(", ")
            ))
        })
    }

    /// A built-in profile.
    pub fn built_in(name: &str) -> Result<Self> {
        Self::from_toml(Self::built_in_toml(name)?)
    }

    /// Reads a profile, which may extend a built-in one. An unknown key is an error.
    pub fn from_toml(text: &str) -> Result<Self> {
        profile::read(text)
    }

    /// What the profile says it is for.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Whether it is a laser or a knife, whose inner shapes come first.
    pub fn is_cutter(&self) -> bool {
        self.cutter
    }

    /// How far it reaches from 0,0, in millimetres, if the profile says.
    pub fn bed(&self) -> Option<Size> {
        self.bed
    }

    /// What a profile starts from if it extends none.
    fn bare(dialect: Dialect, tool: Tool) -> Self {
        let max_power = if dialect == Dialect::Marlin { 255.0 } else { 1000.0 };
        let needs = match (dialect, tool) {
            (Dialect::Grbl, Tool::Laser) => "laser mode, which is $32=1 on GRBL",
            (Dialect::Grbl, Tool::Servo) => "a controller that drives a servo by S, which stock GRBL cannot",
            (Dialect::Marlin, Tool::Laser) => "Marlin built with ARC_SUPPORT and inline laser power",
            (Dialect::Marlin, Tool::Servo) => "Marlin built with ARC_SUPPORT and NUM_SERVOS",
            (Dialect::Marlin, Tool::Pen) => "Marlin built with ARC_SUPPORT",
            _ => "",
        };
        Self {
            description: String::new(),
            needs: needs.to_owned(),
            dialect,
            tool,
            g5: dialect == Dialect::Linuxcnc,
            cutter: tool == Tool::Laser,
            usual: Setting { feed: 1000.0, power: 128.0, passes: 1, pen_down: 0.0, cut: true },
            travel_feed: 3000.0,
            plunge_feed: 300.0,
            acceleration: 500.0,
            max_power,
            pen_up: 5.0,
            servo_up: 0.0,
            servo_down: 90.0,
            dwell: if tool == Tool::Servo { 0.2 } else { 0.0 },
            pause: if tool == Tool::Laser { Pause::Never } else { Pause::Colour },
            kerf: None,
            tabs: Tabs::new(0, Tabs::WIDTH),
            step_down: 0.0,
            knife_offset: 0.0,
            overcut: 0.0,
            bed: None,
            header: Vec::new(),
            footer: Vec::new(),
            layers: BTreeMap::new(),
            colours: BTreeMap::new(),
        }
    }

    /// A layer's setting wins over a colour's.
    pub(crate) fn setting(&self, layers: &[Layer], style: Style) -> Setting {
        let Layer { name, own_name, .. } = &layers[style.layer];
        let tables = [
            style.colour.and_then(|colour| self.colours.get(&colour)),
            self.layers.get(own_name),
            self.layers.get(name),
        ];
        let setting = tables.into_iter().flatten().fold(self.usual, Setting::with);
        Setting { cut: setting.cut && style.ink != Ink::Hatch, ..setting }
    }

    /// From `pen-down` to `pen-up`; negative where Z points down.
    pub(crate) fn lift(&self) -> f64 {
        self.pen_up - self.usual.pen_down
    }
}
