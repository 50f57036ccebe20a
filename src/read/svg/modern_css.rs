//! Rewrites the CSS that browsers know and usvg does not, and notes what cannot be rewritten.
//!
//! usvg drops a value that it cannot read without a word, which would lose a shape or move it.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::str::FromStr;

use svgtypes::LengthUnit;

use super::lengths::UserUnits;
use crate::base::colour;
use crate::base::css::split_outside;
use crate::base::error::{Warning, quoted};

/// Enough to see what kind of file it is.
const MOST_NOTES: usize = 6;
const PAINTS: [&str; 4] = ["fill", "stroke", "color", "stop-color"];
/// Those that usvg reads. The lengths of shapes are read from the source.
const LENGTHS: [&str; 15] = [
    "x",
    "y",
    "dx",
    "dy",
    "width",
    "height",
    "stroke-width",
    "stroke-dasharray",
    "stroke-dashoffset",
    "font-size",
    "letter-spacing",
    "word-spacing",
    "markerWidth",
    "markerHeight",
    "startOffset",
];

pub(super) struct ModernCss<'a> {
    units: UserUnits<'a>,
    /// Whether any fill or stroke has been given.
    pub states_paint: bool,
    /// Each variable's value; `None` if it has several, and so depends on where it is used.
    variables: HashMap<String, Option<String>>,
    notes: BTreeSet<String>,
}

fn without_comments(css: &str) -> String {
    let mut parts = css.split("/*");
    let first = parts.next().unwrap_or("");
    parts.fold(first.to_owned(), |kept, part| kept + part.split_once("*/").map_or("", |(_, after)| after))
}

fn declarations(block: &str) -> impl Iterator<Item = (&str, &str)> {
    split_outside(block, ';')
        .filter_map(|declaration| declaration.split_once(':'))
        .map(|(name, value)| (name.trim(), value.trim()))
}

/// The arguments of `name(…)`.
fn call<'a>(value: &'a str, name: &str) -> Option<impl Iterator<Item = &'a str>> {
    Some(split_outside(value.strip_prefix(name)?.strip_prefix('(')?.strip_suffix(')')?, ',').map(str::trim))
}

impl<'r> ModernCss<'r> {
    /// Takes the style sheets and the `style` attributes, to find the variables.
    pub fn new<'a>(styles: impl Iterator<Item = &'a str>, units: UserUnits<'r>) -> Self {
        let mut css = Self { units, states_paint: false, variables: HashMap::new(), notes: BTreeSet::new() };
        for style in styles.filter(|style| style.contains("--")).map(without_comments) {
            for (name, value) in
                style.split(['{', '}']).flat_map(declarations).filter(|(name, _)| name.starts_with("--"))
            {
                let known = css.variables.entry(name.to_owned()).or_insert(Some(value.to_owned()));
                known.take_if(|known| known != value);
            }
        }
        css
    }

    pub fn warnings(&self) -> Vec<Warning> {
        self.notes
            .iter()
            .map(|note| Warning::assumption(format!("{note}; check the result with --preview")))
            .collect()
    }

    fn note(&mut self, text: &str, fate: &str) {
        if self.notes.len() < MOST_NOTES {
            self.notes.insert(format!("the style {} {fate}", quoted(text)));
        }
    }

    pub fn attribute<'a>(&mut self, name: &str, value: &'a str) -> Cow<'a, str> {
        match name {
            "style" => self.block(&without_comments(value)).into(),
            _ if PAINTS.contains(&name)
                || LENGTHS.contains(&name)
                || matches!(name, "transform" | "font-family" | "clip-path") =>
            {
                self.value(name, value.trim()).unwrap_or_else(|| self.stopgap(name, value)).into()
            }
            _ => value.into(),
        }
    }

    pub fn sheet(&mut self, css: &str) -> String {
        let mut rewritten = String::new();
        for rule in without_comments(css).split_inclusive('}') {
            let Some((head, block)) = rule.rsplit_once('{') else {
                rewritten += rule;
                continue;
            };
            self.check_selectors(head.rsplit(';').next().unwrap_or(head).trim(), block);
            rewritten += &format!("{head}{{{}}}", self.block(block.trim_end_matches('}')));
        }
        rewritten
    }

    fn check_selectors(&mut self, selectors: &str, block: &str) {
        let decides_lines = |name: &str| {
            ["display", "visibility", "opacity", "transform", "clip-path"].contains(&name)
                || name.starts_with("stroke")
                || name.starts_with("fill")
        };
        let is_keyframe = selectors.starts_with("@keyframes")
            || selectors.ends_with('%')
            || ["from", "to"].contains(&selectors);
        if is_keyframe || !declarations(block).any(|(name, _)| decides_lines(name)) {
            return;
        }
        for selector in split_outside(selectors, ',').map(str::trim) {
            let follows_a_polyline = selector.split_once(['+', '~']).is_some_and(|(before, _)| {
                ["line", "polygon", "path"].iter().any(|tag| before.contains(tag))
            });
            if selector.starts_with('@') || simplecss::Selector::parse(selector).is_none() {
                self.note(selector, "is not supported, and is ignored");
            } else if follows_a_polyline {
                self.note(selector, "may stop or start applying when a polyline becomes a path");
            }
        }
    }

    fn block(&mut self, block: &str) -> String {
        let mut kept: Vec<(&str, String, &str)> = Vec::new();
        for (name, whole) in declarations(block).filter(|(name, _)| !name.starts_with("--")) {
            if ["d", "r", "cx", "cy", "rx", "ry", "transform-box", "translate", "rotate", "scale"]
                .contains(&name)
            {
                self.note(&format!("{name}:{whole}"), "is not supported, and is ignored");
            }
            let (value, importance) = whole.split_at(whole.rfind("!important").unwrap_or(whole.len()));
            match self.value(name, value.trim()) {
                Some(value) => kept.push((name, value, importance)),
                // As in a browser, an earlier value is the fallback.
                None if kept.iter().any(|(earlier, ..)| *earlier == name) => {}
                None => kept.push((name, self.stopgap(name, value), importance)),
            }
        }
        kept.iter().map(|(name, value, importance)| format!("{name}:{value}{importance};")).collect()
    }

    /// `None` if the value cannot be put in usvg's terms.
    fn value(&mut self, name: &str, value: &str) -> Option<String> {
        self.states_paint |= matches!(name, "fill" | "stroke");
        let mut value = value;
        for _ in 0..8 {
            if let Some(mut arguments) = call(value, "var") {
                value = self.variables.get(arguments.next()?).map_or(arguments.next(), Option::as_deref)?;
            } else if let Some(mut arguments) = call(value, "light-dark") {
                value = arguments.next()?;
            }
        }
        match name {
            _ if value.contains("var(") => None,
            _ if PAINTS.contains(&name) => paint(value),
            _ if LENGTHS.contains(&name) => Some(self.lengths(value)),
            "font-family" => Some(split_outside(value, ',').map(family).collect::<Vec<_>>().join(",")),
            "clip-path" if !matches!(value, "none" | "inherit" | "") && !value.starts_with("url(") => None,
            "transform" => transform(value),
            _ => Some(value.to_owned()),
        }
    }

    fn lengths(&self, value: &str) -> String {
        let old = |word: &str| {
            let length = self.units.in_old_units(word.trim_end_matches([' ', ',']))?;
            let unit = match length.unit {
                LengthUnit::Em => "em",
                LengthUnit::Mm => "mm",
                _ => "px",
            };
            Some(format!("{}{unit} ", length.number))
        };
        value
            .split_inclusive([' ', ','])
            .map(|word| old(word).unwrap_or_else(|| word.to_owned()))
            .collect::<String>()
            .trim()
            .to_owned()
    }

    fn stopgap(&mut self, name: &str, value: &str) -> String {
        let is_paint = PAINTS.contains(&name);
        self.note(
            &format!("{name}:{}", value.trim()),
            if is_paint {
                "is not understood, and is drawn black"
            } else {
                "is not understood, and is ignored"
            },
        );
        match name {
            _ if is_paint => "black",
            "transform" | "clip-path" => "none",
            _ => "inherit",
        }
        .to_owned()
    }
}

fn paint(value: &str) -> Option<String> {
    if value.is_empty() || svgtypes::Paint::from_str(value).is_ok() {
        return Some(value.to_owned());
    }
    let plain = value.split(" icc-color").next().unwrap_or(value);
    match plain.to_ascii_lowercase().as_str() {
        "currentcolor" => Some("currentColor".to_owned()),
        "none" => Some("none".to_owned()),
        "unset" | "inherit" => Some("inherit".to_owned()),
        text => colour::rgba(text).map(|rgba| format!("#{:08x}", u32::from_be_bytes(rgba))),
    }
}

/// CSS gives units and has one-axis forms, where SVG's own grammar has neither.
fn transform(value: &str) -> Option<String> {
    let mut plain = value.replace("px", "").replace("deg", "");
    for (form, before, after) in [
        ("translateX(", "translate(", " 0"),
        ("translateY(", "translate(0 ", ""),
        ("scaleX(", "scale(", " 1"),
        ("scaleY(", "scale(1 ", ""),
    ] {
        let mut parts = plain.split(form);
        let first = parts.next().unwrap_or("").to_owned();
        plain = parts.fold(first, |done, part| done + before + &part.replacen(')', &format!("{after})"), 1));
    }
    (plain == "none" || svgtypes::Transform::from_str(&plain).is_ok()).then_some(plain)
}

/// Inkscape writes fontconfig's names for the generic families, and quotes those of CSS.
fn family(name: &str) -> &str {
    match name.trim().trim_matches(['"', '\'']).to_ascii_lowercase().as_str() {
        "sans" | "sans serif" | "sans-serif" | "system-ui" | "ui-sans-serif" => "sans-serif",
        "serif" | "ui-serif" => "serif",
        "mono" | "monospace" | "ui-monospace" => "monospace",
        _ => name,
    }
}
