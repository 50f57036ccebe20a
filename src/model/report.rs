//! What readers and stages have to say beside the scene.

use crate::base::error::Warning;

#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    pub warnings: Vec<Warning>,
    /// About what lines cannot show, which an SVG edited in place still does.
    pub omissions: Vec<Warning>,
    /// How far the curves may already be from the exact shapes, in millimetres of the finished piece.
    pub spent: f64,
}

impl Report {
    /// Warns once, however many rows or elements share the cause.
    pub fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// For a step that approximates exact shapes, and so does not add to what other such steps spent.
    pub fn spend_up_to(&mut self, error: f64) {
        self.spent = self.spent.max(error);
    }

    /// Names the input in every warning that names none.
    pub fn name(&mut self, input: &str) {
        for warning in self.warnings.iter_mut().chain(&mut self.omissions) {
            *warning = warning.clone().within(input);
        }
    }
}
