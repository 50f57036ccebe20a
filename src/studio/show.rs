//! All that the page shows of one conversion.

use kurbo::Rect;
use serde::Serialize;

use super::desk::NamedFile;
use super::drawing::{ShownDrawing, sides};
use super::job::{ShownJob, ShownMachine, ShownPalette};
use super::remark::Remark;
use super::setup::Rows;
use crate::base::colour::Colour;
use crate::base::error::Result;
use crate::drawing::Drawing;
use crate::job::Job;
use crate::model::Ink;
use crate::options::{Format, Options, Preset};
use crate::read::NO_FONT;
use crate::write::svg::{self, patch};

/// What white artwork is shown on, if its file gives it no ground.
const GREY: Colour = Colour([0x70, 0x74, 0x7c]);

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Shown {
    bounds: [f64; 4],
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<[f64; 4]>,
    paper: String,
    /// Under `plot` and `cut` there is a job instead.
    #[serde(skip_serializing_if = "Option::is_none")]
    drawing: Option<ShownDrawing>,
    /// Where the files of these names lie.
    #[serde(skip_serializing_if = "Option::is_none")]
    picture: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    backdrop: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    job: Option<ShownJob>,
    machine: ShownMachine,
    #[serde(skip_serializing_if = "Option::is_none")]
    palette: Option<ShownPalette>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rows: Option<Rows>,
    /// Why the file cannot be written.
    #[serde(skip_serializing_if = "Option::is_none")]
    refusal: Option<Remark>,
    remarks: Vec<Remark>,
}

impl Shown {
    pub(super) fn new(
        drawing: &Drawing,
        options: &Options,
        format: Format,
        comb: bool,
    ) -> (Self, Vec<NamedFile>) {
        let whole = &drawing.selection.whole;
        let mut shown = Self {
            bounds: sides(drawing.bounds()),
            page: drawing.page().filter(|page| page.area() > 0.0).map(sides),
            paper: paper(drawing).to_string(),
            drawing: None,
            picture: None,
            backdrop: None,
            job: None,
            machine: ShownMachine::of(options),
            palette: whole.record.palette.as_ref().map(ShownPalette::of),
            rows: (options.preset == Preset::Cut).then(|| Rows::of(whole, options)),
            refusal: None,
            remarks: drawing.warnings().iter().map(Remark::from).collect(),
        };
        let (job, mut files) = (drawing.job(format, options), Vec::new());
        if options.preset == Preset::Smooth {
            let picture = job
                .as_ref()
                .ok()
                .filter(|_| format == Format::Svg)
                .and_then(|job| picture(drawing, job, options));
            shown.drawing = Some(ShownDrawing::of(drawing, picture.is_some(), comb));
            if let Some((place, bytes)) = picture {
                shown.picture = Some(sides(place));
                files.push(("picture".to_owned(), bytes));
            }
            if let Some(backdrop) = &whole.header.backdrop {
                let place =
                    (whole.placing * backdrop.transform).transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0));
                shown.backdrop = Some(sides(place));
                files.push(("backdrop".to_owned(), backdrop.bytes.to_vec()));
            }
        } else {
            shown.job = Some(ShownJob::of(drawing, job.as_ref().ok(), options));
        }
        let written = match options.split {
            Some(by) => {
                drawing.parts(by).iter().try_for_each(|part| shown.add_remarks_of(part.job(format, options)))
            }
            None => shown.add_remarks_of(job),
        };
        shown.refusal = written.err().map(|error| Remark::from(&error));
        (shown, files)
    }

    /// Whether text is missing from the file for want of any font.
    pub fn lacks_text(&self) -> bool {
        self.remarks.iter().any(|remark| remark.text.to_lowercase().starts_with(NO_FONT))
    }

    /// Writes the file, since only that finds all that is wrong with it.
    fn add_remarks_of(&mut self, job: Result<Job>) -> Result<()> {
        for remark in job?.write()?.warnings().iter().map(Remark::from) {
            if !self.remarks.contains(&remark) {
                self.remarks.push(remark);
            }
        }
        Ok(())
    }
}

fn paper(drawing: &Drawing) -> Colour {
    let paper = drawing.selection.whole.header.paper();
    let is_unseen = drawing.paths().all(|path| path.colour.is_some_and(|colour| colour.looks_like(paper)));
    if is_unseen && paper == Colour::WHITE { GREY } else { paper }
}

/// The SVG that is downloaded, with where it lies; `None` if it holds only fine lines, which the page draws itself.
fn picture(drawing: &Drawing, job: &Job, options: &Options) -> Option<(Rect, Vec<u8>)> {
    let whole = &drawing.selection.whole;
    if let Some(rewrites) = job.rewrites() {
        let output = patch::write(rewrites, whole, options.accuracy, patch::Root::Sized);
        return Some((drawing.page().filter(|page| page.area() > 0.0)?, output.ok()?.into_bytes()));
    }
    if drawing.selection.lines().all(|line| matches!(line.style.ink, Ink::Fine | Ink::Letter | Ink::Hatch)) {
        return None;
    }
    Some((svg::sheet(job.plan().ok()?).0, job.write().ok()?.into_bytes()))
}
