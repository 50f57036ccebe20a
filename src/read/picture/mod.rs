//! Logos, scans and photos: decodes one, has it traced as flat [`artwork`] or as a pen [`drawing`], and gives the
//! result its size.

mod artwork;
mod chunks;
mod decode;
mod directory;
mod drawing;
mod metadata;
mod refusal;
mod samples;
mod sheet;
mod tiff;

use kurbo::Vec2;

use crate::base::error::{Error, Result};
use crate::fit::trace::pen::Page;
use crate::fit::trace::{Photo, Transparency, flat};
use crate::model::{Input, Report};
use crate::options::{Options, PictureRegion, Trace};
use decode::Picture;
use sheet::Sheet;

/// What `--region` leaves of a picture.
struct Part {
    photo: Photo,
    transparency: Option<Transparency>,
    /// Where it starts in the picture's photo.
    corner: Vec2,
}

pub(super) fn read(bytes: &[u8], options: &Options) -> Result<Input> {
    trace(decode::decode(bytes, decode::format(bytes)?)?, options)
}

/// Takes pixels that are known to cover this many millimetres.
#[cfg(feature = "pdf")]
pub(super) fn read_scan(photo: Photo, size: kurbo::Size, options: &Options) -> Result<Input> {
    trace(decode::of_scan(photo, size), options)
}

fn trace(mut picture: Picture, options: &Options) -> Result<Input> {
    let part = options.region.map(|region| Part::of(&picture, region)).transpose()?;
    let corner = part.as_ref().map_or(Vec2::ZERO, |part| part.corner);
    let mut input = Input::default();
    input.file.states_fills = true;
    input.report.warnings.extend(picture.warning.take());

    let mut remarks = Report::default();
    if let Some(sheet) =
        Sheet::of_frame(&picture, options, &mut remarks).filter(|_| options.trace != Trace::Centre)
    {
        let how = artwork::settings(options, speck(&sheet, options));
        let (photo, transparency) = part
            .as_ref()
            .map_or((&picture.photo, &picture.transparency), |part| (&part.photo, &part.transparency));
        if let Some(found) = flat::trace(photo, transparency.as_ref(), &how) {
            input.report.warnings.append(&mut remarks.warnings);
            sheet.lay_out(&|point| picture.photo.nearest(point), &mut input.scene.header);
            artwork::add(found, &sheet, corner, options, &mut input);
            return Ok(input);
        }
    }
    picture.transparency = None;
    let whole = Page::new(std::mem::take(&mut picture.photo), options.invert);
    let sheet = Sheet::of_page(&whole, &picture, options, &mut input.report)?;
    sheet.lay_out(&|point| whole.colour(point), &mut input.scene.header);
    let page = part.map_or(whole, |part| Page::new(part.photo, options.invert));
    drawing::trace(&page, &sheet, corner, drawing::settings(options, speck(&sheet, options)), &mut input)?;
    input.report.warnings.extend(drawing::doubt(&page, &input.scene, options));
    Ok(input)
}

/// `--speck`, in pixels.
fn speck(sheet: &Sheet, options: &Options) -> Option<f64> {
    let scale =
        options.fit.map_or(options.scale.unwrap_or(1.0), |fit| fit.max_side() / sheet.size.max_side());
    options.speck.map(|speck| speck / scale / sheet.pixel())
}

impl Part {
    fn of(
        Picture { photo, transparency, size, reduction, .. }: &Picture,
        region: PictureRegion,
    ) -> Result<Self> {
        let wanted = region.within(*size).scale_from_origin(1.0 / *reduction as f64).round();
        let columns = wanted.x0 as usize..(wanted.x1 as usize).min(photo.width);
        let rows = wanted.y0 as usize..(wanted.y1 as usize).min(photo.height);
        if columns.is_empty() || rows.is_empty() {
            return Err(Error::input(format!(
                "--region holds nothing of this picture of {} × {} pixels; it is LEFT,TOP,RIGHT,BOTTOM, each from the top left",
                size.width, size.height
            )));
        }
        let transparency =
            transparency.as_ref().map(|own| Transparency { alpha: own.alpha.part(&columns, &rows), ..*own });
        let corner = Vec2::new(columns.start as f64, rows.start as f64);
        Ok(Self { photo: photo.part(&columns, &rows), transparency, corner })
    }
}
