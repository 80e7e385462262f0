//! Copying values in the pass that packs them. Both together take about as long as the copy alone.

use std::collections::TryReserveError;
use std::iter::Zip;
use std::mem::MaybeUninit;
use std::slice::{Iter, IterMut};

use super::{Kernels, Packing, SideJob};

/// It copies whole chunks across the ends of rows, because stores that begin at any byte take twice as long.
struct Copying<'a> {
    chunks: Zip<Iter<'a, [i8; 64]>, IterMut<'a, [MaybeUninit<i8>; 64]>>,
    /// For each position in a chunk, the highest value plus one, as a byte.
    highest: [u8; 64],
}

impl SideJob for Copying<'_> {
    #[inline(always)]
    fn step(&mut self) {
        if let Some((&values, copy)) = self.chunks.next() {
            *copy = values.map(MaybeUninit::new);
            self.highest = std::array::from_fn(|at| self.highest[at].max(above_unknown(values[at])));
        }
    }

    #[inline(always)]
    fn catch_up(&mut self, values_left: usize) {
        while self.chunks.len() * 64 > values_left {
            self.step();
        }
    }
}

#[inline(always)]
fn above_unknown(value: i8) -> u8 {
    (value as u8).wrapping_add(1)
}

impl Kernels {
    /// [`Self::pack`], which also returns a copy of all the values, and the highest. Values under -1 count as higher
    /// than all others, so the highest is from -1 to 100 only if every value is.
    pub fn pack_and_copy(self, packing: Packing<'_>, words: &mut [u64]) -> Result<(Vec<i8>, i8), TryReserveError> {
        let ((chunks, rest), mut copy) = (packing.values.as_chunks(), Vec::new());
        copy.try_reserve_exact(packing.values.len())?;
        let room = &mut copy.spare_capacity_mut().as_chunks_mut().0[..chunks.len()];
        let mut copying =
            self.pack_beside(packing, words, Copying { chunks: chunks.iter().zip(room), highest: [0; 64] });
        copying.catch_up(0);
        let highest = copying.highest.into_iter().chain(rest.iter().copied().map(above_unknown)).fold(0, u8::max);
        // SAFETY: the room is the start of the vector's capacity, and the steps have written each of its chunks.
        unsafe { copy.set_len(chunks.as_flattened().len()) };
        copy.extend_from_slice(rest);
        Ok((copy, highest.wrapping_sub(1) as i8))
    }
}
