//! A node of the R-tree: sixteen boxes, side by side, so that the compiler compares them all at once.

pub(super) const FAN_OUT: usize = 16;

/// Least x, least y, greatest x, greatest y.
pub(super) type Extent = [f32; 4];

/// A box with its id, or with the node under it.
pub(super) type Entry = (Extent, u32);

pub(super) const NOTHING: Extent = [f32::INFINITY, f32::INFINITY, f32::NEG_INFINITY, f32::NEG_INFINITY];

#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Node {
    sides: [[f32; FAN_OUT]; 4],
    /// Ids in a leaf, and nodes elsewhere. Used slots come first.
    pub entries: [u32; FAN_OUT],
}

impl Node {
    pub fn holding(entries: &[Entry]) -> Self {
        let mut node = Self { sides: NOTHING.map(|side| [side; FAN_OUT]), entries: [0; FAN_OUT] };
        entries.iter().enumerate().for_each(|(slot, &entry)| node.set(slot, entry));
        node
    }

    #[inline]
    pub fn extent(&self, slot: usize) -> Extent {
        [self.sides[0][slot], self.sides[1][slot], self.sides[2][slot], self.sides[3][slot]]
    }

    #[inline]
    pub fn set(&mut self, slot: usize, (extent, entry): Entry) {
        (0..4).for_each(|side| self.sides[side][slot] = extent[side]);
        self.entries[slot] = entry;
    }

    pub fn iter(&self) -> impl Iterator<Item = Entry> + '_ {
        (0..self.used()).map(|slot| (self.extent(slot), self.entries[slot]))
    }

    pub fn clear(&mut self, slot: usize) {
        let last = self.used() - 1;
        self.set(slot, (self.extent(last), self.entries[last]));
        self.set(last, (NOTHING, 0));
    }

    #[inline]
    pub fn used(&self) -> usize {
        self.sides[0].iter().filter(|&&side| side != f32::INFINITY).count()
    }

    pub fn around(&self) -> Extent {
        (0..FAN_OUT).map(|slot| self.extent(slot)).fold(NOTHING, union)
    }

    /// A bit for each slot.
    #[inline]
    pub fn overlapping(&self, [left, bottom, right, top]: Extent) -> u32 {
        let [lefts, bottoms, rights, tops] = &self.sides;
        let overlaps = |i: usize| (lefts[i] <= right) & (bottoms[i] <= top) & (rights[i] >= left) & (tops[i] >= bottom);
        // Made to write the bytes out, the compiler compares whole vectors. The product gathers a bit from each byte.
        let bytes = u128::from_le_bytes(std::hint::black_box(std::array::from_fn(|slot| u8::from(overlaps(slot)))));
        let gather = |eight: u128| ((eight as u64).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32;
        gather(bytes) | gather(bytes >> 64) << 8
    }

    /// The slot whose perimeter grows least, with a bias to small ones. Unlike area, that works for flat boxes.
    #[inline]
    pub fn best_slot(&self, extent: Extent) -> usize {
        let mut best = i32::MAX;
        for slot in 0..FAN_OUT {
            let own = self.extent(slot);
            // An unused slot has a perimeter of minus infinity, and so an infinite cost.
            let cost = perimeter(union(own, extent)) - 0.99 * perimeter(own);
            // Floats that are not negative order as their bits do, which leaves room for the slot in the last few.
            best = best.min((cost.to_bits() as usize / FAN_OUT * FAN_OUT + slot) as i32);
        }
        best as usize % FAN_OUT
    }
}

/// Half of it, in fact.
#[inline]
pub(super) fn perimeter([left, bottom, right, top]: Extent) -> f32 {
    (right - left) + (top - bottom)
}

#[inline]
pub(super) fn union(a: Extent, b: Extent) -> Extent {
    let (lower, upper) = (|a: f32, b: f32| if a < b { a } else { b }, |a: f32, b: f32| if a > b { a } else { b });
    [lower(a[0], b[0]), lower(a[1], b[1]), upper(a[2], b[2]), upper(a[3], b[3])]
}

/// The places of the set bits.
#[inline]
pub(super) fn slots(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let slot = (mask != 0).then_some(mask.trailing_zeros() as usize % FAN_OUT);
        mask &= mask.wrapping_sub(1);
        slot
    })
}
