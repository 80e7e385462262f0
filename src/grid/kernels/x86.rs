//! Kernels for x86-64.

use std::arch::x86_64::*;

use super::{EDGE_SLACK, Kernels, Level, Packing, portable};

pub(super) fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
}

pub(super) fn has_avx512() -> bool {
    has_avx2()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vbmi2")
}

// The level is restated as a constant, so that the work's own dispatch folds away.
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) fn with_avx2<T>(work: impl FnOnce(Kernels) -> T) -> T {
    work(Kernels(Level::Avx2))
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi2")]
pub(super) fn with_avx512<T>(work: impl FnOnce(Kernels) -> T) -> T {
    work(Kernels(Level::Avx512))
}

/// An offset and a bound that turn the range's test into one signed "less than", the only compare before AVX-512.
fn signed_test(packing: &Packing<'_>) -> (i8, i8) {
    (128u8.wrapping_sub(packing.range.first) as i8, packing.range.extent.wrapping_add(129) as i8)
}

#[target_feature(enable = "sse2")]
pub(super) fn pack_sse2(packing: Packing<'_>, words: &mut [u64]) {
    let (offset, bound) = signed_test(&packing);
    let (offset, bound) = (_mm_set1_epi8(offset), _mm_set1_epi8(bound));
    portable::pack_with(packing, words, |chunk| {
        bytemuck::cast::<_, [__m128i; 4]>(*chunk).iter().rev().fold(0, |word, &values| {
            word << 16 | _mm_movemask_epi8(_mm_cmpgt_epi8(bound, _mm_add_epi8(values, offset))) as u64
        })
    });
}

#[target_feature(enable = "avx2")]
pub(super) fn pack_avx2(packing: Packing<'_>, words: &mut [u64]) {
    let (offset, bound) = signed_test(&packing);
    let (offset, bound) = (_mm256_set1_epi8(offset), _mm256_set1_epi8(bound));
    portable::pack_with(packing, words, |chunk| {
        let [low, high] = bytemuck::cast::<_, [__m256i; 2]>(*chunk);
        let bits = |values| _mm256_movemask_epi8(_mm256_cmpgt_epi8(bound, _mm256_add_epi8(values, offset))) as u32;
        u64::from(bits(high)) << 32 | u64::from(bits(low))
    });
}

#[target_feature(enable = "avx512f,avx512bw")]
pub(super) fn pack_avx512(packing: Packing<'_>, words: &mut [u64]) {
    let (first, extent) = (_mm512_set1_epi8(packing.range.first as i8), _mm512_set1_epi8(packing.range.extent as i8));
    portable::pack_with(packing, words, |chunk| {
        _mm512_cmple_epu8_mask(_mm512_sub_epi8(bytemuck::cast(*chunk), first), extent)
    });
}

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi2")]
pub(super) fn list_edges_avx512(row: &[u64], edges: &mut [u16]) -> usize {
    let bit_numbers: __m512i = bytemuck::cast(std::array::from_fn::<u8, 64, _>(|bit| bit as u8 + 1));
    let (mut count, mut before) = (0, _mm512_set1_epi64(-1));
    for (group, words) in row.chunks(64).enumerate() {
        // First the words that hold an edge, eight at a time; then one step for each, however many edges it has.
        let mut busy = 0u64;
        for (index, eight) in words.chunks(8).enumerate() {
            let present = ((1u32 << eight.len()) - 1) as u8;
            // SAFETY: the mask limits the load to the words of `eight`.
            let now = unsafe { _mm512_maskz_loadu_epi64(present, eight.as_ptr().cast()) };
            let shifted = _mm512_shldi_epi64::<1>(now, _mm512_alignr_epi64::<7>(now, before));
            busy |= u64::from(_mm512_mask_cmpneq_epi64_mask(present, now, shifted)) << (index * 8);
            before = now;
        }
        while busy != 0 {
            let index = group * 64 + busy.trailing_zeros() as usize;
            busy &= busy - 1;
            let carry = row.get(index.wrapping_sub(1)).map_or(1, |word| word >> 63);
            let flips = row[index] ^ (row[index] << 1 | carry);
            let (numbers, found) = (_mm512_maskz_compress_epi8(flips, bit_numbers), flips.count_ones() as usize);
            let room = &mut edges[count..count + EDGE_SLACK];
            let first = (index * 64) as i16;
            if found <= 8 {
                let few = _mm_add_epi16(_mm_cvtepu8_epi16(_mm512_castsi512_si128(numbers)), _mm_set1_epi16(first));
                room[..8].copy_from_slice(&bytemuck::cast::<_, [u16; 8]>(few));
            } else {
                let widen = |half| _mm512_add_epi16(_mm512_cvtepu8_epi16(half), _mm512_set1_epi16(first));
                let all = [widen(_mm512_castsi512_si256(numbers)), widen(_mm512_extracti64x4_epi64::<1>(numbers))];
                room.copy_from_slice(&bytemuck::cast::<_, [u16; 64]>(all));
            }
            count += found;
        }
    }
    count
}
