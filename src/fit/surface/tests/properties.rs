//! What holds on every terrain.

use super::*;

const SURFACES: [Surface; 5] =
    [Surface::Grid, Surface::Bspline, Surface::ThinPlate, Surface::Akima, Surface::Cardinal];

/// A surface with sites that suit it, on ground that is smooth or rough.
fn terrains() -> impl Strategy<Value = (Surface, Vec<Vec3>)> {
    let roughness = prop::sample::select(vec![0.0, 0.01, 0.2]);
    (prop::sample::select(&SURFACES[..]), 2..14usize, roughness, any::<u64>()).prop_map(
        |(surface, size, roughness, seed)| {
            let places = match surface {
                Surface::Grid | Surface::Bspline => square_mesh(size),
                Surface::Cardinal => scattered(size + 3, seed),
                _ => scattered(size * size, seed),
            };
            let mut sites = survey(&places, hills);
            sites
                .iter_mut()
                .zip(scattered(places.len(), !seed))
                .for_each(|(site, noise)| site.z += roughness * noise.x);
            (surface, sites)
        },
    )
}

/// Few distinct numbers, so that repeats, lines, circles and plateaus are common, at any scale.
fn awkward_sites() -> impl Strategy<Value = Vec<Vec3>> {
    let scale = || prop::sample::select(vec![1.0, 1.0, 1.0, 1.0, 30.0, 1e-3, 1e-9, 1e8, 1e-200]);
    let rows = prop::collection::vec(prop::option::weighted(0.8, 0..3), 4..40);
    (rows, 2..7usize, scale(), scale(), scale(), 0..3).prop_map(|(rows, columns, wide, deep, high, gaps)| {
        let site = |(index, height): (usize, Option<i32>)| {
            let (x, y) = ((index % columns) as f64, (index / columns) as f64);
            let height = if gaps == 0 { height.or(Some(0)) } else { height }?;
            Some(Vec3::new(x * wide, y * wide.max(deep), f64::from(height) * high))
        };
        rows.into_iter().enumerate().filter_map(site).collect()
    })
}

proptest! {
    #![proptest_config(seeded(40, 1))]

    #[test]
    fn lines_are_within_the_accuracy_both_ways(
        (surface, sites) in terrains(),
        accuracy in prop::sample::select(vec![0.001, 0.01, 0.2]),
    ) {
        let fitted = Fitted::new(&sites, &on(surface));
        prop_assume!(surface != Surface::Cardinal || fitted.is_ok());
        let fitted = fitted.unwrap();
        for level in draw_within(&sites, &on(surface), accuracy) {
            fitted.assert_true(&level, accuracy);
            fitted.assert_complete(&level, accuracy);
        }
    }

    #[test]
    fn slices_hold_exactly_the_higher_ground((surface, sites) in terrains()) {
        let fitted = Fitted::new(&sites, &on(surface));
        prop_assume!(surface != Surface::Cardinal || fitted.is_ok());
        let fitted = fitted.unwrap();
        for level in draw(&sites, &Contouring { slices: true, ..on(surface) }) {
            prop_assert!(level.curves.iter().all(|curve| curve.is_closed() && curve.start() == curve.end()));
            let paths: Vec<_> = level.curves.iter().map(Curve::to_bez_path).collect();
            for place in scattered(100, 2) {
                let (Sample { height, slope }, inside) = (fitted.sample(place), fitted.inside(place));
                if (height - level.height).abs() > 3.0 * ACCURACY * slope.length() && inside.abs() > ACCURACY {
                    let winding: i32 = paths.iter().map(|path| path.winding(Point::new(place.x, place.y))).sum();
                    prop_assert_eq!(winding, i32::from(height > level.height && inside > 0.0));
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(150, 2))]

    #[test]
    fn awkward_sites_give_finite_lines_or_an_error(
        sites in awkward_sites(),
        surface in prop::option::of(prop::sample::select(&SURFACES[..])),
        slices: bool,
    ) {
        let levels: Vec<f64> = sites.iter().map(|site| site.z).collect();
        match contours(&sites, &Contouring { surface, slices, ..at(&levels) }, ACCURACY) {
            Err(error) => prop_assert!(error.message().contains("; ") || sites.is_empty(), "no advice in {error}"),
            Ok((levels, _)) => for curve in levels.iter().flat_map(|level| &level.curves) {
                prop_assert!(curve.controls().iter().all(|point| point.is_finite()));
                prop_assert!(!curve.is_closed() || curve.start() == curve.end());
                prop_assert!(curve.is_closed() || !slices);
            },
        }
    }
}

/// An error passes the test above, so that test means little unless many sites are drawn.
#[test]
fn many_awkward_sites_are_still_drawn() {
    let (mut runner, mut drawn) = (TestRunner::new(seeded(1, 2)), 0);
    for _ in 0..50 {
        let sites = awkward_sites().new_tree(&mut runner).unwrap().current();
        let levels: Vec<f64> = sites.iter().map(|site| site.z).collect();
        if contours(&sites, &at(&levels), ACCURACY).is_ok() {
            drawn += 1;
        }
    }
    assert!(drawn > 15, "only {drawn} of 50 were drawn");
}
