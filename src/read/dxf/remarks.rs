//! What a drawing holds that its lines do not show, counted for one warning each.

use std::collections::BTreeMap;

use super::entity::Kind;
use crate::base::error::{Error, Warning, WarningKind, counted, quoted};
use crate::base::number::Decimals;

/// Heights that differ by less than this many millimetres are noise.
pub(super) const FLAT: f64 = 0.1;

#[derive(Default)]
pub(super) struct Remarks {
    left_out: BTreeMap<String, usize>,
    /// How many entities are on layers that do not show.
    pub hidden: usize,
    pub unread_texts: usize,
    /// Whether the user asked for no text, and so needs no warning of it.
    pub declines_text: bool,
    /// The warnings about the text that was drawn.
    pub about_text: Vec<Warning>,
    wide: usize,
    dashed: usize,
    /// The line type of the first of those.
    dashes: String,
    unclosed: usize,
    /// The lowest and the highest Z of what is seen from above.
    heights: Option<(f64, f64)>,
    /// Whether anything is not straight.
    pub has_curves: bool,
}

impl Remarks {
    pub fn leave_out(&mut self, noun: &str) {
        *self.left_out.entry(noun.to_owned()).or_default() += 1;
    }

    pub fn note_stroke(&mut self, kind: Kind) {
        self.wide += usize::from(kind == Kind::Wide);
        self.unclosed += usize::from(kind == Kind::Unclosed);
    }

    pub fn note_dashes(&mut self, line_type: &str) {
        if self.dashed == 0 {
            line_type.clone_into(&mut self.dashes);
        }
        self.dashed += 1;
    }

    pub fn note_heights(&mut self, lowest: f64, highest: f64) {
        let (low, high) = self.heights.unwrap_or((lowest, highest));
        self.heights = Some((low.min(lowest), high.max(highest)));
    }

    fn omission(&self) -> Option<String> {
        let counts: Vec<String> = self.left_out.iter().map(|(noun, &count)| counted(count, noun)).collect();
        (!counts.is_empty()).then(|| {
            format!("left out: {}; explode into lines and arcs what should be drawn", counts.join(", "))
        })
    }

    fn text_omission(&self) -> Option<String> {
        let texts = counted(self.unread_texts, "text");
        (self.unread_texts > 0)
            .then(|| format!("left out: {texts}; --text outline or --text centre draws text"))
    }

    fn text_warning(&self) -> Option<Warning> {
        let omission = self.text_omission().filter(|_| !self.declines_text)?;
        let warning = Warning::left_out(format!("{omission}, and --text none drops it without a warning"));
        Some(
            warning
                .advising_value("text", "outline")
                .advising_value("text", "centre")
                .advising_value("text", "none"),
        )
    }

    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        let line_type = format!(".{}", self.dashes);
        let solid = format!("drawn without the gaps; --skip {} leaves out a line type", quoted(&line_type));
        let change = |count: usize, noun: &str, fate: &str| {
            (count > 0).then(|| Warning::geometry(format!("{}: {fate}", counted(count, noun))))
        };
        let changes = [
            change(self.wide, "wide polyline", "drawn along the middle, without the width"),
            change(self.dashed, "dashed line", &solid)
                .map(|warning| warning.advising_value("skip", line_type)),
            change(self.unclosed, "spline", "marked closed, but left open as the ends are apart"),
        ];
        let relief = self.heights.filter(|(low, high)| high - low > FLAT).map(|(low, high)| {
            let [low, high] = [low, high].map(|height| Decimals::SETTING.text(height));
            format!(
                "the drawing is not flat: it lies from Z {low} to {high} mm, and is taken as seen from above"
            )
        });
        self.omission()
            .map(Warning::left_out)
            .into_iter()
            .chain(self.text_warning())
            .chain(self.about_text.clone())
            .chain(changes.into_iter().flatten())
            .chain(relief.map(Warning::geometry))
    }

    /// Why the scene is empty.
    pub fn nothing_to_draw(&self, has_paper_space: bool) -> Error {
        let reasons = [
            self.omission(),
            self.text_omission(),
            self.about_text
                .iter()
                .find(|warning| warning.kind() == WarningKind::LeftOut)
                .map(|warning| warning.message().to_owned()),
            (self.hidden > 0).then(|| "layers that are frozen or switched off are not drawn".to_owned()),
            has_paper_space.then(|| "paper space is read only if the model is empty".to_owned()),
        ];
        let reasons: String = reasons.into_iter().flatten().map(|reason| format!("; {reason}")).collect();
        Error::input(format!("the DXF has nothing to draw{reasons}"))
    }
}
