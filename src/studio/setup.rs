//! A cutting job's set-up: a row for each layer or colour, and the machine profile that holds the rows.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Serialize};
use toml::{Table, Value};

use crate::base::colour::Colour;
use crate::base::error::{Error, Result};
use crate::model::{Choice, Ink, Lines, Style};
use crate::options::machine::{Overrides, Tool};
use crate::options::{Machine, Options};

/// The job's lines, grouped both ways.
#[derive(Serialize)]
pub(super) struct Rows {
    layers: Vec<Row>,
    /// None if some line has no colour, or if colours tell apart just what layers do.
    colours: Vec<Row>,
    /// Which of the two the file or the profile seems to mean.
    usual: Grouping,
}

#[derive(Clone, Copy, Default, Deserialize, Serialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Grouping {
    #[default]
    Layers,
    Colours,
}

#[derive(Serialize)]
struct Row {
    name: String,
    /// A colour may have a better one than its digits.
    label: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<String>,
    cut: bool,
    /// In percent, as in a [`Setup`], so that it suits any laser.
    power: f64,
    feed: f64,
    passes: u32,
}

impl Rows {
    pub fn of(Lines { header, lines, record, .. }: &Lines, options: &Options) -> Self {
        let mut pairs = HashSet::new();
        let others = lines.iter().map(|line| line.style).filter(|style| !header.layers[style.layer].is_paint);
        let mut styles: Vec<Style> = record.paints.iter().copied().chain(others).collect();
        styles.retain(|style| pairs.insert((style.layer, style.colour)));
        let row = |name: String, style: &Style| {
            let plain = Style { ink: Ink::Fine, choice: Choice::Chosen, ..*style };
            let setting = options.machine.setting(&header.layers, plain).with(&options.overrides());
            let colour = style.colour.map(|colour| colour.to_string());
            Row {
                label: name
                    .parse()
                    .ok()
                    .filter(|_| name.starts_with('#'))
                    .map_or_else(|| name.clone(), Colour::name),
                name,
                colour,
                cut: setting.cut,
                power: thousandths(100.0 * setting.power / options.machine.max_power),
                feed: setting.feed,
                passes: setting.passes,
            }
        };
        let (mut seen_layers, mut seen_colours) = (HashSet::new(), HashSet::new());
        let layers = styles.iter().filter(|style| seen_layers.insert(style.layer));
        let layers: Vec<Row> =
            layers.map(|style| row(header.layers[style.layer].name.clone(), style)).collect();
        let colours = styles.iter().filter(|style| seen_colours.insert(style.colour));
        let colours: Option<Vec<Row>> =
            colours.map(|style| Some(row(style.colour?.to_string(), style))).collect();
        let mut colours = colours.unwrap_or_default();

        let is_inferred = styles.iter().all(|style| header.layers[style.layer].is_inferred);
        let is_named = layers.iter().any(|layer| options.machine.layers.contains_key(&layer.name));
        let has_colours = !options.machine.colours.is_empty();
        let means_colours = !colours.is_empty()
            && !is_named
            && (is_inferred || has_colours || layers.len() == 1 && colours.len() > 1);
        let are_alike = layers.len() == styles.len() && colours.len() == styles.len();
        match (are_alike, means_colours) {
            (true, true) => return Self { layers: Vec::new(), colours, usual: Grouping::Colours },
            (true, false) => colours.clear(),
            _ => {}
        }
        Self { layers, colours, usual: if means_colours { Grouping::Colours } else { Grouping::Layers } }
    }
}

/// What the user has set in the rows.
#[derive(Default, Deserialize)]
pub struct Setup {
    #[serde(default)]
    by: Grouping,
    #[serde(default)]
    rows: BTreeMap<String, Overrides>,
}

impl Setup {
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The text of a profile: `base`, which is a built-in name or a profile's text, with the rows and the options'
    /// bed, kerf and tabs.
    pub fn profile(&self, base: &str, options: &Options) -> Result<String> {
        let mut profile = match Machine::built_in_toml(base) {
            Ok(_) => Table::from_iter([("extends".to_owned(), base.into())]),
            Err(_) => base.parse().map_err(|error: toml::de::Error| Error::machine(error.message()))?,
        };
        let stated = [
            ("bed", options.bed.map(|bed| vec![bed.width, bed.height].into())),
            ("kerf", options.kerf.map(Value::from)),
            ("tabs", options.tabs.map(|tabs| vec![Value::from(tabs.count), tabs.width.into()].into())),
        ];
        profile.extend(stated.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))));
        if !self.is_empty() {
            self.add_rows(&mut profile, &options.machine);
        }
        Ok(profile.to_string())
    }

    fn add_rows(&self, profile: &mut Table, machine: &Machine) {
        let mut take = |key: &str| match profile.remove(key) {
            Some(Value::Table(tables)) => tables,
            _ => Table::new(),
        };
        let (key, mut tables) = if self.by == Grouping::Layers {
            ("layers", take("layers"))
        } else {
            // A layer's table would win over the row of a colour.
            take("layers");
            let spelled = |name: String| name.parse().map_or(name, |colour: Colour| colour.to_string());
            let tables = take("colours").into_iter().chain(take("colors"));
            ("colours", tables.map(|(name, table)| (spelled(name), table)).collect())
        };
        for (name, row) in &self.rows {
            let power = row.power.filter(|_| machine.tool == Tool::Laser);
            let values = [
                ("cut", row.cut.map(Value::from)),
                ("power", power.map(|percent| thousandths(percent / 100.0 * machine.max_power).into())),
                ("feed", row.feed.map(Value::from)),
                ("passes", row.passes.map(Value::from)),
            ];
            if let Value::Table(table) = tables.entry(name).or_insert(Table::new().into()) {
                table.extend(values.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))));
            }
        }
        profile.insert(key.to_owned(), tables.into());
    }
}

fn thousandths(number: f64) -> f64 {
    (number * 1e3).round() / 1e3
}
