//! Trying local changes on a chain, within an allowance of work.

use super::chain::Chain;
use super::effort::Effort;
use super::optimise::{Goal, optimise};
use super::problem::Problem;
use super::window::Window;
use crate::geometry::vector::Vector;

/// How many joints on each side may move to make up for a change.
pub(super) const RADIUS: usize = 2;

/// Work is counted, not timed, so that the result is the same on every machine.
pub(super) struct Search<'a, V> {
    pub chain: &'a mut Chain<V>,
    pub effort: Effort,
    pub work: usize,
    pub allowance: usize,
}

impl<V: Vector> Search<'_, V> {
    pub fn is_spent(&self) -> bool {
        self.work >= self.allowance
    }

    /// Tries a change around a joint, and keeps it if the bounds can be met. With a `worth`, the first such
    /// fit that costs no more than that extra will do; without, the best is sought.
    pub fn attempt(
        &mut self,
        index: usize,
        radius: usize,
        worth: Option<f64>,
        change: impl FnOnce(&mut Window<V>) -> Option<()>,
    ) -> bool {
        if self.is_spent() {
            return false;
        }
        let Some(mut window) = Window::open(self.chain, index, radius as isize) else { return false };
        let cost = || Problem::new(&window).misfit(&window).cost;
        let goal = worth.map_or(Goal::Fair, |worth| Goal::Fit(cost() + worth));
        if change(&mut window).is_none() {
            return false;
        }
        window.shape();
        optimise(window, goal, self.effort, &mut self.work).map(|window| window.commit(self.chain)).is_some()
    }
}
