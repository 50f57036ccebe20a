//! Connected pixels of one shade or paint.

use crate::fit::trace::raster::Raster;

pub(crate) struct Faces {
    /// The number of each pixel's face.
    pub of_pixel: Raster<u32>,
    /// What each face's pixels have in common, and how many they are.
    pub values: Vec<u8>,
    pub areas: Vec<usize>,
}

impl Faces {
    /// Pixels connect at their corners too.
    pub fn of(values: &Raster<u8>) -> Self {
        let (runs, mut sets) = values.connected_runs(|_| true, true);
        let mut faces = Self {
            of_pixel: Raster::filled(values.width, values.height, 0),
            values: Vec::new(),
            areas: Vec::new(),
        };
        let mut numbers = vec![None; runs.len()];
        for (index, run) in runs.into_iter().enumerate() {
            let face = *numbers[sets.root(index)].get_or_insert(faces.values.len());
            if face == faces.values.len() {
                faces.values.push(values.pixels[run.start]);
                faces.areas.push(0);
            }
            faces.areas[face] += run.len();
            faces.of_pixel.pixels[run].fill(face as u32);
        }
        faces
    }

    pub fn at(&self, index: usize) -> usize {
        self.of_pixel.pixels[index] as usize
    }

    /// Each pair of pixels side by side that are in different faces, the left or upper one first.
    pub fn cracks(&self) -> Vec<[usize; 2]> {
        let Raster { width, height, pixels } = &self.of_pixel;
        let mut cracks = Vec::new();
        for start in (0..*height).map(|y| y * width) {
            for index in start..start + width {
                if index + 1 < start + width && pixels[index] != pixels[index + 1] {
                    cracks.push([index, index + 1]);
                }
                if pixels.get(index + width).is_some_and(|&below| below != pixels[index]) {
                    cracks.push([index, index + width]);
                }
            }
        }
        cracks
    }
}
