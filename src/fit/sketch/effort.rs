//! How hard the search tries to be rid of a joint.

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The loss of closeness and fairness that being rid of a joint is worth.
    pub joint_worth: f64,
    /// No neighbours make up for a joint that is needed more than this.
    pub hopeless_need: f64,
    /// How many joints on each side may move to make up for one that is needed more than slightly.
    pub radius: usize,
    /// A start that is this many times as far off as its bounds allow hardly ever leads to a fit.
    pub hopeless_start: f64,
    /// The most steps of one optimisation.
    pub steps: usize,
    /// A search for a fit ends once this many more steps like the last would not reach it.
    pub patience: f64,
}

impl Effort {
    /// The least work for a number of cubics on pen strokes. Any value may be a third larger or smaller with little
    /// effect.
    pub const STROKE: Self = Self {
        joint_worth: 4.0,
        hopeless_need: 24.0,
        radius: 2,
        hopeless_start: 16.0,
        steps: 14,
        patience: 7.0,
    };

    /// A finished curve has no jitter to hide a joint's need in, and is worth refitting only for fewer cubics. On the
    /// outlines of letters, more effort than this saves under 1% of them.
    pub const CURVE: Self = Self {
        joint_worth: 16.0,
        hopeless_need: 200.0,
        radius: 3,
        hopeless_start: 100.0,
        steps: 40,
        patience: 40.0,
    };
}
