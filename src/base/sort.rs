//! Stable sorting that is compiled once.
//!
//! Each call of the standard library's sort compiles some 7 kB of code anew, and ninety of those would be a tenth of
//! this crate's build. These sort a list of indices instead. The few sorts that are hot still use the standard one.

use std::cmp::Ordering;

/// So few items are sorted in place, by insertion.
const FEW: usize = 12;

pub(crate) trait Sort<T> {
    /// As `sort_by`.
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// As `sort_by_key`.
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Sort<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        sort(self.len(), &mut Items(self, compare));
    }
}

/// A list, by the indices of its items.
trait List {
    fn compare(&self, a: usize, b: usize) -> Ordering;
    fn swap(&mut self, a: usize, b: usize);
}

struct Items<'a, T, F>(&'a mut [T], F);

impl<T, F: Fn(&T, &T) -> Ordering> List for Items<'_, T, F> {
    fn compare(&self, a: usize, b: usize) -> Ordering {
        self.1(&self.0[a], &self.0[b])
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.0.swap(a, b);
    }
}

#[inline(never)]
fn sort(count: usize, list: &mut dyn List) {
    if count <= FEW {
        for mut index in 1..count {
            while index > 0 && list.compare(index - 1, index).is_gt() {
                list.swap(index - 1, index);
                index -= 1;
            }
        }
        return;
    }
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| list.compare(a, b));
    // Goes round each cycle of the permutation, and marks a place that is done as its own source.
    for start in 0..count {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            list.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_library_on_items_with_equal_keys() {
        for count in [0, 1, 2, FEW, FEW + 1, 500] {
            let mut ours: Vec<(usize, usize)> =
                (0..count).map(|index| (index * index * 37 % 11, index)).collect();
            let mut theirs = ours.clone();
            ours.order_by_key(|item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
        }
    }
}
