//! The preview's SVG: takes millimetres, draws in pixels, and keeps a legend of what it drew.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use kurbo::{Affine, Point, Rect, Size, Vec2};

use super::INK;
use crate::base::colour::Colour;
use crate::base::number::Decimals;
use crate::base::xml::{SVG, XLINK};
use crate::geometry::curve::Curve;
use crate::model::Backdrop;
use crate::plan::Moves;
use crate::write::svg::path_text::PathText;

/// The longer side of what is shown, the space around it, and the legend below, in pixels.
const SIDE: f64 = 900.0;
const BORDER: f64 = 40.0;
const LEGEND: f64 = 56.0;
/// Room for the caption.
const LEAST_WIDTH: f64 = 760.0;
/// In millimetres, so that a lone dot has a scale.
const LEAST_SIZE: f64 = 1e-3;
/// About the width of a letter of the legend, in pixels.
const LETTER: f64 = 7.5;

/// How one kind of mark is drawn.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Look {
    pub name: &'static str,
    pub colour: &'static str,
    /// In pixels.
    pub width: f64,
    pub is_dashed: bool,
    pub is_dot: bool,
    /// Whether it fills closed shapes, and has no line.
    pub is_area: bool,
    pub is_in_legend: bool,
}

impl Look {
    pub const fn line(name: &'static str, colour: &'static str, width: f64) -> Self {
        Self { name, colour, width, is_dashed: false, is_dot: false, is_area: false, is_in_legend: true }
    }

    pub const fn dot(name: &'static str, colour: &'static str, width: f64) -> Self {
        Self { is_dot: true, ..Self::line(name, colour, width) }
    }

    pub const fn area(name: &'static str, colour: &'static str) -> Self {
        Self { is_area: true, ..Self::line(name, colour, 0.0) }
    }

    pub const fn unlisted(self) -> Self {
        Self { is_in_legend: false, ..self }
    }

    fn path(self, class: &str, colour: &str, data: &str) -> String {
        if self.is_area {
            return format!("<path class=\"{class}\" d=\"{data}\" fill=\"{colour}\"/>\n");
        }
        let dashes = if self.is_dashed { " stroke-dasharray=\"5 4\"" } else { "" };
        format!(
            "<path class=\"{class}\" d=\"{data}\" stroke=\"{colour}\" stroke-width=\"{}\"{dashes}/>\n",
            self.width
        )
    }
}

pub(super) struct Canvas {
    /// Pixels to the millimetre.
    pub scale: f64,
    view: Affine,
    size: Size,
    body: String,
    legend: Vec<Look>,
}

impl Canvas {
    pub fn new(shown: Rect) -> Self {
        let scale = SIDE / shown.size().max_side().max(LEAST_SIZE);
        let width = (shown.width() * scale + 2.0 * BORDER).max(LEAST_WIDTH);
        let size = Size::new(width, shown.height() * scale + 2.0 * BORDER + LEGEND).round();
        let view = Affine::translate(-shown.center().to_vec2())
            .then_scale_non_uniform(scale, -scale)
            .then_translate(Vec2::new(size.width, size.height - LEGEND) / 2.0);
        Self { scale, view, size, body: String::new(), legend: Vec::new() }
    }

    fn add(&mut self, look: Look, colour: Option<Colour>, data: &str) {
        if !data.is_empty() {
            let colour = colour.map_or(look.colour.to_owned(), |colour| colour.to_string());
            self.body += &look.path(look.name, &colour, data);
            self.legend.extend((look.is_in_legend && !self.legend.contains(&look)).then_some(look));
        }
    }

    /// Pale, so that the lines over it stand out.
    pub fn backdrop(&mut self, Backdrop { bytes, media_type, transform }: &Backdrop, placing: Affine) {
        let matrix = (self.view * placing * *transform)
            .as_coeffs()
            .map(|number| Decimals::SETTING.text(number))
            .join(" ");
        self.body += &format!(
            "<image class=\"backdrop\" width=\"1\" height=\"1\" preserveAspectRatio=\"none\" opacity=\"0.45\" \
             transform=\"matrix({matrix})\" xmlns:xlink=\"{XLINK}\" xlink:href=\"data:{media_type};base64,{}\"/>\n",
            STANDARD.encode(&***bytes)
        );
    }

    pub fn frame(&mut self, look: Look, area: Option<Rect>) {
        if let Some(Rect { x0, y0, x1, y1 }) = area.map(|area| self.view.transform_rect_bbox(area)) {
            self.add(look, None, &format!("M{x0:.1},{y0:.1}H{x1:.1}V{y1:.1}H{x0:.1}Z"));
        }
    }

    pub fn lines(&mut self, look: Look, lines: &mut dyn Iterator<Item = (Vec2, Vec2)>) {
        let line = |(from, to): (Vec2, Vec2)| {
            let [from, to] = [from, to].map(|point| self.view * point.to_point());
            format!("M{:.1},{:.1}L{:.1},{:.1}", from.x, from.y, to.x, to.y)
        };
        self.add(look, None, &lines.map(line).collect::<String>());
    }

    pub fn dots(&mut self, look: Look, dots: &mut dyn Iterator<Item = Vec2>) {
        self.lines(look, &mut dots.map(|dot| (dot, dot)));
    }

    pub fn curves(&mut self, look: Look, curves: &mut dyn Iterator<Item = &Arc<Curve>>) {
        self.shapes(look, None, &mut curves.cloned().map(Moves::Cubics));
    }

    pub fn shapes(&mut self, look: Look, colour: Option<Colour>, shapes: &mut dyn Iterator<Item = Moves>) {
        let (text, mut data) =
            (PathText { transform: self.view, decimals: Decimals::resolving(0.01) }, Vec::new());
        shapes.for_each(|moves| text.write(&moves, 0..moves.len(), &mut data));
        self.add(look, colour, &String::from_utf8_lossy(&data));
    }

    /// A small number just off a point, on a white halo.
    pub fn number(&mut self, look: Look, number: usize, at: Vec2) {
        let Point { x, y } = self.view * at.to_point() + (5.0, -5.0);
        let text = |paint: &str| {
            format!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"11\" {paint}>{number}</text>\n")
        };
        self.body += &text("stroke=\"white\" stroke-width=\"3\"");
        self.body += &text(&format!("class=\"order\" fill=\"{}\"", look.colour));
    }

    /// The document. The legend covers whatever was drawn beyond what is shown.
    pub fn finish(self, caption: &str) -> String {
        let (height, top) = (self.size.height, self.size.height - LEGEND);
        let room = |look: &Look| 42.0 + LETTER * look.name.len() as f64;
        let width = self.size.width.max((BORDER + self.legend.iter().map(room).sum::<f64>()).ceil());
        let label =
            |text: &str, x: f64, y: f64| format!("<text x=\"{x}\" y=\"{y}\" fill=\"{INK}\">{text}</text>\n");
        let mut legend = format!("<path d=\"M0,{}H{width}V{height}H0Z\" fill=\"white\"/>\n", top - 8.0);
        let mut x = BORDER;
        for look in self.legend.into_iter().rev() {
            let (start, length, least) = if look.is_dot { (x + 12.0, 0, 5.5) } else { (x, 18, 1.5) };
            let sample = Look { width: look.width.max(least), ..look };
            let data = match look.is_area {
                true => format!("M{start},{}h{length}v12h-{length}Z", top - 2.0),
                false => format!("M{start},{}h{length}", top + 4.0),
            };
            legend += &sample.path("key", look.colour, &data);
            legend += &label(look.name, x + 24.0, top + 8.5);
            x += room(&look);
        }
        format!(
            "<svg xmlns=\"{SVG}\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" fill=\"none\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\" font-family=\"sans-serif\" font-size=\"13\">\n\
             <path d=\"M0,0H{width}V{height}H0Z\" fill=\"white\"/>\n{}{legend}{}</svg>\n",
            self.body,
            label(caption, BORDER, top + 34.5)
        )
    }
}
