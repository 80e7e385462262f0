//! The cells that a grid blocks, kept up to date by redoing only what changed.

use super::kernels::{Kernels, Packing};
use crate::grid::rect::bits_below;
use crate::grid::{BitPlane, Change, Changes, Crop, Disc, Geometry, Grid, GridKind, Options, Rect, Span, ValueRange};

/// Values of a resent grid that are packed and compared at a time: few enough to stay in cache for a second plane.
const BAND_VALUES: usize = 1 << 15;

/// Changed words whose new obstacles are inflated one run at a time. For more, inflating a window is quicker.
const FEW_WORDS: usize = 2;

/// A grid's values as bits, packed ahead of [`BlockedCells::load`].
pub(crate) struct Packed {
    plane: BitPlane,
    options: Options,
}

#[cfg(feature = "python")]
impl Packed {
    /// Packs a whole grid's values, and also returns what [`Kernels::pack_and_copy`] does. `None` if there is not
    /// enough memory.
    pub fn with_copy(values: &[i8], geometry: &Geometry, options: Options) -> Option<(Self, (Vec<i8>, i8))> {
        let (disc, range) = disc_and_range(geometry, &options);
        let mut plane = BitPlane::try_empty(geometry.width(), geometry.height())?;
        plane.prepare(geometry.rect(), disc.squared() == 0);
        let copy = Kernels::best().pack_and_copy(plane.packing(values, geometry.width(), range), plane.rows_mut());
        Some((Self { plane, options }, copy.ok()?))
    }
}

/// What a grid is inflated by, and the values that are packed for that.
fn disc_and_range(geometry: &Geometry, options: &Options) -> (Disc, ValueRange) {
    let radius = if options.grid_kind == GridKind::Costmap { 0.0 } else { options.robot_radius };
    let disc = Disc::of_robot(radius, geometry);
    (disc, if disc.squared() == 0 { options.blocked_values() } else { options.obstacle_values() })
}

#[derive(Debug, Default)]
pub(crate) struct BlockedCells {
    /// In a set frame.
    blocked: BitPlane,
    /// The next two are used only by a grid that needs inflating; any other is packed straight into `blocked`.
    obstacles: BitPlane,
    forbidden: BitPlane,
    options: Options,
    disc: Disc,
    uninflated_changes: Changes,
    packed: Vec<u64>,
}

impl BlockedCells {
    #[inline]
    pub fn plane(&self) -> &BitPlane {
        &self.blocked
    }

    /// The obstacle cells, if it has had to keep them.
    pub fn uninflated(&self) -> Option<&BitPlane> {
        (self.disc.squared() > 0).then_some(&self.obstacles)
    }

    pub fn into_plane(self) -> BitPlane {
        self.blocked
    }

    /// Starts afresh. It packs the grid, unless `packed` was made of this grid with these options.
    pub fn load(&mut self, grid: &Grid, packed: Option<Packed>, options: &Options) {
        let (map, (disc, range)) = (grid.geometry().rect(), disc_and_range(grid.geometry(), options));
        (self.options, self.disc) = (*options, disc);
        let is_final = disc.squared() == 0;
        let plane = if is_final { &mut self.blocked } else { &mut self.obstacles };
        match packed.filter(|packed| packed.options == *options) {
            Some(packed) => *plane = packed.plane,
            None => plane.pack(grid, map, range, is_final),
        }
        if is_final {
            return;
        }
        self.disc.inflate(&self.obstacles, &mut self.blocked);
        if !options.allow_unknown {
            self.forbidden.pack(grid, map, ValueRange::UNKNOWN, false);
            self.blocked.unite(&self.forbidden);
        }
    }

    /// Until the grid next changes there.
    pub fn also_block(&mut self, cells: &BitPlane) {
        self.blocked.unite(cells);
    }

    /// Follows a grid of the same geometry as the last.
    pub fn replace(&mut self, grid: &Grid, changes: &mut Changes) {
        let (map, width) = (grid.geometry().rect(), grid.geometry().width());
        let rows = BAND_VALUES.div_ceil(width);
        for y0 in map.rows().step_by(rows) {
            let band = Rect { y0, y1: y0 + rows as i32, ..map }.within(map);
            self.take_values(band, &grid.values()[y0 as usize * width..], changes);
        }
        self.inflate_changes(changes);
    }

    /// Follows new values for a rectangle of the grid.
    #[inline]
    pub fn patch(&mut self, rect: Rect, values: &[i8], changes: &mut Changes) {
        if !rect.is_empty() {
            self.take_values(rect, values, changes);
        }
        if !self.uninflated_changes.is_empty() {
            self.inflate_changes(changes);
        }
    }

    #[inline]
    fn take_values(&mut self, rect: Rect, values: &[i8], changes: &mut Changes) {
        let Self { blocked, obstacles, forbidden, options, uninflated_changes, packed, .. } = self;
        if self.disc.squared() == 0 {
            return splice(blocked, rect, values, options.blocked_values(), packed, changes);
        }
        splice(obstacles, rect, values, options.obstacle_values(), packed, uninflated_changes);
        if !options.allow_unknown {
            splice(forbidden, rect, values, ValueRange::UNKNOWN, packed, uninflated_changes);
        }
    }

    fn inflate_changes(&mut self, changes: &mut Changes) {
        let (map, reach) = (self.blocked.rect(), self.disc.reach());
        let is_new_obstacle = |change: &Change| change.bits & !self.obstacles.row(change.y)[change.word as usize] == 0;
        let few = self.uninflated_changes.words().filter(|words| words.len() <= FEW_WORDS);
        if let Some(words) = few.filter(|words| words.iter().all(is_new_obstacle)) {
            // New obstacles only block more, so no other obstacle need be read.
            for span in words.iter().flat_map(|it| Span::in_word(it.y, it.word as usize, it.bits)) {
                self.disc.spans_round(span, map).for_each(|span| self.blocked.fill_and_log(span, changes));
            }
            return self.uninflated_changes.clear();
        }
        for window in self.uninflated_changes.windows(reach, map) {
            let inflated = self.disc.inflated(&Crop::of(&self.obstacles, window.window(reach, map)));
            let forbidden = (!self.options.allow_unknown).then_some(&self.forbidden);
            self.blocked.rewrite(window, changes, |y, word, _| {
                inflated.word(y, word) | forbidden.map_or(0, |plane| plane.row(y)[word])
            });
        }
        self.uninflated_changes.clear();
    }
}

/// Packs the values of a rectangle and writes them into the plane. `packed` is working memory.
#[inline(always)]
fn splice(
    plane: &mut BitPlane,
    rect: Rect,
    values: &[i8],
    range: ValueRange,
    packed: &mut Vec<u64>,
    changes: &mut Changes,
) {
    if let [value] = values {
        let (word, bit) = (rect.x0 as usize / 64, rect.x0 % 64);
        let old = &mut plane.row_mut(rect.y0)[word];
        let flipped = (*old >> bit & 1 ^ u64::from(range.contains(*value))) << bit;
        *old ^= flipped;
        return changes.push(rect.y0, word, flipped);
    }
    splice_many(plane, rect, values, range, packed, changes);
}

#[inline(never)]
fn splice_many(
    plane: &mut BitPlane,
    rect: Rect,
    values: &[i8],
    range: ValueRange,
    packed: &mut Vec<u64>,
    changes: &mut Changes,
) {
    let (width, stride) = (rect.width(), (rect.width() + 2).div_ceil(64));
    packed.resize(packed.len().max(stride * rect.height()), 0);
    let packed = &mut packed[..stride * rect.height()];
    Kernels::best().pack(Packing { values, width, pitch: width, range, stride, padding: plane.row(-1)[0] }, packed);
    if width == plane.rect().width() {
        return plane.overwrite_rows(rect.y0, packed, changes);
    }
    let (first, shift) = (rect.x0 as usize / 64, rect.x0 as u32 % 64);
    for (y, new) in rect.rows().zip(packed.chunks_exact(stride)) {
        plane.rewrite(Rect { y0: y, y1: y + 1, ..rect }, changes, |_, word, old| {
            let at = |index: usize| u128::from(new.get(index).copied().unwrap_or(0));
            let shifted = ((at(word - first) << 64 | at((word - first).wrapping_sub(1))) << shift >> 64) as u64;
            let covered = bits_below(rect.x1 - word as i32 * 64) & !bits_below(rect.x0 - word as i32 * 64);
            old & !covered | shifted & covered
        });
    }
}
