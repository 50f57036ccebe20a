//! A tablet's pressure stroke, which an app has exported as one short path for each sample, is one stroke again.
//!
//! Such paths follow each other in the file, each starts where the last one ended, and their width or their shade
//! keeps changing. A thick line and a thin one that merely meet do not do that for long.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use kurbo::{Cap, Join, Vec2};

use super::edits::Targets;
use super::rewrites::{Repaint, Repaints};
use super::{Copies, join};
use crate::base::error::{Warning, counted};
use crate::geometry::chains::Chain;
use crate::geometry::vector::{Vector, bits};
use crate::model::{Header, Ink, Item, Path, Report, Scene};
use crate::options::USUAL_JOIN;
use crate::stages::Settings;

/// Apps put up to half as many points in a piece, and add what is left at the end to the last.
const MOST_POINTS: usize = 12;
/// This many pieces, in this many different looks, show that a file has pressure strokes.
const PLAIN_PIECES: usize = 6;
const PLAIN_LOOKS: usize = 4;
/// At a stroke's end, a piece that is this many times as long as the next is a line of its own, if its width differs
/// by this factor.
const ODD_LENGTH: f64 = 4.0;
const ODD_WIDTH: f64 = 2.0;

/// One item that may be a piece of a stroke.
#[derive(Clone, Copy)]
struct Piece {
    ends: [Vec2; 2],
    length: f64,
    width: f64,
    /// From 0 for white or clear to 1 for black.
    darkness: f64,
    /// Its colour without its grey, as a step in the plane of hues.
    chroma: Vec2,
}

impl Piece {
    /// Whether two are shades of one ink, as nearly as colours are rounded. A grey is a shade of any.
    fn has_hue_of(&self, other: &Self) -> bool {
        self.chroma.dot(other.chroma) >= 0.0
            && self.chroma.cross(other.chroma).abs() <= self.chroma.norm() + other.chroma.norm()
    }
}

#[inline(never)]
pub(super) fn run(
    scene: &mut Scene,
    copies: &Copies,
    targets: &Targets,
    how: &Settings,
    repaints: &mut Repaints,
    report: &mut Report,
) {
    let strokes = find(scene, copies, how.join.unwrap_or(USUAL_JOIN) / how.scale);
    if how.join.is_none() {
        if let Some((first, _)) = strokes.first() {
            let strokes = counted(strokes.len(), "pressure stroke");
            let message =
                format!("this looks like {strokes} in a path for each sample; --join makes one path of each");
            report.warn(
                scene
                    .header
                    .point_out(scene.items[first.start].source, Warning::hint(message).advising("join")),
            );
        }
        return;
    }
    for (range, pieces) in strokes {
        if range.clone().any(|item| targets.edit_of((item, 0)) != targets.edit_of((range.start, 0))) {
            continue;
        }
        // The piece of the most usual shade stands for them all.
        let (width, darkness) = (mean(&pieces, |piece| piece.width), mean(&pieces, |piece| piece.darkness));
        let off = |index: &usize| (pieces[*index].darkness - darkness).abs();
        let host = (0..pieces.len()).min_by(|a, b| off(a).total_cmp(&off(b))).unwrap_or(0);
        let (items, joined) = (&mut scene.items[range.clone()], Path::Joined((range.start + host, 0)));
        let paths: Vec<Path> =
            items.iter_mut().map(|item| std::mem::replace(&mut item.paths[0], joined.clone())).collect();
        let chain = Chain { links: (0..paths.len()).map(|link| (link, false)).collect(), closed: false };
        let item = &mut items[host];
        (item.paths[0], item.style.ink) = (join::joined(&chain, &paths), Ink::Width(width));
        if let Some(pen) = &mut item.pen {
            // Round caps made round joints.
            (pen.width, pen.join) = (width, if pen.cap == Cap::Round { Join::Round } else { pen.join });
        }
        repaints.insert(range.start + host, Repaint::Width);
    }
}

/// By length.
fn mean(pieces: &[Piece], value: impl Fn(&Piece) -> f64) -> f64 {
    let weight = |piece: &Piece| piece.length.max(f64::EPSILON);
    pieces.iter().map(|piece| weight(piece) * value(piece)).sum::<f64>()
        / pieces.iter().map(weight).sum::<f64>()
}

/// The items of each stroke. `distance` is in the inputs' millimetres.
fn find(scene: &Scene, copies: &Copies, distance: f64) -> Vec<(Range<usize>, Vec<Piece>)> {
    let piece = |index: usize| piece(scene.items.get(index)?).filter(|_| !copies.is_shared(index));
    let mut found: Vec<(Range<usize>, Vec<Piece>)> = Vec::new();
    let mut pieces: Vec<Piece> = Vec::new();
    let mut brightest: Option<Piece> = None;
    for index in 0..=scene.items.len() {
        let own = piece(index);
        let follows = own.zip(pieces.last()).is_some_and(|(own, last)| {
            (own.ends[0] - last.ends[1]).norm() <= distance
                && brightest.is_some_and(|brightest| own.has_hue_of(&brightest))
                && are_alike(&scene.header, &scene.items[index - 1], &scene.items[index])
        });
        if !follows {
            found.extend(
                without_odd_ends(index - pieces.len(), &pieces).filter(|(_, pieces)| looks(pieces) > 1),
            );
            (pieces, brightest) = (Vec::new(), None);
        }
        pieces.extend(own);
        brightest =
            brightest.into_iter().chain(own).max_by(|a, b| a.chroma.norm().total_cmp(&b.chroma.norm()));
    }
    if !found.iter().any(|(_, pieces)| is_plain(pieces)) {
        return Vec::new();
    }
    // The twigs of a tree taper too, but several start at each place.
    let place = |piece: &Piece| bits(piece.ends[0]);
    let mut starts: HashMap<_, usize> = HashMap::new();
    for own in (0..scene.items.len()).filter_map(piece).filter(|own| own.ends[0] != own.ends[1]) {
        *starts.entry(place(&own)).or_default() += 1;
    }
    let is_fork = |piece: &&Piece| starts.get(&place(piece)).is_some_and(|&count| count > 1);
    let forks = |pieces: &[Piece]| pieces.iter().filter(is_fork).count();
    let plain = found
        .iter()
        .map(|(_, pieces)| pieces)
        .filter(|pieces| is_plain(pieces) && 2 * forks(pieces) < pieces.len());
    // Beside plain strokes, a short one counts if its pieces are no longer than theirs.
    let Some(longest) = plain.flatten().map(|piece| piece.length).reduce(f64::max) else { return Vec::new() };
    found.retain(|(_, pieces)| pieces.iter().all(|piece| piece.length <= longest));
    found
}

fn piece(item: &Item) -> Option<Piece> {
    let ([path], Some(pen), None, None, None) =
        (&item.paths[..], &item.pen, &item.fill, &item.dashes, &item.markers)
    else {
        return None;
    };
    let is_open = match path {
        Path::Points(nodes) => !nodes.closed,
        Path::Curved(curve) => !curve.is_closed(),
        Path::Line(_) => true,
        _ => false,
    };
    let points = path.points();
    if !is_open || points.len() > MOST_POINTS || pen.width == 0.0 || !item.box_clips.is_empty() {
        return None;
    }
    let [red, green, blue] = item.style.colour?.0.map(f64::from);
    let opacity = pen
        .paint
        .blend()
        .map_or(1.0, |blend| blend.opacity * blend.groups.iter().map(|group| **group).product::<f64>());
    Some(Piece {
        ends: [*points.first()?, *points.last()?],
        length: points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum(),
        width: pen.width,
        darkness: opacity * (1.0 - (red + green + blue) / (3.0 * 255.0)),
        chroma: Vec2::new(red - 0.5 * (green + blue), 0.75_f64.sqrt() * (green - blue)),
    })
}

/// Whether two items differ in nothing but what pressure changes.
fn are_alike(header: &Header, one: &Item, other: &Item) -> bool {
    let [layer, other_layer] = [one, other].map(|item| &header.layers[item.style.layer]);
    let is_named_by_colour = |item: &Item| {
        item.style.colour.is_some_and(|colour| header.layers[item.style.layer].own_name == colour.to_string())
    };
    (layer.acts_as == other_layer.acts_as || is_named_by_colour(one) && is_named_by_colour(other))
        && (one.style.choice, one.source.file, one.frame)
            == (other.style.choice, other.source.file, other.frame)
        && one.clip.as_ref().map(Arc::as_ptr) == other.clip.as_ref().map(Arc::as_ptr)
}

/// The items from `first` on and their pieces, less a line of another kind that happens to meet an end.
fn without_odd_ends(first: usize, pieces: &[Piece]) -> Option<(Range<usize>, Vec<Piece>)> {
    let [start, second, ..] = pieces else { return None };
    let longest_inner = pieces[1..pieces.len() - 1].iter().map(|piece| piece.length).fold(0.0, f64::max);
    let is_odd = |end: &Piece, next: &Piece| {
        end.length > ODD_LENGTH * next.length.max(longest_inner)
            && end.width.max(next.width) > ODD_WIDTH * end.width.min(next.width)
    };
    let from = usize::from(is_odd(start, second));
    let to = pieces.len() - usize::from(is_odd(&pieces[pieces.len() - 1], &pieces[pieces.len() - 2]));
    (to > from + 1).then(|| (first + from..first + to, pieces[from..to].to_vec()))
}

/// How many different widths and shades the pieces have.
fn looks(pieces: &[Piece]) -> usize {
    let mut looks: Vec<[u32; 2]> = pieces
        .iter()
        .map(|piece| [piece.width, piece.darkness].map(|value| (value as f32).to_bits()))
        .collect();
    looks.sort_unstable();
    looks.dedup();
    looks.len()
}

fn is_plain(pieces: &[Piece]) -> bool {
    pieces.len() >= PLAIN_PIECES && looks(pieces) >= PLAIN_LOOKS
}
