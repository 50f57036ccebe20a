//! Proof that a curve keeps its bounds, from convex hulls alone.
//!
//! The fitter says where the curve passes each point. Those places cut the whole curve into pieces, one
//! for each edge, and a piece is near its edge if its control points are. A wrong claim can only fail.

use kurbo::Vec2;

use super::Fitting;
use super::chain::{Chain, Ends, Sample};
use super::stroke::Edges;
use crate::base::parallel;
use crate::fit::primitives::Primitive;
use crate::geometry::curve::{Cubic, Polynomial};
use crate::geometry::vector::Vector;

/// A piece that is undecided after this many halvings counts as outside.
const HALVINGS: u32 = 6;

/// Everything within `radius` of an edge.
struct Capsule<V> {
    from: V,
    to: V,
    radius: f64,
}

impl<V: Vector> Capsule<V> {
    fn has(&self, point: V) -> bool {
        (point - self.from).norm_squared() <= self.radius * self.radius
            || point.distance_to_edge(self.from, self.to) <= self.radius
    }

    fn holds(&self, piece: &Cubic<V>, halvings: u32) -> bool {
        let [start, first, second, end] = piece.0;
        if !(self.has(start) && self.has(end)) {
            return false;
        }
        (self.has(first) && self.has(second))
            || halvings > 0 && {
                let (left, right) = piece.split(0.5);
                self.holds(&left, halvings - 1) && self.holds(&right, halvings - 1)
            }
    }
}

/// Whether a cubic passes within `tolerance` of its samples and stays in the leeway of their edges, those from
/// the sample before and to the point after included, with `margin` to spare.
pub(super) fn segment_holds<V: Vector>(
    cubic: &Cubic<V>,
    (before, samples, after): (&Sample<V>, &[Sample<V>], V),
    tolerance: f64,
    margin: f64,
) -> bool {
    let polynomial = Polynomial::new(cubic);
    let bend = cubic.acceleration(0.0).norm().max(cubic.acceleration(1.0).norm());
    // `miss` is the larger squared distance between the ends of the piece and those of its edge.
    let follows = |from: &Sample<V>, to: V, start: f64, end: f64, miss: f64| {
        let capsule = Capsule { from: from.point, to, radius: from.leeway - margin };
        // A piece leaves its chord by at most an eighth of its largest second derivative.
        let room = capsule.radius - bend * (end - start).powi(2) / 8.0;
        room > 0.0 && miss <= room * room || start == end || capsule.holds(&cubic.part(start, end), HALVINGS)
    };
    let (mut previous, mut t, mut previous_miss) = (before, 0.0, f64::INFINITY);
    for sample in samples {
        let miss = (polynomial.at(sample.t) - sample.point).norm_squared();
        let is_near = miss <= (tolerance - margin).powi(2);
        if !(is_near && follows(previous, sample.point, t, sample.t, miss.max(previous_miss))) {
            return false;
        }
        (previous, t, previous_miss) = (sample, sample.t, miss);
    }
    follows(previous, after, t, 1.0, f64::INFINITY)
}

/// Whether the finished cubics keep the promised bounds to the input's own points. The chain only tells
/// where to look.
pub(super) fn verify<V: Vector>(
    cubics: &[Cubic<V>],
    chain: &Chain<V>,
    points: &[V],
    tolerance: f64,
    edges: Edges,
) -> bool {
    let count = points.len();
    let claimed = chain.links.iter().flat_map(|link| &link.samples).map(|sample| sample.index);
    let first = chain.links[0].samples[0].index;
    let all_claimed = claimed.eq((first..count).chain(0..first));
    let ends_well = chain.ends == Ends::Closed
        || chain.link(-1).samples.len() == 1 && cubics.last().map(|cubic| &cubic.0[3]) == points.last();

    let original = |sample: &Sample<V>| {
        let (point, next) = (points[sample.index], points[(sample.index + 1) % count]);
        Sample { point, leeway: tolerance + edges.bow_share() * (next - point).norm(), ..*sample }
    };
    let holds = |samples: &mut Vec<Sample<V>>, (segment, cubic): (usize, &Cubic<V>)| {
        let [before, own, after] = [-1, 0, 1].map(|step| &chain.link(segment as isize + step).samples);
        samples.clear();
        samples.extend(own.iter().map(original));
        segment_holds(
            cubic,
            (&original(&before[before.len() - 1]), samples, points[after[0].index]),
            tolerance,
            0.0,
        )
    };
    let all_hold = |mut part: std::ops::Range<usize>| {
        let mut samples = Vec::new();
        part.all(|segment| holds(&mut samples, (segment, &cubics[segment])))
    };
    all_claimed && ends_well && !parallel::parts(cubics.len(), 256, &all_hold).contains(&false)
}

/// The same for the cubics of a line or an arc, each of which spans a quarter turn at most.
pub(super) fn verify_primitive(primitive: &Primitive, points: &[Vec2], edges: Edges, how: Fitting) -> bool {
    // In units of the tolerance, as `Sample::project` needs them.
    let scaled = |point: Vec2| (point - primitive.curve.start()) / how.tolerance;
    let sample = |index: usize| {
        let [point, next] = [index, index + 1].map(|index| points[index % points.len()]);
        let share = how.share(point, next);
        let bow = if share < 1.0 { 0.0 } else { edges.bow_share() * (next - point).norm() / how.tolerance };
        Sample { point: scaled(point), index, t: 0.0, leeway: share + bow, weight: 0.0 }
    };
    let (mut index, mut samples) = (primitive.points.start, Vec::new());
    primitive.curve.cubics::<Vec2>().enumerate().all(|(number, cubic)| {
        let (cubic, before) = (Cubic(cubic.0.map(scaled)), sample(index + points.len() - 1));
        let Cubic([start, _, handle, end]) = cubic;
        let is_last = number + 1 == primitive.curve.segment_count();
        samples.clear();
        while index < primitive.points.end && (is_last || (sample(index).point - end).dot(end - handle) < 0.0)
        {
            let mut own = sample(index);
            own.t = own.point.share_along(start, end);
            own.project(&Polynomial::new(&cubic));
            samples.push(own);
            index += 1;
        }
        segment_holds(&cubic, (&before, &samples, sample(index).point), 1.0, 0.0)
    })
}
