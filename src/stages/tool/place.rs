//! Puts the finished lines on their page, as `--origin`, `--fit` and `--margin` say.

use kurbo::{Affine, Point, Rect, Size, Vec2};

use super::size;
use crate::base::error::Result;
use crate::model::Lines;
use crate::options::Options;
use crate::stages::Settings;

pub(super) fn run(lines: &mut Lines, how: &Settings) -> Result<()> {
    let (shift, page) = match how.settled {
        Some((placing, page)) => (placing.translation() - lines.placing.translation(), page),
        None if how.goes_by_bounds() => {
            by_bounds(size::extent(lines, Affine::IDENTITY)?, lines.page, how.options)
        }
        None => return Ok(()),
    };
    lines.transform(Affine::translate(shift))?;
    lines.page = page;
    Ok(())
}

/// How far a drawing with these bounds moves, and onto what page.
fn by_bounds(bounds: Rect, page: Option<Rect>, options: &Options) -> (Vec2, Option<Rect>) {
    let margin = options.margin.unwrap_or(0.0);
    let (padded, paper) = (bounds.inflate(margin, margin), options.fit.map(Size::to_rect));
    if let Some(origin) = options.origin {
        let swing = options.swing();
        let shift = -origin.anchor(padded.inflate(swing, swing)).to_vec2();
        let covering = (padded + shift).union_pt(Point::ZERO);
        (shift, paper.filter(|paper| paper.inflate(1e-6, 1e-6).contains_rect(covering)).or(Some(covering)))
    } else if let Some(paper) = paper {
        (paper.center() - bounds.center(), Some(paper))
    } else {
        let outer = page.map_or(padded, |page| page.inflate(margin, margin));
        (-outer.origin().to_vec2(), Some(outer.size().to_rect()))
    }
}
