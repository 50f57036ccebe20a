//! Gives each path a name by where it lies, and finds the path that a name means.

use std::collections::HashMap;

use kurbo::{Affine, Rect};

use crate::base::portable::Portable;
use crate::model::{Path, PathName, Scene, Spot};
use crate::stages::Settings;
use crate::stages::shape::rewrites::Repaints;

/// Names count in so many steps to the millimetre.
const STEPS: f64 = 1e4;
/// Arcs are read more finely at another size, which moves their bounds by less than so many accuracies.
const ACCURACIES: f64 = 2.0;
/// A mark that is traced anew is the same if it has moved by less than these shares of the page and of itself.
const OF_PAGE: f64 = 0.01;
const OF_MARK: f64 = 0.25;

/// A name's bounds and ends in whole steps.
type Place = ([i64; 4], Option<[i64; 4]>);

pub(super) struct PathNames {
    /// By item and path.
    names: Vec<Vec<Option<PathName>>>,
    /// The paths of each place, in paint order.
    spots: HashMap<Place, Vec<Spot>>,
    least_slack: f64,
    /// Of what was traced.
    most_slack: f64,
}

impl PathNames {
    #[inline(never)]
    pub fn of(scene: &Scene, repaints: &Repaints, how: &Settings) -> Self {
        let (mut names, mut spots) = (Vec::new(), HashMap::<Place, Vec<Spot>>::new());
        let back = scene.header.of_edits().inverse();
        for (index, item) in scene.items.iter().enumerate() {
            // An SVG's letters have no element whose text could be changed.
            let has_source = scene.header.files[item.source.file].document.is_none()
                || item.source.element.is_some()
                || repaints.contains_key(&index);
            let mut own = Vec::with_capacity(item.paths.len());
            for (number, path) in item.paths.iter().enumerate() {
                // A run of `<line>` elements is read as one item, unless there are edits.
                let is_editable = item.markers.is_none() && (has_source || matches!(path, Path::Line(_)));
                let mut name = name_of(path, back * item.frame).filter(|_| is_editable);
                if let Some(name) = &mut name {
                    let alike = spots.entry(place(name)).or_default();
                    name.after = alike.len();
                    alike.push((index, number));
                }
                own.push(name);
            }
            names.push(own);
        }
        let traced_page = scene.header.page.filter(|_| scene.header.backdrop.is_some());
        let most_slack = traced_page.map_or(0.0, |page| OF_PAGE * page.size().max_side());
        Self {
            names,
            spots,
            least_slack: ACCURACIES * how.input_accuracy().max(how.options.accuracy),
            most_slack,
        }
    }

    pub fn get(&self, (item, path): Spot) -> Option<&PathName> {
        self.names.get(item)?[path].as_ref()
    }

    /// The path that lies just as the name says, or else the most alike, if it is near enough to be the same.
    pub fn find(&self, name: &PathName) -> Option<Spot> {
        if let Some(alike) = self.spots.get(&place(name)) {
            return alike.get(name.after).copied();
        }
        let [x0, y0, x1, y1] = name.bounds;
        let slack = self.most_slack.min(OF_MARK * (x1 - x0).hypotenuse(y1 - y0)).max(self.least_slack);
        let misfits = self.names.iter().flatten().flatten().map(|other| (misfit(name, other), other));
        let (_, nearest) =
            misfits.filter(|&(misfit, _)| misfit <= slack).min_by(|a, b| a.0.total_cmp(&b.0))?;
        self.spots[&place(nearest)].get(name.after).copied()
    }
}

fn name_of(path: &Path, frame: Affine) -> Option<PathName> {
    let curve = path.as_drawn().filter(|_| frame.inverse().is_finite())?;
    let rounded = |length: f64| (length * STEPS).round() / STEPS + 0.0;
    let Rect { x0, y0, x1, y1 } = curve.bounds_under(frame);
    let [start, end] = [curve.start(), curve.end()].map(|end| frame * end.to_point());
    let ends = (!curve.is_closed()).then(|| [start.x, start.y, end.x, end.y].map(rounded));
    Some(PathName { bounds: [x0, y0, x1, y1].map(rounded), ends, after: 0 })
}

fn place(name: &PathName) -> Place {
    let steps = |lengths: [f64; 4]| lengths.map(|length| (length * STEPS).round() as i64);
    (steps(name.bounds), name.ends.map(steps))
}

/// The most that a side or an end differs by. A stroke may be traced from either end.
fn misfit(one: &PathName, other: &PathName) -> f64 {
    let apart = |a: [f64; 4], b: [f64; 4]| (0..4).map(|at| (a[at] - b[at]).abs()).fold(0.0, f64::max);
    let ends = match (one.ends, other.ends) {
        (Some(own), Some([x0, y0, x1, y1])) => apart(own, [x0, y0, x1, y1]).min(apart(own, [x1, y1, x0, y0])),
        (None, None) => 0.0,
        _ => f64::INFINITY,
    };
    apart(one.bounds, other.bounds).max(ends)
}
