//! Redraws docs/pictures and the pictures in samples: `cargo run --release --example pictures`.

#[path = "../tests/it/support/camera.rs"]
mod camera;
#[allow(dead_code)]
#[path = "../tests/it/support/painter.rs"]
mod painter;

use std::error::Error;
use std::f64::consts::{FRAC_PI_2, TAU};
use std::fs;

use base64::Engine;
use fairline::kurbo::{Affine, Point, Rect, Size, Vec2};
use fairline::{
    Contouring, Corners, Drawing, Ends, Family, Format, Hatch, Levels, Node, Options, Pens, Preset, Source,
    Spacing, Tabs, Tension, Trace,
};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const WIDTH: f64 = 900.0;
const INK: &str = "#1b2330";
const FAINT: &str = "#b9c0ca";
const MARK: &str = "#e4572e";

struct Panel {
    caption: String,
    drawing: Drawing,
    /// Drawn faintly behind.
    ghost: Option<Drawing>,
    shows_nodes: bool,
}

fn with(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn sample(name: &str, options: &Options) -> Outcome<Drawing> {
    Ok(Drawing::new(&[Source::new(name, &fs::read(format!("samples/{name}"))?)], options)?)
}

fn panel(caption: impl Into<String>, drawing: Drawing) -> Panel {
    Panel { caption: caption.into(), drawing, ghost: None, shows_nodes: true }
}

fn draw(drawing: &Drawing, view: Affine, colour: Option<&str>, width: f64) -> String {
    let round = |point: Point| format!("{:.1},{:.1}", (view * point).x, (view * point).y);
    let paths = drawing.paths().map(|path| {
        let start = path.curve.eval(0, 0.0).map(round).unwrap_or_default();
        let data: String = path
            .curve
            .segments()
            .map(|cubic| format!("C{} {} {}", round(cubic.p1), round(cubic.p2), round(cubic.p3)))
            .collect();
        let stroke =
            colour.map(str::to_owned).or(path.colour.map(|own| own.to_string())).unwrap_or(INK.to_owned());
        format!("<path d=\"M{start}{data}\" stroke=\"{stroke}\"/>\n")
    });
    format!("<g stroke-width=\"{width}\">\n{}</g>\n", paths.collect::<String>())
}

fn nodes(drawing: &Drawing, view: Affine) -> String {
    let ends = drawing.paths().flat_map(|path| {
        path.curve.eval(0, 0.0).into_iter().chain(path.curve.segments().map(|cubic| cubic.p3))
    });
    let mark =
        |Point { x, y }: Point| format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"2.4\" fill=\"{MARK}\"/>\n");
    ends.map(|point| mark(view * point)).collect()
}

/// Panels side by side, at one scale.
fn row(name: &str, panels: &[Panel]) -> Outcome {
    let bounds =
        panels.iter().map(|panel| panel.drawing.bounds()).reduce(|a, b| a.union(b)).unwrap_or(Rect::ZERO);
    let cell = WIDTH / panels.len() as f64;
    let scale = (cell - 36.0) / bounds.width();
    let height = (bounds.height() * scale + 64.0).round();
    let mut picture = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
         fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\" font-family=\"sans-serif\" font-size=\"14\">\n\
         <path d=\"M0,0H{WIDTH}V{height}H0Z\" fill=\"white\"/>\n"
    );
    for (index, panel) in panels.iter().enumerate() {
        let left = index as f64 * cell;
        let view =
            Affine::new([scale, 0.0, 0.0, -scale, left + 18.0 - bounds.x0 * scale, 16.0 + bounds.y1 * scale]);
        picture.extend(panel.ghost.iter().map(|ghost| draw(ghost, view, Some(FAINT), 1.5)));
        picture += &draw(&panel.drawing, view, None, 1.6);
        if panel.shows_nodes {
            picture += &nodes(&panel.drawing, view);
        }
        let (x, y, caption) = (left + cell / 2.0, height - 14.0, &panel.caption);
        picture +=
            &format!("<text x=\"{x}\" y=\"{y}\" text-anchor=\"middle\" fill=\"{INK}\">{caption}</text>\n");
    }
    Ok(fs::write(format!("docs/pictures/{name}.svg"), picture + "</svg>\n")?)
}

fn before_and_after() -> Outcome {
    let before = sample("whale.svg", &with(|options| options.curve = Family::Linear))?;
    let after = sample("whale.svg", &with(|options| options.tolerance = Some(0.5)))?;
    let before = Panel { shows_nodes: false, ..panel(format!("as drawn: {} lines", count(&before)), before) };
    row("sketch", &[before, panel(format!("--tolerance 0.5mm: {} curves", count(&after)), after)])
}

/// The whale in two pens on an A5 sheet, and what is traced from it.
fn photo() -> Outcome {
    const PIXELS_PER_MILLIMETRE: f64 = 4.4;
    let paper = Size::new(210.0, 148.0);
    let fitted = with(|options| {
        (options.tolerance, options.fit, options.margin) = (Some(0.4), Some(paper), Some(16.0))
    });
    let Size { width, height } = paper * PIXELS_PER_MILLIMETRE;
    let mut sheet = camera::Sheet::new(width as u32, height as u32, camera::WHITE);
    for path in sample("whale.svg", &fitted)?.paths() {
        let places =
            (0..path.curve.segment_count()).flat_map(|index| (0..=24).map(move |step| (index, step)));
        let points = places.filter_map(|(index, step)| path.curve.eval(index, f64::from(step) / 24.0));
        let points: Vec<Point> = points.map(|point| Affine::scale(PIXELS_PER_MILLIMETRE) * point).collect();
        sheet = sheet.draw(&points, 4.0, if path.layer == "water" { [30, 90, 190] } else { camera::BLACK });
    }
    let file = sheet.on_desk().photographed().saved(image::ImageFormat::Jpeg);
    fs::write("samples/photo.jpg", &file)?;

    let traced = sample("photo.jpg", &with(|options| options.paper = Some(paper)))?;
    let (cell, data) = (WIDTH / 2.0, base64::engine::general_purpose::STANDARD.encode(file));
    let (scale, height) = (cell / paper.width, (cell * paper.height / paper.width).round());
    let strokes = draw(&traced, Affine::new([scale, 0.0, 0.0, -scale, cell, height]), None, 1.9);
    let picture = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" fill=\"none\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<path d=\"M0,0H{WIDTH}V{height}H0Z\" fill=\"white\"/>\n\
         <image width=\"{cell}\" height=\"{height}\" href=\"data:image/jpeg;base64,{data}\"/>\n{strokes}</svg>\n"
    );
    Ok(fs::write("docs/pictures/photo.svg", picture)?)
}

/// A small logo's pixels, the shapes that are traced from them, and their nodes.
fn logo() -> Outcome {
    let file = painter::logo(128).saved(image::ImageFormat::Png);
    fs::write("samples/logo.png", &file)?;
    let (traced, cell) = (sample("logo.png", &Options::default())?, WIDTH / 3.0);
    let shapes = traced.write(Format::Svg, &Options::default())?.into_bytes();
    let [pixels, shapes] =
        [file, shapes].map(|bytes| base64::engine::general_purpose::STANDARD.encode(bytes));
    let scale = cell / traced.page().ok_or("no page")?.width();
    let view = Affine::new([scale, 0.0, 0.0, -scale, 2.0 * cell, cell]);
    let picture = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{cell}\" fill=\"none\">\n\
         <path d=\"M0,0H{WIDTH}V{cell}H0Z\" fill=\"white\"/>\n\
         <image width=\"{cell}\" height=\"{cell}\" style=\"image-rendering:pixelated\" href=\"data:image/png;base64,{pixels}\"/>\n\
         <image x=\"{cell}\" width=\"{cell}\" height=\"{cell}\" href=\"data:image/svg+xml;base64,{shapes}\"/>\n{}{}</svg>\n",
        draw(&traced, view, Some(INK), 1.0),
        nodes(&traced, view)
    );
    Ok(fs::write("docs/pictures/logo.svg", picture)?)
}

/// The illustration as a screen shows it, and hatched with one pen and with four.
fn pens() -> Outcome {
    let (cell, source) = (WIDTH / 3.0, fs::read("samples/lighthouse.svg")?);
    let (data, height) = (base64::engine::general_purpose::STANDARD.encode(source), cell + 30.0);
    let mut picture = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" fill=\"none\" \
         font-family=\"sans-serif\" font-size=\"14\">\n<path d=\"M0,0H{WIDTH}V{height}H0Z\" fill=\"white\"/>\n\
         <image width=\"{cell}\" height=\"{cell}\" href=\"data:image/svg+xml;base64,{data}\"/>\n"
    );
    for (left, count) in [(cell, 1), (2.0 * cell, 4)] {
        let mut options = Options::new(Preset::Plot);
        (options.hatch, options.pens) = (Some(Hatch::new(0.5, 45.0)), Some(Pens::Count(count)));
        let drawing = sample("lighthouse.svg", &options)?;
        let scale = cell / drawing.page().map_or(1.0, |page| page.width());
        picture += &draw(&drawing, Affine::new([scale, 0.0, 0.0, -scale, left, cell]), None, 0.35 * scale);
        let (x, y) = (left + cell / 2.0, height - 10.0);
        picture += &format!(
            "<text x=\"{x}\" y=\"{y}\" text-anchor=\"middle\" fill=\"{INK}\">--pens {count}</text>\n"
        );
    }
    Ok(fs::write("docs/pictures/pens.svg", picture + "</svg>\n")?)
}

fn choices() -> Outcome {
    let compare = |name: &str, variants: Vec<(String, Options)>| {
        let panels = variants
            .into_iter()
            .map(|(caption, options)| Ok(panel(caption, sample("uneven.csv", &options)?)));
        row(name, &panels.collect::<Outcome<Vec<_>>>()?)
    };
    let spacings =
        [("uniform", Spacing::Uniform), ("centripetal", Spacing::Centripetal), ("chord", Spacing::Chord)];
    compare(
        "spacing",
        spacings
            .map(|(name, spacing)| (format!("--spacing {name}"), with(|o| o.spacing = Some(spacing))))
            .into(),
    )?;
    let tensions = [0.0, 0.5, 0.8, 1.0];
    compare(
        "tension",
        tensions
            .map(|tension| {
                (format!("--tension {tension}"), with(|o| o.tension = Some(Tension::Fraction(tension))))
            })
            .into(),
    )?;
    let ends = [
        ("natural", Ends::Natural),
        ("rest", Ends::Rest),
        ("not-a-knot", Ends::NotAKnot),
        ("third-derivative", Ends::ThirdDerivative),
    ];
    compare("ends", ends.map(|(name, ends)| (format!("--ends {name}"), with(|o| o.ends = Some(ends)))).into())
}

fn locality() -> Outcome {
    let moved = |(name, family)| {
        let options = with(|options| (options.curve, options.spacing) = (family, Some(Spacing::X)));
        let raised = |rise: f64| {
            Drawing::from_points(
                [(0..9).map(|k| (f64::from(k) * 10.0, if k == 4 { rise } else { 0.0 }))],
                &options,
            )
        };
        Ok(Panel { ghost: Some(raised(0.0)?), ..panel(format!("--curve {name}"), raised(36.0)?) })
    };
    let families = [
        ("nu", Family::Nu),
        ("catmull-rom", Family::CatmullRom),
        ("local", Family::Local),
        ("monotone", Family::Monotone),
    ];
    row("locality", &families.into_iter().map(moved).collect::<Outcome<Vec<_>>>()?)
}

fn count(drawing: &Drawing) -> usize {
    drawing.paths().map(|path| path.curve.segment_count()).sum()
}

/// A sample as it is drawn, and under each of some options.
fn beside(name: &str, file: &str, variants: &[(&str, Options)]) -> Outcome {
    let drawn = sample(file, &with(|options| options.curve = Family::Linear))?;
    let mut panels =
        vec![Panel { shows_nodes: false, ..panel(format!("as drawn: {} lines", count(&drawn)), drawn) }];
    for (flags, options) in variants {
        let drawing = sample(file, options)?;
        panels.push(panel(format!("{flags}: {}", count(&drawing)), drawing));
    }
    row(name, &panels)
}

fn meant_shapes() -> Outcome {
    let near = |tolerance: f64| with(|options| options.tolerance = Some(tolerance));
    let (mut rounded, mut alone) = (near(0.1), near(1.5));
    (rounded.corners, alone.borders) = (Some(Corners::Off), Some(false));
    beside("primitives", "plate.svg", &[("--tolerance 0.1mm", near(0.1)), ("with --corners off", rounded)])?;
    beside("borders", "shires.svg", &[("--tolerance 1.5mm", near(1.5)), ("with --no-borders", alone)])
}

/// The two ways in which apps export a stroke, and the stroke from each.
fn tablet() -> Outcome {
    let mut options = with(|options| (options.join, options.trace) = (Some(0.01), Trace::Centre));
    options.tolerance = Some(0.2);
    let source = fs::read("samples/tablet.svg")?;
    let drawing = sample("tablet.svg", &options)?;
    let (cell, page) = (WIDTH / 2.0, drawing.page().ok_or("no page")?);
    let (scale, data) = (cell / page.width(), base64::engine::general_purpose::STANDARD.encode(source));
    let height = (page.height() * scale).round();
    let view = Affine::new([scale, 0.0, 0.0, -scale, cell, height]);
    let picture = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" fill=\"none\" \
         stroke-linecap=\"round\">\n<path d=\"M0,0H{WIDTH}V{height}H0Z\" fill=\"white\"/>\n\
         <image width=\"{cell}\" height=\"{height}\" href=\"data:image/svg+xml;base64,{data}\"/>\n{}{}</svg>\n",
        draw(&drawing, view, None, 1.6),
        nodes(&drawing, view)
    );
    Ok(fs::write("docs/pictures/tablet.svg", picture)?)
}

fn hobby() -> Outcome {
    let on_circle = |k: i32| (Vec2::from_angle(FRAC_PI_2 + TAU * f64::from(k % 3) / 3.0) * 30.0).to_point();
    let ring: Vec<Node> = (0..4).map(|k| on_circle(k).into()).collect();
    let corner = |x: f64, y: f64| Node::new(x, y).with_tension(Tension::Fraction(1.0));
    let heart = vec![
        corner(75.0, -30.0),
        Node::new(103.0, 8.0),
        Node::new(92.0, 27.0),
        corner(75.0, 15.0),
        Node::new(58.0, 27.0),
        Node::new(47.0, 8.0),
        corner(75.0, -30.0),
    ];
    let through = |(name, family): (&str, Family)| {
        let drawing =
            Drawing::from_points([ring.clone(), heart.clone()], &with(|options| options.curve = family))?;
        Ok(panel(format!("--curve {name}"), drawing))
    };
    row(
        "hobby",
        &[through(("nu", Family::Nu)), through(("hobby", Family::Hobby))]
            .into_iter()
            .collect::<Outcome<Vec<_>>>()?,
    )
}

fn main() -> Outcome {
    meant_shapes()?;
    tablet()?;
    hobby()?;
    before_and_after()?;
    photo()?;
    logo()?;
    pens()?;
    choices()?;
    locality()?;
    let mut cutting = Options::new(Preset::Cut);
    (cutting.kerf, cutting.tabs) = (Some(0.15), Some(Tabs::new(4, 0.5)));
    let job = sample("bracket.dxf", &cutting)?.preview(Format::Gcode, &cutting)?;
    fs::write("docs/pictures/preview.svg", job.into_bytes())?;
    let options = Options::default();
    let heights = fs::read("samples/island.csv")?;
    let map = Drawing::contours(
        Source::new("island.csv", &heights),
        &Contouring::new(Levels::Interval(2.0)),
        &options,
    )?;
    Ok(fs::write("docs/pictures/island.svg", map.write(Format::Svg, &options)?.into_bytes())?)
}
