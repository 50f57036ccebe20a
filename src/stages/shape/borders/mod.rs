//! `--borders`: what paths share is fitted once, so that neighbours neither part nor overlap.
//!
//! The [`members`] are cut at their junctions into runs. Each [`run`] is fitted between its pinned ends, in the
//! direction that it has in common with the next where a line passes a junction smoothly ([`passages`]). Where two
//! then cross that did not before, both are fitted again more tightly ([`tighten`]). [`slivers`] stay as
//! drawn. Each path is put together from its runs. All this happens in the scene's coordinates.

mod members;
mod passages;
mod run;
mod slivers;
mod tighten;

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::Affine;

use super::Copies;
use super::fit::Fit;
use crate::base::error::Result;
use crate::base::parallel;
use crate::geometry::borders::{self, Stretch};
use crate::geometry::curve::{Builder, Curve};
use crate::model::svg::Change;
use crate::model::{Path, Scene};
use crate::stages::Settings;
use members::{Member, Source};
use run::{Fitted, Run};

/// Lines within the accuracy are one. If a map's rounding needs it, so are those within this share of the tolerance,
const MOST_SLACK: f64 = 0.25;
/// or within this many times the accuracy where there is none.
const MOST_ACCURACIES: f64 = 10.0;

/// The fit of each path that has a part in this, by its item's index and its own.
pub(super) fn run(scene: &Scene, copies: &Copies, how: &Settings) -> Result<HashMap<(usize, usize), Fit>> {
    let most = how
        .spline
        .tolerance
        .map_or(MOST_ACCURACIES * how.options.accuracy, |tolerance| MOST_SLACK * tolerance)
        / how.scale;
    let slack = how.input_accuracy().min(most);
    let members = members::of(scene, copies, how, slack);
    let curves: Vec<&Curve> = members.iter().map(|member| &*member.drawn).collect();
    let borders = borders::find(&curves, [slack, most]);

    let mut runs = Run::all(&members, &borders, how);
    slivers::keep(&mut runs);
    passages::aim(&mut runs, how);
    let blame = |run: &Run, error| scene.header.blame(scene.items[members[run.member].item].source, error);
    let fit = |run: &Run| run.fit(how).map_err(|error| blame(run, error));
    let mut fitted =
        parallel::stage("fitting borders", &runs, fit).into_iter().collect::<Result<Vec<Fitted>>>()?;
    tighten::run(&mut runs, &mut fitted, slack, &fit)?;

    let smoothed =
        members.iter().zip(&borders.paths).filter(|(member, _)| !matches!(member.source, Source::Kept));
    Ok(smoothed
        .map(|(member, stretches)| ((member.item, member.path), assembled(scene, member, stretches, &fitted)))
        .collect())
}

fn assembled(scene: &Scene, member: &Member, stretches: &[Stretch], fitted: &[Fitted]) -> Fit {
    let item = &scene.items[member.item];
    let is_edited = matches!(item.paths[member.path], Path::Edited(_)) || member.has_new_closure;
    let is_new = is_edited || stretches.iter().any(|stretch| fitted[stretch.run].is_new);
    let mut curve = if is_new {
        joined(stretches, fitted, member.drawn.is_closed())
    } else {
        Curve::clone(&member.drawn)
    };
    if item.frame != Affine::IDENTITY {
        curve.transform(item.frame.inverse(), 1.0);
    }
    let change = if is_new { Change::New(Arc::new(curve)) } else { Change::Kept(Arc::new(curve)) };
    Fit { change, points: member.source.nodes().cloned() }
}

fn joined(stretches: &[Stretch], fitted: &[Fitted], closed: bool) -> Curve {
    let part = |stretch: &Stretch| {
        let Fitted { curve, is_backward, .. } = &fitted[stretch.run];
        if stretch.is_backward == *is_backward { curve.clone() } else { curve.reversed() }
    };
    let first = part(&stretches[0]);
    if let [only] = stretches
        && only.junctions == [None; 2]
    {
        return first;
    }
    let mut builder = Builder::new(first.start());
    builder.append(&first);
    stretches[1..].iter().for_each(|stretch| builder.append(&part(stretch)));
    builder.finish(closed)
}
