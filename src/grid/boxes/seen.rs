//! The cells on which a traced cycle rests. While none of them changes, it stands and is tight.

use super::walker::Walk;
use crate::grid::{BitPlane, Cell, Change, Changes};

/// In order round a cell, so that each shares an edge with the next.
const NEIGHBOURS: [(i32, i32); 8] = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];
const EDGES_OF_A_CELL: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Seen {
    walks: [Walk; 2],
    /// Blocked cells that count besides those of the walks.
    pub more_walls: Vec<Cell>,
    /// The edges that either region's perimeter may lose before the cycle is too long for it.
    spare_edges: usize,
    /// All those blocked cells. Each counts with its eight neighbours. A cold verdict does not need them drawn, so
    /// that waits for the first change.
    drawn: BitPlane,
    is_drawn: bool,
}

impl Seen {
    /// Takes the walks of a new trace, and gives the memory of the old ones back.
    pub fn replace(&mut self, walks: &mut [Walk; 2], spare_edges: usize) {
        if self.is_drawn {
            self.draw(false);
        }
        std::mem::swap(&mut self.walks, walks);
        self.more_walls.clear();
        self.spare_edges = spare_edges;
    }

    /// Whether the cycle is sure to stand, and to be tight enough, after these changes.
    #[inline]
    pub fn outlasts(&mut self, changes: &Changes, blocked: &BitPlane) -> bool {
        let Some(words) = changes.words() else { return false };
        if !self.is_drawn {
            if self.drawn.rect() != blocked.rect() {
                self.drawn = BitPlane::empty(blocked.rect().width(), blocked.rect().height());
            }
            self.draw(true);
        }
        let is_seen = |change: &Change| {
            (-1..=1).any(|dy| self.drawn.widened(change.y + dy, change.word as usize) & change.bits != 0)
                || self.walks.iter().flat_map(|walk| walk.course).any(|course| !course.within(change.rect()).is_empty())
        };
        match words {
            _ if !words.iter().any(is_seen) => true,
            [only] if only.bits.is_power_of_two() => self.absorb(Cell::new(only.rect().x0, only.y), blocked),
            _ => false,
        }
    }

    /// A cell that is newly blocked parts no region if its free neighbours hang together. It only dents a perimeter.
    fn absorb(&mut self, cell: Cell, blocked: &BitPlane) -> bool {
        let bit = blocked.bit(cell);
        let ring = NEIGHBOURS
            .iter()
            .fold(0u8, |ring, &(dx, dy)| ring << 1 | u8::from(blocked.is_set(bit + blocked.step(dx, dy))));
        let arcs = (ring & !ring.rotate_left(1)).count_ones();
        let is_harmless = blocked.is_set(bit) && arcs <= 1 && self.spare_edges >= EDGES_OF_A_CELL;
        if is_harmless {
            self.spare_edges -= EDGES_OF_A_CELL;
            self.more_walls.push(cell);
            self.drawn.put(bit, true);
        }
        is_harmless
    }

    fn draw(&mut self, is_drawn: bool) {
        self.walks.iter().flat_map(Walk::cells).for_each(|cell| _ = self.drawn.put(cell, is_drawn));
        self.more_walls.iter().for_each(|&cell| self.drawn.set(cell, is_drawn));
        self.is_drawn = is_drawn;
    }
}
