//! Keyword arguments, handed by name to the library's one definition of the options.

use std::collections::HashMap;
use std::path::PathBuf;

use fairline::cli::{self, Task};
use fairline::{FlagGroup, Options, Preset, Value};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyList, PyRange, PyString, PyTuple};

use crate::remarks::{self, Raise};

/// The deepest value is a list of drags, each two points of two numbers, perhaps in NumPy's own types.
const DEEPEST_VALUE: usize = 8;

/// The Python function that options are given to.
#[derive(Clone, Copy)]
enum Call {
    Smooth,
    Drawing,
    Contours,
    Sample,
}

impl Call {
    fn named(name: &str) -> PyResult<Self> {
        Ok(match name {
            "smooth" => Self::Smooth,
            "Drawing" => Self::Drawing,
            "contours" => Self::Contours,
            "sample" => Self::Sample,
            _ => return Err(PyValueError::new_err(format!("{name} takes no options"))),
        })
    }

    fn takes(self, flag: &fairline::Flag) -> bool {
        match self {
            Self::Smooth => match flag.name() {
                // These act among several paths.
                "select" | "join" | "edits" => false,
                name => flag.group() == FlagGroup::Curve || name == "accuracy",
            },
            Self::Drawing => Task::SMOOTH.takes(flag),
            Self::Contours => Task::Contour.takes(flag),
            Self::Sample => Task::Sample.takes(flag) && !Task::SMOOTH.takes(flag),
        }
    }
}

/// What docstrings, the options' types and vpype's commands are made from.
#[pyclass(frozen, get_all, module = "fairline._native")]
pub struct Flag {
    name: &'static str,
    value_name: &'static str,
    help: &'static str,
    group: String,
    kind: String,
    is_repeatable: bool,
    choices: Vec<&'static str>,
    aliases: Vec<&'static str>,
}

#[pyfunction]
pub fn flags(call: &str) -> PyResult<Vec<Flag>> {
    let call = Call::named(call)?;
    let describe = |flag: &fairline::Flag| Flag {
        name: flag.name(),
        value_name: flag.value_name(),
        help: flag.help(),
        group: format!("{:?}", flag.group()),
        kind: format!("{:?}", flag.kind()),
        is_repeatable: flag.is_repeatable(),
        choices: flag.choices().map(|(name, _)| name).collect(),
        aliases: flag.aliases().collect(),
    };
    Ok(fairline::Flag::all().filter(|flag| call.takes(flag)).map(describe).collect())
}

/// Options that have passed every check.
#[pyclass(module = "fairline._native")]
pub struct Settings {
    pub named: fairline::Settings,
    pub options: Options,
    #[pyo3(get)]
    pub is_for_contours: bool,
    /// The keywords that may name a file, with values that say the same without it.
    #[pyo3(get)]
    loaded: HashMap<String, String>,
}

#[pymethods]
impl Settings {
    #[new]
    #[pyo3(signature = (call, keywords, preset = None))]
    fn new(py: Python, call: &str, keywords: &Bound<PyDict>, preset: Option<&str>) -> PyResult<Self> {
        let taker = Call::named(call)?;
        let mut named = fairline::Settings::new(preset.map_or(Ok(Preset::Smooth), str::parse).or_raise(py)?);
        let mut loaded = HashMap::new();
        for (keyword, given) in keywords {
            let keyword = keyword.cast::<PyString>()?.to_str()?;
            // Python spells a reserved word as `from_`.
            let name = keyword.strip_suffix('_').unwrap_or(keyword);
            let flag =
                fairline::Flag::named(name).map_err(|error| PyTypeError::new_err(error.to_string()))?;
            if !taker.takes(flag) {
                return Err(PyTypeError::new_err(format!("{keyword} is not an option of {call}()")));
            }
            if !given.is_none() {
                let value = match name {
                    "machine" | "edits" => {
                        let text = if name == "machine" { machine(&given)? } else { edits(&given)? };
                        loaded.insert(keyword.to_owned(), text.clone());
                        text.into()
                    }
                    _ => value(name, &given, 0)?,
                };
                named.set(name, value).or_raise(py)?;
            }
        }
        if named.formats().len() > 1 {
            return Err(remarks::error(py, "to takes one format; write a Drawing once for each".into()));
        }
        Ok(Self {
            options: named.options().or_raise(py)?,
            named,
            is_for_contours: matches!(taker, Call::Contours),
            loaded,
        })
    }

    /// In millimetres.
    #[getter]
    fn accuracy(&self) -> f64 {
        self.options.accuracy
    }

    /// Whether the name asks for a file for each layer or colour, which the drawing must then keep apart.
    fn split_for(&mut self, file: PathBuf) -> bool {
        self.options.split = cli::split(&file);
        self.options.split.is_some()
    }
}

/// A built-in name, a file, or a profile's own lines.
fn machine(given: &Bound<PyAny>) -> PyResult<String> {
    if let Some(text) = given.extract::<&str>().ok().filter(|text| text.contains('\n')) {
        return Ok(text.into());
    }
    let path: PathBuf = given.extract().map_err(|_| wrong_type("machine", "a name or a path", given))?;
    let profile =
        cli::profile(&path).map_err(|failure| remarks::error(given.py(), remarks::text_of(failure)))?;
    // A profile of one line must not be taken for a file's name when it is given again.
    Ok(if profile.contains('=') && !profile.contains('\n') { profile + "\n" } else { profile })
}

/// A file, or its own JSON.
fn edits(given: &Bound<PyAny>) -> PyResult<String> {
    if let Some(text) = given.extract::<&str>().ok().filter(|text| text.trim_start().starts_with('{')) {
        return Ok(text.into());
    }
    let path: PathBuf = given.extract().map_err(|_| wrong_type("edits", "a path", given))?;
    cli::edits(&path).map_err(|failure| remarks::error(given.py(), remarks::text_of(failure)))
}

fn value(name: &str, given: &Bound<PyAny>, depth: usize) -> PyResult<Value> {
    let refusal = || wrong_type(name, "a bool, a number, a str or a list of them", given);
    let is_list = given.is_instance_of::<PyList>()
        || given.is_instance_of::<PyTuple>()
        || given.is_instance_of::<PyRange>();
    if depth > DEEPEST_VALUE {
        Err(refusal())
    } else if let Ok(on) = given.cast::<PyBool>() {
        Ok(on.is_true().into())
    } else if let Ok(text) = given.cast::<PyString>() {
        Ok(text.to_str()?.into())
    } else if is_list {
        let items = given.try_iter()?.map(|item| value(name, &item?, depth + 1));
        items.collect::<PyResult<_>>().map(Value::List)
    } else if depth < DEEPEST_VALUE && given.hasattr("tolist")? {
        // NumPy's arrays and scalars become Python's own, but for a long double, which stays as it is.
        value(name, &given.call_method0("tolist")?, depth + 1)
    } else {
        given.extract::<f64>().map(Value::from).map_err(|_| refusal())
    }
}

fn wrong_type(name: &str, expected: &str, given: &Bound<PyAny>) -> PyErr {
    match given.get_type().name() {
        Ok(found) => PyTypeError::new_err(format!("{name} takes {expected}, not {found}")),
        Err(error) => error,
    }
}
