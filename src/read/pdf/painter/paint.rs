//! Colours, shadings, patterns, pens and dashes in our terms.

use std::sync::Arc;

use hayro_interpret::pattern::{self, ShadingPattern, TilingPattern};
use hayro_interpret::shading::ShadingType;
use hayro_interpret::{CacheKey, DrawMode, DrawProps, StrokeProps};
use kurbo::{Affine, Point, Rect, Vec2};

use super::Painter;
use crate::base::colour::{Colour, Rgba};
use crate::base::error::Result;
use crate::geometry::region::FillRule;
use crate::model::{
    Blend, Course, Dashes, Fill, Gradient, Item, Names, OPAQUE, Paint, Path, Pattern, Pen, Spread,
};
use crate::read::pdf::omissions::Cause;
use crate::read::pdf::page::to_millimetres;

/// A shading's function is sampled at this many steps.
const GRADIENT_STEPS: usize = 32;
/// What hayro puts in place of a dash or a gap of no length.
const NO_LENGTH: f32 = 0.01;
/// How many steps a tile's content may reach into its neighbours, each way.
const MOST_OVERLAP: f64 = 4.0;

impl Painter<'_> {
    /// Gives an item its stroke or its fill. Returns whether that shows.
    pub(super) fn apply(&mut self, item: &mut Item, props: &DrawProps, mode: &DrawMode) -> Result<bool> {
        let Some((colour, paint, pattern)) = self.resolve(&props.paint)? else { return Ok(false) };
        item.style.colour = colour;
        if let hayro_interpret::Paint::Color(own) = &props.paint
            && let Some(name) = self.survey.colours.name(own).filter(|_| self.keeps_names)
        {
            item.names = Some(Arc::new(Names { classes: vec![name.to_owned()], ..Names::default() }));
        }
        match mode {
            DrawMode::Fill(rule) => {
                (item.pen, item.fill) =
                    (None, Some(Fill { paint, pattern, ..Fill::solid(fill_rule(*rule), colour) }));
            }
            DrawMode::Stroke(stated) | DrawMode::FillAndStroke(_, stated) => {
                if pattern.is_some() {
                    self.omissions.note(Cause::StrokePattern);
                }
                let user_space = to_millimetres() * props.transform;
                item.pen = Some(Pen { paint, ..pen(stated, user_space) });
                item.dashes = dashes(stated, user_space).map(Arc::new);
            }
            DrawMode::Invisible => return Ok(false),
        }
        Ok(true)
    }

    /// Of plain paint.
    pub(super) fn colour(&self, paint: &hayro_interpret::Paint) -> Option<Rgba> {
        match paint {
            hayro_interpret::Paint::Color(colour) => Some(self.survey.colours.of(colour)),
            hayro_interpret::Paint::Pattern(_) => None,
        }
    }

    /// `None` if it paints nothing. A gradient's colour is its mean, and a pattern's that of its first shape.
    fn resolve(&mut self, paint: &hayro_interpret::Paint) -> Result<Option<Resolved>> {
        let pattern = match paint {
            hayro_interpret::Paint::Color(colour) => {
                let colour = self.survey.colours.of(colour);
                return Ok(blended(colour, colour.alpha, None));
            }
            hayro_interpret::Paint::Pattern(pattern) => &**pattern,
        };
        Ok(match pattern {
            pattern::Pattern::Shading(own) if matches!(*own.shading.shading_type, ShadingType::Dummy) => None,
            pattern::Pattern::Shading(own) => match self.gradient(own) {
                Some(gradient) => blended(gradient.mean(), own.opacity.into(), Some(gradient)),
                None => {
                    self.omissions.note(Cause::Mesh);
                    Some((None, Paint::Unstated, None))
                }
            },
            pattern::Pattern::Tiling(own) => {
                let tiles = match self.patterns.get(&own.cache_key()) {
                    Some(known) => known.clone(),
                    None => self.tiles(own)?.map(Arc::new),
                };
                self.patterns.insert(own.cache_key(), tiles.clone());
                tiles.map(|tiles| (tiles.items[0].style.colour, Paint::Unstated, Some(tiles)))
            }
        })
    }

    /// Of an axial or a radial shading, whose ends are taken to go on for ever.
    fn gradient(&self, ShadingPattern { shading, matrix, .. }: &ShadingPattern) -> Option<Gradient> {
        let ShadingType::RadialAxial { coords, domain: [start, end], function, axial, .. } =
            &*shading.shading_type
        else {
            return None;
        };
        let [a, b, c, d, e, f] = coords.map(f64::from);
        let course = if *axial {
            Course::Linear([Point::new(a, b), Point::new(c, d)])
        } else {
            Course::Radial([(Point::new(a, b), c), (Point::new(d, e), f)])
        };
        let (mut components, mut stops) = (vec![0.0; function.num_outputs()], Vec::new());
        for step in 0..=GRADIENT_STEPS {
            let offset = step as f64 / GRADIENT_STEPS as f64;
            function.eval(&[start + offset as f32 * (end - start)], &mut components)?;
            stops.push((offset, self.survey.colours.in_space(&shading.color_space, &components)));
        }
        let frame = (to_millimetres() * *matrix).inverse();
        frame.is_finite().then(|| Gradient { frame, course, spread: Spread::Pad, stops: stops.into() })
    }

    /// `None` if a tile has no shapes.
    #[inline(never)]
    fn tiles(&mut self, stated: &TilingPattern) -> Result<Option<Pattern>> {
        let canvas = self.aside(|painter| {
            // Its opacity needs no group of its own to end: the canvas ends with the tile.
            painter
                .canvas
                .groups
                .extend((f64::from(stated.opacity) <= OPAQUE).then(|| Arc::new(stated.opacity.into())));
            stated.interpret(painter, stated.matrix);
        })?;
        canvas.pictures.iter().for_each(|_| self.omissions.note(Cause::TiledPicture));
        let (space, bounds) = (to_millimetres() * stated.matrix, stated.bbox.abs());
        let step = Vec2::new(stated.x_step.abs().into(), stated.y_step.abs().into());
        let grid = space * Affine::map_unit_square(Rect::from_origin_size(bounds.origin(), step.to_size()));
        // Content that is larger than a step shows in later tiles too. The steps are rounded to f32.
        let [columns, rows] = [bounds.width() / step.x, bounds.height() / step.y]
            .map(|count| (count - 1e-4).ceil().clamp(1.0, MOST_OVERLAP) as usize);
        let mut items = Vec::new();
        for cell in
            (0..rows).flat_map(|row| (0..columns).map(move |column| Point::new(column as f64, row as f64)))
        {
            for item in &canvas.items {
                let mut copy = item.clone().finished(item.paths.iter().filter_map(Path::as_drawn).collect());
                copy.transform(Affine::translate(grid * Point::ZERO - grid * cell));
                items.push(copy);
            }
        }
        Ok((!items.is_empty() && grid.inverse().is_finite()).then_some(Pattern { grid, items }))
    }
}

type Resolved = (Option<Colour>, Paint, Option<Arc<Pattern>>);

fn blended(colour: Rgba, opacity: f64, gradient: Option<Gradient>) -> Option<Resolved> {
    let paint = if opacity > OPAQUE && gradient.is_none() {
        Paint::Solid
    } else {
        Paint::Blended(Arc::new(Blend { opacity, gradient, groups: Vec::new(), is_blurred: false }))
    };
    (opacity > 0.0).then_some((Some(colour.colour()), paint, None))
}

pub(super) fn fill_rule(rule: hayro_interpret::FillRule) -> FillRule {
    match rule {
        hayro_interpret::FillRule::NonZero => FillRule::NonZero,
        hayro_interpret::FillRule::EvenOdd => FillRule::EvenOdd,
    }
}

fn pen(stated: &StrokeProps, user_space: Affine) -> Pen {
    Pen {
        width: f64::from(stated.line_width.abs()) * user_space.determinant().abs().sqrt(),
        cap: stated.line_cap,
        join: stated.line_join,
        miter_limit: stated.miter_limit.into(),
        ..Pen::default()
    }
}

fn dashes(stated: &StrokeProps, user_space: Affine) -> Option<Dashes> {
    let length = |&length: &f32| if length == NO_LENGTH { 0.0 } else { f64::from(length) };
    let mut pattern: Vec<f64> = stated.dash_array.iter().map(length).collect();
    // In an odd number of lengths, dashes and gaps change places each time round.
    if pattern.len() % 2 == 1 {
        pattern.extend_from_within(..);
    }
    let has_gaps = pattern.iter().skip(1).step_by(2).any(|&gap| gap > 0.0);
    let frame = user_space.inverse();
    let is_sound = pattern.iter().all(|length| (0.0..f64::INFINITY).contains(length)) && frame.is_finite();
    (has_gaps && is_sound).then(|| Dashes {
        frame,
        pattern,
        offset: stated.dash_offset.into(),
        stated_length: None,
    })
}
