//! What each surface promises.

use super::*;

const UNEVEN: [f64; 7] = [0.0, 8.0, 25.0, 33.0, 60.0, 85.0, 100.0];

fn worst_error(sites: &[Vec3], how: &Contouring, truth: impl Fn(Vec2) -> f64) -> f64 {
    let surface = Fitted::new(sites, how).unwrap();
    let probes = scattered(500, 99).into_iter().filter(|&place| surface.inside(place) >= 0.0);
    let errors: Vec<f64> = probes.map(|place| (surface.height(place) - truth(place)).abs()).collect();
    // The maximum would pass over a NaN.
    assert!(errors.iter().all(|error| error.is_finite()), "a height is not finite");
    errors.into_iter().reduce(f64::max).unwrap()
}

fn suited_places() -> [(Surface, Vec<Vec2>); 5] {
    [
        (Surface::Grid, crossings(&UNEVEN, &UNEVEN[..5])),
        (Surface::Bspline, crossings(&UNEVEN, &UNEVEN[..5])),
        (Surface::ThinPlate, scattered(300, 1)),
        (Surface::Akima, scattered(300, 2)),
        (Surface::Cardinal, scattered(30, 3)),
    ]
}

#[test]
fn every_surface_reproduces_a_plane() {
    for (surface, places) in suited_places() {
        let error = worst_error(&survey(&places, ramp), &on(surface), ramp);
        assert!(error < 1e-7, "{surface:?} is off by {error}");
    }
}

#[test]
fn every_surface_but_bspline_passes_through_its_sites() {
    for (surface, places) in suited_places() {
        let fitted = Fitted::new(&survey(&places, hill), &on(surface)).unwrap();
        let through = places.iter().all(|&place| (fitted.height(place) - hill(place)).abs() < 1e-7);
        assert_eq!(through, surface != Surface::Bspline, "{surface:?}");
    }
}

#[test]
fn heights_are_the_integral_of_a_continuous_slope() {
    for (surface, places) in suited_places() {
        let fitted = Fitted::new(&survey(&places, hill), &on(surface)).unwrap();
        let step = Vec2::new(0.004, 0.002);
        let walk: Vec<Sample> =
            (0..10_000).map(|i| fitted.sample(Vec2::new(30.0, 30.0) + step * f64::from(i))).collect();
        for pair in walk.windows(2) {
            let rise = (pair[0].slope + pair[1].slope).dot(step) / 2.0;
            assert!((pair[1].height - pair[0].height - rise).abs() < 1e-6, "{surface:?}");
            assert!((pair[1].slope - pair[0].slope).length() < 0.01, "{surface:?}");
        }
    }
}

#[test]
fn grid_is_exact_for_a_bicubic() {
    let bicubic = |Vec2 { x, y }| (x - 20.0) * (x - 70.0) * x * (y - 30.0) * y * y / 1e9 + x;
    assert!(worst_error(&survey(&crossings(&UNEVEN, &UNEVEN), bicubic), &on(Surface::Grid), bicubic) < 1e-9);
}

#[test]
fn bspline_spreads_a_spike_without_overshoot() {
    let sites = survey(&square_mesh(11), |place| if from_centre(place) == 0.0 { 36.0 } else { 0.0 });
    let fitted = Fitted::new(&sites, &on(Surface::Bspline)).unwrap();
    for (x, y, weight) in [(50.0, 50.0, 16.0), (60.0, 50.0, 4.0), (40.0, 60.0, 1.0), (70.0, 50.0, 0.0)] {
        assert!((fitted.height(Vec2::new(x, y)) - weight).abs() < 1e-12);
    }
    assert!(scattered(500, 4).into_iter().all(|place| fitted.height(place) > -1e-12));
}

#[test]
fn thin_plate_is_exact_for_a_sum_of_its_kernels() {
    let mut places = scattered(400, 5);
    places.extend(crossings(&[20.0, 70.0], &[30.0, 80.0]));
    // These weights on a rectangle's corners cancel every plane, as a thin-plate spline's must.
    let truth = |place: Vec2| -> f64 {
        let kernel = |site: &Vec2| (place - *site).hypot2() * ((place - *site).hypot2() + 1e-300).ln();
        places[400..]
            .iter()
            .zip([1.0, -1.0, -1.0, 1.0])
            .map(|(site, weight)| weight * kernel(site) / 1e3)
            .sum()
    };
    assert!(worst_error(&survey(&places, truth), &on(Surface::ThinPlate), truth) < 1e-8);
}

#[test]
fn akima_converges_and_is_local() {
    let [coarse, fine] =
        [250, 4000].map(|count| worst_error(&survey(&scattered(count, 6), hill), &on(Surface::Akima), hill));
    assert!(coarse < 0.5 && fine < coarse / 10.0, "{coarse} and {fine}");

    let mut sites = survey(&square_mesh(41), hill);
    let before = Fitted::new(&sites, &on(Surface::Akima)).unwrap();
    sites[5 * 41 + 5].z += 5.0;
    let after = Fitted::new(&sites, &on(Surface::Akima)).unwrap();
    let change = |x, y| (after.height(Vec2::new(x, y)) - before.height(Vec2::new(x, y))).abs();
    assert!(change(13.0, 13.0) > 1.0 && change(51.0, 52.0) < 1e-12);
}

#[test]
fn only_the_norm_criterion_depends_on_the_datum() {
    let places = scattered(20, 7);
    for criterion in [Criterion::Planes, Criterion::Variance, Criterion::Norm] {
        let how = Contouring { criterion: Some(criterion), ..on(Surface::Cardinal) };
        let low = Fitted::new(&survey(&places, ramp), &how).unwrap();
        let raised = survey(&places, |place| ramp(place) + 10.0);
        let change = worst_error(&raised, &how, |place| low.height(place) + 10.0);
        assert_eq!(change > 1e-6, criterion == Criterion::Norm, "{criterion:?} changes by {change}");
    }
}

#[test]
fn the_default_suits_the_data() {
    let mut gapped = square_mesh(9);
    gapped.remove(20);
    let rounded = square_mesh(7).into_iter().zip(scattered(49, 8)).map(|(place, error)| place + error / 1e5);
    for (places, surface) in [
        (square_mesh(9), Surface::Grid),
        (rounded.collect(), Surface::Grid),
        (gapped, Surface::ThinPlate),
        (scattered(2001, 8), Surface::Akima),
    ] {
        let (sites, how) = (survey(&places, hill), on(surface));
        assert_eq!(draw(&sites, &Contouring { surface: None, ..how.clone() }), draw(&sites, &how));
    }
}
