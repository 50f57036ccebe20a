//! What goes to standard error: warnings, progress, the summary and statistics.

use std::io::{IsTerminal, Write};
use std::path::Path;

use crate::model::svg::Counts;
use crate::{Drawing, Stats, Warning, WarningKind};

use super::progress::Progress;

#[derive(Clone, Copy)]
pub enum StatsForm {
    Text,
    Json,
}

pub fn say(message: &str) {
    // With standard error closed there is nobody to tell.
    let _ = writeln!(std::io::stderr(), "{message}");
}

/// A path as text that cannot act on a terminal.
pub fn shown(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "\u{fffd}")
}

pub struct Reporter {
    quiet: bool,
    /// Only on a terminal.
    progress: Option<Progress>,
}

impl Reporter {
    pub fn new(quiet: bool, jobs: usize) -> Self {
        let progress = (!quiet && std::io::stderr().is_terminal()).then(|| Progress::start(jobs));
        Self { quiet, progress }
    }

    pub fn advance(&self) {
        self.progress.iter().for_each(Progress::advance);
    }

    pub fn clear(&self) {
        self.progress.iter().for_each(Progress::clear);
    }

    /// Each warning once, under `name` if it names no input. Hints are for people, so only for a terminal.
    pub fn warnings<'a>(&self, warnings: impl IntoIterator<Item = &'a Warning>, name: &str) -> Vec<String> {
        let mut lines = Vec::new();
        for warning in warnings.into_iter().filter(|_| !self.quiet) {
            let label = if warning.kind() == WarningKind::Hint { "hint" } else { "warning" };
            let line = if warning.input_name().is_some() {
                format!("{label}: {warning}")
            } else {
                format!("{label}: {name}: {warning}")
            };
            if (label == "warning" || self.progress.is_some()) && !lines.contains(&line) {
                lines.push(line);
            }
        }
        lines
    }

    pub fn warning(&self, message: &str) -> Option<String> {
        (!self.quiet).then(|| format!("warning: {message}"))
    }

    /// `patched` is what the file holds, if it is the input's own text.
    pub fn summary(&self, name: &str, drawing: &Drawing, patched: Option<Counts>) -> Option<String> {
        self.progress.as_ref()?;
        let (size, paths) = (drawing.bounds().size(), drawing.paths().len());
        let segments: usize = drawing.paths().map(|path| path.curve.segment_count()).sum();
        let (paths, segments) = patched.map_or((paths, segments), |own| (own.paths, own.cubics + own.lines));
        let plural = |count| if count == 1 { "" } else { "s" };
        Some(format!(
            "{name}: {:.2} × {:.2} mm, {paths} path{}, {segments} Bézier{}",
            size.width,
            size.height,
            plural(paths),
            plural(segments)
        ))
    }
}

#[inline(never)]
pub fn stats(name: &str, stats: &Stats, form: StatsForm) -> String {
    #[derive(serde::Serialize)]
    struct Named<'a> {
        input: &'a str,
        units: &'a str,
        #[serde(flatten)]
        stats: &'a Stats,
    }
    if let StatsForm::Json = form {
        return serde_json::to_string(&Named { input: name, units: "mm", stats }).unwrap_or_default();
    }
    let Stats { width, height, cubics, arcs, lines, .. } = stats;
    let seconds = stats.estimated_seconds.round() as u64;
    let length = |length: f64| format!("{length:.1} mm");
    let saved = [
        (stats.hidden_length, "hidden"),
        (stats.repeated_length, "repeated"),
        (stats.cropped_length, "off the page"),
    ];
    let saved = saved
        .iter()
        .filter(|(saved, _)| *saved > 0.0)
        .map(|&(saved, why)| format!("{} {why}", length(saved)));
    let if_any = |count: usize| if count > 0 { count.to_string() } else { String::new() };
    let rows = [
        ("size", format!("{width:.2} × {height:.2} mm")),
        ("layers", stats.layers.to_string()),
        ("paths", stats.paths.to_string()),
        ("points", stats.points.to_string()),
        ("segments", format!("{cubics} cubics, {arcs} arcs, {lines} lines")),
        ("drawn", length(stats.drawn_length)),
        ("saved", saved.collect::<Vec<_>>().join(", ")),
        ("welds", if_any(stats.welds)),
        ("tabs", if_any(stats.tabs)),
        ("travel", length(stats.travel_length)),
        ("estimated time", format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)),
    ];
    let rows = rows.iter().filter(|(_, value)| !value.is_empty());
    rows.fold(name.to_owned(), |text, (label, value)| format!("{text}\n  {label:16}{value}"))
}
