//! `--config`: options from a TOML file, behind those of the command line.

use std::path::Path;

use crate::{Flag, Value};
use toml::de::{DeTable, DeValue};

use super::failure::{Failure, Outcome, usage};
use super::files;
use super::flags::{self, Takes};
use super::report::shown;
use super::request::{Given, Request, is_built_in};

/// A flag in `stated` sets aside the same option in the file, and its rivals.
pub fn apply(file: &Path, stated: &[(&str, Given)], request: &mut Request) -> Outcome {
    let text = files::read_text(file)?;
    let fault = |offset: usize, message: &str| {
        let line = 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        Failure::Usage(format!("{}, line {line}: {message}", shown(file)))
    };
    let table = DeTable::parse(&text)
        .map_err(|error| fault(error.span().map_or(0, |span| span.start), error.message()))?;
    let config = Config { folder: file.parent().unwrap_or(Path::new("")), stated };
    for (key, value) in table.get_ref() {
        config.set(key.get_ref(), value.get_ref(), request).map_err(|failure| match failure {
            Failure::Usage(message) => fault(value.span().start, message.trim_start_matches("--")),
            other => other,
        })?;
    }
    Ok(())
}

struct Config<'a> {
    /// Paths count from here, so that the file works from anywhere.
    folder: &'a Path,
    stated: &'a [(&'a str, Given)],
}

impl Config<'_> {
    /// One file can serve several commands, so another command's key is passed over.
    fn set(&self, key: &str, value: &DeValue, request: &mut Request) -> Outcome {
        let name = if key == "inputs" { "input".to_owned() } else { key.replace('_', "-") };
        if name != "config" && flags::READING.iter().chain(flags::WRITING).any(|flag| flag.name == name) {
            return match request.task.file_flags().find(|flag| flag.name == name) {
                Some(flag) if !self.is_overridden(&name, flags::rival(&name).as_slice()) => {
                    self.set_file_flag(&name, flag.takes, value, request)
                }
                _ => Ok(()),
            };
        }
        let flag = Flag::named(key)?;
        match flag.name() {
            name if !request.task.takes(flag) || self.is_overridden(name, flag.rivals()) => Ok(()),
            name @ ("machine" | "edits") => self.set_file_flag(name, Takes::File, value, request),
            _ => Ok(request.settings.set(key, plain(key, value)?)?),
        }
    }

    fn is_overridden(&self, name: &str, rivals: &[&str]) -> bool {
        let is_rival = |other, given: &Given| rivals.contains(other) && *given != Given::Switch(false);
        self.stated.iter().any(|(other, given)| *other == name || is_rival(other, given))
    }

    fn set_file_flag(&self, name: &str, takes: Takes, value: &DeValue, request: &mut Request) -> Outcome {
        let items = match (plain(name, value)?, takes) {
            (Value::Bool(on), Takes::Nothing | Takes::Form) => return request.set(name, Given::Switch(on)),
            (_, Takes::Nothing) => return usage(format!("{name}: expected true or false")),
            (Value::List(items), _) if items.len() == 1 || matches!(takes, Takes::Inputs | Takes::Files) => {
                items
            }
            (item, _) => vec![item],
        };
        let is_path = |text: &str| match name {
            "machine" => !is_built_in(Path::new(text)),
            _ => takes != Takes::Form && text != "-",
        };
        let word = |item| match item {
            Value::Text(text) if is_path(&text) => Ok(self.folder.join(text).into()),
            Value::Text(text) => Ok(text.into()),
            _ => usage(format!("{name}: expected one name, as text")),
        };
        request.set(name, Given::Words(items.into_iter().map(word).collect::<Outcome<_>>()?))
    }
}

/// A number stays as it was written, since it may be a layer's name.
fn plain(key: &str, value: &DeValue) -> Outcome<Value> {
    Ok(match value {
        DeValue::Boolean(on) => Value::Bool(*on),
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Float(number) => number.as_str().into(),
        DeValue::Integer(number) => match i64::from_str_radix(number.as_str(), number.radix()) {
            Ok(number) => number.to_string().into(),
            Err(_) => return usage(format!("{key}: the number is too large")),
        },
        DeValue::Array(items) => {
            Value::List(items.iter().map(|item| plain(key, item.get_ref())).collect::<Outcome<_>>()?)
        }
        other => return usage(format!("{key}: expected text or a number, not a {}", other.type_str())),
    })
}
