//! How runs meet each other and the freehand stretches between them.

use kurbo::Vec2;

use super::circle::Circle;
use super::outline::Outline;
use super::run::Run;
use crate::fit::Corners;
use crate::fit::turns::{Arm, SHARP_TURN};
use crate::geometry::vector::Vector;

/// Two runs touch if the gap between their circles is under twice what their points miss them by, and this share of
/// their heights. For a quarter circle, that is a kink of under 1.5°.
const TOUCH_SHARE: f64 = 1e-3;
/// A point between two runs is on one of them if it misses it by less than this many times as much as its own do.
const STRAY: f64 = 3.0;
/// Equal steps may pass a joint by. Their edges differ by less than this factor.
const EQUAL_STEPS: f64 = 2.5;
/// A line between two corners shows that it is one by this many edges. A shorter polygon is left to the sketch fitter.
const LONE_LINE_EDGES: usize = 3;
/// In tolerances. A line that only flows into freehand curves is worth its two joints from this length on.
const SHORTEST_FLOWING_LINE: f64 = 32.0;
/// An arc that only flows into freehand curves must stop this many times as briskly as another.
const LONE_ARC_DOUBT: f64 = 4.0;
/// In radians, 80°. Any short cubic is nearly an arc, and a shorter one in a machine's curve would cost it a node.
const LEAST_FLOWING_SWEEP: f64 = 1.4;
/// A machine's curve turns the same way at this many points in a row,
const CLEAN_TURNS: usize = 4;
/// and its curvature changes by less than this factor from each to the next.
const CLEAN_CHANGE: f64 = 3.0;
/// Of this many turns of a hand, a third or more go the other way from the one before.
const SHAKY_TURNS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meeting {
    /// Two runs touch.
    Tangent,
    /// Two runs cross between two points.
    Crossing,
    /// At a point: a corner, or the path's end.
    Vertex,
    /// At a point, from which a freehand stretch goes on without a corner.
    Flow,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Joint {
    pub meeting: Meeting,
    pub point: Vec2,
    /// Of the first given point that is not before it.
    pub index: usize,
}

impl Joint {
    fn at_vertex(outline: &Outline, vertex: usize, meeting: Meeting) -> Self {
        Self { meeting, point: outline.point(vertex), index: outline.given_index(vertex) }
    }

    /// Where two runs meet, if no other edge lies between them.
    pub fn between(outline: &Outline, before: &Run, after: &Run) -> Option<Self> {
        let (low, high) = (before.last.min(after.first), before.last.max(after.first));
        let is_missed = after.first > before.last;
        let is_between = |vertex: usize| {
            let near = |run: &Run| run.circle.offset(outline.point(vertex)).abs() <= STRAY * run.miss;
            near(before) || near(after)
        };
        let steps =
            [outline.length(before.last - 1, before.last), outline.length(after.first, after.first + 1)];
        let is_cut = is_missed
            && (is_cut_chord(outline, before, steps[0], low, high)
                || is_cut_chord(outline, after, steps[1], low, high));
        if is_missed
            && (!is_cut && !(low + 1..high).all(is_between)
                || (low..=high).any(|vertex| outline.is_pinned(vertex)))
        {
            return None;
        }
        let at = |meeting: Meeting, point: Vec2| {
            let onward = before.circle.direction_at(point) + after.circle.direction_at(point);
            let (first, last) = (outline.given_index(before.first), outline.given_index(after.last));
            let is_after = |index: usize| (outline.given_point(index) - point).dot(onward) >= 0.0;
            let mut index = outline.given_index(low);
            while index > first && is_after(index - 1) {
                index -= 1;
            }
            while index <= last && !is_after(index) {
                index += 1;
            }
            Self { meeting, point, index }
        };
        let (from, to) = (outline.point(low), outline.point(high));
        let is_smooth = is_cut || !(low..=high).any(|vertex| outline.is_break(vertex));
        // This far from where they touch, no point can tell the two apart.
        let vague = (2.0 * STRAY * (before.miss + after.miss)
            / (before.circle.curvature - after.circle.curvature).abs())
        .sqrt();
        if let Some(point) = touching(before, after, from.mix(to, 0.5))
            && is_smooth
            && point.distance_to_edge(from, to) < (0.5 * steps[0].min(steps[1])).max(vague)
        {
            return Some(at(Meeting::Tangent, point));
        }
        if !is_missed {
            return Some(Self::at_vertex(outline, low.midpoint(high), Meeting::Vertex));
        }
        let own = (to - from).norm();
        let point = before.circle.crossing(&after.circle, from.mix(to, 0.5))?;
        let is_step = steps.iter().all(|&step| own < EQUAL_STEPS * step && step < EQUAL_STEPS * own);
        let is_near = point.distance_to_edge(from, to) < own.min(outline.tolerance + 0.25 * own);
        (is_step && is_near || is_cut && point.distance_to_edge(from, to) < outline.tolerance)
            .then(|| at(Meeting::Crossing, point))
    }

    /// Where a run gives way to a freehand stretch, or to nothing, at its last vertex or else its first.
    fn free(outline: &Outline, run: &Run, at_last: bool) -> Self {
        let vertex = if at_last { run.last } else { run.first };
        let point = outline.point(vertex);
        let outward = run.circle.direction_at(point) * if at_last { 1.0 } else { -1.0 };
        let arm = Arm::new(point, outline.beyond(vertex, at_last), outline.tolerance);
        let flows = !outline.is_pinned(vertex) && arm.is_some_and(|arm| arm.continues(outward));
        Self::at_vertex(outline, vertex, if flows { Meeting::Flow } else { Meeting::Vertex })
    }

    pub fn flows(&self) -> bool {
        self.meeting == Meeting::Flow
    }

    /// Whether it is one of the points, which its runs then pass through exactly.
    pub fn is_pinned(&self) -> bool {
        matches!(self.meeting, Meeting::Vertex | Meeting::Flow)
    }
}

/// Whether the vertices from `low` to `high` are what is left of one chord beyond an arc's end. A CAD program that
/// combines polygons cuts their chords, at points a little inside the circle.
fn is_cut_chord(outline: &Outline, arc: &Run, step: f64, low: usize, high: usize) -> bool {
    let sagitta = (step * step * arc.circle.curvature.abs() / 8.0).min(outline.tolerance);
    let is_inside = |vertex: usize| {
        let depth = arc.circle.offset(outline.point(vertex)) * arc.circle.curvature.signum();
        (-STRAY * arc.miss..=sagitta + STRAY * arc.miss).contains(&depth)
    };
    !arc.circle.is_line() && outline.length(low, high) < step + 2.0 * sagitta && (low..=high).all(is_inside)
}

/// Where the circles of two runs touch near a point, if they do as nearly as their points can tell.
fn touching(before: &Run, after: &Run, near: Vec2) -> Option<Vec2> {
    let point = before.circle.parallel_place(&after.circle, near)?;
    let allowed = 2.0 * (before.miss + after.miss) + TOUCH_SHARE * (before.height + after.height);
    (after.circle.offset(point).abs() <= allowed).then_some(point)
}

/// The start and the end of each run.
pub(super) struct Joints {
    pub ends: Vec<[Joint; 2]>,
    /// For each run, whether its end is the next one's start.
    is_linked: Vec<bool>,
}

impl Joints {
    pub fn of(outline: &Outline, runs: &[Run]) -> Self {
        let count = runs.len();
        let link = |index: usize| match runs.get(index + 1) {
            Some(next) => Joint::between(outline, &runs[index], next),
            None if outline.closed => {
                Joint::between(outline, &runs[index], &runs[0].shifted(outline.count()))
            }
            None => None,
        };
        let links: Vec<Option<Joint>> = (0..count).map(link).collect();
        let ends = |index: usize| {
            let start = links[(index + count - 1) % count].map(|joint| {
                let lap = if index == 0 { outline.given_count() } else { 0 };
                // A joint just before the first point is in no lap, so every index is a lap on.
                Joint { index: joint.index + outline.given_count() - lap, ..joint }
            });
            let later = |joint: Joint| Joint { index: joint.index + outline.given_count(), ..joint };
            let free = |at_last: bool| Joint::free(outline, &runs[index], at_last);
            [start.unwrap_or_else(|| later(free(false))), later(links[index].unwrap_or_else(|| free(true)))]
        };
        Self { ends: (0..count).map(ends).collect(), is_linked: links.iter().map(Option::is_some).collect() }
    }

    pub fn around(&self, run: usize) -> [Joint; 2] {
        self.ends[run]
    }

    /// The runs that end at a run's start, and start at its end.
    fn neighbours(&self, run: usize) -> [Option<usize>; 2] {
        let count = self.ends.len();
        let previous = (run + count - 1) % count;
        [self.is_linked[previous].then_some(previous), self.is_linked[run].then_some((run + 1) % count)]
    }

    /// For each run, whether its joints bear it out, and `corners` allows them.
    #[inline(never)]
    pub fn believable(&self, outline: &Outline, runs: &[Run], corners: Corners) -> Vec<bool> {
        let is_believable = |index: usize| {
            let ends = [0, 1].map(|side| End {
                outline,
                run: &runs[index],
                joint: self.ends[index][side],
                at_last: side == 1,
            });
            let neighbours = self.neighbours(index).map(|other| other.map(|other| &runs[other]));
            let is_allowed = match corners {
                Corners::Angle(degrees) => {
                    ends.iter().all(|end| end.corner().is_none_or(|turn| turn > degrees.to_radians()))
                }
                _ => true,
            };
            let is_meant = if runs[index].circle.is_line() {
                is_line_meant(ends, neighbours)
            } else {
                is_arc_meant(ends)
            };
            is_allowed && is_meant
        };
        (0..runs.len()).map(is_believable).collect()
    }
}

/// A line alone may be the facet of a curve, a step of a staircase or a stretch where a hand hurried.
fn is_line_meant(ends: [End; 2], neighbours: [Option<&Run>; 2]) -> bool {
    let (run, outline) = (ends[0].run, ends[0].outline);
    let meets_arc = neighbours.map(|other| other.is_some_and(|other| !other.circle.is_line()));
    let is_long = outline.length(run.first, run.last) > SHORTEST_FLOWING_LINE * outline.tolerance;
    let flows = [0, 1].map(|side| is_long && ends[side].joint.flows() && ends[side].leads_to_clean_curve());
    let is_firm = |side: usize| meets_arc[side] || flows[side] || ends[side].is_plain_corner();
    let has_reason =
        meets_arc.contains(&true) || flows.contains(&true) || run.last - run.first >= LONE_LINE_EDGES;
    // A few steps of a shaky stroke may happen to go straight on.
    let is_sure = is_long || run.last - run.first > LONE_LINE_EDGES && run.is_distinct(outline);
    let is_step = |side: usize| !is_sure && neighbours[side].is_none() && ends[side].leads_to_shaky_stroke();
    ends.iter().any(End::touches) && !is_step(0) && !is_step(1) || is_firm(0) && is_firm(1) && has_reason
}

/// An arc that flows into a freehand curve may be no more than the roundest part of that.
fn is_arc_meant(ends: [End; 2]) -> bool {
    let (run, outline) = (ends[0].run, ends[0].outline);
    let doubted = Run { miss: LONE_ARC_DOUBT * run.miss, ..*run };
    let is_wide = outline.length(run.first, run.last) * run.circle.curvature.abs() > LEAST_FLOWING_SWEEP;
    let stands_out = |end: &End| {
        ends.iter().any(End::touches) || run.height > outline.tolerance && doubted.stops(outline, end.at_last)
    };
    ends.iter()
        .filter(|end| end.joint.flows())
        .all(|end| stands_out(end) && (is_wide || end.leads_to_shaky_stroke()))
}

/// One end of a run.
#[derive(Clone, Copy)]
struct End<'a> {
    outline: &'a Outline<'a>,
    run: &'a Run,
    joint: Joint,
    at_last: bool,
}

impl End<'_> {
    fn vertex(&self) -> usize {
        if self.at_last { self.run.last } else { self.run.first }
    }

    fn touches(&self) -> bool {
        self.joint.meeting == Meeting::Tangent
    }

    fn outward(&self) -> Vec2 {
        self.run.circle.direction_at(self.joint.point) * if self.at_last { 1.0 } else { -1.0 }
    }

    fn arm(&self) -> Option<Arm> {
        Arm::new(self.joint.point, self.outline.beyond(self.vertex(), self.at_last), self.outline.tolerance)
    }

    /// The turn in radians, if the joint is a corner that nobody pinned.
    fn corner(&self) -> Option<f64> {
        let is_corner = matches!(self.joint.meeting, Meeting::Vertex | Meeting::Crossing);
        self.arm()
            .filter(|_| is_corner && !self.outline.is_pinned(self.vertex()))
            .map(|arm| arm.turn(self.outward()))
    }

    /// Whether the path ends here, or turns a corner that shows at the scale of the tolerance.
    fn is_plain_corner(&self) -> bool {
        let length = self.outline.length(self.run.first, self.run.last);
        // Rounding off a blunter corner would move it by less than the tolerance.
        let least = SHARP_TURN.min(8.0 * self.outline.tolerance / length);
        self.outline.is_pinned(self.vertex()) || self.corner().is_some_and(|turn| turn > least)
    }

    /// Of the circles through each three of the next few points; not a number at a sharp turn.
    fn curvatures(&self, count: usize) -> Vec<f64> {
        let beyond = self.outline.beyond(self.vertex(), self.at_last).take(count + 1);
        let points: Vec<Vec2> = [self.joint.point].into_iter().chain(beyond).collect();
        let curvature = |three: &[Vec2]| {
            let is_gentle = (three[1] - three[0]).angle_to(three[2] - three[1]) < SHARP_TURN;
            Circle::through(three[0], three[1], three[2])
                .filter(|_| is_gentle)
                .map_or(f64::NAN, |circle| circle.curvature)
        };
        points.windows(3).map(curvature).collect()
    }

    fn leads_to_clean_curve(&self) -> bool {
        let curvatures = self.curvatures(CLEAN_TURNS);
        let is_steady = |pair: &[f64]| (1.0 / CLEAN_CHANGE..CLEAN_CHANGE).contains(&(pair[0] / pair[1]));
        curvatures.len() == CLEAN_TURNS && curvatures.windows(2).all(is_steady)
    }

    fn leads_to_shaky_stroke(&self) -> bool {
        let curvatures = self.curvatures(SHAKY_TURNS);
        let is_steady = |pair: &&[f64]| pair[0] * pair[1] >= 0.0;
        curvatures.windows(2).filter(|pair| !is_steady(pair)).count() >= SHAKY_TURNS / 3
    }
}
