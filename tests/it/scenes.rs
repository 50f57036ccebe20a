//! Random scenes against an independent rendering, which works out the colour of any point by arithmetic.
//!
//! They have holes under both rules and windings, clips, masks, see-through and white paint, fine strokes, and
//! shapes that run off the page.

use fairline::kurbo::{Line, ParamCurveNearest, Point, Rect, Vec2};
use fairline::{Colour, Drawing, Hatch, Measure, Options, Pens, Preset, Steps};
use proptest::prelude::*;

use crate::support::figures::{Figure, NEAR, check, figure};
use crate::support::geometry::flat;
use crate::support::{page, read, seeded, under};

const PAGE: Rect = Rect::new(0.0, 0.0, 100.0, 100.0);
const WHITE: [f64; 3] = [255.0; 3];
const FILLS: [[u8; 3]; 4] = [[255, 255, 255], [255, 0, 0], [0, 0, 255], [0, 0, 0]];
/// No fill has it, so a stroke shows wherever it is not covered.
const STROKE: Colour = Colour([0, 128, 0]);

#[derive(Clone, Copy, Debug)]
enum Limit {
    Clip(Figure),
    /// A mask that is white but for the figure.
    Punch(Figure),
}

#[derive(Clone, Debug)]
struct Shape {
    /// The subpaths, each with whether it runs clockwise.
    rings: Vec<(Figure, bool)>,
    is_even_odd: bool,
    fill: [u8; 3],
    opacity: f64,
    is_stroked: bool,
    limit: Option<Limit>,
}

impl Shape {
    fn lets_through(&self, point: Point) -> bool {
        self.limit.is_none_or(|limit| match limit {
            Limit::Clip(figure) => figure.holds(point),
            Limit::Punch(figure) => !figure.holds(point),
        })
    }

    fn paints(&self, point: Point) -> bool {
        let around = self.rings.iter().filter(|(ring, _)| ring.holds(point));
        let winding: i32 = around.map(|&(_, is_clockwise)| if is_clockwise { 1 } else { -1 }).sum();
        self.lets_through(point) && if self.is_even_odd { winding % 2 != 0 } else { winding != 0 }
    }

    fn svg(&self, id: usize) -> String {
        let (definition, link) = match self.limit {
            None => Default::default(),
            Some(Limit::Clip(figure)) => (
                format!("<clipPath id='l{id}'>{}</clipPath>", figure.svg("")),
                format!("clip-path='url(#l{id})'"),
            ),
            Some(Limit::Punch(figure)) => (
                format!(
                    "<mask id='l{id}' stroke='none'><path d='M-50 -50H150V150H-50Z' fill='white'/>{}</mask>",
                    figure.svg("fill='black'")
                ),
                format!("mask='url(#l{id})'"),
            ),
        };
        let data: String = self.rings.iter().map(|&(ring, is_clockwise)| ring.data(is_clockwise)).collect();
        let (rule, fill) = (if self.is_even_odd { "evenodd" } else { "nonzero" }, Colour(self.fill));
        let stroke = if self.is_stroked { STROKE.to_string() } else { "none".into() };
        format!(
            "{definition}<path d='{data}' fill='{fill}' fill-rule='{rule}' fill-opacity='{}' stroke='{stroke}' \
             stroke-width='0.02' {link}/>",
            self.opacity
        )
    }
}

#[derive(Debug)]
struct Scene(Vec<Shape>);

fn scene(centres: std::ops::Range<f64>, has_strokes: bool, has_glass: bool) -> impl Strategy<Value = Scene> {
    let any_figure = move || figure(centres.clone());
    let limit = prop::option::weighted(
        0.3,
        prop_oneof![any_figure().prop_map(Limit::Clip), any_figure().prop_map(Limit::Punch)],
    );
    let rings = prop::collection::vec((any_figure(), any::<bool>()), 1..4);
    let shape = (rings, any::<bool>(), prop::sample::select(&FILLS[..]), 0..4, 0..4, limit);
    let shape = shape.prop_map(move |(rings, is_even_odd, fill, glass, stroke, limit)| Shape {
        rings,
        is_even_odd,
        fill,
        opacity: if has_glass && glass == 0 { 0.5 } else { 1.0 },
        is_stroked: has_strokes && stroke == 0,
        limit,
    });
    prop::collection::vec(shape, 1..7).prop_map(|mut shapes| {
        // With this on top, something is always drawn, and white is never the only paint.
        let rings = vec![(Figure::Box(Rect::new(1.1, 1.1, 2.1, 2.1)), true)];
        shapes.push(Shape {
            rings,
            is_even_odd: false,
            fill: [9, 99, 99],
            opacity: 1.0,
            is_stroked: false,
            limit: None,
        });
        Scene(shapes)
    })
}

impl Scene {
    fn plot(&self, options: &Options) -> Drawing {
        read(page(&self.0.iter().enumerate().map(|(id, shape)| shape.svg(id)).collect::<String>()), options)
    }

    fn colour(&self, point: Point) -> [f64; 3] {
        self.0.iter().filter(|shape| shape.paints(point)).fold(WHITE, |under, shape| {
            [0, 1, 2].map(|channel| {
                under[channel] + shape.opacity * (f64::from(shape.fill[channel]) - under[channel])
            })
        })
    }

    /// Every edge at which anything may change, with the shape that it is a ring of.
    fn edges(&self) -> Vec<(Figure, Option<usize>)> {
        let mut edges = Vec::new();
        for (index, shape) in self.0.iter().enumerate() {
            edges.extend(shape.rings.iter().map(|&(ring, _)| (ring, Some(index))));
            edges.extend(shape.limit.map(|(Limit::Clip(figure) | Limit::Punch(figure))| (figure, None)));
        }
        edges
    }

    fn shows_stroke(&self, shape: usize, point: Point) -> bool {
        let is_covered = self.0[shape + 1..].iter().any(|later| later.opacity == 1.0 && later.paints(point));
        self.0[shape].is_stroked && self.0[shape].lets_through(point) && !is_covered
    }

    /// Whether a point of an edge is clear of all edges but those that run with it.
    fn is_plain(&self, point: Point, normal: Vec2) -> bool {
        let near: Vec<Figure> =
            self.edges().into_iter().map(|edge| edge.0).filter(|edge| edge.distance(point) < 0.3).collect();
        if near.iter().any(|edge| matches!(edge, Figure::Disc(..))) {
            return near.iter().all(|edge| *edge == near[0]);
        }
        near.iter().all(|edge| {
            [0.3, -0.3].iter().all(|&along| edge.distance(point + along * normal.turn_90()) < 1e-3)
        })
    }
}

fn differ(one: [f64; 3], other: [f64; 3]) -> bool {
    (0..3).any(|channel| (one[channel] - other[channel]).abs() > 5.1)
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn a_plot_is_the_strokes_that_show_and_the_borders_between_paints(scene in scene(2.6..97.4, true, true)) {
        let (drawing, edges) = (scene.plot(&Options::new(Preset::Plot)), scene.edges());
        prop_assert!(PAGE.inflate(0.1, 0.1).contains_rect(drawing.bounds()));
        let figures: Vec<Figure> = edges.iter().map(|edge| edge.0).collect();
        check(&drawing, &figures, &|edge, inside, outside| {
            // On the page's edge, and where another edge grazes this one, either is right.
            let middle = inside.midpoint(outside);
            if PAGE.inflate(0.1, 0.1).contains(middle) && !(PAGE.inset(-1e-4).contains(middle) && scene.is_plain(middle, (outside - inside).normalize())) {
                return inside.distance(outside) > NEAR;
            }
            let is_stroked = edges[edge].1.is_some_and(|shape| [inside, outside].iter().any(|&side| scene.shows_stroke(shape, side)));
            PAGE.contains(middle) && (is_stroked || differ(scene.colour(inside), scene.colour(outside)))
        });
    }

    #[test]
    fn a_border_is_drawn_once_with_the_upper_pen_or_the_one_under_white(scene in scene(25.0..75.0, false, false)) {
        let drawing = scene.plot(&Options::new(Preset::Plot));
        let lines: Vec<_> = drawing.paths().map(|path| (flat(path.curve), path.colour)).collect();
        for (point, normal) in scene.edges().into_iter().flat_map(|(edge, _)| edge.edge()).filter(|&(point, normal)| scene.is_plain(point, normal)) {
            let [one, other] = [1e-3, -1e-3].map(|step| scene.0.iter().rposition(|shape| shape.paints(point + step * normal)));
            let [upper, lower] = [one.max(other), one.min(other)].map(|top| top.map_or([255; 3], |top| scene.0[top].fill));
            let wanted = Vec::from_iter((upper != lower).then_some(Colour(if upper == [255; 3] { lower } else { upper })));
            let runs_along = |line: &[Point]| {
                line.windows(2).any(|ends| {
                    let chord = Line::new(ends[0], ends[1]);
                    chord.nearest(point, 0.0).distance_sq < 1.5e-4 && (ends[1] - ends[0]).normalize().dot(normal).abs() < 0.02
                })
            };
            let pens: Vec<Colour> = lines.iter().filter(|(line, _)| runs_along(line)).filter_map(|line| line.1).collect();
            prop_assert_eq!(pens, wanted, "at {}", point);
        }
    }

    #[test]
    fn hatching_stays_on_its_own_paint_and_leaves_none_bare(
        scene in scene(2.6..97.4, false, false),
        (zigzag, is_crossed, has_pens, join) in (any::<bool>(), any::<bool>(), any::<bool>(), prop::sample::select(&[0.01, 2.0][..])),
    ) {
        let hatch = Hatch::new(1.3, 31.0);
        let drawing = scene.plot(&under(Preset::Plot, |options| {
            options.hatch = if is_crossed { hatch.crossed(107.0) } else { Some(hatch) };
            options.pens = has_pens.then(|| Pens::Colours(FILLS[1..].iter().copied().chain([[9, 99, 99]]).map(Colour).collect()));
            (options.zigzag, options.join) = (zigzag, Some(join));
        }));
        let edges = scene.edges();
        // A wide join moves the ends of borders.
        let is_inland = |point: Point, by: f64| edges.iter().all(|(edge, _)| edge.distance(point) > by);
        let mut inked = Vec::new();
        for path in drawing.paths() {
            for point in path.curve.sample(Measure::Length, Steps::Every(0.9)).unwrap().into_iter().map(|sample| sample.point) {
                let pen = path.colour.unwrap().0.map(f64::from);
                prop_assert!(!is_inland(point, join + NEAR) || scene.colour(point) == pen, "{point} has the wrong pen");
                prop_assert!(PAGE.inflate(0.1 + join, 0.1 + join).contains(point));
                inked.push([point.x, point.y]);
            }
        }
        let inked = rstar::RTree::bulk_load(inked);
        for point in (0..900).map(|step| Point::new(1.7 + 3.3 * f64::from(step % 30), 1.9 + 3.3 * f64::from(step / 30))) {
            let is_bare = inked.locate_within_distance([point.x, point.y], 1.0).next().is_none();
            prop_assert!(!(is_bare && is_inland(point, 2.2) && scene.colour(point) != WHITE), "{point} is bare");
        }
    }
}
