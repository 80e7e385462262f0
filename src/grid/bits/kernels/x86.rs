//! Kernels for x86-64.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_mut};

use super::{Packing, SideJob, Suspects, portable};

pub(super) fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

pub(super) fn has_avx512() -> bool {
    has_avx2()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vbmi2")
        && is_x86_feature_detected!("avx512vpopcntdq")
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi2,avx512vpopcntdq")]
pub(super) fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// An offset and a bound that turn the range's test into one signed "less than", the only compare before AVX-512.
fn signed_test(packing: &Packing<'_>) -> (i8, i8) {
    (128u8.wrapping_sub(packing.range.first) as i8, packing.range.extent.wrapping_add(129) as i8)
}

/// Packing has more instructions to a cache line than a plain read, so fewer of its loads are under way at once.
#[inline]
#[target_feature(enable = "sse")]
#[allow(unused_unsafe)] // Older compilers need it.
fn fetch_ahead(chunk: &[i8; 64]) {
    // SAFETY: a prefetch is a hint, and reads nothing, whatever the address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(chunk.as_ptr().wrapping_add(1024)) };
}

#[target_feature(enable = "sse2")]
pub(super) fn pack_sse2<J: SideJob>(packing: Packing<'_>, words: &mut [u64], side_job: J) -> J {
    let (offset, bound) = signed_test(&packing);
    let (offset, bound) = (_mm_set1_epi8(offset), _mm_set1_epi8(bound));
    portable::pack_with(packing, words, side_job, |chunk, word| {
        *word = cast::<_, [__m128i; 4]>(*chunk).iter().rev().fold(0, |word, &values| {
            word << 16 | _mm_movemask_epi8(_mm_cmpgt_epi8(bound, _mm_add_epi8(values, offset))) as u64
        })
    })
}

#[target_feature(enable = "avx2")]
pub(super) fn pack_avx2<J: SideJob>(packing: Packing<'_>, words: &mut [u64], side_job: J) -> J {
    let (offset, bound) = signed_test(&packing);
    let (offset, bound) = (_mm256_set1_epi8(offset), _mm256_set1_epi8(bound));
    portable::pack_with(packing, words, side_job, |chunk, word| {
        fetch_ahead(chunk);
        let [low, high] = cast::<_, [__m256i; 2]>(*chunk);
        let bits = |values| _mm256_movemask_epi8(_mm256_cmpgt_epi8(bound, _mm256_add_epi8(values, offset))) as u32;
        let halves = cast_mut::<_, [u32; 2]>(word);
        (halves[0], halves[1]) = (bits(low), bits(high));
    })
}

#[target_feature(enable = "avx512f,avx512bw")]
pub(super) fn pack_avx512<J: SideJob>(packing: Packing<'_>, words: &mut [u64], side_job: J) -> J {
    let (first, extent) = (_mm512_set1_epi8(packing.range.first as i8), _mm512_set1_epi8(packing.range.extent as i8));
    portable::pack_with(packing, words, side_job, |chunk, word| {
        *word = _mm512_cmple_epu8_mask(_mm512_sub_epi8(cast(*chunk), first), extent)
    })
}

#[inline]
#[target_feature(enable = "sse2")]
pub(super) fn find_suspects_sse2(rows: [&[u64]; 2]) -> Suspects {
    let outer = _mm_set1_epi64x(portable::OUTER_CELLS as i64);
    let cells = |below: __m128i, above: __m128i| {
        let differing = _mm_xor_si128(below, above);
        let sum = _mm_or_si128(differing, _mm_add_epi64(below, above));
        let expected = _mm_xor_si128(sum, _mm_and_si128(differing, _mm_add_epi64(below, below)));
        let events = _mm_andnot_si128(_mm_xor_si128(expected, below), _mm_add_epi64(differing, differing));
        _mm_or_si128(events, _mm_and_si128(differing, outer))
    };
    portable::find_suspects_with(rows, |&below, &above| {
        let (below, above) = (cast::<_, [__m128i; 4]>(below), cast::<_, [__m128i; 4]>(above));
        // Narrowing with saturation keeps what is not zero so.
        let halved = |at: usize| _mm_packs_epi32(cells(below[at], above[at]), cells(below[at + 1], above[at + 1]));
        let clear = _mm_cmpeq_epi16(_mm_packs_epi32(halved(0), halved(2)), _mm_setzero_si128());
        !_mm_movemask_epi8(_mm_packs_epi16(clear, clear)) as u8
    })
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn find_suspects_avx2(rows: [&[u64]; 2]) -> Suspects {
    let outer = _mm256_set1_epi64x(portable::OUTER_CELLS as i64);
    let cells = |below: __m256i, above: __m256i| {
        let differing = _mm256_xor_si256(below, above);
        let sum = _mm256_or_si256(differing, _mm256_add_epi64(below, above));
        let expected = _mm256_xor_si256(sum, _mm256_and_si256(differing, _mm256_add_epi64(below, below)));
        let events = _mm256_andnot_si256(_mm256_xor_si256(expected, below), _mm256_add_epi64(differing, differing));
        _mm256_or_si256(events, _mm256_and_si256(differing, outer))
    };
    portable::find_suspects_with(rows, |&below, &above| {
        let (below, above) = (cast::<_, [__m256i; 2]>(below), cast::<_, [__m256i; 2]>(above));
        // Narrowing with saturation keeps what is not zero so. It interleaves the halves, which the permutation undoes.
        let halved = _mm256_packs_epi32(cells(below[0], above[0]), cells(below[1], above[1]));
        let clear = _mm256_cmpeq_epi32(_mm256_permute4x64_epi64::<0b11_01_10_00>(halved), _mm256_setzero_si256());
        !_mm256_movemask_ps(_mm256_castsi256_ps(clear)) as u8
    })
}

#[inline]
#[target_feature(enable = "avx512f")]
pub(super) fn find_suspects_avx512(rows: [&[u64]; 2]) -> Suspects {
    let outer = _mm512_set1_epi64(portable::OUTER_CELLS as i64);
    portable::find_suspects_with(rows, |&below, &above| {
        let (below, above): (__m512i, __m512i) = (cast(below), cast(above));
        let differing = _mm512_xor_si512(below, above);
        let sum = _mm512_or_si512(differing, _mm512_add_epi64(below, above));
        let expected = _mm512_xor_si512(sum, _mm512_and_si512(differing, _mm512_add_epi64(below, below)));
        let events = _mm512_andnot_si512(_mm512_xor_si512(expected, below), _mm512_add_epi64(differing, differing));
        let cells = _mm512_or_si512(events, _mm512_and_si512(differing, outer));
        _mm512_test_epi64_mask(cells, cells)
    })
}
