//! Nearest points, samples, curvature, splitting and dragging.

use fairline::kurbo::{Point, Vec2};
use fairline::{Closure, Drag, Measure, Options, Spline, Steps};
use proptest::prelude::*;

use crate::support::command::Folder;
use crate::support::geometry::*;
use crate::support::*;

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn nearest_is_the_global_minimum(points in scattered(3..9), target in (0.0..200.0, 0.0..200.0)) {
        let (curve, target) = (fit(points, &Options::default()), Point::from(target));
        let found = curve.nearest(target);
        assert_near(found.distance, farthest(&[vec![target; 2]], &[flat(&curve)]), 2.0 * FLATNESS);
        assert_near(found.at.point.distance(target), found.distance, 1e-12);
    }

    #[test]
    fn nearest_in_space_beats_every_sample(points in scattered(3..7), target in prop::array::uniform3(0.0..200.0)) {
        let curve = fit(points.iter().map(|p| [p.x, p.y, (p.x * p.y) % 50.0]), &Options::default());
        let samples = curve.sample(Measure::Parameter, Steps::Count(5000)).unwrap();
        let least = samples.iter().map(|at| at.point.distance((target[0], target[1]).into()).hypot(at.z.unwrap() - target[2])).fold(f64::MAX, f64::min);
        prop_assert!((least - 0.1..=least + 1e-9).contains(&curve.nearest(target).distance));
    }

    #[test]
    fn samples_by_length_are_evenly_spaced(points in scattered(3..7)) {
        let curve = fit(points, &Options::default());
        let samples = curve.sample(Measure::Length, Steps::Count(8)).unwrap();
        assert_eq!(samples.len(), 8);
        for (step, at) in samples.into_iter().enumerate() {
            let before = flat(&curve.split(at.segment, at.t).unwrap().0);
            assert_near(before.windows(2).map(|edge| edge[0].distance(edge[1])).sum(), curve.length() * step as f64 / 7.0, 0.005);
        }
    }

    #[test]
    fn a_drag_keeps_every_parameter_value(points in scattered(3..7), t in 0.2..0.8) {
        let mut spline = Spline::fit(points.clone(), &Options::default()).unwrap();
        let parameters = |spline: &Spline| (0..spline.curve().segment_count()).map(|index| spline.curve().at(index, 1.0).unwrap().parameter).collect::<Vec<_>>();
        let (mut wanted, grip) = (parameters(&spline), spline.curve().at(1, t).unwrap());
        spline.drag(grip.point, grip.point + Vec2::new(30.0, 5.0)).unwrap();
        wanted.insert(1, grip.parameter);
        assert_eq!(spline.curve().eval(2, 0.0), Some(grip.point + Vec2::new(30.0, 5.0)));
        parameters(&spline).into_iter().zip(&wanted).for_each(|(got, &wanted)| assert_near(got, wanted, 1e-5));
        spline.drag(points[0], (0.0, 0.0)).unwrap();
        assert_eq!((spline.curve().eval(0, 0.0), spline.curve().segment_count()), (Some(Point::ZERO), wanted.len()));
    }
}

#[test]
fn a_circle_has_its_tangent_and_curvature() {
    let ring = fit(
        circle((0.0, 0.0), 20.0).into_iter().step_by(100),
        &with(|options| options.closure = Some(Closure::Closed)),
    );
    let start = ring.at(0, 0.0).unwrap();
    assert_near(start.curvature, 1.0 / 20.0, 2e-4);
    assert_near(start.tangent[1], 1.0, 1e-9);
}

#[test]
fn a_step_ends_on_the_end() {
    let samples = fit([(0.0, 0.0), (10.0, 0.0)], &Options::default())
        .sample(Measure::Length, Steps::Every(4.0))
        .unwrap();
    assert_same_points(
        &samples.iter().map(|at| at.point).collect::<Vec<_>>(),
        &line(&[(0.0, 0.0), (4.0, 0.0), (8.0, 0.0), (10.0, 0.0)]),
        1e-8,
    );
}

#[test]
fn a_drag_takes_the_nearest_path_in_finished_coordinates() {
    let options = with(|options| {
        (options.scale, options.drag) =
            (Some(2.0), vec![Drag { from: (10.0, 19.0).into(), to: (10.0, 30.0).into() }])
    });
    let drawing = read("0 0\n10 0\n\n0 10\n10 10\n", &options);
    let paths: Vec<_> = drawing.paths().map(|path| joints(path.curve)).collect();
    assert_same_points(
        &paths.concat(),
        &line(&[(0.0, 0.0), (20.0, 0.0), (0.0, 20.0), (10.0, 30.0), (20.0, 20.0)]),
        1e-9,
    );
}

#[test]
fn the_commands_print_csv_that_reads_back() {
    let folder = Folder::new();
    let nearest = folder.pipe("0 0\n10 0\n\n0 9\n10 9\n", "nearest --point -3,13").ok();
    assert!(
        nearest.starts_with("x,y,distance,parameter,tx,ty,curvature,path,segment,t\n0,9,5,0,1,0,0,1,0,0\n"),
        "{nearest}"
    );
    let samples = folder.pipe("x,y,z\n0,0,0\n6,0,8\n\n0,9,0\n10,9,0\n", "sample --step 5mm").ok();
    let drawing = read(samples, &linear());
    assert_eq!(
        drawing.paths().map(|path| (path.curve.segment_count(), path.curve.is_spatial())).collect::<Vec<_>>(),
        [(2, true); 2]
    );
    folder.run("sample wave.csv --count 1").fails(2, &["at least 2"]);
}
