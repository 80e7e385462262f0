//! A cell by its place in a plane.

use std::ops::{Add, Sub};

/// Numbers the bits of a plane, so that a step to another cell is one addition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Bit(pub(super) u32);

impl Bit {
    #[inline]
    pub fn word(self) -> usize {
        self.0 as usize / 64
    }

    #[inline]
    pub fn in_word(self) -> u32 {
        self.0 % 64
    }
}

impl Add<i32> for Bit {
    type Output = Self;

    #[inline]
    fn add(self, step: i32) -> Self {
        Self(self.0.wrapping_add_signed(step))
    }
}

impl Sub for Bit {
    type Output = i32;

    #[inline]
    fn sub(self, other: Self) -> i32 {
        self.0.wrapping_sub(other.0) as i32
    }
}
