//! Refitting curves that have too many cubics.

use kurbo::Vec2;
use proptest::prelude::*;

use super::judge::{self, SLACK};
use super::seeded;
use super::shapes::{self, edges};
use crate::fit::Corners;
use crate::fit::sketch::{Fitting, fit, refit};
use crate::geometry::curve::{Cubic, Curve};

/// The same shape in `parts` times as many cubics.
fn chopped(curve: &Curve, parts: u32) -> Curve {
    let share = move |part: u32| f64::from(part) / f64::from(parts);
    let chop = |cubic: Cubic<Vec2>| (0..parts).map(move |part| cubic.part(share(part), share(part + 1)));
    Curve::from_cubics(curve.cubics().flat_map(chop), curve.is_closed())
}

fn refitted(curve: &Curve, tolerance: f64) -> Curve {
    let fewer = refit(curve, Fitting::new(tolerance, Corners::Auto)).expect("fewer cubics");
    let [old, new] = [curve, &fewer].map(|curve| judge::flattened::<Vec2>(curve, SLACK * tolerance));
    for (points, other) in [(&old, &new), (&new, &old)] {
        assert_eq!(judge::stray(points, &edges(other, false), (1.0 + SLACK) * tolerance, 0.0), None);
    }
    assert_eq!(fewer.is_closed(), curve.is_closed());
    judge::assert_smooth_between_primitives::<Vec2>(&fewer);
    fewer
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn a_chopped_curve_is_mended(closed in any::<bool>(), tolerance in 0.1..1.0, seed in any::<u64>()) {
        let original = fit(&shapes::wander::<Vec2>(100, 0.4, seed), closed, &[], Fitting::new(0.3, Corners::Auto));
        let fewer = refitted(&chopped(&original, 10), tolerance);
        prop_assert!(fewer.segment_count() <= 2 * original.segment_count());
        prop_assert!(closed || (fewer.start(), fewer.end()) == (original.start(), original.end()));
    }
}

#[test]
fn a_chopped_star_gets_its_exact_tips_back() {
    let vertices = shapes::star(45.0);
    let fewer = refitted(&chopped(&Curve::polyline(&vertices, true), 6), 0.1);
    assert_eq!(judge::lines::<Vec2>(&fewer).len(), 10);
    let corners = judge::corners::<Vec2>(&fewer);
    assert!(corners.len() == 10 && corners.iter().all(|corner| vertices.contains(corner)), "{corners:?}");
}

#[test]
fn a_curve_that_cannot_be_made_fewer_is_left_alone() {
    let star = Curve::polyline(&shapes::star(45.0), true);
    let line = Curve::polyline(&[Vec2::ZERO, Vec2::new(9.0, 0.0)], false);
    for curve in [star, line] {
        assert_eq!(refit(&curve, Fitting::new(0.1, Corners::Auto)), None);
    }
}
