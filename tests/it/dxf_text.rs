//! A DXF's text, in fonts of boxes. At a height of 10 every character advances by 10, and an H is 8 wide.

use fairline::{Drawing, ErrorKind, Fonts, Format, Options, Preset, Settings, TextMode};
use proptest::prelude::*;

use crate::dxf_reading::{block, file, model};
use crate::support::font::{Letter, box_font};
use crate::support::geometry::*;
use crate::support::*;

const LETTERS: [Letter; 11] = [
    ('H', [0, 0, 8, 10]),
    ('p', [0, -4, 8, 6]),
    ('Ø', [0, 0, 1, 1]),
    ('°', [0, 0, 2, 2]),
    ('±', [0, 0, 3, 3]),
    ('^', [0, 0, 4, 4]),
    ('{', [0, 0, 5, 5]),
    ('\\', [0, 0, 6, 6]),
    ('Ж', [0, 0, 7, 7]),
    ('א', [0, 0, 1, 2]),
    ('ב', [0, 0, 1, 3]),
];
const TEXT: &str = "0 TEXT 10 50 20 40 40 10";
const MTEXT: &str = "0 MTEXT 10 50 20 40 40 10";
const PART: &str = "0 LWPOLYLINE 70 1 10 0 20 0 10 99 20 0 10 99 20 80 10 0 20 80";
/// From one baseline to the next.
const PITCH: f64 = 50.0 / 3.0;

/// Left, bottom, right and top.
type Sides = [f64; 4];

/// `Boxes` is first by name, and so is the sans-serif font.
fn lettered(mut options: Options) -> Options {
    let thin = box_font("Thin", &[('H', [0, 0, 2, 10]), ('中', [0, 0, 9, 9])]);
    (options.text, options.fonts) =
        (Some(TextMode::Outline), Fonts::from_files([box_font("Boxes", &LETTERS), thin]));
    options
}

/// A middle dot stands for a space within a value.
fn drawn(dxf: &str) -> Drawing {
    read(dxf.replace('·', " "), &lettered(Options::default()))
}

fn said(drawing: &Drawing) -> String {
    warnings(drawing, Format::Json, &Options::default())
}

fn capital(x: f64, y: f64) -> Sides {
    [x, y, x + 8.0, y + 10.0]
}

fn sides(drawing: &Drawing) -> Vec<Sides> {
    let each = outlines(drawing).into_iter().map(|line| bounds(&[line]));
    each.map(|rect| [rect.x0, rect.y0, rect.x1, rect.y1]).collect()
}

#[track_caller]
fn assert_boxes(dxf: &str, wanted: &[Sides]) {
    let got = sides(&drawn(dxf));
    let is_near = got.concat().iter().zip(wanted.concat()).all(|(got, wanted)| (got - wanted).abs() < 1e-6);
    assert!(
        is_near && got.len() == wanted.len(),
        "{got:?} instead of {wanted:?} from {}",
        dxf.replace('\n', " ")
    );
}

#[track_caller]
fn assert_text(groups: &str, wanted: &[Sides]) {
    assert_boxes(&model(&format!("{TEXT} {groups}")), wanted);
}

#[track_caller]
fn assert_mtext(groups: &str, wanted: &[Sides]) {
    assert_boxes(&model(&format!("{MTEXT} {groups}")), wanted);
}

fn looks(drawing: &Drawing) -> Vec<String> {
    drawing.paths().map(|path| format!("{} {}", path.layer, path.colour.unwrap())).collect()
}

#[test]
fn text_is_left_out_unless_it_is_asked_for() {
    // Its faulty height does no harm, and the blank one does not count.
    let dxf = model(&format!("{PART} 0 TEXT 40 tall 1 H 0 TEXT 40 5"));
    let usual = read(&dxf, &Options::default());
    let [warning] = usual.warnings() else { panic!("{:?}", usual.warnings()) };
    assert_has(warning.message(), "1 text; --text outline");
    assert_eq!((warning.advice()[0].option, warning.advice()[0].value.as_deref()), ("text", Some("outline")));
    let declined = read(&dxf, &with(|options| options.text = Some(TextMode::None)));
    assert_eq!((usual.paths().len(), declined.paths().len(), declined.warnings().len()), (1, 1, 0));
    let refusal = try_read(model(&format!("{TEXT} 1 H")), &Options::default()).unwrap_err();
    assert_has(refusal.message(), "--text outline");
}

#[test]
fn a_line_is_aligned_at_its_second_point() {
    for (horizontal, x) in [(0, 70.0), (1, 60.0), (2, 50.0)] {
        for (vertical, y) in [(0, 20.0), (1, 24.0), (2, 15.0), (3, 10.0)] {
            let (x, y) = if (horizontal, vertical) == (0, 0) { (50.0, 40.0) } else { (x, y) };
            let groups = format!("1 HH 11 70 21 20 72 {horizontal} 73 {vertical}");
            assert_text(&groups, &[capital(x, y), capital(x + 10.0, y)]);
        }
    }
    assert_text("1 Hp 11 70 21 20 72 4", &[capital(60.0, 17.0), [70.0, 13.0, 78.0, 23.0]]);
    assert_text("1 H 72 2", &[capital(40.0, 40.0)]);
}

#[test]
fn aligned_and_fitted_text_spans_its_two_points() {
    assert_text("1 H 11 80 21 40 72 3", &[[50.0, 40.0, 74.0, 70.0]]);
    assert_text("1 H 11 80 21 40 72 5 41 0.5", &[[50.0, 40.0, 74.0, 50.0]]);
    assert_text("1 H 11 50 21 70 72 5", &[[40.0, 40.0, 50.0, 64.0]]);
    assert_text("1 H 11 20 21 40 72 5 71 2", &[[26.0, 40.0, 50.0, 50.0]]);
}

#[test]
fn a_line_is_turned_widened_slanted_and_mirrored() {
    assert_text("1 H 50 90", &[[40.0, 40.0, 50.0, 48.0]]);
    assert_text("1 H 41 2 51 45", &[[50.0, 40.0, 76.0, 50.0]]);
    assert_text("1 H 71 2", &[capital(42.0, 40.0)]);
    assert_text("1 H 71 4", &[capital(50.0, 30.0)]);
    assert_text("1 H 230 -1", &[capital(-58.0, 40.0)]);
}

#[test]
fn codes_stand_for_characters_and_rules() {
    let square = |x: f64, side: f64| [x, 40.0, x + side, 40.0 + side];
    assert_text(
        "1 %%c%%D%%p^·",
        &[square(50.0, 1.0), square(60.0, 2.0), square(70.0, 3.0), square(80.0, 4.0)],
    );
    assert_text(
        r"1 %%176\U+0416\M+18447{",
        &[square(50.0, 2.0), square(60.0, 7.0), square(70.0, 7.0), square(80.0, 5.0)],
    );
    let rule = [50.0, 37.65, 80.0, 38.35];
    assert_text("1 %%uH·H%%uH", &[capital(50.0, 40.0), capital(70.0, 40.0), rule, capital(80.0, 40.0)]);
    assert_text("1 אב", &[[50.0, 40.0, 51.0, 43.0], [60.0, 40.0, 61.0, 42.0]]);
}

#[test]
fn text_is_in_the_files_code_page() {
    let dxf = model(&format!("{TEXT} 1 @")).replace("$INSUNITS", "$DWGCODEPAGE\n3\nANSI_1251\n9\n$INSUNITS");
    let bytes: Vec<u8> = dxf.bytes().map(|byte| if byte == b'@' { 0xc6 } else { byte }).collect();
    assert_near(read(bytes, &lettered(Options::default())).bounds().width(), 7.0, 1e-6);
}

#[test]
fn mtext_hangs_on_its_attachment_point() {
    for (row, top) in [40.0, 45.0 + PITCH / 2.0, 50.0 + PITCH].into_iter().enumerate() {
        for (column, (long, short)) in [(50.0, 50.0), (40.0, 45.0), (30.0, 40.0)].into_iter().enumerate() {
            let y = top - 10.0;
            let wanted = [capital(long, y), capital(long + 10.0, y), capital(short, y - PITCH)];
            for width in [0, 90] {
                assert_mtext(&format!(r"1 HH\PH 41 {width} 71 {}", 3 * row + column + 1), &wanted);
            }
        }
    }
}

#[test]
fn mtext_follows_its_direction_or_its_rotation() {
    assert_mtext("1 H 50 90", &[[50.0, 40.0, 60.0, 48.0]]);
    assert_mtext("1 H 50 10 11 0 21 3", &[[50.0, 40.0, 60.0, 48.0]]);
    assert_mtext("1 H 230 -1", &[capital(50.0, 40.0)]);
    assert_mtext("1 H 230 -1 11 -1 21 0", &[capital(42.0, 30.0)]);
}

#[test]
fn mtext_wraps_between_words_and_spaces_its_lines() {
    let (first, below) = (capital(50.0, 30.0), capital(50.0, 30.0 - PITCH));
    assert_mtext("1 H·H·H 41 30", &[first, capital(70.0, 30.0), below]);
    assert_mtext(r"1 H\~H·H 41 5", &[first, capital(70.0, 30.0), below]);
    assert_mtext(r"3 H· 3 H\ 1 PH", &[first, capital(70.0, 30.0), below]);
    assert_mtext(r"1 H^J\PH 44 1.5", &[first, capital(50.0, -20.0)]);
    assert_mtext(r"1 H\P\H2x;H", &[first, [50.0, 20.0 - PITCH, 66.0, 40.0 - PITCH]]);
    assert_mtext(r"1 H\P\H5;H 73 2", &[first, [50.0, 30.0 - PITCH, 54.0, 35.0 - PITCH]]);
    let columns = "41 65 101 Embedded 41 15 44 30 45 5 71 1";
    assert_mtext(&format!(r"1 H\PH {columns}"), &[first, capital(85.0, 30.0)]);
}

#[test]
fn mtexts_codes_are_obeyed_within_their_braces() {
    assert_mtext(r"1 {\H0.5x;\W2;H}\T1.1;H", &[[50.0, 30.0, 58.0, 35.0], capital(60.0, 30.0)]);
    assert_mtext(
        r"1 {\fThin|b0|i0;H}\{\\",
        &[[50.0, 30.0, 52.0, 40.0], [60.0, 30.0, 65.0, 35.0], [70.0, 30.0, 76.0, 36.0]],
    );
    assert_mtext(r"1 \pxqr;H 41 40", &[capital(80.0, 30.0)]);
    assert_mtext(r"1 \pxi-2,l3t3;H^IH", &[capital(60.0, 30.0), capital(80.0, 30.0)]);
    assert_mtext(r"1 \SH^·H;", &[capital(50.0, 30.0), capital(50.0, 16.0)]);
    let fraction =
        [capital(55.0, 30.0), capital(50.0, 16.0), capital(60.0, 16.0), [50.0, 27.65, 70.0, 28.35]];
    assert_mtext(r"1 \SH/HH;", &fraction);
    let colours = drawn(&model(&format!(r"{MTEXT} 62 3 1 {{\C1;H\c16711680;H}}H\C256;H")));
    assert_eq!(looks(&colours), ["0 #ff0000", "0 #0000ff", "0 #00ff00", "0 #000000"]);
}

#[test]
fn a_style_names_the_font() {
    let styled =
        |style: &str, text: &str| file(&format!("0 STYLE 2 Note {style}"), "", &format!("{text} 7 NOTE 1 H"));
    let thin = [[50.0, 40.0, 52.0, 50.0]];
    assert_boxes(&styled(r"3 C:\Fonts\THIN.TTF 1001 Other 1000 Boxes", TEXT), &thin);
    assert_boxes(&styled("3 th__.ttf 1001 ACAD 1000 Thin", TEXT), &thin);
    assert_boxes(&styled("3 thin.shx 40 10", "0 TEXT 10 50 20 40"), &[capital(50.0, 40.0)]);
    assert_boxes(&styled("3 txt 41 2", MTEXT), &[[50.0, 30.0, 66.0, 40.0]]);
    assert_eq!(said(&drawn(&styled("3 romans.shx", TEXT))), "");
    assert_has(&said(&drawn(&styled("3 txt 70 4", TEXT))), "1 vertical text");
    let missing = drawn(&styled("3 rare.ttf", &format!(r"{MTEXT} 1 \fScarce;H {TEXT}")));
    assert_eq!((missing.paths().len(), missing.warnings().len()), (2, 1));
    assert_has(&said(&missing), r#""rare", "Scarce""#);
}

#[test]
fn a_missing_character_comes_from_another_font_or_leaves_a_gap() {
    assert_text("1 中?H", &[[50.0, 40.0, 59.0, 49.0], capital(70.0, 40.0)]);
    assert_has(&said(&drawn(&model(&format!("{TEXT} 1 中?H")))), r#"left out: "?";"#);
    let options = with(|options| {
        (options.text, options.fonts) = (Some(TextMode::Outline), Fonts::from_files([b"no font".to_vec()]));
    });
    assert_has(&said(&read(model(&format!("{PART} {TEXT} 1 H")), &options)), "no font was found");
    assert_has(try_read(model(&format!("{TEXT} 1 H")), &options).unwrap_err().message(), "no font was found");
}

#[test]
fn text_in_a_block_follows_the_insert() {
    let label = block("label", "0 TEXT 10 5 20 0 40 10 62 0 1 H");
    let dxf = file("", &label, "0 INSERT 2 label 8 names 62 1 10 50 20 40 41 -2 71 2 45 30");
    assert_boxes(&dxf, &[[24.0, 40.0, 40.0, 50.0], [24.0, 70.0, 40.0, 80.0]]);
    assert_eq!(looks(&drawn(&dxf)), ["names #ff0000"; 2]);
}

#[test]
fn attributes_have_their_own_places_and_their_inserts_layer() {
    let definitions = block("tag", "0 ATTDEF 40 10 1 HH 2 FREE 0 ATTDEF 40 5 70 2 1 H 2 FIXED 3 Prompt");
    let attributes = "0 ATTRIB 10 0 20 0 11 50 21 50 74 3 73 2 40 10 62 0 1 H 0 ATTRIB 70 1 40 10 1 H \
                      0 ATTRIB 8 own 40 3 1 HH 101 Embedded 10 70 20 40 40 10 71 1 1 H 0 SEQEND";
    let insert = |groups: &str| format!("0 INSERT 2 tag 66 1 10 9 20 9 41 2 42 2 {groups} {attributes} ");
    let hidden = insert("8 cold") + &insert("60 1");
    let dxf = file("0 LAYER 2 cold 70 1", &definitions, &(insert("8 tags 62 1") + &hidden));
    assert_boxes(&dxf, &[capital(9.0, 9.0), capital(50.0, 40.0), capital(70.0, 30.0)]);
    assert_eq!(looks(&drawn(&dxf)), ["tags #000000", "tags #ff0000", "own #000000"]);
}

#[test]
fn a_label_changes_nothing_else_of_a_job() {
    for (preset, option, value) in [(Preset::Plot, "hatch", "5"), (Preset::Cut, "kerf", "0.4")] {
        let mut settings = Settings::new(preset);
        settings.set(option, value).unwrap();
        let options = lettered(settings.options().unwrap());
        let plain = outlines(&read(model(PART), &options));
        let labelled = outlines(&read(model(&format!("{PART} {TEXT} 1 H")), &options));
        assert!(farthest(&plain, &labelled) < 0.01, "--{option}");
        assert_near(total_length(&labelled) - total_length(&plain), 36.0, 2.0);
    }
}

#[test]
fn too_many_letters_are_refused_before_they_are_set() {
    let long = block("long", &format!("{TEXT} 1 {}", "H".repeat(2000)));
    let dxf = file("", &long, &format!("{PART} 0 INSERT 2 long 70 100 71 100 44 1 45 1"));
    assert_eq!(try_read(&dxf, &lettered(Options::default())).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(read(&dxf, &Options::default()).paths().len(), 1);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_codes_lose_the_letter_before_them(codes in r"(\\[A-Za-z~]|[{};^%#/|,x·H中א.-]|%%|[0-9]){0,24}") {
        for entity in [TEXT, "0 MTEXT 10 50 20 40 40 10 41 25"] {
            match try_read(model(&format!("{entity} 1 H{codes}")).replace('·', " "), &lettered(Options::default())) {
                Ok(drawing) => prop_assert!(drawing.bounds().is_finite() && drawing.paths().len() > 0),
                Err(error) => prop_assert_eq!(error.kind(), ErrorKind::Limit),
            }
        }
    }
}
