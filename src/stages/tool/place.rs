//! Puts the finished lines on their page, as `--origin`, `--fit` and `--margin` say.

use kurbo::{Affine, Point, Rect, Size, Vec2};

use super::size;
use crate::base::error::Result;
use crate::model::Lines;
use crate::options::Options;
use crate::stages::Settings;

/// How far a drawing moves, and onto what page.
#[derive(Clone, Copy)]
pub(in crate::stages) struct Placement {
    shift: Vec2,
    page: Option<Rect>,
}

pub(super) fn run(lines: &mut Lines, settled: Option<Placement>, how: &Settings) -> Result<Placement> {
    let placement = match settled {
        Some(placement) => placement,
        None if how.goes_by_bounds() => by_bounds(lines, how.options)?,
        None => Placement { shift: Vec2::ZERO, page: lines.page },
    };
    lines.transform(Affine::translate(placement.shift))?;
    lines.page = placement.page;
    Ok(placement)
}

fn by_bounds(lines: &Lines, &Options { origin, fit, margin, .. }: &Options) -> Result<Placement> {
    let (bounds, margin) = (size::extent(lines, Affine::IDENTITY)?, margin.unwrap_or(0.0));
    let padded = bounds.inflate(margin, margin);
    let (shift, page) = if let Some(origin) = origin {
        let shift = -origin.anchor(padded).to_vec2();
        let covering = (padded + shift).union_pt(Point::ZERO);
        let paper = fit.map(Size::to_rect).filter(|paper| paper.inflate(1e-6, 1e-6).contains_rect(covering));
        (shift, paper.unwrap_or(covering))
    } else if let Some(size) = fit {
        (size.to_rect().center() - bounds.center(), size.to_rect())
    } else {
        let outer = lines.page.map_or(padded, |page| page.inflate(margin, margin));
        (-outer.origin().to_vec2(), outer.size().to_rect())
    };
    Ok(Placement { shift, page: Some(page) })
}
