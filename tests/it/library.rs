//! What only a Rust program meets: kurbo's types, and options that a drawing and its job must agree on.

use fairline::kurbo::{BezPath, Circle, ParamCurve, PathEl, Point, Rect, Shape};
use fairline::{Drawing, ErrorKind, Format, Machine, Options, Place, Preset, Settings, Spacing, Unit};

use crate::support::geometry::*;
use crate::support::*;

const PART: &str = "<rect x='10' y='10' width='60' height='40'/><circle cx='40' cy='30' r='8'/>";

#[test]
fn a_bez_path_comes_back_as_it_went_in() {
    let path = BezPath::from_svg("M0,0 C10,20 30,20 40,0 Q20,-20 5,-5 Z M50,0 L60,10 L70,0").unwrap();
    let drawing = Drawing::from_bez_paths([&path], &Options::default()).unwrap();
    assert_eq!(drawing.paths().map(|path| path.curve.is_closed()).collect::<Vec<_>>(), [true, false]);
    let segments: Vec<_> = drawing.paths().flat_map(|path| path.curve.segments()).collect();
    assert_eq!(segments.len(), path.segments().count());
    for (own, given) in segments.iter().zip(path.segments()) {
        [0.0, 0.3, 1.0]
            .into_iter()
            .for_each(|t| assert_near(own.eval(t).distance(given.eval(t)), 0.0, 1e-12));
    }
}

#[test]
fn a_bez_path_takes_a_lists_units_and_the_curve_options() {
    let square = [Rect::new(0.0, 0.0, 1.0, 2.0).to_path(0.0)];
    let inches = with(|options| (options.units, options.y_down) = (Some(Unit::In), true));
    let bounds = Drawing::from_bez_paths(&square, &inches).unwrap().bounds();
    assert_eq!(bounds, Rect::new(0.0, -50.8, 25.4, 0.0));
    let smoothed = Drawing::from_bez_paths(&square, &with(|options| options.smooth = true)).unwrap();
    assert!(smoothed.bounds().width() > 1.1);

    let fine = [Circle::new((0.0, 0.0), 20.0).to_path(1e-9)];
    let refitted = Drawing::from_bez_paths(&fine, &with(|options| options.tolerance = Some(0.1))).unwrap();
    assert!(fine[0].segments().count() > 20 && refitted.paths().all(|path| path.curve.segment_count() <= 4));
}

#[test]
fn a_bad_bez_path_is_refused_with_its_number() {
    let (start, end) = (PathEl::MoveTo(Point::ZERO), PathEl::LineTo(Point::new(5.0, 5.0)));
    for bad in [vec![end, end], vec![start, PathEl::LineTo(Point::new(f64::NAN, 0.0))]] {
        let error = Drawing::from_bez_paths([vec![start, end], bad], &Options::default()).unwrap_err();
        assert_eq!(error.place(), Some(&Place::Path(2)));
    }
    assert!(Drawing::from_bez_paths([BezPath::new()], &Options::default()).is_err());
}

#[test]
fn exact_arcs_are_read_back_from_a_drawing_and_from_its_job() {
    let options = under(Preset::Cut, |options| options.kerf = Some(0.4));
    let drawing = read(page(PART), &options);
    let job = drawing.job(Format::Gcode, &options).unwrap();
    let drawn = drawing.paths().min_by(|a, b| a.curve.length().total_cmp(&b.curve.length())).unwrap();
    for hole in [drawn.curve, &job.paths().unwrap()[0].curve] {
        let mut sweep = 0.0;
        for (index, cubic) in hole.segments().enumerate() {
            let arc = hole.segment_arc(index).unwrap();
            assert_near(arc.center.distance(Point::new(40.0, 70.0)), 0.0, 1e-4);
            assert_near(arc.radii.x, 7.8, 1e-4);
            assert_same_points(&[arc.eval(0.0), arc.eval(1.0)], &[cubic.p0, cubic.p3], 1e-9);
            sweep += arc.sweep_angle;
        }
        assert_near(sweep.abs(), std::f64::consts::TAU, 1e-9);
        assert_eq!(hole.segment_arc(hole.segment_count()), None);
    }
    assert_eq!(fit([(0.0, 0.0), (9.0, 9.0), (20.0, 0.0)], &Options::default()).segment_arc(0), None);
}

#[test]
fn the_parameter_adds_up_the_intervals_of_a_curve_and_of_its_parts() {
    let points = [(0.0, 0.0), (3.0, 4.0), (3.0, 6.0), (10.0, 6.0)];
    let curve = fit(points, &with(|options| options.spacing = Some(Spacing::Chord)));
    assert_near(curve.at(2, 0.5).unwrap().parameter, 10.5, 1e-12);
    let (_, after) = curve.split(1, 0.5).unwrap();
    assert_near(after.at(1, 1.0).unwrap().parameter, 8.0, 1e-12);
}

#[test]
fn a_job_refuses_what_only_the_drawing_could_obey() {
    let drawing = read(page(PART), &Options::default());
    let early = [
        ("kerf", "0.2"),
        ("fit", "A4"),
        ("tolerance", "0.1"),
        ("hatch", "1"),
        ("pens", "2"),
        ("only", "black"),
        ("rotate", "90"),
        ("dpi", "72"),
    ];
    for (name, value) in early {
        let mut settings = Settings::new(Preset::Smooth);
        settings.set(name, value).unwrap();
        let options = settings.options().unwrap();
        let error = drawing.job(Format::Gcode, &options).unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.message().contains(name), "{error}");
        let made_with_it = read(page(PART), &options);
        let json = |options| written(&made_with_it, Format::Json, options);
        assert_eq!(json(&options), json(&Options::default()));
    }
    let wide_beam =
        with(|options| options.machine = Machine::from_toml("extends = 'grbl-laser'\nkerf = 0.3").unwrap());
    for (options, name) in [(wide_beam, "kerf"), (Options::new(Preset::Cut), "preset")] {
        assert_has(drawing.write(Format::Gcode, &options).unwrap_err().message(), name);
    }
    let coarse = read(page(PART), &with(|options| options.accuracy = 1.0));
    assert_has(
        coarse.write(Format::Gcode, &with(|options| options.accuracy = 0.001)).unwrap_err().message(),
        "accuracy",
    );
}

#[test]
fn a_job_obeys_a_machines_options_as_if_the_drawing_had_them() {
    let late = read(page(PART), &Options::default());
    for (name, value) in
        [("machine", "grbl-laser"), ("feed", "700"), ("tabs", "2"), ("passes", "2"), ("overcut", "1")]
    {
        let mut settings = Settings::new(Preset::Smooth);
        settings.set(name, value).unwrap();
        let options = settings.options().unwrap();
        let job = written(&late, Format::Gcode, &options);
        assert_eq!(job, written(&read(page(PART), &options), Format::Gcode, &options));
        assert_ne!(job, written(&late, Format::Gcode, &Options::default()));
    }
}

#[test]
fn the_statistics_of_a_patched_svg_count_its_shapes_and_those_of_a_job_its_lines() {
    let body = "<clipPath id='c'><rect width='30' height='99'/></clipPath>\
        <marker id='m' overflow='visible'><path d='M0 0L3 3'/></marker>\
        <path stroke-dasharray='2 2' marker-end='url(#m)' d='M2 50L50 60L98 50'/>\
        <text y='20' font-size='9'>Hi</text><rect clip-path='url(#c)' x='10' y='10' width='50' height='20'/>";
    let (drawing, options) = (read(page(body), &Options::default()), Options::default());
    let stats = drawing.stats(Format::Svg, &options).unwrap();
    assert_eq!((stats.paths, stats.cubics, stats.lines), (2, 2, 4));
    assert!(drawing.stats(Format::Dxf, &options).unwrap().paths > 20);
}
