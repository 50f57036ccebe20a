//! Options by name, handed on to the library's one definition of them.

use fairline::{Error, Flag, FlagGroup, Fonts, Format, Options, Preset, Settings, Source, Value};
use serde::Deserialize;
use serde_json::{Map, Value as Json, json};

type Result<T> = std::result::Result<T, Fault>;

/// What is wrong with an order. The package and the studio each put it in their own words.
pub enum Fault {
    Library(Error),
    Usage(String),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

pub type Named = Map<String, Json>;

/// One conversion of the call's input.
#[derive(Deserialize)]
pub struct Order {
    pub name: String,
    preset: Option<String>,
    settings: Named,
}

impl Order {
    pub fn source<'a>(&'a self, bytes: &'a [u8]) -> Source<'a> {
        Source::new(&self.name, bytes)
    }

    pub fn machine(&self) -> Option<&str> {
        self.settings.get("machine")?.as_str()
    }

    pub fn states_format(&self) -> bool {
        self.settings.get("to").is_some_and(|to| !to.is_null())
    }

    fn preset(&self) -> Result<Preset> {
        Ok(self.preset.as_deref().map(str::parse).transpose()?.unwrap_or_default())
    }

    pub fn options(&self, fonts: Fonts) -> Result<(Options, Format)> {
        let settings = settings(self.preset()?, &self.settings, converts)?;
        if settings.formats().len() > 1 {
            return Err(Fault::Usage("convert writes one format; call it once for each".into()));
        }
        let mut options = settings.options()?;
        options.fonts = fonts;
        Ok((options, settings.format()))
    }
}

/// The options of one curve.
pub fn curve_options(named: &Named) -> Result<Options> {
    Ok(settings(Preset::Smooth, named, shapes_a_curve)?.options()?)
}

/// Refuses an option that would have no effect, as told by `applies`.
pub fn settings(preset: Preset, named: &Named, applies: fn(&Flag) -> bool) -> Result<Settings> {
    let mut settings = Settings::new(preset);
    for (name, json) in named.iter().filter(|(_, json)| !json.is_null()) {
        let flag = Flag::named(name)?;
        if !applies(flag) {
            let user = if converts(flag) { "convert" } else { "the fairline command" };
            return Err(Fault::Usage(format!("{name} has no effect here; it is an option of {user}")));
        }
        let fault = || Fault::Usage(format!("{name} takes text, a number, true, false or a list of them"));
        settings.set(name, value(json).ok_or_else(fault)?)?;
    }
    Ok(settings)
}

fn value(json: &Json) -> Option<Value> {
    match json {
        Json::Bool(on) => Some(Value::Bool(*on)),
        Json::Number(number) => number.as_f64().map(Value::Number),
        Json::String(text) => Some(Value::Text(text.clone())),
        Json::Array(items) => items.iter().map(value).collect::<Option<_>>().map(Value::List),
        Json::Null | Json::Object(_) => None,
    }
}

pub fn converts(flag: &Flag) -> bool {
    !matches!(flag.group(), FlagGroup::Levels | FlagGroup::Queries)
}

/// `select`, `join` and `edits` are about several paths, and `accuracy` bounds the cubics of one.
fn shapes_a_curve(flag: &Flag) -> bool {
    match flag.name() {
        "select" | "join" | "edits" => false,
        name => name == "accuracy" || flag.group() == FlagGroup::Curve,
    }
}

/// What `library/write-option-types.js` makes the package's types from.
pub fn flags() -> Vec<Json> {
    let describe = |flag: &Flag| {
        json!({
            "name": flag.name(),
            "help": flag.help(),
            "form": flag.value_name(),
            "kind": format!("{:?}", flag.kind()),
            "repeatable": flag.is_repeatable(),
            "choices": flag.choices().map(|(name, _)| name).collect::<Vec<_>>(),
            "shapesCurve": shapes_a_curve(flag),
        })
    };
    Flag::all().filter(|flag| converts(flag)).map(describe).collect()
}
