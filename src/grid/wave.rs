//! The length of the shortest way to each free cell, by a wave that moves 64 cells at a time.
//!
//! A straight step takes two ticks and a diagonal one three. So a length is never too short, and at most 6.1% too long.
//! The wave works on tiles of 8 by 8 cells, each in one word: a front crosses a row's word in only one bit.

use super::{BitPlane, Cell, Connectivity, Rect, Span};

const WEST: u64 = 0x0101_0101_0101_0101;
const EAST: u64 = WEST << 7;

/// Bit `8 * y + x` of each word is a cell.
#[derive(Clone, Copy, Default)]
struct Tile {
    /// The free cells that the wave has not reached.
    open: u64,
    /// The cells that it is to reach at the next even tick, and at the odd one after that.
    due: [u64; 2],
    /// Those that it reached at the last odd tick. Their diagonal steps end a round later than all others.
    late: u64,
}

/// What one round has reached in a tile.
struct Front {
    tile: u32,
    even: u64,
    odd: u64,
    late: u64,
}

pub(crate) struct Wave {
    /// In a frame of tiles with no free cell.
    tiles: Vec<Tile>,
    stride: usize,
    /// For each tile, the number of its entry in `arrivals`, from 1. 0 if it has none.
    entries: Vec<u32>,
    /// The packed tick for each cell of the tiles that are watched.
    arrivals: Vec<[u16; 64]>,
    watched: u32,
    /// The first `due_count` are the tiles in which something is due.
    due: Vec<u32>,
    due_count: usize,
    fronts: Vec<Front>,
    tick: u64,
    /// All bits, or none if the robot steps only straight.
    diagonals: u64,
}

impl Wave {
    /// It starts from the free ones among the `starts`.
    pub fn new(blocked: &BitPlane, connectivity: Connectivity, starts: &[Span]) -> Self {
        let (width, height) = (blocked.rect().width(), blocked.rect().height());
        let (columns, stride) = (width.div_ceil(8), width.div_ceil(8) + 2);
        let mut tiles = vec![Tile::default(); stride * (height.div_ceil(8) + 2)];
        for (row, tiles) in tiles[stride..].chunks_mut(stride).take(height.div_ceil(8)).enumerate() {
            // The plane's frame is blocked, and stands for every row above the map.
            let rows: [&[u8]; 8] =
                std::array::from_fn(|y| bytemuck::cast_slice(blocked.row((8 * row + y).min(height) as i32)));
            for (column, tile) in tiles[1..=columns].iter_mut().enumerate() {
                let byte = if cfg!(target_endian = "little") { column } else { column ^ 7 };
                tile.open = !u64::from_le_bytes(rows.map(|row| row[byte]));
            }
        }
        let diagonals = if connectivity == Connectivity::Eight { !0 } else { 0 };
        let (entries, (arrivals, due, fronts)) = (vec![0; tiles.len()], Default::default());
        let mut wave =
            Self { tiles, stride, entries, arrivals, watched: 0, due, due_count: 0, fronts, tick: 0, diagonals };
        for cell in starts.iter().flat_map(|span| span.cells()) {
            let (index, bit) = wave.place(cell);
            wave.due.extend((wave.tiles[index].due[0] == 0).then_some(index as u32));
            wave.tiles[index].due[0] |= 1 << bit;
        }
        wave.due_count = wave.due.len();
        wave
    }

    /// Only in what is watched from the beginning are the lengths kept.
    pub fn watch(&mut self, rect: Rect) {
        for y in (rect.y0 & !7..rect.y1).step_by(8).filter(|_| !rect.is_empty()) {
            for x in (rect.x0 & !7..rect.x1).step_by(8) {
                let (index, _) = self.place(Cell::new(x, y));
                if self.entries[index] == 0 && self.tiles[index].open != 0 {
                    self.watched += 1;
                    self.entries[index] = self.watched;
                }
            }
        }
    }

    /// In cells, for a free cell that is watched. `None` if the wave has not got there.
    #[inline]
    pub fn length_to(&self, cell: Cell) -> Option<f64> {
        let (index, bit) = self.place(cell);
        let is_reached = self.tiles[index].open >> bit & 1 == 0;
        is_reached.then(|| unpacked(self.arrivals[self.entries[index] as usize - 1][bit]) / 2.0)
    }

    /// Goes on until it has reached the free cell, or all that it can.
    pub fn run_to(&mut self, cell: Cell) {
        // All at once: growing by steps would take up to three times the memory.
        self.arrivals.resize(self.watched as usize, [0; 64]);
        let (index, bit) = self.place(cell);
        while self.due_count > 0 && self.tiles[index].open >> bit & 1 == 1 {
            self.arrive();
            self.spread();
        }
    }

    #[inline]
    fn place(&self, Cell { x, y }: Cell) -> (usize, usize) {
        let (x, y) = (x as usize, y as usize);
        ((y / 8 + 1) * self.stride + x / 8 + 1, y % 8 * 8 + x % 8)
    }

    /// Takes the cells of two ticks.
    fn arrive(&mut self) {
        let Self { tiles, entries, arrivals, due, fronts, .. } = self;
        let ticks = [self.tick, self.tick + 1].map(packed);
        fronts.clear();
        fronts.extend(due[..self.due_count].iter().map(|&index| {
            let tile = &mut tiles[index as usize];
            let even = tile.due[0] & tile.open;
            let odd = tile.due[1] & tile.open & !even;
            let late = tile.late;
            *tile = Tile { open: tile.open ^ even ^ odd, due: [0; 2], late: odd };
            if let Some(entry) = entries[index as usize].checked_sub(1) {
                for (mut cells, tick) in [(even, ticks[0]), (odd, ticks[1])] {
                    while cells != 0 {
                        arrivals[entry as usize][cells.trailing_zeros() as usize] = tick;
                        cells &= cells - 1;
                    }
                }
            }
            Front { tile: index, even, odd, late }
        }));
        self.tick += 2;
    }

    /// Whether a tile gains a cell cannot be foreseen, so nothing here branches on that.
    fn spread(&mut self) {
        let Self { tiles, due, fronts, .. } = self;
        let (stride, mut count) = (self.stride, 0);
        due.resize(due.len().max(9 * fronts.len() + 1), 0);
        let mut offer = |index: usize, cells: [u64; 2], keep: u64| {
            let tile = &mut tiles[index];
            let (even, odd) = (cells[0] & tile.open | keep, cells[1] & tile.open);
            due[count] = index as u32;
            count += usize::from((tile.due[0] | tile.due[1] == 0) & (even | odd != 0));
            tile.due = [tile.due[0] | even, tile.due[1] | odd];
        };
        for &Front { tile, even, odd, late } in fronts.iter() {
            let (straight, diagonal) = ([even, odd], [late & self.diagonals, even & self.diagonals]);
            // Steps that end in one column of tiles. `moved` takes cells a step along their row, into that column.
            let mut offer_column = |index: usize, moved: fn(u64) -> u64, own: [u64; 2]| {
                let rising = [0, 1].map(|tick| own[tick] | moved(diagonal[tick]));
                let level = [0, 1].map(|tick| moved(straight[tick]) | rising[tick] << 8 | rising[tick] >> 8);
                // Cells that are late keep their tile due for one more round.
                offer(index, level, own[1]);
                offer(index + stride, rising.map(|cells| cells >> 56), 0);
                offer(index - stride, rising.map(|cells| cells << 56), 0);
            };
            let index = tile as usize;
            offer_column(index, |cells| (cells & !EAST) << 1 | (cells & !WEST) >> 1, straight);
            offer_column(index + 1, |cells| (cells & EAST) >> 7, [0; 2]);
            offer_column(index - 1, |cells| (cells & WEST) << 7, [0; 2]);
        }
        self.due_count = count;
    }
}

/// A float of 5 and 11 bits, rounded up. It is exact below 2,048, and keeps the memory to two bytes a cell.
fn packed(tick: u64) -> u16 {
    let shift = (0..31).find(|shift| tick.div_ceil(1 << shift) < 1 << 11).unwrap_or(31);
    (shift << 11 | tick.div_ceil(1 << shift)) as u16
}

fn unpacked(tick: u16) -> f64 {
    (u64::from(tick & 0x7FF) << (tick >> 11)) as f64
}
