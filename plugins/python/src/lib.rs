//! `fairline._native`: carries values between the library and the Python package, which is its only caller.

mod arrays;
mod drawing;
mod options;
mod remarks;
mod threads;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use fairline::{Colour, Spline, cli};
    use pyo3::buffer::PyBuffer;
    use pyo3::prelude::*;

    use crate::arrays::{self, Stroke};
    use crate::remarks::{self, Raise};
    use crate::threads;

    #[pymodule_export]
    use crate::{
        drawing::Drawing,
        options::{Flag, Settings, flags},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &Bound<PyModule>) -> PyResult<()> {
        threads::note_process();
        Ok(())
    }

    #[pyfunction]
    fn smooth<'py>(py: Python<'py>, stroke: Stroke, settings: &Settings) -> PyResult<Bound<'py, PyAny>> {
        let fit = move || Spline::fit(stroke.nodes(), &settings.options).map(Spline::into_curve);
        arrays::cubics(py, &threads::detached(py, fit)?.or_raise(py)?)
    }

    /// The name by which the command would call the file, and its bytes.
    #[pyfunction]
    fn read(py: Python, path: PathBuf) -> PyResult<(String, Vec<u8>)> {
        let bytes = py.detach(|| cli::read(&path)).map_err(|failure| remarks::of_file(py, failure))?;
        Ok((cli::name_of(&path), bytes))
    }

    /// Any CSS colour as `#rrggbb`.
    #[pyfunction]
    fn colour(py: Python, text: &str) -> PyResult<String> {
        text.parse().map(|colour: Colour| colour.to_string()).or_raise(py)
    }

    #[pyfunction]
    fn json_list(py: Python, values: PyBuffer<f64>) -> PyResult<String> {
        let values = values.to_vec(py)?;
        py.detach(|| serde_json::to_string(&values)).map_err(|error| remarks::error(py, error.to_string()))
    }

    #[pyfunction]
    fn command(py: Python, arguments: Vec<OsString>, program: PathBuf) -> PyResult<u8> {
        threads::detached(py, || cli::run(&arguments, Some(&program)))
    }
}
