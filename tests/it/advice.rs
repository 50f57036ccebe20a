//! What is a warning and what only a hint, and that following a warning's advice ends it.

use fairline::{Flag, FlagKind, Format, Preset, Settings, Source, Warning, WarningKind, convert};

use crate::support::page;

fn remarks(text: &str, format: Format, settings: &Settings) -> Vec<Warning> {
    convert(Source::new("input", text.as_bytes()), format, &settings.options().unwrap())
        .unwrap()
        .warnings()
        .to_vec()
}

fn given(preset: Preset, flags: &[(&str, &str)]) -> Settings {
    let mut settings = Settings::new(preset);
    flags.iter().for_each(|&(name, value)| settings.set(name, value).unwrap());
    settings
}

fn kinds(text: &str, flags: &[(&str, &str)]) -> Vec<WarningKind> {
    remarks(text, Format::Gcode, &given(Preset::Plot, flags)).iter().map(Warning::kind).collect()
}

fn pens(count: usize) -> String {
    page(
        &(0..count)
            .map(|k| format!("<path d='M9 {}H90' stroke='hsl({},90%,40%)'/>", 9 + k, 20 * k))
            .collect::<String>(),
    )
}

const OLD_INKSCAPE: &str = "<svg xmlns='http://www.w3.org/2000/svg' xmlns:i='http://www.inkscape.org/namespaces/inkscape' \
                            i:version='0.48' width='400' height='400'><path d='M9 9H300' stroke='red'/></svg>";

#[test]
fn advice_is_in_the_text_and_ends_its_warning() {
    let disc = |radius: u32, fill: &str| {
        format!("<circle cx='50' cy='50' r='{radius}' fill='{fill}' stroke='none'/>")
    };
    for (preset, format, text) in [
        (Preset::Plot, Format::Gcode, pens(12)),
        (Preset::Plot, Format::Hpgl, pens(12)),
        (Preset::Plot, Format::Gcode, OLD_INKSCAPE.to_owned()),
        (Preset::Plot, Format::Json, page("<path d='M50 50H130'/>")),
        (Preset::Plot, Format::Json, page("<path d='M9 9H90'/><path d='M9 50H90' stroke='white'/>")),
        (Preset::Plot, Format::Gcode, "-5 0\n30 30\n".to_owned()),
        (Preset::Plot, Format::Hpgl, "0 0\n100 250\n".to_owned()),
        (Preset::Plot, Format::Json, "x (in),y (in)\n0,0\n30,30\n".to_owned()),
        (Preset::Cut, Format::Gcode, page(&(disc(30, "red") + &disc(9, "red")))),
        (Preset::Cut, Format::Gcode, page(&(disc(9, "red") + &disc(30, "blue")))),
        (Preset::Smooth, Format::Dxf, page("<polygon points='20,40 80,40 80,60 20,60'/>")),
    ] {
        let warning = remarks(&text, format, &Settings::new(preset)).remove(0);
        assert!(
            warning.advice().iter().all(|advice| warning.message().contains(&format!("--{}", advice.option))),
            "{warning}"
        );
        let (advice, mut settings) = (&warning.advice()[0], Settings::new(preset));
        match &advice.value {
            Some(value) => settings.set(advice.option, value.as_str()).unwrap(),
            None => {
                assert_eq!(Flag::named(advice.option).unwrap().kind(), FlagKind::Switch, "{warning}");
                settings.set(advice.option, true).unwrap();
            }
        }
        assert!(
            remarks(&text, format, &settings).iter().all(|other| other.advice() != warning.advice()),
            "{warning}"
        );
    }
}

#[test]
fn what_is_merely_so_is_a_hint() {
    let paper = "<rect width='100' height='100' fill='ivory' stroke='none'/><path d='M9 9H90'/>";
    for text in [
        pens(3),
        page("<path d='M9 9H15'/>"),
        page(paper),
        page("<path d='M50 9H130V50Z' fill='red' stroke='none'/>"),
    ] {
        assert_eq!(kinds(&text, &[]), [WarningKind::Hint], "{text}");
    }
    assert_eq!(kinds(&pens(12), &[("pens", "12")]), [WarningKind::Hint]);
}

#[test]
fn nothing_is_said_of_less_than_the_accuracy_or_of_a_size_that_fit_overrides() {
    assert_eq!(kinds(&page("<path d='M-0.005 10H50V50Z'/>"), &[]), []);
    let sizeless = "<svg xmlns='http://www.w3.org/2000/svg'><path d='M9 9H300' stroke='red'/></svg>";
    for text in [OLD_INKSCAPE, sizeless] {
        assert_eq!(kinds(text, &[]), [WarningKind::Assumption]);
        assert_eq!(kinds(text, &[("fit", "A5")]), []);
    }
}

#[test]
fn what_is_cropped_is_measured_in_the_finished_piece() {
    let said =
        remarks(&page("<path d='M50 50H130'/>"), Format::Json, &given(Preset::Plot, &[("fit", "100x100mm")]));
    assert!(said[0].message().starts_with("60.0 mm"), "{}", said[0]);
}

#[test]
fn no_option_is_advised_that_is_on() {
    let advised = |text: &str, format: Format, flags: &[(&str, &str)]| -> Vec<&str> {
        let remarks = remarks(text, format, &given(Preset::Plot, flags));
        remarks.iter().flat_map(|warning| warning.advice()).map(|advice| advice.option).collect()
    };
    assert_eq!(advised(&page("<path d='M110 10H150'/>"), Format::Gcode, &[]), ["fit"]);
    assert_eq!(advised("0 0\n250 100\n", Format::Hpgl, &[("rotate", "90")]), ["bed"]);
}

#[test]
fn a_circle_of_no_radius_that_is_meant_as_a_dot_is_named() {
    let dot = |cap: &str| {
        kinds(
            &page(&format!("<path d='M9 9H90'/><circle cx='50' cy='50' r='0' stroke-linecap='{cap}'/>")),
            &[],
        )
    };
    assert_eq!((dot("round"), dot("butt")), (vec![WarningKind::LeftOut], vec![]));
}
