//! From grey pixels to cell values, by the rules and the single-precision arithmetic of Nav2's map_server
//! (Jazzy 1.3.7 and later).

use super::raster::Raster;

pub(super) const UNKNOWN: i8 = -1;
pub(super) const FREE: i8 = 0;
const OCCUPIED: i8 = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Trinary,
    Scale,
    Raw,
}

#[derive(Clone, Copy)]
pub(super) struct Shading {
    pub(super) mode: Mode,
    pub(super) negate: bool,
    pub(super) occupied: f32,
    pub(super) free: f32,
}

impl Shading {
    /// The value of an opaque pixel.
    pub(super) fn value(&self, grey: u8) -> i8 {
        let shade = f32::from(grey) / 255.0;
        let occupancy = if self.negate { shade } else { 1.0 - shade };
        match self.mode {
            Mode::Raw => i8::try_from(grey).ok().filter(|&value| value <= OCCUPIED).unwrap_or(UNKNOWN),
            _ if occupancy <= self.free => FREE,
            _ if occupancy >= self.occupied => OCCUPIED,
            Mode::Trinary => UNKNOWN,
            Mode::Scale => ((occupancy - self.free) / (self.occupied - self.free) * 100.0).round() as i8,
        }
    }

    /// The cells, bottom row first and in the raster's own memory, and the greys of the pixels that counted.
    pub(super) fn apply(&self, raster: Raster) -> (Vec<i8>, Vec<u8>) {
        let table: [u8; 256] = std::array::from_fn(|grey| self.value(grey as u8).cast_unsigned());
        let Raster { width, mut grey, translucent, .. } = raster;
        let mut seen = [false; 256];
        for (pixels, &hidden) in grey.chunks_mut(64).zip(&translucent) {
            let hidden = if self.mode == Mode::Raw { 0 } else { hidden };
            // Most of a map is one grey for a long way.
            if hidden == 0 && *pixels == [pixels[0]; 64] {
                seen[usize::from(pixels[0])] = true;
                pixels.fill(table[usize::from(pixels[0])]);
                continue;
            }
            for (bit, pixel) in pixels.iter_mut().enumerate() {
                let shows = hidden >> bit & 1 == 0;
                seen[usize::from(*pixel)] |= shows;
                *pixel = if shows { table[usize::from(*pixel)] } else { UNKNOWN.cast_unsigned() };
            }
        }
        let mut rows = grey.chunks_exact_mut(width);
        while let (Some(top), Some(bottom)) = (rows.next(), rows.next_back()) {
            top.swap_with_slice(bottom);
        }
        (bytemuck::cast_vec(grey), (0..=u8::MAX).filter(|&grey| seen[usize::from(grey)]).collect())
    }
}
