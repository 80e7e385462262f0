//! Taking times.

use std::hint::black_box;
use std::time::Instant;

const SECONDS_A_FIGURE: f64 = 0.15;
const FEWEST_SAMPLES: usize = 5;

/// How long the work takes.
pub(super) fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let began = Instant::now();
    black_box(work());
    began.elapsed().as_secs_f64()
}

/// The median of as many samples as there is time for.
pub(super) fn median(mut sample: impl FnMut() -> f64) -> f64 {
    let (began, mut samples) = (Instant::now(), Vec::new());
    while samples.len() < FEWEST_SAMPLES || began.elapsed().as_secs_f64() < SECONDS_A_FIGURE {
        samples.push(sample());
    }
    let middle = samples.len() / 2;
    *samples.select_nth_unstable_by(middle, f64::total_cmp).1
}
