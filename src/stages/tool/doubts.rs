//! What an operator should know about a cutting job's lines before the material is spent.

use super::outline::{Survey, UNSEEN_GAP};
use super::unclosed;
use crate::base::error::{Warning, counted, quoted};
use crate::geometry::overlap;
use crate::model::{Line, Lines, Report, Role};
use crate::options::Cutter;
use crate::stages::Settings;

/// In millimetres. A shorter cut is little more than its piercing.
const LONGEST_STUB: f64 = 0.5;
/// In millimetres. Less than this is where two lines meet, and no line that is drawn twice.
const NOTICEABLE: f64 = 1.0;

pub(super) fn about_outlines(
    survey: &Survey,
    lines: &Lines,
    cutter: &Cutter,
    how: &Settings,
    report: &mut Report,
) {
    if how.join.is_none() && !how.options.once && !how.rules.orders_across_layers {
        report.warnings.extend(advising("join", unjoined(survey, lines)));
    }
    if cutter.needs_sides() {
        report.warnings.extend(
            [wide_gap(survey, lines), unsearched(survey, lines)].into_iter().flatten().map(Warning::geometry),
        );
    }
    if cutter.kerf > 0.0 {
        report.warnings.extend(advising("skip", shared_edges(survey, lines, cutter.kerf)));
    }
}

pub(super) fn advising(option: &'static str, message: Option<String>) -> Option<Warning> {
    Some(Warning::geometry(message?).advising(option))
}

/// Takes the finished lines.
pub(super) fn about_cuts(lines: &Lines, how: &Settings, report: &mut Report) {
    let is_cut = |line: &&Line| line.is_cut() && line.style.is_chosen() && !line.curve.is_spatial();
    let cuts: Vec<&Line> = lines.lines.iter().filter(is_cut).collect();
    // Each of a logo's colours that gets a file of its own is cut from its own material.
    let is_apart =
        |line: &Line| how.options.split.is_some() && lines.header.layers[line.style.layer].is_paint;
    let together: Vec<&Line> = cuts.iter().copied().filter(|line| !is_apart(line)).collect();
    let messages = [stubs(&cuts, lines), cut_twice(&together, lines, how.options.accuracy)];
    report.warnings.extend(messages.into_iter().filter_map(|message| advising("skip", message)));
}

/// An outline that stays in pieces, where nothing will put them in a safe order.
fn unjoined(survey: &Survey, lines: &Lines) -> Option<String> {
    let outline = survey.outlines.iter().find(|outline| {
        outline.is_in_pieces
            && outline.sections.is_empty()
            && !outline.is_bridged
            && outline.line.style.is_chosen()
    })?;
    Some(format!(
        "open paths near {} make an outline that is not closed, so it may be cut before its holes; --join closes it",
        lines.place_of(outline.line.curve.start())
    ))
}

fn wide_gap(survey: &Survey, lines: &Lines) -> Option<String> {
    let found = unclosed::find(survey);
    let worst = found.iter().max_by_key(|outline| outline.held)?;
    let [from, to] = worst.gap;
    let fate = match (worst.held, worst.is_in_part) {
        (0, _) => String::new(),
        (held, false) => format!(", and its holes ({}) are taken for parts", counted(held, "path")),
        (held, true) => format!(", and the parts in it ({}) are taken for holes", counted(held, "path")),
    };
    let more = if found.len() > 1 { format!(" (the worst of {})", found.len()) } else { String::new() };
    Some(format!(
        "an outline is open by {:.1} mm, from {} to {}{more}, so it gets no kerf or tabs{fate}; close the gap, or narrow \
         it to a bridge of 1 mm",
        (to - from).length(),
        lines.place_of(from),
        lines.place_of(to)
    ))
}

fn unsearched(survey: &Survey, lines: &Lines) -> Option<String> {
    let first = &lines.lines[*survey.unsearched.first()?];
    Some(format!(
        "open paths lie too thick to tell what they enclose ({}, the first at {}), so they get no kerf or tabs; if they \
         are only engraved, give them cut = false in a machine profile",
        counted(survey.unsearched.len(), "path"),
        lines.place_of(first.curve.start())
    ))
}

/// No side of a cut between two parts is waste.
fn shared_edges(survey: &Survey, lines: &Lines, kerf: f64) -> Option<String> {
    let is_in_part = |&(outline, is_inside): &(usize, bool)| {
        is_inside == (survey.outlines[outline].line.role == Role::Outline)
    };
    let shared = survey.rests.iter().find(|rest| {
        rest.divides
            && rest.line.style.is_chosen()
            && rest.ends.iter().flatten().any(is_in_part)
            && rest.line.curve.length() > UNSEEN_GAP
    });
    let first = &shared?.line.curve;
    Some(format!(
        "under a kerf of {kerf} mm, a line with a part on both sides is not moved, as at {}, so each loses half \
         the kerf there; leave a gap between parts that must fit, and name a bend line in --skip",
        lines.place_of(first.middle())
    ))
}

fn stubs(cuts: &[&Line], lines: &Lines) -> Option<String> {
    let is_short = |line: &&&Line| {
        line.curve.bounds().size().max_side() < LONGEST_STUB && line.curve.length() < LONGEST_STUB
    };
    let mut stubs = cuts.iter().filter(|line| line.role == Role::OpenCut).filter(is_short);
    let first = stubs.next()?;
    Some(format!(
        "points or stubs shorter than {LONGEST_STUB} mm are cut too, and each leaves a mark ({}, the first at {} on layer \
         {}); delete them, or name their layer in --skip",
        counted(1 + stubs.count(), "path"),
        lines.place_of(first.curve.start()),
        quoted(&lines.header.layers[first.style.layer].name)
    ))
}

/// Different operations are never merged, since one may be meant to score and the other to cut.
#[inline(never)]
fn cut_twice(cuts: &[&Line], lines: &Lines, accuracy: f64) -> Option<String> {
    let operation = |line: &Line| lines.header.operation(line.style);
    if lines.header.is_stacked || cuts.iter().all(|line| operation(line) == operation(cuts[0])) {
        return None;
    }
    let trimmed = overlap::trim(&cuts.iter().map(|line| &*line.curve).collect::<Vec<_>>(), accuracy);
    let doubles = cuts.iter().zip(&trimmed).flat_map(|(line, trimmed)| {
        trimmed.iter().flat_map(|trimmed| &trimmed.dropped).map(move |part| (*line, part, part.length()))
    });
    let doubles: Vec<_> = doubles.filter(|&(.., length)| length > NOTICEABLE).collect();
    let &(one, part, _) = doubles.iter().max_by(|a, b| a.2.total_cmp(&b.2))?;
    let middle = part.middle();
    let other = cuts.iter().find(|other| {
        operation(other) != operation(one)
            && other.curve.nearest(middle.to_point()).distance <= 2.0 * accuracy
    })?;
    let [one, other] = [one.style, other.style].map(|style| {
        format!(
            "layer {} in {}",
            quoted(&lines.header.layers[style.layer].name),
            style.colour.unwrap_or_default()
        )
    });
    Some(format!(
        "{:.1} mm of line is cut twice, as at {} by {one} and by {other}; name one of them in --skip",
        doubles.iter().map(|double| double.2).sum::<f64>(),
        lines.place_of(middle)
    ))
}
