//! Parallel work whose outcome does not depend on the number of threads.

use rayon::prelude::*;

/// Every result, or the first error in order. Collecting straight into a `Result` gives whichever came first in time.
pub(crate) fn in_order<T: Send, E: Send>(
    results: impl ParallelIterator<Item = Result<T, E>>,
) -> Result<Vec<T>, E> {
    results.collect::<Vec<_>>().into_iter().collect()
}
