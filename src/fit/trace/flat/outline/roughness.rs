//! How rough a picture's edges are, as those of an enlarged picture or of a scan are, which no noise shows.

use super::Sample;
use super::moments::Moments;
use crate::base::quantile::quantile;

/// A designer's curve is a circle over this many samples.
const WINDOW: usize = 14;
/// In pixels. A window that is less far off its circle is level or upright, and one that is further has a corner.
const EXACT: f64 = 0.003;
const CORNER: f64 = 0.12;
/// The roughness is that of the window with this share of smoother ones, if at least this share has no corner.
const SMOOTHER: f64 = 0.4;
const LEAST_SHARE: f64 = 0.4;
const LEAST_WINDOWS: usize = 8;
/// A circle takes up the longer waves, so the samples' doubt is this many times what is left.
const DOUBTS: f64 = 2.5;

/// The least doubt that the samples of these borders deserve.
pub(crate) fn doubt(borders: &[Vec<Sample>]) -> f64 {
    let (mut errors, mut count) = (Vec::new(), 0.0);
    for window in borders.iter().flat_map(|samples| samples.chunks_exact(WINDOW)) {
        let mut moments = Moments::new(window[0].point);
        window.iter().for_each(|sample| moments.add(sample.point, 1.0));
        let error = (moments.regression(true).misfit / WINDOW as f64).sqrt();
        count += f64::from(error > EXACT);
        errors.extend(Some(error).filter(|error| (EXACT..CORNER).contains(error)));
    }
    let is_telling = errors.len() >= LEAST_WINDOWS && errors.len() as f64 >= LEAST_SHARE * count;
    if is_telling { DOUBTS * quantile(errors, SMOOTHER) } else { 0.0 }
}
