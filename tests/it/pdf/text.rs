//! Text in embedded fonts, in stand-ins, and in fonts that are drawn.

use fairline::{Fonts, TextMode};

use super::*;
use crate::support::font::{box_font, font};
use crate::support::geometry::{assert_near, bounds};
use crate::support::{assert_has, drawn_length, with};

/// Helvetica's capitals are 0.72 em high.
const HELVETICA: &str = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>";

fn in_helvetica(content: &str) -> Pdf {
    Pdf::of(content).resources(HELVETICA)
}

#[test]
fn text_is_outlined_in_its_embedded_font() {
    let font = font(&[('B', vec![vec![(100, 0), (100, 700), (600, 0)]])]);
    let pdf = Pdf::of("BT /F 20 Tf 10 30 Td (B) Tj ET")
        .resources("/Font<</F<</Type/Font/Subtype/TrueType/BaseFont/Own/Encoding/WinAnsiEncoding/FirstChar 66/LastChar 66/Widths[1000]/FontDescriptor<</Flags 32/FontFile2 3 0 R>>>>>>")
        .object(stream("", &font));
    assert_shows(&drawn(&pdf), &[&[(12.0, 30.0), (12.0, 44.0), (22.0, 30.0), (12.0, 30.0)]]);
    assert_eq!(said(&pdf), "");
}

#[test]
fn a_font_that_is_not_embedded_gets_a_stand_in_and_a_warning() {
    let pdf = in_helvetica("BT /F 20 Tf 10 30 Td (H) Tj ET");
    let shown = bounds(&outlines(&drawn(&pdf)));
    assert_near(shown.y0, 30.0, 0.01);
    assert_near(shown.height(), 0.72 * 20.0, 0.3);
    assert_has(&said(&pdf), "does not embed the font \"Helvetica\"");
}

#[test]
fn a_composite_font_is_looked_for_among_the_installed_ones() {
    // Such a font's text is only the numbers of its glyphs, which mean nothing in any other.
    let glyphs =
        "/Subtype/CIDFontType2/BaseFont/Boxes/DW 500/CIDToGIDMap/Identity/FontDescriptor<</Flags 4>>";
    let font =
        format!("/Subtype/Type0/BaseFont/Boxes/Encoding/Identity-H/DescendantFonts[<</Type/Font{glyphs}>>]");
    let pdf =
        Pdf::of("BT /F 20 Tf 10 30 Td <0002> Tj ET").resources(&format!("/Font<</F<</Type/Font{font}>>>>"));
    let fonts = Fonts::from_files([box_font("Boxes", &[('H', [0, 0, 8, 10])])]);
    let drawing = read(pdf.bytes(), &with(|options| options.fonts = fonts));
    assert_shows(&drawing, &[&[(10.0, 30.0), (18.0, 30.0), (18.0, 40.0), (10.0, 40.0), (10.0, 30.0)]]);
    assert_has(drawing.warnings()[0].message(), "\"Boxes\"");
}

#[test]
fn text_that_does_not_show_is_neither_drawn_nor_warned_of() {
    for text in ["BT /F 9 Tf ET", "BT /F 9 Tf ( ) Tj ET", "BT 3 Tr /F 9 Tf 50 50 Td (H) Tj ET"] {
        let pdf = in_helvetica(&format!("{HOOK} {text}"));
        assert_shows(&drawn(&pdf), &[&HOOK_POINTS]);
        assert_eq!(said(&pdf), "", "{text}");
    }
    let pdf = in_helvetica(&format!("{HOOK} BT /F 9 Tf 50 50 Td (H) Tj ET"));
    let without = read(pdf.bytes(), &with(|options| options.text = Some(TextMode::None)));
    assert_shows(&without, &[&HOOK_POINTS]);
    assert_eq!(without.warnings(), []);
}

#[test]
fn a_letter_that_is_filled_and_stroked_is_drawn_once() {
    let pdf = in_helvetica("1 0 0 RG BT 2 Tr /F 20 Tf 10 30 Td (HL L) Tj ET");
    assert_eq!(colours(&drawn(&pdf)), ["#ff0000"; 3]);
}

#[test]
fn a_drawn_glyph_takes_the_texts_size_place_and_colour() {
    let font = "/Subtype/Type3/FontBBox[0 0 10 10]/FontMatrix[0.1 0 0 0.1 0 0]/FirstChar 97/LastChar 97/Widths[10]\
                /Encoding<</Differences[97/a]>>/CharProcs<</a 3 0 R>>";
    let pdf = Pdf::of("BT /F 20 Tf 10 30 Td 1 0 0 rg (a) Tj 0 0 1 rg (a) Tj ET")
        .resources(&format!("/Font<</F<</Type/Font{font}>>>>"))
        .object(stream("", "10 0 0 0 10 10 d1 0 0 m 5 0 l 0 5 l f"));
    let triangle = |x: f64| [(x, 30.0), (x + 10.0, 30.0), (x, 40.0), (x, 30.0)];
    assert_shows(&drawn(&pdf), &[&triangle(10.0), &triangle(30.0)]);
    assert_eq!((colours(&drawn(&pdf)), said(&pdf).as_str()), (vec!["#ff0000".into(), "#0000ff".into()], ""));
}

#[test]
fn a_bitmap_letter_is_missed_aloud_unless_no_text_is_wanted() {
    let font = "/Subtype/Type3/FontBBox[0 0 1 1]/FontMatrix[1 0 0 1 0 0]/FirstChar 97/LastChar 97/Widths[1]\
                /Encoding<</Differences[97/a]>>/CharProcs<</a 3 0 R>>";
    let pdf = Pdf::of(&format!("{HOOK} BT /F 9 Tf 50 50 Td (a) Tj ET"))
        .resources(&format!("/Font<</F<</Type/Font{font}>>>>"))
        .object(stream("", "1 0 0 0 1 1 d1 BI /W 8/H 2/IM true/F/AHx ID 0ff0> EI "));
    assert_has(&said(&pdf), "bitmap font");
    assert_eq!(read(pdf.bytes(), &with(|options| options.text = Some(TextMode::None))).warnings(), []);
}

#[test]
fn single_lines_are_half_as_long_as_outlines() {
    let pdf = in_helvetica("BT /F 20 Tf 10 30 Td (LO) Tj ET");
    let centre = read(pdf.bytes(), &with(|options| options.text = Some(TextMode::Centre)));
    assert_eq!(centre.paths().map(|path| path.curve.is_closed()).collect::<Vec<_>>(), [false, true]);
    assert_near(drawn_length(&centre) / drawn_length(&drawn(&pdf)), 0.47, 0.05);
}
