//! What readers of pages share: a background, shapes off the page, and further pages.

use kurbo::{Rect, Shape, Vec2};

use crate::base::colour::Colour;
use crate::base::error::Warning;
use crate::model::{FillKind, Item, Path, Scene};
use crate::options::Options;

/// As a share of the page's shorter side. Editors round a background's size, and strokes reach beyond their paths.
const SLACK: f64 = 0.005;

pub(super) const OFF_PAGE: &str = "a shape wholly off the page is left out; enlarge the page to draw it";

/// Why a background is not drawn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Background {
    LeftOut,
    /// It can only have been meant as the paper.
    Paper,
}

impl Background {
    pub fn message(self) -> &'static str {
        match self {
            Self::LeftOut => "a background that fills the page is left out; give it a stroke to draw it",
            Self::Paper => "a background that fills the page is taken for the paper",
        }
    }
}

pub(super) fn more_pages(count: usize) -> Warning {
    let message = format!("only the first of {count} pages is drawn; choose another with --page");
    Warning::left_out(message).advising_value("page", 2)
}

pub(super) fn touches(page: Rect, bounds: Rect) -> bool {
    bounds.overlaps(with_slack(page, 1.0))
}

/// Whether the item's fill is one plain, upright rectangle over the whole page, all of which its clip lets through.
pub(super) fn is_background(page: Rect, item: &Item) -> bool {
    let (page, [path]) = (with_slack(page, -1.0), &item.paths[..]) else { return false };
    if item.fill.as_ref().is_none_or(|fill| fill.pattern.is_some()) {
        return false;
    }
    let Some(bounds) = item.bounds().filter(|bounds| bounds.contains_rect(page)) else { return false };
    let Some(mut outline) = path.as_drawn().map(|curve| item.frame * curve.to_bez_path()) else {
        return false;
    };
    outline.close_path();
    let centre: Vec2 = page.center().to_vec2();
    outline.area().abs() > 0.999 * bounds.area()
        && item.box_clips.is_empty()
        && item.clip.as_ref().is_none_or(|clip| clip.contains(centre) && !clip.borders(page))
}

/// Makes such an item ready to be the scene's next. Returns why it is not drawn, unless it may be.
pub(super) fn make_background(
    item: &mut Item,
    states_paint: bool,
    options: &Options,
    scene: &mut Scene,
) -> Option<Background> {
    item.paths.iter_mut().for_each(Path::freeze);
    (item.pen, item.source.element) = (None, None);
    // It makes no layer of its own.
    item.style.layer = scene.items.last().map_or(0, |below| below.style.layer);
    let fill = item.fill.as_mut()?;
    fill.kind = FillKind::Background;
    let is_flat = fill.paint.gradient().is_none() && (fill.paint.is_opaque() || !states_paint);
    if is_flat && fill.paint.is_opaque() {
        scene.header.background = fill.colour;
    }
    let Options { hide, hatch, pens, .. } = options;
    if is_flat && fill.colour.is_some_and(|colour| colour.looks_like(Colour::WHITE))
        || *hide && hatch.is_none()
    {
        return Some(Background::Paper);
    }
    (!hide || is_flat && pens.is_none()).then_some(Background::LeftOut)
}

fn with_slack(page: Rect, sign: f64) -> Rect {
    let slack = sign * SLACK * page.size().min_side();
    page.inflate(slack, slack)
}

/// Whether a warning is a [`Background`]'s.
pub(crate) fn is_of_background(warning: &Warning) -> bool {
    [Background::LeftOut, Background::Paper].iter().any(|kind| warning.message().starts_with(kind.message()))
}
