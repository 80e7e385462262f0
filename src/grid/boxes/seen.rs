//! The cells on which a traced cycle rests. While none of them changes, it stands and is tight.

use crate::grid::bits::{Bit, Change};
use crate::grid::{BitPlane, Cell, Changes, Rect};

/// In order round a cell, so that each shares an edge with the next.
const NEIGHBOURS: [(i32, i32); 8] = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];
const EDGES_OF_A_CELL: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Seen {
    /// Blocked cells that were looked at, each with its eight neighbours.
    pub walls: Vec<Bit>,
    /// The rest.
    pub courses: Vec<Rect>,
    /// The edges that either region's perimeter may lose before the cycle is too long for it.
    pub spare_edges: usize,
    /// The walls, drawn when a change first needs them: a cold verdict does not.
    drawn: BitPlane,
    is_drawn: bool,
}

impl Seen {
    pub fn clear(&mut self) {
        if std::mem::take(&mut self.is_drawn) {
            self.walls.iter().for_each(|&wall| _ = self.drawn.put(wall, false));
        }
        self.walls.clear();
        self.courses.clear();
    }

    /// Whether the cycle is sure to stand, and to be tight enough, after these changes.
    #[inline]
    pub fn outlasts(&mut self, changes: &Changes, blocked: &BitPlane) -> bool {
        let Some(words) = changes.words() else { return false };
        if !self.is_drawn {
            self.draw(blocked.rect());
        }
        let is_seen = |change: &Change| {
            (-1..=1).any(|dy| self.drawn.widened(change.y + dy, change.word as usize) & change.bits != 0)
                || self.courses.iter().any(|course| !course.within(change.rect()).is_empty())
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
            self.walls.push(bit);
            self.drawn.put(bit, true);
        }
        is_harmless
    }

    fn draw(&mut self, map: Rect) {
        if self.drawn.rect() != map {
            self.drawn = BitPlane::empty(map.width(), map.height());
        }
        self.walls.iter().for_each(|&wall| _ = self.drawn.put(wall, true));
        self.is_drawn = true;
    }
}
