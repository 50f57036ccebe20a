//! `--text centre`: each letter becomes the strokes of its glyph, which are worked out once for all its drawings.

use std::collections::HashMap;
use std::sync::Arc;

use crate::base::colour::Colour;
use crate::base::error::{Warning, counted};
use crate::base::parallel;
use crate::fit::centre::letter;
use crate::geometry::curve::Curve;
use crate::geometry::region::FillRule;
use crate::model::{Ink, Item, Paint, Path, Pen, Report, Scene};
use crate::options::{Options, TextMode, Trace};
use crate::read::NO_FONT;

/// What all letters of one glyph have in common: the addresses of their curves, and whether they are filled.
type Key = (Vec<*const Curve>, bool);

/// A letter's path: in the scene, or in a pattern or a marker, where it is finished already.
trait Contour: Clone {
    fn curve(&self) -> Option<&Arc<Curve>>;
    fn of(curve: Arc<Curve>) -> Self;
}

#[inline(never)]
pub(in crate::stages) fn run(scene: &mut Scene, options: &Options, report: &mut Report) {
    if options.text != Some(TextMode::Centre) {
        return;
    }
    let (numbers, outlines, strokes) = Default::default();
    let mut glyphs = Glyphs { numbers, outlines, strokes, paper: scene.header.paper() };
    glyphs.collect(&scene.items);
    if glyphs.outlines.is_empty() {
        // Text that has no font has been warned of.
        if !report
            .warnings
            .iter()
            .chain(&report.omissions)
            .any(|warning| warning.message().starts_with(NO_FONT))
        {
            report.warn(no_text(options));
        }
        return;
    }
    glyphs.strokes = parallel::map(&glyphs.outlines, Outline::strokes);
    glyphs.redraw(&mut scene.items);
    let solid = glyphs.strokes.iter().filter(|strokes| strokes.is_none()).count();
    if solid > 0 {
        let solid = counted(solid, "character");
        report.warn(Warning::geometry(format!(
            "--text centre keeps the outline of {solid}, for being too solid to have a line; choose a lighter font"
        )));
    }
}

fn no_text(options: &Options) -> Warning {
    let fault = "--text centre changes nothing, since no text is drawn";
    if options.trace == Trace::Centre {
        return Warning::hint(fault);
    }
    Warning::geometry(format!("{fault}; for letters that were converted to paths, use --trace centre"))
        .advising_value("trace", "centre")
}

struct Outline {
    contours: Vec<Arc<Curve>>,
    /// `None` if it is only stroked.
    rule: Option<FillRule>,
}

impl Outline {
    /// `None` if it stays as it is.
    fn strokes(&self) -> Option<Vec<Arc<Curve>>> {
        let is_open = |contour: &Arc<Curve>| !contour.is_closed() && contour.start() != contour.end();
        if self.rule.is_none() && self.contours.iter().any(is_open) {
            // It was drawn with a pen, and is single lines already.
            return Some(self.contours.clone());
        }
        let rings: Vec<Arc<Curve>> = self.contours.iter().map(Curve::closed).collect();
        let rings: Vec<&Curve> = rings.iter().map(Arc::as_ref).collect();
        let strokes = letter::strokes(&rings, self.rule.unwrap_or(FillRule::NonZero))?;
        Some(strokes.into_iter().map(Arc::new).collect())
    }
}

struct Glyphs {
    numbers: HashMap<Key, usize>,
    /// In order of first use.
    outlines: Vec<Outline>,
    /// One for each outline.
    strokes: Vec<Option<Vec<Arc<Curve>>>>,
    paper: Colour,
}

impl Glyphs {
    fn collect<P: Contour>(&mut self, items: &[Item<P>]) {
        for item in items {
            if item.is_letter {
                self.numbers.entry(key(item)).or_insert_with(|| {
                    let contours = item.paths.iter().filter_map(P::curve).cloned().collect();
                    self.outlines.push(Outline { contours, rule: item.fill.as_ref().map(|fill| fill.rule) });
                    self.outlines.len() - 1
                });
            }
            if let Some(pattern) = item.fill.as_ref().and_then(|fill| fill.pattern.as_ref()) {
                self.collect(&pattern.items);
            }
            for marker in item.markers.iter().flat_map(|markers| markers.at.iter().flatten()) {
                self.collect(&marker.items);
            }
        }
    }

    fn redraw<P: Contour>(&self, items: &mut [Item<P>]) {
        for item in items {
            if item.is_letter
                && let Some(strokes) =
                    self.numbers.get(&key(item)).and_then(|&glyph| self.strokes[glyph].as_ref())
            {
                item.paths = strokes.iter().cloned().map(P::of).collect();
                self.repaint(item);
            }
            if let Some(pattern) = item.fill.as_mut().and_then(|fill| fill.pattern.as_mut()) {
                self.redraw(&mut Arc::make_mut(pattern).items);
            }
            for marker in
                item.markers.iter_mut().flat_map(|markers| Arc::make_mut(markers).at.iter_mut().flatten())
            {
                self.redraw(&mut marker.items);
            }
        }
    }

    /// Gives a letter a pen without a width, which hides nothing. It takes the fill's paint, unless the letter only
    /// shows by its stroke.
    fn repaint<P>(&self, item: &mut Item<P>) {
        let mut paint = item.pen.take().map(|pen| pen.paint);
        if let Some(fill) = item.fill.take()
            && (paint.is_none() || fill.colour.is_some_and(|colour| !colour.looks_like(self.paper)))
        {
            item.style.colour = fill.colour.or(item.style.colour);
            paint = Some(fill.paint).filter(|paint| !matches!(paint, Paint::Unstated));
        }
        item.pen = Some(Pen { paint: paint.unwrap_or(Paint::Solid), ..Pen::default() });
        (item.dashes, item.style.ink) = (None, Ink::Letter);
    }
}

fn key<P: Contour>(item: &Item<P>) -> Key {
    (item.paths.iter().filter_map(P::curve).map(Arc::as_ptr).collect(), item.fill.is_some())
}

impl Contour for Path {
    fn curve(&self) -> Option<&Arc<Curve>> {
        Path::curve(self)
    }

    fn of(curve: Arc<Curve>) -> Self {
        Self::Fixed(curve)
    }
}

impl Contour for Arc<Curve> {
    fn curve(&self) -> Option<&Arc<Curve>> {
        Some(self)
    }

    fn of(curve: Arc<Curve>) -> Self {
        curve
    }
}
