//! Parallel work whose outcome does not depend on the number of threads.
//!
//! Each use of rayon's iterators compiles its scheduler once more, which would be a quarter of this crate's code.
//! So all of these go through [`run`], which is not generic.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::progress;

/// The fewest items of a few nanoseconds each that are worth handing to another thread.
pub(crate) const WORTH_A_THREAD: usize = 1 << 15;
/// Work is cut into this many parts for each thread, so that uneven items even out.
const PARTS: usize = 32;

#[inline(never)]
fn run(tasks: usize, work: &(dyn Fn(usize) + Sync)) {
    match tasks {
        0 | 1 => (0..tasks).for_each(work),
        _ => (0..tasks).into_par_iter().with_max_len(1).for_each(work),
    }
}

fn part_size(count: usize, least: usize) -> usize {
    if count <= least {
        least.max(1)
    } else {
        (count / (PARTS * rayon::current_num_threads())).max(least).max(1)
    }
}

/// The results, in order, for ranges of at least `least` indices that together make `0..count`.
pub(crate) fn parts<T: Send>(
    count: usize,
    least: usize,
    work: &(dyn Fn(Range<usize>) -> T + Sync),
) -> Vec<T> {
    let size = part_size(count, least);
    let results: Vec<Mutex<Option<T>>> = (0..count.div_ceil(size)).map(|_| Mutex::new(None)).collect();
    run(results.len(), &|part| {
        let result = work(part * size..count.min((part + 1) * size));
        *results[part].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    });
    results.into_iter().filter_map(|result| result.into_inner().ok().flatten()).collect()
}

/// The same for slices of at least `least` items, each with the index of its first.
pub(crate) fn parts_mut<T: Send>(items: &mut [T], least: usize, work: &(dyn Fn(usize, &mut [T]) + Sync)) {
    let size = part_size(items.len(), least);
    let slices: Vec<Mutex<&mut [T]>> = items.chunks_mut(size).map(Mutex::new).collect();
    run(slices.len(), &|part| {
        work(part * size, &mut slices[part].lock().unwrap_or_else(PoisonError::into_inner))
    });
}

/// The result for each index, in order. No thread takes fewer than `least`.
pub(crate) fn each_among<T: Send>(count: usize, least: usize, work: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let of_part = |part: Range<usize>| part.map(work).collect::<Vec<T>>();
    if count <= least {
        return of_part(0..count);
    }
    let mut results = Vec::with_capacity(count);
    parts(count, least, &of_part).into_iter().for_each(|mut part| results.append(&mut part));
    results
}

/// The result for each index, in order.
pub(crate) fn each<T: Send>(count: usize, work: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    each_among(count, 1, work)
}

/// The result for each item, in order.
pub(crate) fn map<'a, A: Sync, T: Send>(items: &'a [A], work: impl Fn(&'a A) -> T + Sync) -> Vec<T> {
    each(items.len(), &|index| work(&items[index]))
}

/// The same for work that takes long enough to be shown as a stage, with a step for each item.
pub(crate) fn stage<'a, A: Sync, T: Send>(
    name: &'static str,
    items: &'a [A],
    work: impl Fn(&'a A) -> T + Sync,
) -> Vec<T> {
    progress::begin(name, items.len());
    map(items, |item| {
        let result = work(item);
        progress::advance(1);
        result
    })
}

/// The same for the parts of one step of a stage.
pub(crate) fn detail<'a, A: Sync, T: Send>(items: &'a [A], work: impl Fn(&'a A) -> T + Sync) -> Vec<T> {
    let detail = progress::Detail::new(items.len());
    map(items, |item| {
        let result = work(item);
        detail.advance();
        result
    })
}

/// The numbers that pass the test, in order.
pub(crate) fn filter(mut numbers: Vec<usize>, test: &(dyn Fn(&usize) -> bool + Sync)) -> Vec<usize> {
    let mut passed = map(&numbers, test).into_iter();
    numbers.retain(|_| passed.next() == Some(true));
    numbers
}

/// Much of the cost of a long list is that of touching new memory, which threads can share.
pub(crate) fn filled<T: Clone + Send>(count: usize, value: T) -> Vec<T> {
    match count > WORTH_A_THREAD {
        true => rayon::iter::repeat_n(value, count).with_min_len(WORTH_A_THREAD).collect(),
        false => vec![value; count],
    }
}

/// Does two halves of a job of `size` items, at once if that pays.
pub(crate) fn both<A: Send, B: Send>(
    size: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if size > WORTH_A_THREAD { rayon::join(first, second) } else { (first(), second()) }
}
