//! Kernels for aarch64.

use std::arch::aarch64::*;

use bytemuck::cast;

use super::{Packing, SideJob, Suspects, portable};

#[target_feature(enable = "neon")]
pub(super) fn pack<J: SideJob>(packing: Packing<'_>, words: &mut [u64], side_job: J) -> J {
    let (first, extent) = (vdupq_n_u8(packing.range.first), vdupq_n_u8(packing.range.extent));
    // NEON cannot gather one bit a lane, so lanes are weighted 1 to 128 and added up in eights.
    let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
    portable::pack_with(packing, words, side_job, |chunk, word| {
        // SAFETY: the chunk has the 64 bytes that are read, and the load needs no alignment.
        let uint8x16x4_t(a, b, c, d) = unsafe { vld1q_u8_x4(chunk.as_ptr().cast()) };
        let bits = |values| vandq_u8(vcleq_u8(vsubq_u8(values, first), extent), weights);
        let fours = vpaddq_u8(vpaddq_u8(bits(a), bits(b)), vpaddq_u8(bits(c), bits(d)));
        *word = vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
    })
}

#[inline]
#[target_feature(enable = "neon")]
pub(super) fn find_suspects(rows: [&[u64]; 2]) -> Suspects {
    let (outer, weights) = (vdupq_n_u64(portable::OUTER_CELLS), vcreate_u8(0x8040_2010_0804_0201));
    let is_suspect = |below: uint64x2_t, above: uint64x2_t| {
        let differing = veorq_u64(below, above);
        let expected = vbslq_u64(differing, vbicq_u64(differing, vshlq_n_u64::<1>(below)), vaddq_u64(below, above));
        let events = vbicq_u64(vshlq_n_u64::<1>(differing), veorq_u64(expected, below));
        let cells = vorrq_u64(events, vandq_u64(differing, outer));
        vreinterpretq_u32_u64(vtstq_u64(cells, cells))
    };
    portable::find_suspects_with(rows, |&below, &above| {
        let (below, above) = (cast::<_, [uint64x2_t; 4]>(below), cast::<_, [uint64x2_t; 4]>(above));
        let halved = |at: usize| {
            vreinterpretq_u16_u32(vuzp1q_u32(
                is_suspect(below[at], above[at]),
                is_suspect(below[at + 1], above[at + 1]),
            ))
        };
        vaddv_u8(vand_u8(vmovn_u16(vuzp1q_u16(halved(0), halved(2))), weights))
    })
}
