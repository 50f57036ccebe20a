//! What a tracing says that it has left out. The strokes themselves are tested through the public interface.

use super::{LeftOut, Page, Settings};
use crate::fit::trace::raster::Photo;

const HOW: Settings = Settings { strokes: true, solids: true, threshold: None, speck: None };

/// A scan of a black ring on paper of this shade, with whatever else `other` gives a shade for.
fn left_out(paper: u8, other: impl Fn(usize, usize) -> Option<u8> + Sync) -> Vec<LeftOut> {
    let photo = Photo::from_fn(400, 300, |x, y| {
        let is_ring = ((x as f64 - 200.0).hypot(y as f64 - 150.0) - 60.0).abs() < 3.0;
        let noise = ((x * 7919 + y * 104_729 + x * y) % 7) as u8;
        [other(x, y).unwrap_or(if is_ring { 20 } else { paper }) + noise; 3]
    });
    Page::new(photo, None).trace(HOW).unwrap().left_out
}

#[test]
fn plain_paper_leaves_nothing_out() {
    assert_eq!(left_out(230, |_, _| None), []);
}

#[test]
fn a_scanners_rim_is_named() {
    assert_eq!(left_out(230, |_, y| (y < 4).then_some(20)), [LeftOut::Rim]);
}

#[test]
fn a_long_faint_line_is_named() {
    let line = |x, y| ((40..360).contains(&x) && (30..36).contains(&y)).then_some(185);
    assert_eq!(left_out(230, line), [LeftOut::FaintMarks]);
}

#[test]
fn chalk_beside_dark_ink_is_named() {
    let line = |x, y| ((100..300).contains(&x) && (30..36).contains(&y)).then_some(245);
    assert_eq!(left_out(150, line), [LeftOut::LightMarks]);
}

#[test]
fn a_dark_area_at_the_edge_is_named() {
    assert_eq!(left_out(230, |x, _| (x < 70).then_some(20)), [LeftOut::Surroundings]);
}
