//! One SVG element can be drawn many times. It is smoothed once, so that every output shows one curve.

use crate::model::Scene;

pub(super) struct Copies {
    originals: Vec<usize>,
    /// For each original: the most that a copy stretches its paths, and how often it is drawn.
    uses: Vec<(f64, usize)>,
}

impl Copies {
    pub fn of(scene: &Scene) -> Self {
        let mut firsts: Vec<Vec<Option<usize>>> = vec![Vec::new(); scene.header.files.len()];
        let (mut originals, mut uses) = (Vec::new(), vec![(0.0, 0); scene.items.len()]);
        for (index, item) in scene.items.iter().enumerate() {
            let mut original = index;
            if let Some(element) = item.source.element {
                let firsts = &mut firsts[item.source.file];
                firsts.resize(firsts.len().max(element + 1), None);
                original = *firsts[element].get_or_insert(index);
            }
            originals.push(original);
            uses[original] = (item.frame.spectral_norm().max(uses[original].0), uses[original].1 + 1);
        }
        Self { originals, uses }
    }

    /// The first item of the same element, whose paths count for all.
    pub fn original(&self, item: usize) -> usize {
        self.originals[item]
    }

    /// The items that are their own originals.
    pub fn originals(&self) -> impl Iterator<Item = usize> {
        (0..self.originals.len()).filter(|&item| self.original(item) == item)
    }

    /// The most millimetres that one unit of an item's paths is drawn as, in any copy.
    pub fn stretch(&self, item: usize) -> f64 {
        self.uses[self.original(item)].0
    }

    /// How often an item's element is drawn.
    pub fn count(&self, item: usize) -> usize {
        self.uses[self.original(item)].1
    }

    pub fn is_shared(&self, item: usize) -> bool {
        self.count(item) > 1
    }
}
