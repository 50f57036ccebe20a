//! Files that cannot be drawn whole, or that would fill the memory.

use std::io::Write;

use fairline::{ErrorKind, InputFormat, Source};
use flate2::{Compress, Compression, FlushCompress, write::ZlibEncoder};
use proptest::prelude::*;

use super::*;
use crate::support::{any_preset, assert_has, seeded, try_read, with};

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, kind: ErrorKind, words: &str) {
    let error = try_read(file, &Options::default()).unwrap_err();
    assert_has(error.message(), words);
    assert_eq!(error.kind(), kind);
}

fn zipped(data: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

/// Over a gibibyte of spaces, as one block that is repeated.
fn bomb() -> Vec<u8> {
    let mut block = Vec::with_capacity(1 << 16);
    Compress::new(Compression::best(), false)
        .compress_vec(&[b' '; 1 << 20], &mut block, FlushCompress::Full)
        .unwrap();
    [vec![0x78, 0x9c], block.repeat(1030)].concat()
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused() {
    let whole = Pdf::of(&HOOK.repeat(9)).bytes();
    let trailer = whole.windows(7).position(|word| word == b"trailer").unwrap();
    for length in (9..trailer).step_by(13) {
        assert_refused(&whole[..length], ErrorKind::Input, "cut off");
    }
    assert_refused(
        [&whole, &b"4 0 obj\n<</Length 99>>stream\n10 10 m"[..]].concat(),
        ErrorKind::Input,
        "cut off",
    );
}

#[test]
fn a_password_an_eps_and_illustrators_own_formats_each_get_their_words() {
    let lock = format!("<</Filter/Standard/V 1/R 2/P -44/O<{}>/U<{}>>>", "5a".repeat(32), "a5".repeat(32));
    let locked = Pdf { trailer: "/Encrypt 3 0 R/ID[<01><01>]".into(), ..Pdf::of(HOOK).object(lock) };
    assert_refused(locked.bytes(), ErrorKind::Input, "needs a password");
    assert_refused(
        "%!PS-Adobe-3.0 EPSF-3.0\n%%Creator: Adobe Illustrator\n",
        ErrorKind::Input,
        "an EPS file",
    );
    assert_refused(b"\xc5\xd0\xd3\xc6\x20\0\0\0", ErrorKind::Input, "an EPS file");
    assert_refused(
        "%!PS-Adobe-3.0\n%%Creator: Adobe Illustrator(R) 8.0\n",
        ErrorKind::Input,
        "Illustrator 8 or older",
    );
    let error = try_read("0,0\n1,1\n", &with(|options| options.from = Some(InputFormat::Pdf))).unwrap_err();
    assert_has(error.message(), "not a PDF");

    for download in ["<!DOCTYPE html><p>Sign in", "version https://git-lfs.github.com/spec/v1\nsize 9\n"] {
        let error =
            Drawing::new(&[Source::new("logo.AI", download.as_bytes())], &Options::default()).unwrap_err();
        assert_has(error.message(), "download the file itself");
    }

    let noticed = |text: &str, shapes: &str| {
        Pdf::of(&format!("{shapes} BT /F 2 Tf 5 70 Td ({text}) Tj ET"))
            .resources("/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>")
            .page("/PieceInfo<</Illustrator<<>>>>")
    };
    let german = "Diese Adobe Illustrator-Datei wurde ohne PDF-Inhalt gespeichert.";
    assert_refused(noticed(german, "").bytes(), ErrorKind::Input, "without PDF content");
    assert!(drawn(&noticed(german, HOOK)).paths().len() > 50);
    assert!(drawn(&noticed("A sign", "")).paths().len() > 4);
}

#[test]
fn damage_within_a_page_is_never_passed_over_in_silence() {
    let packed = zipped((1..70).map(|y| format!("9 {y} m 99 {y} l S ")).collect::<String>().as_bytes());
    let with_content =
        |data: &[u8]| Pdf::of("").page("/Contents 3 0 R").object(stream("/Filter/FlateDecode", data));
    assert_eq!(said(&with_content(&packed)), "");
    assert_eq!(said(&with_content(&packed[..packed.len() - 4])), "");
    let mut flipped = packed.clone();
    *flipped.last_mut().unwrap() ^= 1;
    for pdf in
        [with_content(&flipped), Pdf::of(&format!("{HOOK} /Lost Do")), Pdf::of(&format!("{HOOK} ( {HOOK}"))]
    {
        assert_has(&said(&pdf), "damaged");
    }
    for garbled in ["9 9 m 2O 9 l S", "9 9 m 20 l S", "9 9 m 20 9 l SS"] {
        assert_has(&said(&Pdf::of(&format!("{HOOK} {garbled}"))), "damaged");
    }
    assert_eq!(said(&Pdf::of(&format!("BX 1 newer EX {HOOK} % the end"))), "");
    assert_has(&said(&Pdf::of(HOOK).page("/Contents[99 0 R 4 0 R]")), "damaged");
    assert_refused(Pdf::of("").page("/Contents 99 0 R").bytes(), ErrorKind::Input, "damaged");
}

#[test]
fn forms_that_multiply_or_draw_themselves_are_refused_before_they_are_drawn() {
    let chain = |length: usize, content: &str| {
        let link =
            |pdf: Pdf, next| pdf.object(form(&format!("/Resources<</XObject<</X {next} 0 R>>>>"), content));
        (4..4 + length).fold(Pdf::of("/X Do").resources("/XObject<</X 3 0 R>>"), link).object(form("", HOOK))
    };
    assert_shows(&drawn(&chain(40, "/X Do")), &[&HOOK_POINTS]);
    assert_refused(chain(60, "/X Do").bytes(), ErrorKind::Limit, "nested");
    assert_refused(chain(12, &"/X Do ".repeat(10)).bytes(), ErrorKind::Limit, "50 million points");
    let looped = Pdf::of("/X Do").resources("/XObject<</X 3 0 R>>").object(form("", "/X Do"));
    assert_refused(looped.bytes(), ErrorKind::Limit, "within themselves");
    assert_refused(
        Pdf::of(&"0 0 m 99 0 l 0 79 l W n ".repeat(1100)).bytes(),
        ErrorKind::Limit,
        "clipping paths",
    );
    assert_refused(Pdf::of("0 0 m 99999999999 0 l S").bytes(), ErrorKind::Limit, "1e9 mm");
}

#[test]
fn a_stream_that_unpacks_beyond_the_limit_is_refused_wherever_it_is() {
    let bomb = bomb();
    for pdf in [
        Pdf::of("")
            .page("/Contents 3 0 R")
            .object(stream("/Filter[/FlateDecode/FlateDecode]", zipped(&bomb))),
        Pdf::of("BT /F 9 Tf ET")
            .resources("/Font<</F<</FontDescriptor<</FontFile2 3 0 R>>>>>>")
            .object(stream("/Filter/FlateDecode", &bomb)),
        Pdf::of(HOOK).object(stream("/Type/ObjStm/Filter/FlateDecode", &bomb)),
    ] {
        assert_refused(pdf.bytes(), ErrorKind::Limit, "1 GiB");
    }
    let huge = stream("/Subtype/Image/Width 90000/Height 90000/ColorSpace/DeviceGray/BitsPerComponent 8", "");
    let scan = Pdf::of("100 0 0 80 0 0 cm /I Do").resources("/XObject<</I 3 0 R>>").object(huge);
    assert_refused(scan.bytes(), ErrorKind::Limit, "200 megapixels");
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn a_garbled_file_gives_an_error_or_finite_curves(
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(&b"09.- /[]<>(qQWf"[..])), 1..6),
        preset in any_preset(),
    ) {
        let mut file = include_bytes!("../../../samples/tag.pdf").to_vec();
        changes.iter().for_each(|(place, byte)| *place.get_mut(&mut file) = *byte);
        match try_read(file, &Options::new(preset)) {
            Ok(drawing) => prop_assert!(drawing.bounds().is_finite()),
            Err(error) => prop_assert!(matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit), "{error}"),
        }
    }
}
