//! Pictures are read as scanners and editors save them. Each shows the same hook, and a pixel is a millimetre.
//!
//! The files in `fuzz/seeds/` were written by libtiff, Netpbm and Pillow. The others are put together here.

use fairline::{ErrorKind, Format, Options, Trace};
use image::codecs::gif::GifEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, Frame, ImageFormat};

use crate::support::camera::{BLACK, Sheet};
use crate::support::geometry::*;
use crate::support::*;

const WIDTH: u32 = 60;
const HEIGHT: u32 = 40;
/// Tags of TIFF 6.0.
const SUBFILE_TYPE: u16 = 254;
const IMAGE_WIDTH: u16 = 256;
const IMAGE_LENGTH: u16 = 257;
const BITS: u16 = 258;
const COMPRESSION: u16 = 259;
const PHOTOMETRIC: u16 = 262;
const STRIP_OFFSETS: u16 = 273;
const ORIENTATION: u16 = 274;
const SAMPLES: u16 = 277;
const X_RESOLUTION: u16 = 282;
const Y_RESOLUTION: u16 = 283;
const TILE_WIDTH: u16 = 322;
const TILE_LENGTH: u16 = 323;
const EXTRA_SAMPLES: u16 = 338;
const OLD_JPEG_OFFSET: u16 = 513;

/// In so small a picture, the hook is as broad as a logo.
fn pixels() -> Options {
    with(|options| (options.dpi, options.trace) = (Some(25.4), Trace::Centre))
}

fn hook() -> Polyline {
    line(&[(10.0, 32.0), (10.0, 10.0), (50.0, 10.0)])
}

fn sheet() -> Sheet {
    Sheet::new(WIDTH, HEIGHT, [255; 3]).draw(&hook(), 4.0, BLACK)
}

fn greys() -> Vec<u8> {
    DynamicImage::from(sheet().0).into_luma8().into_raw()
}

fn seed(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/fuzz/seeds/picture-hook-{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[track_caller]
fn assert_hook(file: &[u8]) {
    assert_same_shape(&outlines(&read(file, &pixels())), &[hook()], 2.0);
}

fn said(file: &[u8]) -> String {
    warnings(&read(file, &pixels()), Format::Svg, &pixels())
}

fn refusal(file: &[u8]) -> String {
    try_read(file, &pixels()).unwrap_err().message().to_owned()
}

/// A TIFF with one strip, which all its pages share. Their tags come on top of those of the hook in grey.
fn tiff_of_pages(strip: &[u8], pages: &[&[(u16, u32)]]) -> Vec<u8> {
    let mut file = [b"II*\0", &(8 + strip.len() as u32).to_le_bytes(), strip].concat();
    for (index, own) in pages.iter().enumerate() {
        let usual =
            [(IMAGE_WIDTH, WIDTH), (IMAGE_LENGTH, HEIGHT), (BITS, 8), (PHOTOMETRIC, 1), (STRIP_OFFSETS, 8)];
        let tags: std::collections::BTreeMap<u16, u32> = usual.iter().chain(*own).copied().collect();
        file.extend((tags.len() as u16).to_le_bytes());
        for (tag, value) in tags {
            file.extend([&tag.to_le_bytes()[..], b"\x04\0\x01\0\0\0", &value.to_le_bytes()].concat());
        }
        let next = if index + 1 < pages.len() { file.len() as u32 + 4 } else { 0 };
        file.extend(next.to_le_bytes());
    }
    file
}

fn tiff(strip: &[u8], tags: &[(u16, u32)]) -> Vec<u8> {
    tiff_of_pages(strip, &[tags])
}

#[test]
fn a_fax_is_read_in_each_coding_and_bit_order() {
    for name in ["huffman.tif", "g3.tif", "g3-2d-lowest-first.tif", "g4.tif", "g4-lowest-first-tiles.tif"] {
        assert_hook(&seed(name));
        assert_eq!(said(&seed(name)), "", "{name}");
    }
}

#[test]
fn a_garbled_row_of_a_fax_is_bridged_with_a_warning() {
    let mut file = seed("g3.tif");
    file[60] = 0xff;
    assert_hook(&file);
    assert_has(&said(&file), "garbled");
}

#[test]
fn a_tiff_is_read_in_each_kind_of_colour_and_compression() {
    for name in [
        "palette-1.tif",
        "palette-4-packbits.tif",
        "palette-8-lzw.tif",
        "grey-alpha-big.tif",
        "jpeg-ycbcr.tif",
        "jpeg-rgb-tiles.tif",
        "cmyk-planar.tif",
        "rgb-16-predictor.tif",
    ] {
        assert_hook(&seed(name));
    }
    assert_hook(&tiff(
        &sheet().saved(ImageFormat::Jpeg),
        &[(COMPRESSION, 6), (OLD_JPEG_OFFSET, 8), (SAMPLES, 3), (PHOTOMETRIC, 6)],
    ));
}

#[test]
fn white_may_be_zero_and_a_spare_channel_is_no_opacity() {
    let plain = written(&read(tiff(&greys(), &[]), &pixels()), Format::Svg, &pixels());
    let negative: Vec<u8> = greys().iter().map(|grey| !grey).collect();
    let spare: Vec<u8> = greys().iter().flat_map(|&grey| [grey, 0]).collect();
    for file in [tiff(&negative, &[(PHOTOMETRIC, 0)]), tiff(&spare, &[(SAMPLES, 2), (EXTRA_SAMPLES, 0)])] {
        assert_eq!(written(&read(file, &pixels()), Format::Svg, &pixels()), plain);
    }
}

#[test]
fn a_fax_with_half_as_many_rows_keeps_its_shape_and_size() {
    let rows: Vec<u8> = greys().chunks(WIDTH as usize).step_by(2).flatten().copied().collect();
    let file = tiff(&rows, &[(IMAGE_LENGTH, HEIGHT / 2), (X_RESOLUTION, 254), (Y_RESOLUTION, 127)]);
    assert_hook(&file);
    let own_size = with(|options| options.scale = Some(10.0));
    assert_same_shape(&outlines(&read(&file, &own_size)), &[hook()], 2.0);
}

#[test]
fn orientation_is_obeyed_in_a_tiff_and_after_the_pixels_of_a_png() {
    let mut turned = DynamicImage::from(sheet().0);
    turned.apply_orientation(Orientation::Rotate270);
    let tags = [(IMAGE_WIDTH, HEIGHT), (IMAGE_LENGTH, WIDTH), (ORIENTATION, 6)];
    assert_hook(&tiff(turned.to_luma8().as_raw(), &tags));

    let chunk = [b"eXIf", &tiff(&[], &tags)[..]].concat();
    let mut checksum = flate2::Crc::new();
    checksum.update(&chunk);
    let mut png = Sheet(turned.into_rgb8()).saved(ImageFormat::Png);
    let end = png.split_off(png.len() - 12);
    png.extend(
        [&(chunk.len() as u32 - 4).to_be_bytes()[..], &chunk, &checksum.sum().to_be_bytes(), &end].concat(),
    );
    assert_hook(&png);
}

#[test]
fn further_frames_and_pages_get_a_warning_but_a_thumbnail_does_not() {
    for (frames, is_looped) in [(1, false), (1, true), (2, false), (2, true)] {
        let mut file = Vec::new();
        let mut encoder = GifEncoder::new(&mut file);
        if is_looped {
            encoder.set_repeat(image::codecs::gif::Repeat::Infinite).unwrap();
        }
        encoder.encode_frames(vec![Frame::new(DynamicImage::from(sheet().0).into_rgba8()); frames]).unwrap();
        drop(encoder);
        assert_eq!(said(&file).contains("first frame"), frames > 1);
    }
    assert_has(&said(&tiff_of_pages(&greys(), &[&[], &[]])), "first page");
    let with_thumbnail = tiff_of_pages(&greys(), &[&[(SUBFILE_TYPE, 1), (IMAGE_LENGTH, 2)], &[]]);
    assert_hook(&with_thumbnail);
    assert_eq!(said(&with_thumbnail), "");
}

#[test]
fn pnm_is_read_as_text_and_as_bytes() {
    assert_hook(&seed("plain.pbm"));
    assert_hook(&seed("raw.pbm"));
    for (plain, raw, samples) in [("P2", "P5", greys()), ("P3", "P6", sheet().0.into_raw())] {
        let header = format!("\n# A scanner's comment\n{WIDTH} {HEIGHT}\n255\n");
        let numbers: Vec<String> = samples.iter().map(u8::to_string).collect();
        assert_hook(format!("{plain}{header}{}\n", numbers.join(" ")).as_bytes());
        assert_hook(&[raw.as_bytes(), header.as_bytes(), &samples].concat());
    }
}

#[test]
fn points_named_like_a_pnm_header_stay_a_list() {
    for first in 1..=7 {
        for height in ["", " 1"] {
            let list = format!("P{first} 1 2{height}\nP8 30 4{height}\nP9 50 60{height}\n");
            let other = list.replace('P', "Q");
            assert_eq!(outlines(&read(list, &linear())), outlines(&read(other, &linear())));
        }
    }
}

#[test]
fn a_sound_file_of_a_rare_kind_is_named_and_not_called_damaged() {
    let mut arithmetic = sheet().saved(ImageFormat::Jpeg);
    let frame = arithmetic.windows(2).position(|pair| pair == b"\xff\xc0").unwrap();
    arithmetic[frame + 1] = 0xc9;
    for (file, name) in [
        (tiff(&greys(), &[(COMPRESSION, 34712)]), "JPEG 2000"),
        (tiff(&greys(), &[(COMPRESSION, 6)]), "obsolete"),
        (tiff(&greys(), &[(PHOTOMETRIC, 8)]), "Lab"),
        (tiff(&greys(), &[(PHOTOMETRIC, 32803)]), "raw"),
        (arithmetic, "arithmetic"),
    ] {
        let message = refusal(&file);
        assert!(
            message.contains(name) && message.contains("PNG") && !message.contains("damaged"),
            "{message}"
        );
    }
}

#[test]
fn a_broken_or_huge_file_is_refused() {
    let (whole, raw) = (tiff(&greys(), &[]), seed("raw.pbm"));
    for file in [&whole[..whole.len() / 2], &tiff(&greys()[..100], &[]), &raw[..raw.len() / 2]] {
        assert_has(&refusal(file), "cut short");
    }
    for file in [
        tiff(&greys(), &[(IMAGE_WIDTH, u32::MAX), (IMAGE_LENGTH, u32::MAX)]),
        tiff(&greys(), &[(TILE_WIDTH, 1 << 16), (TILE_LENGTH, 1 << 16)]),
        b"P5\n20000 20000\n255\n\0".to_vec(),
    ] {
        assert_eq!(try_read(file, &pixels()).unwrap_err().kind(), ErrorKind::Limit);
    }
}
