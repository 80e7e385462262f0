//! Counting and finding the runs of a row in a set frame. `inversion` is all clear for blocked runs, all set for free.

/// The rank of the last run that starts at or before column `x` of a row. Rank 0 is for the frame on the left.
#[inline(always)]
pub(super) fn rank(row: &[u64], x: usize, inversion: u64) -> usize {
    let (mut before, mut starts, mut count) = (!inversion, 0u64, 0);
    for word in &row[..=x / 64] {
        count += starts.count_ones();
        let cells = word ^ inversion;
        (starts, before) = (cells & !(cells << 1 | before >> 63), cells);
    }
    (count + (starts << (63 - x % 64)).count_ones()) as usize
}

/// The columns of a row in a set frame whose bit differs from the one before.
#[inline]
pub(super) fn edges(row: &[u64]) -> impl Iterator<Item = i32> {
    let (mut words, mut before, mut flips, mut first) = (row.iter(), !0, 0, -64);
    std::iter::from_fn(move || {
        while flips == 0 {
            let word = *words.next()?;
            (flips, before, first) = (word ^ (word << 1 | before >> 63), word, first + 64);
        }
        let x = first + u64::trailing_zeros(flips) as i32;
        flips &= flips - 1;
        Some(x)
    })
}
