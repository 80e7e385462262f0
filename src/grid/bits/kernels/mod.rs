//! The vector kernels, chosen at run time. All of the crate's `unsafe` is in this module.
#![allow(unsafe_code)]

#[cfg(any(test, feature = "python"))]
mod copy;
#[cfg(target_arch = "aarch64")]
mod neon;
mod operands;
mod portable;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

use operands::SideJob;
pub(crate) use operands::{Packing, SUSPECT_WORDS, Suspects};

/// A set of instructions that this processor has: only [`Kernels::available`] makes one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kernels(Level);

/// Names the widest instructions that may be used.
const CAP_VARIABLE: &str = "REACHABILITY_KERNELS";

/// Each level's name, and its vectors' width in bits. A cap is on the width, so it has a meaning on any processor.
const WIDTHS: [(&str, u32); 5] = [("portable", 64), ("sse2", 128), ("neon", 128), ("avx2", 256), ("avx512", 512)];

#[derive(Clone, Copy, Debug)]
enum Level {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Sse2,
    #[cfg(target_arch = "aarch64")]
    Neon,
    Portable,
}

impl Kernels {
    /// The fastest first.
    fn available() -> impl Iterator<Item = Self> {
        let levels = [
            #[cfg(target_arch = "x86_64")]
            (Level::Avx512, x86::has_avx512()),
            #[cfg(target_arch = "x86_64")]
            (Level::Avx2, x86::has_avx2()),
            #[cfg(target_arch = "x86_64")]
            (Level::Sse2, true),
            #[cfg(target_arch = "aarch64")]
            (Level::Neon, std::arch::is_aarch64_feature_detected!("neon")),
            (Level::Portable, true),
        ];
        levels.into_iter().filter(|(_, present)| *present).map(|(level, _)| Self(level))
    }

    /// The fastest that the environment allows. A cap that names no level is left to [`Self::chosen`] to report.
    #[inline]
    pub fn best() -> Self {
        static BEST: std::sync::OnceLock<Kernels> = std::sync::OnceLock::new();
        *BEST.get_or_init(|| Self::chosen().unwrap_or_else(|_| Self::up_to(u32::MAX)))
    }

    pub fn chosen() -> Result<Self, String> {
        let cap = std::env::var_os(CAP_VARIABLE).unwrap_or_default();
        Self::capped(&cap.to_string_lossy())
    }

    fn capped(cap: &str) -> Result<Self, String> {
        let width = if cap.is_empty() { Some(u32::MAX) } else { width_of(cap) };
        let names = WIDTHS.map(|(name, _)| name);
        width
            .map(Self::up_to)
            .ok_or_else(|| format!("{CAP_VARIABLE} is {cap:?}; it must be one of {}", names.join(", ")))
    }

    fn up_to(width: u32) -> Self {
        Self::available().find(|kernels| width_of(kernels.name()) <= Some(width)).unwrap_or(Self(Level::Portable))
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Sse2 => "sse2",
            #[cfg(target_arch = "aarch64")]
            Level::Neon => "neon",
            Level::Portable => "portable",
        }
    }

    /// Fills `words` with as many rows as it holds.
    pub fn pack(self, packing: Packing<'_>, words: &mut [u64]) {
        self.pack_beside(packing, words, ());
    }

    /// The job goes in and out by value, which lets the compiler keep it in registers.
    fn pack_beside<J: SideJob>(self, packing: Packing<'_>, words: &mut [u64], side_job: J) -> J {
        match self.0 {
            // SAFETY: a level exists only if its instructions were detected.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { x86::pack_avx512(packing, words, side_job) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { x86::pack_avx2(packing, words, side_job) },
            // SAFETY: every x86-64 processor has SSE2.
            #[cfg(target_arch = "x86_64")]
            Level::Sse2 => unsafe { x86::pack_sse2(packing, words, side_job) },
            // SAFETY: a level exists only if its instructions were detected.
            #[cfg(target_arch = "aarch64")]
            Level::Neon => unsafe { neon::pack(packing, words, side_job) },
            Level::Portable => portable::pack(packing, words, side_job),
        }
    }

    /// Of up to [`SUSPECT_WORDS`] words of a row and of the row below, a bit for each in which more may happen than
    /// that edges move. That is so if a stretch of cells in which the rows differ holds the word's first or last cell,
    /// or has the same cell on both sides, or passes from the one row to the other.
    #[inline(always)]
    pub fn find_suspects(self, rows: [&[u64]; 2]) -> Suspects {
        match self.0 {
            // SAFETY: a level exists only if its instructions were detected.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { x86::find_suspects_avx512(rows) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { x86::find_suspects_avx2(rows) },
            // SAFETY: every x86-64 processor has SSE2.
            #[cfg(target_arch = "x86_64")]
            Level::Sse2 => unsafe { x86::find_suspects_sse2(rows) },
            // SAFETY: a level exists only if its instructions were detected.
            #[cfg(target_arch = "aarch64")]
            Level::Neon => unsafe { neon::find_suspects(rows) },
            Level::Portable => portable::find_suspects(rows),
        }
    }

    /// Runs plain code, compiled for these instructions as far as it is inlined.
    #[inline(always)]
    pub fn vectorised<T>(self, work: impl FnOnce(Self) -> T) -> T {
        // The level is restated as a constant, so that the work's own dispatch folds away.
        match self.0 {
            // SAFETY: a level exists only if its instructions were detected.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe {
                x86::with_avx512(
                    #[inline(always)]
                    || work(Self(Level::Avx512)),
                )
            },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe {
                x86::with_avx2(
                    #[inline(always)]
                    || work(Self(Level::Avx2)),
                )
            },
            _ => work(self),
        }
    }
}

fn width_of(level: &str) -> Option<u32> {
    WIDTHS.iter().find(|(name, _)| name.eq_ignore_ascii_case(level.trim())).map(|(_, width)| *width)
}

/// The least work that looks at every value, with the widest vectors: the yardstick of the benchmarks.
#[cfg(feature = "cli")]
pub(crate) fn read_once(values: &[i8]) -> u64 {
    let (head, words, tail) = bytemuck::pod_align_to::<i8, [u64; 8]>(values);
    let ends = head.iter().chain(tail).fold(0, |all, &value| all | value as u64);
    Kernels::best().vectorised(
        #[inline(always)]
        |_| words.as_flattened().iter().fold(ends, |all, word| all | word),
    )
}
