//! Kernels for any processor, and the loops that the vector kernels share.

use super::{Packing, SUSPECT_WORDS, SideJob, Suspects};
use crate::grid::ValueRange;

/// Packs rows with a function that packs 64 values into a word.
#[inline(always)]
pub(super) fn pack_with<J: SideJob>(
    packing: Packing<'_>,
    words: &mut [u64],
    mut side_job: J,
    pack_word: impl Fn(&[i8; 64], &mut u64),
) -> J {
    let Packing { values, width, pitch, range, stride, padding } = packing;
    let (whole, cells, mut rest) = (width / 64, (1 << (width % 64)) - 1, values);
    assert!(whole < stride);
    for row in words.chunks_exact_mut(stride) {
        row[stride - 1] = padding;
        // Reading on into the next row is cheaper than a short copy, which only the last rows need.
        let mut last = 0;
        if let Some((chunks, [chunk])) = rest.as_chunks().0.get(..=whole).map(|chunks| chunks.split_at(whole)) {
            for (word, chunk) in row[..whole].iter_mut().zip(chunks) {
                side_job.step();
                pack_word(chunk, word);
            }
            pack_word(chunk, &mut last);
        } else {
            last = pack_last(&rest[..width], range, row);
        }
        row[whole] = last & cells | padding & !cells;
        rest = &rest[pitch.min(rest.len())..];
        side_job.catch_up(rest.len());
    }
    side_job
}

/// Packs a row with no read beyond it, and returns the word that its end lies in.
#[inline(never)]
fn pack_last(values: &[i8], range: ValueRange, row: &mut [u64]) -> u64 {
    for (word, values) in row.iter_mut().zip(values.chunks(64)) {
        let mut chunk = [0; 64];
        chunk[..values.len()].copy_from_slice(values);
        *word = pack_word(&chunk, range);
    }
    row[values.len() / 64]
}

#[inline(always)]
fn pack_word(chunk: &[i8; 64], range: ValueRange) -> u64 {
    let bytes: [u8; 64] = std::array::from_fn(|at| range.contains(chunk[at]).into());
    // The product has the eight bytes' lowest bits side by side in its highest byte.
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    bytes.as_chunks().0.iter().rev().fold(0, |word, eight| word << 8 | gather(eight))
}

pub(super) fn pack<J: SideJob>(packing: Packing<'_>, words: &mut [u64], side_job: J) -> J {
    pack_with(packing, words, side_job, |chunk, word| *word = pack_word(chunk, packing.range))
}

/// The cells at the two ends of a word.
pub(super) const OUTER_CELLS: u64 = 1 | 1 << 63;

/// Not zero if the word is a suspect: see [`Kernels::find_suspects`](super::Kernels::find_suspects).
#[inline(always)]
pub(super) fn suspect_cells(below: u64, above: u64) -> u64 {
    let differing = below ^ above;
    // After a stretch, the sum has the bit that came before it. Within one, no row may change.
    let expected = (differing | below.wrapping_add(above)) ^ (differing & below << 1);
    differing << 1 & !(expected ^ below) | differing & OUTER_CELLS
}

/// Finds the suspects with a function that finds those of eight words.
#[inline(always)]
pub(super) fn find_suspects_with(
    [below, above]: [&[u64]; 2],
    in_eight: impl Fn(&[u64; 8], &[u64; 8]) -> u8,
) -> Suspects {
    let ((below, rest_below), (above, rest_above)) = (below.as_chunks::<8>(), above[..below.len()].as_chunks::<8>());
    // On most maps most words equal the word below. A first, cheap pass leaves those out.
    let differs = |(below, above): (&[u64; 8], &[u64; 8])| (0..8).fold(0, |all, at| all | below[at] ^ above[at]) != 0;
    let mut differing = below.iter().zip(above).rev().fold(0u64, |all, pair| all << 1 | u64::from(differs(pair)));
    let mut bytes = [0; SUSPECT_WORDS / 8];
    while differing != 0 {
        let group = differing.trailing_zeros() as usize;
        bytes[group] = in_eight(&below[group], &above[group]);
        differing &= differing - 1;
    }
    if !rest_below.is_empty() {
        bytes[below.len()] = in_few(rest_below, rest_above);
    }
    std::array::from_fn(|index| u64::from_le_bytes(bytes.as_chunks().0[index]))
}

#[inline(always)]
fn in_few(below: &[u64], above: &[u64]) -> u8 {
    let is_suspect = |(&below, &above): (&u64, &u64)| below != above && suspect_cells(below, above) != 0;
    below.iter().zip(above).rev().fold(0, |all, pair| all << 1 | u8::from(is_suspect(pair)))
}

#[inline(always)]
pub(super) fn find_suspects(rows: [&[u64]; 2]) -> Suspects {
    find_suspects_with(rows, |below, above| in_few(below, above))
}
