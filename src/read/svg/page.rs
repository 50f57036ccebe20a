//! The page: its true size, which of Inkscape's pages is meant, and editors whose pixels are not CSS's.

use kurbo::{Affine, Point, Rect, Size};
use roxmltree::Node;
use simplecss::StyleSheet;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use super::lengths::{attribute, root_font_size, transform};
use crate::base::colour::Colour;
use crate::base::css::{self, PIXEL};
use crate::base::error::{Error, Result, Warning, counted};
use crate::base::limits;
use crate::base::xml::{AFFINITY, INKSCAPE, SODIPODI};
use crate::model::svg::Page;

impl Page {
    /// The page that the root states, if it states one. `pixel` is in millimetres.
    pub(super) fn of(root: Node, sheet: &StyleSheet, pixel: f64) -> Result<Option<Self>> {
        let view: Option<ViewBox> = attribute(root, "viewBox")?;
        let font_size = root_font_size(root, sheet, pixel);
        let stated = |name| {
            let text = root.attribute(name).unwrap_or("").trim();
            match css::in_old_units(text, font_size, Size::ZERO) {
                _ if text == "auto" => Ok(None),
                // A share of the window is no size.
                Some(length) => Ok(Some(length).filter(|_| !text.contains('v'))),
                None => attribute::<Length>(root, name)
                    .map(|length| length.filter(|length| length.unit != LengthUnit::Percent)),
            }
        };
        let lengths = [stated("width")?, stated("height")?];
        let sides = lengths.map(|length| length.map(|length| css::pixels(length, pixel, font_size) * pixel));
        let size = match (sides, view) {
            ([Some(width), Some(height)], _) => Size::new(width, height),
            ([Some(width), None], Some(view)) => Size::new(width, width * view.h / view.w),
            ([None, Some(height)], Some(view)) => Size::new(height * view.w / view.h, height),
            (_, Some(view)) => Size::new(view.w, view.h) * pixel,
            (_, None) => return Ok(None),
        };
        if size.min_side() <= 0.0 {
            return Err(Error::input(
                "the page has no area, so nothing shows; give it a width and a height above 0",
            ));
        }
        limits::check_coordinate(size.max_side())?;
        let is_in_pixels = |length: &Length| matches!(length.unit, LengthUnit::None | LengthUnit::Px);
        let in_pixels = view.is_none() || lengths.iter().flatten().all(is_in_pixels);
        let inner_pixel = if view.is_some() { PIXEL } else { pixel };
        let view = view.unwrap_or(ViewBox::new(0.0, 0.0, size.width / pixel, size.height / pixel));
        // Viewers take a value that is not valid for the default.
        let fitted =
            fit(view, size, attribute(root, "preserveAspectRatio").ok().flatten().unwrap_or_default());
        let own = transform(root)?;
        let own = own.with_translation(own.translation() * pixel);
        Ok(Some(Self {
            size,
            viewport: Size::new(view.w, view.h),
            to_millimetres: Affine::FLIP_Y.then_translate((0.0, size.height).into()) * own * fitted,
            pixel: inner_pixel,
            is_transformed: own != Affine::IDENTITY,
            in_pixels,
        }))
    }

    /// For a document that states no size, until its drawing gives it one.
    pub(super) fn unstated(pixel: f64) -> Self {
        Self {
            size: Size::ZERO,
            viewport: Size::new(100.0, 100.0),
            to_millimetres: Affine::FLIP_Y * Affine::scale(pixel),
            pixel,
            in_pixels: true,
            is_transformed: false,
        }
    }

    /// The page that is this area of the present one.
    pub(super) fn moved_to(self, area: Rect) -> Self {
        let to_millimetres = self.to_millimetres.then_translate(Point::ZERO - area.origin());
        Self { size: area.size(), to_millimetres, ..self }
    }

    /// Inkscape's pages, in the millimetres of the first.
    pub(super) fn all(&self, root: Node) -> Vec<Rect> {
        let pages = named_view(root).into_iter().flat_map(|view| view.children());
        let area = |page: Node| {
            let [x, y, width, height] =
                ["x", "y", "width", "height"].map(|name| page.attribute(name)?.trim().parse::<f64>().ok());
            let area = Rect::from_origin_size((x.unwrap_or(0.0), y.unwrap_or(0.0)), (width?, height?));
            Some(self.to_millimetres.transform_rect_bbox(area))
                .filter(|area| area.is_finite() && area.area() > 0.0)
        };
        pages.filter(|page| page.has_tag_name((INKSCAPE, "page"))).filter_map(area).collect()
    }

    /// Page `number` of `all`, from 1.
    pub(super) fn numbered(self, number: usize, all: &[Rect]) -> Result<Self> {
        match all.get(number.wrapping_sub(1)) {
            _ if number == 1 => Ok(self),
            Some(&area) => Ok(self.moved_to(area)),
            None => Err(Error::input(format!(
                "--page {number} is not there: the file has {}",
                counted(all.len().max(1), "page")
            ))),
        }
    }
}

fn named_view<'a>(root: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
    root.children().find(|node| node.has_tag_name((SODIPODI, "namedview")))
}

/// The colour that a browser or Inkscape shows behind everything, if the file gives one.
pub(super) fn colour(root: Node, sheet: &StyleSheet) -> Option<Colour> {
    let by_css =
        ["background-color", "background"].into_iter().filter_map(|name| css::property(root, name, sheet));
    by_css.chain(named_view(root).and_then(|view| view.attribute("pagecolor"))).find_map(Colour::opaque)
}

/// Some editors count other than 96 pixels to the inch, and do not say so in the file.
pub(super) fn doubt_about_pixels(root: Node) -> Option<Warning> {
    let mut head = root.document().input_text().lines().take(5);
    let version = root.attribute((INKSCAPE, "version")).and_then(|version| version.strip_prefix("0."));
    let minor =
        version.and_then(|rest| rest.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok());
    let warning = |editor: &str| Warning::assumption(format!("this file is from {editor}"));
    if minor.is_some_and(|minor| minor < 92) {
        let editor = "Inkscape before 0.92, whose pixels are 1/90 inch, and was read at 96; add --dpi 90 for its true size";
        Some(warning(editor).advising_value("dpi", 90))
    } else if root.namespaces().any(|namespace| namespace.uri() == AFFINITY) {
        let editor = "Affinity, whose pixels are those of its document's DPI, and was read at 96; give that with --dpi, often 300 or 72";
        Some(warning(editor).advising("dpi"))
    } else if head.any(|line| line.contains("Adobe Illustrator")) {
        let editor = "Illustrator, whose pixels are 1/72 inch, and was read at 96; add --dpi 72 if it comes out too small";
        Some(warning(editor).advising_value("dpi", 72))
    } else {
        None
    }
}

/// From a view box to a viewport of this size.
pub(super) fn fit(view: ViewBox, page: Size, ratio: AspectRatio) -> Affine {
    use Align::*;
    let (across, down) = (page.width / view.w, page.height / view.h);
    let (across, down) = match (ratio.align, ratio.slice) {
        (None, _) => (across, down),
        (_, true) => (across.max(down), across.max(down)),
        (_, false) => (across.min(down), across.min(down)),
    };
    let share = |least: [Align; 3], most: [Align; 3]| match ratio.align {
        align if least.contains(&align) => 0.0,
        align if most.contains(&align) => 1.0,
        _ => 0.5,
    };
    let x = (page.width - view.w * across)
        * share([XMinYMin, XMinYMid, XMinYMax], [XMaxYMin, XMaxYMid, XMaxYMax]);
    let y =
        (page.height - view.h * down) * share([XMinYMin, XMidYMin, XMaxYMin], [XMinYMax, XMidYMax, XMaxYMax]);
    Affine::new([across, 0.0, 0.0, down, x - view.x * across, y - view.y * down])
}
