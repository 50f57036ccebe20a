//! Optional content, Illustrator's layers and annotations.

use super::*;
use crate::support::pdf::rectangle;
use crate::support::{assert_has, with};

fn layers(drawing: &Drawing) -> Vec<String> {
    drawing.paths().map(|path| path.layer.to_owned()).collect()
}

fn rule(height: usize) -> String {
    format!("10 {height} m 90 {height} l S")
}

/// A is `cut`, B is hidden, and C has a name in UTF-16.
fn with_groups(content: &str) -> Pdf {
    let catalog = "/OCProperties<</OCGs[3 0 R 4 0 R 5 0 R]/D<</OFF[4 0 R]>>>>".into();
    Pdf { catalog, ..Pdf::of(content) }
        .resources("/Properties<</A 3 0 R/B 4 0 R/C 5 0 R/M 6 0 R>>")
        .object("<</Type/OCG/Name(cut)>>")
        .object("<</Type/OCG/Name(notes)>>")
        .object("<</Type/OCG/Name<feff0047007200f600df0065003c>>>")
        .object("<</Type/OCMD/OCGs[3 0 R]>>")
}

#[test]
fn optional_content_is_layers_without_the_hidden_ones() {
    let content: String = ["A", "B", "C", "M"]
        .iter()
        .zip(1..)
        .map(|(name, row)| format!("/OC /{name} BDC {} EMC ", rule(10 * row)))
        .collect();
    let pdf = with_groups(&(content + &rule(70)));
    let mut found = layers(&drawn(&pdf));
    found.sort();
    assert_eq!(found, ["Größe<", "cut", "cut", "drawing"]);
}

#[test]
fn a_layer_is_chosen_with_those_inside_it() {
    let pdf = with_groups(&format!(
        "/OC /A BDC /Span BMC {} EMC /OC /C BDC {} EMC EMC {}",
        rule(10),
        rule(20),
        rule(30)
    ));
    assert_eq!(
        layers(&read(pdf.bytes(), &with(|options| options.only = vec!["cut".into()]))),
        ["cut", "Größe<"]
    );
}

#[test]
fn a_form_may_be_optional_content_itself() {
    let pdf = with_groups("/X Do/Y Do 0 5 m 9 5 l S")
        .resources("/XObject<</X 7 0 R/Y 8 0 R>>")
        .object(form("/OC 3 0 R", &rule(10)))
        .object(form("/OC 4 0 R", &rule(20)));
    assert_eq!(layers(&drawn(&pdf)), ["cut", "drawing"]);
}

#[test]
fn illustrators_own_marks_are_layers_too() {
    let content: String = (1..4).map(|row| format!("/Layer /MC{row} BDC {} EMC ", rule(10 * row))).collect();
    let marks = "/MC1<</Title(parts)/Visible true>>/MC2<</Title(old)/Visible false>>/MC3<</Title(guide)/Printed false>>";
    let pdf = Pdf::of(&content).resources(&format!("/Properties<<{marks}>>"));
    assert_eq!(layers(&drawn(&pdf)), ["parts", "guide"]);
    assert_has(
        &warnings(&plotted(&pdf), Format::Gcode, &Options::new(Preset::Plot)),
        "\"guide\" is marked as not plotted",
    );
}

#[test]
fn without_layers_each_colour_is_one() {
    assert_eq!(
        layers(&drawn(&Pdf::of("1 0 0 RG 0 1 0 rg 10 10 9 9 re B 30 10 9 9 re f"))),
        ["#ff0000", "#00ff00"]
    );
}

#[test]
fn annotations_are_drawn_on_a_layer_of_their_own() {
    let frame = rectangle([50.0, 50.0, 70.0, 60.0]);
    let annotations = [
        format!("/Subtype/Ink/Rect{frame}/AP<</N 3 0 R>>"),
        format!("/Subtype/Ink/Rect{frame}/C[1 0 0]/InkList[{frame}]"),
        format!("/Subtype/Ink/Rect{frame}/F 2/InkList[[0 0 99 99]]"),
        format!("/Subtype/Square/Rect{frame}/Border[0 0 0]"),
        format!("/Subtype/Link/Rect{frame}"),
        format!("/Subtype/FreeText/Rect{frame}"),
    ];
    let pdf = Pdf::of(HOOK)
        .page(&format!("/Annots[<<{}>>]", annotations.join(">><<")))
        .object(stream("/Subtype/Form/BBox[0 0 2 1]", "0.01 w 0 1 m 2 0 l S"));
    assert_eq!(layers(&drawn(&pdf)), ["drawing", "annotations", "annotations"]);
    assert_shows(&drawn(&pdf), &[&HOOK_POINTS, &[(50.0, 60.0), (70.0, 50.0)], &[(50.0, 50.0), (70.0, 60.0)]]);
    assert_has(&said(&pdf), "1 annotation;");
}
