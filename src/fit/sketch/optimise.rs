//! The Levenberg–Marquardt method on the free joints of a window.

use super::effort::Effort;
use super::misfit::Misfit;
use super::problem::Problem;
use super::window::Window;
use crate::geometry::vector::Vector;

// These constants give the least work for a number of cubics on pen strokes. Any of them may be a third larger
// or smaller with little effect.

/// A start is not hopeless if it is off by less than this share of its longest segment, as under a very fine tolerance.
const HOPELESS_SHARE: f64 = 0.1;
/// The damping to start with, the least that has any effect, and that at which steps lead nowhere.
const FIRST_DAMPING: f64 = 0.08;
const LEAST_DAMPING: f64 = 4e-4;
const MOST_DAMPING: f64 = 1.5;
/// The damping falls by this factor after a good step, and rises by its square after a bad one.
const DAMPING_FACTOR: f64 = 4.0;
/// The share of a bad step that is tried before solving again, which costs three times as much.
const BACKTRACK: f64 = 1.0 / 3.0;
/// A search for a fit ends once a step gains less than this share of the cost.
const STALLED: f64 = 0.01;
/// After a step that gains less than this share, the next would not be seen.
const FAIR_ENOUGH: f64 = 0.25;
/// The work of a step for each segment, where a sample takes 1.
const SEGMENT_WORK: usize = 20;

/// When to stop.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// As soon as the bounds hold at a cost of no more than this.
    Fit(f64),
    /// When the cost no longer falls.
    Fair,
}

/// The best version of the window that keeps the bounds, if one was found. Adds its effort to `work`.
pub(super) fn optimise<V: Vector>(
    mut window: Window<V>,
    goal: Goal,
    effort: Effort,
    work: &mut usize,
) -> Option<Window<V>> {
    // A few of many samples lead to nearly the same place, or show that there is none.
    if let Some(thinned) = window.thinned() {
        window.joints = descend(thinned, goal, effort, work)?.joints;
    }
    descend(window, goal, effort, work)
}

fn descend<V: Vector>(
    mut window: Window<V>,
    goal: Goal,
    effort: Effort,
    work: &mut usize,
) -> Option<Window<V>> {
    let problem = Problem::new(&window);
    let step_work = window.samples.len() + SEGMENT_WORK * window.live.len();
    let ceiling = if let Goal::Fit(ceiling) = goal { ceiling } else { f64::INFINITY };
    let fits =
        |window: &Window<V>, misfit: Misfit| misfit.cost <= ceiling && misfit.worst <= 1.0 && window.holds();
    *work += step_work;
    window.project();
    let (mut misfit, mut best) = (problem.misfit(&window), None);
    if fits(&window, misfit) {
        if goal != Goal::Fair {
            return Some(window);
        }
        best = Some(window.clone());
    }

    if misfit.worst
        > effort.hopeless_start.max(HOPELESS_SHARE * problem.lengths.iter().fold(0.0, |a, &b| b.max(a)))
    {
        return None;
    }

    let (mut trial, mut damping) = (window.clone(), FIRST_DAMPING);
    for _ in 0..effort.steps {
        *work += step_work;
        let Some(step) = problem.step(&window, misfit.cost, damping) else { break };
        let mut try_share = |share: f64| {
            trial.copy_state(&window);
            problem.shift(&mut trial, &step, share);
            Some(problem.misfit(&trial)).filter(|tried| tried.cost < misfit.cost)
        };
        let whole = try_share(1.0);
        damping = if whole.is_some() {
            LEAST_DAMPING.max(damping / DAMPING_FACTOR)
        } else {
            damping * DAMPING_FACTOR
        };
        let Some(better) = whole.or_else(|| try_share(BACKTRACK)) else {
            damping *= DAMPING_FACTOR;
            if damping > MOST_DAMPING { break } else { continue }
        };
        let gain = 1.0 - better.cost / misfit.cost;
        std::mem::swap(&mut window, &mut trial);
        misfit = better;
        if !fits(&window, misfit) {
            let shortfall = (misfit.worst - 1.0).min(1.0).max(1.0 - ceiling / misfit.cost);
            if gain < STALLED.max(shortfall / effort.patience) {
                break;
            }
        } else if goal == Goal::Fair && gain > FAIR_ENOUGH {
            best = Some(window.clone());
        } else {
            return Some(window);
        }
    }
    best
}
