//! Pictures that are embedded in an SVG, and where they lie in it.

use base64::Engine;
use kurbo::{Affine, Rect, Size};
use roxmltree::Node;
use simplecss::StyleSheet;
use svgtypes::{AspectRatio, ViewBox};

use super::lengths::{UserUnits, attribute, transform};
use super::{guard, page};
use crate::base::css::PIXEL;
use crate::base::error::{Error, Result};
use crate::base::xml::{self, style_sheets, svg_tag};
use crate::model::svg::Page;

pub(crate) struct Embedded {
    pub id: String,
    /// The picture's own file.
    pub bytes: Vec<u8>,
    /// Where its element ends in the text.
    pub end: usize,
    /// In square millimetres of the page.
    pub area: f64,
    frame: Rect,
    ratio: AspectRatio,
    transform: Affine,
}

impl Embedded {
    /// The pictures that have these ids, in document order.
    pub fn find(text: &str, ids: &[&str]) -> Result<Vec<Self>> {
        let tree = xml::parse(text, guard::check(text)?)?;
        let (root, css) = (tree.root_element(), style_sheets(&tree));
        let sheet = StyleSheet::parse(&css);
        let page = Page::of(root, &sheet, PIXEL)?.unwrap_or(Page::unstated(PIXEL));
        let is_wanted = |node: &Node| {
            svg_tag(*node) == "image" && node.attribute("id").is_some_and(|id| ids.contains(&id))
        };
        tree.descendants()
            .filter(is_wanted)
            .map(|image| Self::of(image, &page, UserUnits::new(root, &sheet, &page)))
            .collect()
    }

    #[inline(never)]
    fn of(image: Node, page: &Page, units: UserUnits) -> Result<Self> {
        let bytes = data(image).ok_or_else(|| {
            Error::input("the selected picture is only linked; right-click it and choose Embed Image")
        })?;
        let [x, y, width, height] = ["x", "y", "width", "height"]
            .map(|name| units.length(image, name).map(Option::unwrap_or_default));
        let frame = Rect::from_origin_size((x?, y?), (width?, height?));
        if frame.area() == 0.0 {
            return Err(Error::input("the selected picture has no width and height"));
        }
        let mut area = frame.area() * page.to_millimetres.determinant().abs();
        for node in image.ancestors().filter(|node| node.parent_element().is_some()) {
            area *= transform(node)?.determinant().abs();
        }
        let (id, ratio) =
            (image.attribute("id").unwrap_or_default().to_owned(), attribute(image, "preserveAspectRatio")?);
        Ok(Self {
            id,
            bytes,
            end: image.range().end,
            area,
            frame,
            ratio: ratio.unwrap_or_default(),
            transform: transform(image)?,
        })
    }

    /// From the picture, given this size and with Y down, to the coordinates of its element's parent.
    pub fn placing(&self, size: Size) -> Affine {
        let fitted =
            page::fit(ViewBox::new(0.0, 0.0, size.width, size.height), self.frame.size(), self.ratio);
        self.transform * fitted.then_translate(self.frame.origin().to_vec2())
    }
}

fn data(image: Node) -> Option<Vec<u8>> {
    let (_, data) = xml::href(image)?.strip_prefix("data:")?.split_once(";base64,")?;
    let digits: Vec<u8> = data.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
    base64::engine::general_purpose::STANDARD.decode(digits).ok()
}
