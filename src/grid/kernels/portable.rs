//! Kernels for any processor, and the loops that the vector kernels share.

use super::Packing;

/// Packs rows with a function that packs 64 values.
#[inline(always)]
pub(super) fn pack_with(packing: Packing<'_>, words: &mut [u64], pack_word: impl Fn(&[i8; 64]) -> u64) {
    let Packing { values, width, pitch, stride, padding, .. } = packing;
    let (whole, rest) = (width / 64, width % 64);
    let cells = (1 << rest) - 1;
    for (y, row) in words.chunks_exact_mut(stride).enumerate() {
        let (chunks, after) = values[y * pitch..].split_at(whole * 64);
        for (word, chunk) in row.iter_mut().zip(chunks.as_chunks().0) {
            *word = pack_word(chunk);
        }
        // Reading on into the next row is cheaper than a short copy, which only the last rows need.
        let last = match after.first_chunk() {
            Some(chunk) => pack_word(chunk),
            None => {
                let mut chunk = [0; 64];
                chunk[..rest].copy_from_slice(&after[..rest]);
                pack_word(&chunk)
            }
        };
        row[stride - 1] = padding;
        row[whole] = last & cells | padding & !cells;
    }
}

pub(super) fn pack(packing: Packing<'_>, words: &mut [u64]) {
    pack_with(packing, words, |chunk| {
        chunk.iter().rev().fold(0, |word, &value| word << 1 | u64::from(packing.range.contains(value)))
    });
}

#[inline(always)]
pub(super) fn list_edges(row: &[u64], edges: &mut [u16]) -> usize {
    let (mut count, mut carry) = (0, 1);
    for (index, &word) in row.iter().enumerate() {
        let mut flips = word ^ (word << 1 | carry);
        carry = word >> 63;
        let first = (index * 64 + 1) as u16;
        // Four at a time, needed or not: a branch for each edge would mostly be mispredicted.
        while flips != 0 {
            for edge in &mut edges[count..count + 4] {
                *edge = first + flips.trailing_zeros() as u16;
                count += usize::from(flips != 0);
                flips &= flips.wrapping_sub(1);
            }
        }
    }
    count
}
