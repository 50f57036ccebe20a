//! Puts the outlines' cuts in the place of the lines that were drawn, and fits the other cuts to them.

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::Vec2;

use super::outline::{Outline, Rest, Survey, WIDEST_BRIDGE};
use crate::geometry::curve::{Builder, Curve, Measure, Ruler};
use crate::geometry::index::{Points, around};
use crate::geometry::region::{FillRule, Region};
use crate::model::{Cutout, Line, Lines, Removal, Role};

/// `rings` are the closed curves that the tool follows for each outline. What is within `error` of one is on it.
pub(super) fn run(lines: &mut Lines, survey: Survey, rings: &[Vec<Line>], error: f64) {
    let Survey { outlines, rests, replaced, doubled, mut bridges, open_ends, .. } = survey;
    let mut new: BTreeMap<usize, Vec<Line>> = replaced.into_iter().map(|index| (index, Vec::new())).collect();
    for (outline, rings) in outlines.iter().zip(rings) {
        for (home, cut) in cuts(outline, rings, lines.kerf > 0.0) {
            match home {
                Some(home) => {
                    new.entry(home).or_default().push(Line { style: lines.lines[home].style, ..cut })
                }
                None => bridges.push(cut),
            }
        }
    }
    let inside = |rings: &Vec<Line>| {
        Region::within(
            &rings.iter().map(|ring| ring.curve.clone()).collect::<Vec<_>>(),
            FillRule::EvenOdd,
            error,
        )
    };
    let mut regions = BTreeMap::new();
    for rest in rests {
        let mut curve = Some(rest.line.curve.clone());
        for (end, on) in rest.ends.into_iter().enumerate().filter(|_| lines.kerf > 0.0) {
            let Some((outline, is_inside)) = on.filter(|on| !rings[on.0].is_empty()) else { continue };
            if is_inside == (outlines[outline].line.role == Role::Hole) {
                let region = regions.entry(outline).or_insert_with(|| inside(&rings[outline]));
                curve = curve
                    .and_then(|curve| shortened(&curve, end, region, is_inside))
                    .filter(|_| !is_overshoot(&rest));
            } else if rest.divides {
                curve = curve.map(|curve| lengthened(&curve, end, &rings[outline]));
            }
        }
        match curve {
            Some(curve) => new.entry(rest.home).or_default().push(rest.line.with(curve)),
            None => lines.record.note(Removal::Doubled, rest.line.style, [rest.line.curve]),
        }
    }
    for Line { curve, style, .. } in doubled {
        lines.record.note(Removal::Doubled, style, [curve]);
    }
    for outline in outlines.iter().filter(|outline| outline.sections.is_empty()) {
        lines.lines[outline.home].role = outline.line.role;
    }
    lines.replace(new.into_iter().collect());
    note_cutouts(lines, &outlines, rings);
    (lines.bridges, lines.record.open_ends) = (bridges, open_ends);
    widen_bridges(lines, error);
}

/// The cuts along an outline's rings, each with the index of its line; `None` for a bridge.
#[inline(never)]
fn cuts(outline: &Outline, rings: &[Line], is_moved: bool) -> Vec<(Option<usize>, Line)> {
    let (drawn, count) = (&outline.line.curve, outline.line.curve.segment_count());
    let (whole, partial): (Vec<_>, Vec<_>) =
        outline.sections.iter().partition(|section| section.segments.len() >= count);
    let mut cuts = Vec::new();
    for ring in rings {
        cuts.extend(whole.iter().map(|section| (section.line, ring.clone())));
        if !is_moved {
            let part = |first: usize, last: usize| ring.with(drawn.part(first as f64, last as f64));
            cuts.extend(
                partial
                    .iter()
                    .map(|section| (section.line, part(section.segments.start, section.segments.end))),
            );
        } else if !partial.is_empty() {
            let joints =
                partial.iter().flat_map(|section| [section.segments.start, section.segments.end % count]);
            let pieces = pieces(&ring.curve, drawn, joints.collect());
            for section in &partial {
                let holds = |segment: usize| {
                    [segment, segment + count].iter().any(|at| section.segments.contains(at))
                };
                cuts.extend(
                    runs(&ring.curve, &pieces, &holds).into_iter().map(|run| (section.line, ring.with(run))),
                );
            }
        }
    }
    cuts
}

/// A ring's places from and to, and the segment of the drawn outline that it follows between them.
type Piece = (f64, f64, usize);

/// Cuts a moved ring where it is nearest to these joints of the drawn outline.
fn pieces(ring: &Curve, drawn: &Curve, mut joints: Vec<usize>) -> Vec<Piece> {
    joints.sort_unstable();
    joints.dedup();
    let lap = ring.segment_count() as f64;
    let place = |&joint: &usize| {
        let nearest = ring.nearest(drawn.control::<Vec2>(3 * joint).to_point()).at;
        // A place next to a joint would leave a crumb.
        (nearest.segment as f64 + (nearest.t * 1e6).round() / 1e6) % lap
    };
    let mut places: Vec<f64> = joints.iter().map(place).collect();
    places.sort_by(f64::total_cmp);
    places.dedup();
    places.extend(places.first().map(|first| first + lap));
    let piece = |pair: &[f64]| {
        let middle = ring.part(pair[0], pair[1]).middle();
        (pair[0], pair[1], drawn.nearest(middle.to_point()).at.segment)
    };
    places.windows(2).map(piece).collect()
}

/// The longest parts of a ring whose pieces follow segments that a section `holds`.
fn runs(ring: &Arc<Curve>, pieces: &[Piece], holds: &dyn Fn(usize) -> bool) -> Vec<Arc<Curve>> {
    let Some(other) = pieces.iter().position(|piece| !holds(piece.2)) else { return vec![ring.clone()] };
    let lap = ring.segment_count() as f64;
    let next_lap = pieces[..other].iter().map(|&(from, to, segment)| (from + lap, to + lap, segment));
    let pieces: Vec<Piece> = pieces[other..].iter().copied().chain(next_lap).collect();
    let runs = pieces.split(|piece| !holds(piece.2)).filter(|run| !run.is_empty());
    runs.map(|run| Arc::new(ring.part(run[0].0, run[run.len() - 1].1))).collect()
}

/// Whether it only sticks out of an outline a little. In the waste it would cost a piercing and do nothing.
fn is_overshoot(rest: &Rest) -> bool {
    rest.ends.contains(&None) && !rest.divides && rest.line.curve.length() <= WIDEST_BRIDGE
}

/// A cut in the waste, without the part at one end that would bite into the material beside the moved outline.
fn shortened(curve: &Arc<Curve>, end: usize, inside: &Region, is_in_hole: bool) -> Option<Arc<Curve>> {
    let mut parts = inside.divide(curve);
    let nearest = if end == 0 { 0 } else { parts.len().checked_sub(1)? };
    if parts.get(nearest)?.1 != is_in_hole {
        parts.remove(nearest);
    }
    let mut builder = Builder::new(parts.first()?.0.start());
    parts.iter().for_each(|(part, _)| builder.append(part));
    Some(Arc::new(builder.finish(false)))
}

/// A cut between two parts, led on at one end to the moved outline, so that it still parts them.
fn lengthened(curve: &Curve, end: usize, rings: &[Line]) -> Arc<Curve> {
    let from = if end == 0 { curve.start() } else { curve.end() };
    let nearest = rings.iter().map(|ring| ring.curve.nearest(from.to_point()));
    let to =
        nearest.min_by(|a, b| a.distance.total_cmp(&b.distance)).map_or(from, |near| near.at.point.to_vec2());
    let mut builder = Builder::new(if end == 0 { to } else { curve.start() });
    if end == 0 {
        builder.line_to(from);
    }
    builder.append(curve);
    if end == 1 {
        builder.line_to(to);
    }
    Arc::new(builder.finish(false))
}

/// The beam burns half the kerf beyond the end of a cut, so the cuts on both sides of a bridge stop that much short.
#[inline(never)]
fn widen_bridges(lines: &mut Lines, error: f64) {
    if lines.kerf == 0.0 || lines.bridges.is_empty() {
        return;
    }
    let ends: Vec<Vec2> =
        lines.bridges.iter().flat_map(|bridge| [bridge.curve.start(), bridge.curve.end()]).collect();
    let (ends, half) = (Points::new(&ends), lines.kerf / 2.0);
    let mut replacements = Vec::new();
    for (index, line) in
        lines.lines.iter().enumerate().filter(|(_, line)| line.is_cut() && !line.curve.is_closed())
    {
        let is_at_bridge = |end: Vec2| ends.within(around(end, error)).next().is_some();
        let [before, after] =
            [line.curve.start(), line.curve.end()].map(|end| if is_at_bridge(end) { half } else { 0.0 });
        if before + after > 0.0 {
            let ruler = Ruler::new(&line.curve, Measure::Length);
            let from = ruler.place(before.min(ruler.length()));
            let to = ruler.place(ruler.length() - after).max(from);
            let part = |from: f64, to: f64| (from < to).then(|| line.with(line.curve.part(from, to)));
            lines
                .bridges
                .extend(part(0.0, from).into_iter().chain(part(to, line.curve.segment_count() as f64)));
            replacements.push((index, Vec::from_iter(part(from, to))));
        }
    }
    lines.replace(replacements);
}

pub(super) fn note_cutouts(lines: &mut Lines, outlines: &[Outline], rings: &[Vec<Line>]) {
    lines.cutouts = outlines.iter().zip(rings).flat_map(|(outline, rings)| cutouts(outline, rings)).collect();
}

fn cutouts(outline: &Outline, rings: &[Line]) -> Vec<Cutout> {
    let Outline { line, faces, is_bridged, .. } = outline;
    if faces.is_empty() || line.role == Role::Hole {
        let anchors = |ring: &Line| {
            Vec::from_iter((ring.role == Role::Outline && !is_bridged).then(|| ring.curve.clone()))
        };
        return rings.iter().map(|ring| Cutout { edge: ring.clone(), anchors: anchors(ring) }).collect();
    }
    faces
        .iter()
        .map(|face| Cutout { edge: line.with(face.edge.clone()), anchors: face.anchors.clone() })
        .collect()
}
