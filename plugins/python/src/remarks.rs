//! The library's errors and warnings as those of `fairline._remarks`.

use fairline::cli::Failure;
use fairline::{Place, Warning, WarningKind};
use pyo3::prelude::*;

const MODULE: &str = "fairline._remarks";

pub trait Raise<T> {
    fn or_raise(self, py: Python) -> PyResult<T>;
}

impl<T> Raise<T> for fairline::Result<T> {
    fn or_raise(self, py: Python) -> PyResult<T> {
        self.map_err(|error| exception(py, "Error", error.to_string(), error.input_name(), error.place()))
    }
}

pub fn error(py: Python, text: String) -> PyErr {
    exception(py, "Error", text, None, None)
}

pub fn of_file(py: Python, failure: Failure) -> PyErr {
    exception(py, "FileError", text_of(failure), None, None)
}

pub fn text_of(failure: Failure) -> String {
    match failure {
        Failure::Usage(text) | Failure::Run(text) => text,
        Failure::Clap(error) => error.to_string(),
    }
}

/// Fails if the user has turned warnings into errors.
pub fn warn(py: Python, warnings: &[Warning]) -> PyResult<()> {
    for warning in warnings {
        let remark = remark(py, "Warning", warning.to_string(), warning.input_name(), warning.place())?;
        let advice: Vec<_> =
            warning.advice().iter().map(|advice| (advice.option, advice.value.as_deref())).collect();
        remark.setattr("advice", advice)?;
        let channel = if warning.kind() == WarningKind::Hint { "hint" } else { "warn" };
        py.import(MODULE)?.call_method1(channel, (remark,))?;
    }
    Ok(())
}

fn exception(py: Python, class: &str, text: String, input: Option<&str>, place: Option<&Place>) -> PyErr {
    remark(py, class, text, input, place).map_or_else(|error| error, PyErr::from_value)
}

fn remark<'py>(
    py: Python<'py>,
    class: &str,
    text: String,
    input: Option<&str>,
    place: Option<&Place>,
) -> PyResult<Bound<'py, PyAny>> {
    let remark = py.import(MODULE)?.call_method1(class, (text,))?;
    let line = match place {
        Some(Place::Line(line) | Place::Element { line, .. }) => Some(*line),
        _ => None,
    };
    remark.setattr("input", input)?;
    remark.setattr("place", place.map(Place::to_string))?;
    remark.setattr("line", line)?;
    Ok(remark)
}
