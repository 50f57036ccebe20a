//! PDF's colours as sRGB.
//!
//! CMYK goes by the plain formula, since a cutting line's colour is a code: by a printer's profile, which hayro uses,
//! magenta and yellow are not quite red. That goes for a spot colour's likeness in CMYK too.

use std::collections::HashMap;

use hayro_interpret::color::{Color, ColorSpace};
use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::{Name, Object};
use hayro_interpret::hayro_syntax::page::Resources;
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Function, Image, ImageDrawProps, Paint, SoftMask,
};
use kurbo::BezPath;

use super::layers::text;
use super::page::Page;
use crate::base::colour::{Colour, Rgba};

/// A colour space whose components are the tints of named inks.
struct Spot {
    /// If it has one ink, and no other spot colour looks the same.
    name: Option<String>,
    to_cmyk: Option<Function>,
}

/// hayro does not tell which space a colour is in, so a space is known by its components and how it looks at two tints.
type Look = (u8, [[u8; 4]; 2]);

#[derive(Default)]
pub(super) struct Colours(HashMap<Look, Spot>);

impl Colours {
    /// Takes note of the colour space of this name, if it is one of spot colours.
    pub fn learn<'a>(&mut self, name: &Name, resources: &Resources<'a>, page: &Page<'a>) -> Option<()> {
        let parts: Vec<Object> = resources.get_color_space(name)?.into_array()?.iter().collect();
        let [Object::Name(kind), inks, likeness, tints, ..] = &parts[..] else { return None };
        if !matches!(kind.as_str(), "Separation" | "DeviceN") {
            return None;
        }
        let escaped: String = name.iter().map(|byte| format!("#{byte:02x}")).collect();
        let mut probe = Probe(None);
        page.draw(format!("/{escaped} cs 0 0 9 9 re f").as_bytes(), resources, &mut probe);
        let name = inks.clone().into_name().map(|ink| text(&ink));
        let to_cmyk =
            Function::new(tints).filter(|function| is_cmyk(likeness) && function.num_outputs() == 4);
        let spot = self.0.entry(look(&probe.0?)).or_insert(Spot { name: name.clone(), to_cmyk });
        spot.name.take_if(|known| Some(&*known) != name.as_ref());
        Some(())
    }

    /// The name of a spot colour, such as `CutContour`.
    pub fn name(&self, colour: &Color) -> Option<&str> {
        self.spot(colour.color_space())?.name.as_deref()
    }

    pub fn of(&self, colour: &Color) -> Rgba {
        self.plain(colour.color_space(), colour.components(), colour.to_rgba().to_rgba8())
    }

    pub fn in_space(&self, space: &ColorSpace, components: &[f32]) -> Rgba {
        self.plain(space, components, space.to_rgba(components, 1.0).to_rgba8())
    }

    fn spot(&self, space: &ColorSpace) -> Option<&Spot> {
        if self.0.is_empty() { None } else { self.0.get(&look(space)) }
    }

    /// The last argument is hayro's answer.
    fn plain(&self, space: &ColorSpace, components: &[f32], [red, green, blue, alpha]: [u8; 4]) -> Rgba {
        let seen = Rgba::from(Colour([red, green, blue]));
        let mut inks = [0.0; 4];
        let colour = match (self.spot(space), components) {
            (Some(Spot { to_cmyk: Some(function), .. }), _)
                if function.eval(components, &mut inks).is_some() =>
            {
                cmyk(inks)
            }
            (None, &[cyan, magenta, yellow, black]) if space.num_components() == 4 => {
                cmyk([cyan, magenta, yellow, black])
            }
            // A profile that is sRGB in all but name rounds a pure red to one that `--only red` would miss.
            (None, &[red, green, blue]) => {
                let stated = Rgba { channels: [red, green, blue].map(share), alpha: 1.0 };
                if stated.looks_like(seen) { stated } else { seen }
            }
            _ => seen,
        };
        colour.faded(f64::from(alpha) / 255.0)
    }
}

fn share(component: f32) -> f64 {
    f64::from(component).clamp(0.0, 1.0)
}

fn cmyk([cyan, magenta, yellow, black]: [f32; 4]) -> Rgba {
    Rgba {
        channels: [cyan, magenta, yellow].map(|ink| (1.0 - share(ink)) * (1.0 - share(black))),
        alpha: 1.0,
    }
}

fn is_cmyk(space: &Object) -> bool {
    match space {
        Object::Name(name) => name.as_str() == "DeviceCMYK",
        Object::Array(parts) => {
            let profile = parts.iter::<Object>().nth(1).and_then(Object::into_stream);
            profile.is_some_and(|own| own.dict().get::<u8>(b"N") == Some(4))
        }
        _ => false,
    }
}

fn look(space: &ColorSpace) -> Look {
    let count = space.num_components();
    (count, [0.4, 1.0].map(|tint| space.to_rgba(&[tint; u8::MAX as usize][..count.into()], 1.0).to_rgba8()))
}

/// Catches the colour space of a fill.
struct Probe(Option<ColorSpace>);

impl<'a> Device<'a> for Probe {
    fn draw_path(&mut self, _: &BezPath, props: DrawProps<'a>, _: &DrawMode) {
        if let Paint::Color(colour) = props.paint {
            self.0 = Some(colour.color_space().clone());
        }
    }

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {}
    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode, _: bool, _: bool) {}
    fn pop_transparency_group(&mut self) {}
}
