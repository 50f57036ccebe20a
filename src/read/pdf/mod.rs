//! PDF, and Illustrator files that hold one, by ISO 32000.
//!
//! hayro interprets a page, and tells a [`Painter`] of each path, letter and picture. Once started it cannot be
//! stopped, and it passes over what it cannot read. So a [`Survey`] of the page comes first, which checks the limits,
//! finds damage, and notes what hayro does not tell. A page that holds only pictures is a [`scan`].

mod clips;
mod colour;
mod file;
mod fonts;
mod layers;
mod omissions;
mod page;
mod painter;
mod picture;
mod scan;
mod sheet;
mod survey;
mod unpack;

use std::panic::{AssertUnwindSafe, catch_unwind};

use hayro_interpret::hayro_syntax::Pdf;

use crate::base::error::{Error, Result, Warning, counted};
use crate::model::{Input, Vertices};
use crate::options::{InputFormat, Options};
use page::Page;
use painter::Painter;
use survey::Survey;

pub(super) fn read(bytes: &[u8], options: &Options) -> Result<Input> {
    // No fault in a library may end the caller's program.
    let read = || read_page(&file::open(bytes)?, options);
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(unpack::damaged()))
}

fn read_page(pdf: &Pdf, options: &Options) -> Result<Input> {
    let (pages, number) = (pdf.pages(), options.page.unwrap_or(1));
    let Some(stated) = pages.get(number.saturating_sub(1)) else {
        if pages.is_empty() {
            return Err(unpack::damaged());
        }
        let count = counted(pages.len(), "page");
        return Err(Error::input(format!("--page {number} is beyond the last: this PDF has {count}")));
    };
    let page = Page::new(stated, options)?;
    let survey = Survey::of(&page)?;
    let mut painter = Painter::new(&page, &survey, options);
    page.draw_content(&survey.content, &mut painter);
    painter.layers.begin_annotations();
    page.draw_annotations(&mut painter);
    page.draw_content(survey.annotations.as_bytes(), &mut painter);
    let mut drawn = painter.finish()?;
    file::refuse_notice(&page, &drawn)?;

    let mut input = Input::default();
    if scan::is_scan(&mut drawn, page.area, options) {
        input = scan::trace(&page, &survey, &std::mem::take(&mut drawn.pictures), options)?;
    } else if options.from == Some(InputFormat::Picture) {
        return Err(Error::input(format!(
            "page {number} has no picture to trace; without --from its shapes are drawn"
        )));
    } else {
        (input.file.vertices, input.file.has_paper, input.file.states_fills) = (Vertices::Exact, true, true);
        (input.file.page, input.scene.header.page) = (Some(page.area), Some(page.area));
        input.report.warnings.extend(needless_options(options));
    }
    let has_letters = drawn.items.iter().any(|item| item.is_letter);
    let mut left_out = sheet::lay_out(drawn, page.area, options, &mut input).into_warnings();
    left_out.extend(survey.warnings());
    left_out.extend(survey.fonts.warning(page.stand_ins()).filter(|_| has_letters));
    if pages.len() > 1 && options.page.is_none() {
        left_out.push(super::page::more_pages(pages.len()));
    }
    if input.scene.items.is_empty() {
        return Err(nothing_to_draw(number, &left_out));
    }
    input.report.warnings.extend(left_out);
    input.file.has_pages = true;
    Ok(input)
}

fn needless_options(options: &Options) -> Option<Warning> {
    let is_given =
        options.units.is_some() || options.dpi.is_some() || options.y_down || options.columns.is_some();
    let message = "--units, --dpi, --y-down and --columns do nothing to a PDF's shapes; resize them with --scale or --fit";
    is_given.then(|| Warning::assumption(message).advising("scale").advising("fit"))
}

/// What was left out may be the reason.
fn nothing_to_draw(number: usize, left_out: &[Warning]) -> Error {
    let reasons: String = left_out.iter().map(|warning| format!("; {}", warning.message())).collect();
    Error::input(format!("there is nothing to draw on page {number}{reasons}"))
}
