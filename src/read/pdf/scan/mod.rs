//! A page that is a scan, which is traced as a picture is.

mod flatten;

use kurbo::{Affine, Rect};

use super::page::Page;
use super::painter::Drawn;
use super::picture::Picture;
use super::survey::Survey;
use crate::base::colour::Colour;
use crate::base::error::Result;
use crate::model::{Input, Item, union};
use crate::options::{InputFormat, Options};
use crate::read::page;
use crate::read::picture::read_scan;

/// A scan covers at least this share of a page that has text on it,
const LEAST_SCAN: f64 = 0.5;
/// and that text at most this share, as a scanning app's stamp or a page number does.
const LARGEST_STAMP: f64 = 0.03;

/// Whether the page is one, or is to be taken for one. If so, the items that do not show on it are dropped.
pub(super) fn is_scan(drawn: &mut Drawn, area: Rect, options: &Options) -> bool {
    let Some(largest) = drawn.pictures.iter().max_by(|a, b| a.shown.area().total_cmp(&b.shown.area())) else {
        return false;
    };
    if options.from == Some(InputFormat::Picture) {
        drawn.items.clear();
        return true;
    }
    let mut seen: Vec<Item> = Vec::new();
    for (index, item) in drawn.items.iter().enumerate() {
        if !shows(item, area, Some(largest).filter(|scan| index < scan.items_under)) {
            continue;
        }
        if !item.is_letter {
            return false;
        }
        seen.push(item.clone());
    }
    if let Some(text) = union(seen.iter().filter_map(Item::bounds))
        && (text.area() > LARGEST_STAMP * area.area()
            || extent(&drawn.pictures).area() < LEAST_SCAN * area.area())
    {
        return false;
    }
    drawn.items = seen;
    true
}

/// Whether an item is on the page, and is neither the paper nor hidden by the picture above it.
fn shows(item: &Item, area: Rect, above: Option<&Picture>) -> bool {
    let Some(bounds) = item.bounds().filter(|&bounds| page::touches(area, bounds)) else { return false };
    // Some scanners hide the text that they recognised under the picture.
    let is_covered = above.is_some_and(|picture| picture.is_opaque && picture.shown.contains_rect(bounds));
    let is_white = item.style.colour.is_some_and(|own| own.looks_like(Colour::WHITE));
    let is_paper = item.pen.is_none() && (above.is_some() && is_white || page::is_background(area, item));
    !is_covered && !is_paper
}

fn extent(pictures: &[Picture]) -> Rect {
    union(pictures.iter().map(|picture| picture.shown)).unwrap_or_default()
}

pub(super) fn trace(page: &Page, survey: &Survey, pictures: &[Picture], options: &Options) -> Result<Input> {
    let area = extent(pictures);
    let mut input = read_scan(flatten::run(page, survey, pictures, area)?, area.size(), options)?;
    // These two overrule the page, for a photo that was put on one of any size.
    if options.dpi.is_none() && options.paper.is_none() {
        let (shift, header) = (Affine::translate(area.origin().to_vec2()), &mut input.scene.header);
        input.scene.items.iter_mut().for_each(|item| item.transform(shift));
        header.page =
            union(header.page.map(|own| shift.transform_rect_bbox(own)).into_iter().chain([page.area]));
        if let Some(backdrop) = &mut header.backdrop {
            backdrop.transform = shift * backdrop.transform;
        }
    }
    Ok(input)
}
