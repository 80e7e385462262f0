//! Walks from one cell towards another, and goes round each wall in its way.
//!
//! It passes the edges between free cells on its left and blocked cells on its right, a whole straight side at a time.

use crate::grid::bits::Bit;
use crate::grid::{BitPlane, Cell, Rect};

/// A straight part of a path through blocked cells. It begins where the part before it ends, and may have no length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub end: Bit,
    /// From each of its cells to the next.
    pub step: i32,
}

#[derive(Debug, Default)]
pub(super) struct Walk {
    /// The path along each wall that was gone round. Each path's first side is its first cell, with a step of 0.
    pub sides: Vec<Side>,
    /// Where the last wall's sides begin.
    pub present: usize,
    /// The free cells that were looked at, away from walls: the course's row, and its column.
    pub course: [Rect; 2],
}

impl Walk {
    pub fn cells(&self) -> impl Iterator<Item = Bit> {
        let starts = self.sides.first().into_iter().chain(&self.sides).map(|side| side.end);
        self.sides.iter().zip(starts).flat_map(|(&Side { end, step }, start)| {
            (0..(end - start).checked_div(step).unwrap_or(1)).map(move |back| end + -back * step)
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    Walking,
    Arrived,
    ShutIn,
}

/// An edge, by the blocked cell on its right and the heading.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Edge {
    wall: Bit,
    dx: i32,
    dy: i32,
}

/// What a walker needs at every side. It is apart from the walker, so that it can stay in registers.
struct Stretch<'a> {
    words: &'a [u64],
    /// The step to the next row.
    row: i32,
    /// The first bit of the course's row, and a bit in its column.
    course: [Bit; 2],
    met: Edge,
    sides: Vec<Side>,
    edges_left: i32,
}

/// Follows a course along the row of `from` and then the column of `to`.
pub(super) struct Walker<'a> {
    blocked: &'a BitPlane,
    diagonal: bool,
    from: Cell,
    to: Cell,
    /// The last free cell reached on the course.
    at: Cell,
    /// While going round a wall: the edge where the course met it, and the present one.
    round: Option<(Edge, Edge)>,
    /// The free cell and the blocked one of this wall's edge that lies farthest along the course.
    farthest: [Cell; 2],
    walk: &'a mut Walk,
    /// Edges passed, of the present wall and of all.
    pub boundary_edges: usize,
    all_edges: usize,
    /// The edges above and below the free run that it starts in.
    run_edges: usize,
}

impl<'a> Walker<'a> {
    pub fn new(blocked: &'a BitPlane, diagonal: bool, [from, to]: [Cell; 2], walk: &'a mut Walk) -> Self {
        let (bend, farthest) = (Cell::new(to.x, from.y), [from; 2]);
        walk.sides.clear();
        let run = blocked.clear_run(from).rect();
        walk.course = [Rect::around(&[from, bend]).joined(run), Rect::around(&[bend, to])];
        let run_edges = 2 * run.width();
        Self {
            blocked,
            diagonal,
            from,
            to,
            at: from,
            round: None,
            farthest,
            walk,
            boundary_edges: 0,
            all_edges: 0,
            run_edges,
        }
    }

    /// The perimeter of its region is at least this.
    pub fn least_perimeter(&self) -> usize {
        self.all_edges.max(self.run_edges)
    }

    /// Walks until it knows, or has passed at least `limit` edges of walls in all.
    #[inline(always)]
    pub fn walk(&mut self, limit: usize) -> Progress {
        while self.all_edges < limit {
            let Some((met, edge)) = self.round.or_else(|| self.meet_wall()) else { return Progress::Arrived };
            let most = (limit - self.all_edges).min(1 << 20) as i32;
            let edge = if self.diagonal {
                self.follow::<true>(met, edge, most)
            } else {
                self.follow::<false>(met, edge, most)
            };
            self.round = edge.map(|edge| (met, edge));
            if self.round.is_none() {
                // If the course's last crossing of this wall leaves it, the walk goes on from there. If that crossing
                // enters it, the wall lies between the two ends.
                let [free, wall] = self.farthest;
                if self.distance(free) < self.distance(wall) {
                    return Progress::ShutIn;
                }
                self.at = free;
            }
        }
        Progress::Walking
    }

    fn meet_wall(&mut self) -> Option<(Edge, Edge)> {
        for (dx, dy) in [((self.to.x - self.at.x).signum(), 0), (0, (self.to.y - self.at.y).signum())] {
            let length = (self.to.x - self.at.x) * dx + (self.to.y - self.at.y) * dy;
            let (first, step) = (self.blocked.bit(self.at), self.blocked.step(dx, dy));
            let steps = (0..length).take_while(|steps| !self.blocked.is_set(first + (steps + 1) * step)).count() as i32;
            self.at = Cell::new(self.at.x + dx * steps, self.at.y + dy * steps);
            if steps < length {
                let edge = Edge { wall: first + (steps + 1) * step, dx: -dy, dy: dx };
                (self.farthest, self.boundary_edges) = ([self.at, Cell::new(self.at.x + dx, self.at.y + dy)], 0);
                self.walk.present = self.walk.sides.len();
                self.walk.sides.push(Side { end: edge.wall, step: 0 });
                return Some((edge, edge));
            }
        }
        None
    }

    /// Passes at least `most` edges, and returns the next. `None` if it is back at `met`.
    ///
    /// Sides along a row and along a column take turns. Each heading has code of its own, in which it is a constant.
    #[inline(always)]
    fn follow<const DIAGONAL: bool>(&mut self, met: Edge, mut edge: Edge, most: i32) -> Option<Edge> {
        let mut stretch = Stretch {
            words: self.blocked.words(),
            row: self.blocked.step(0, 1),
            course: [self.blocked.bit(Cell::new(-1, self.from.y)), self.blocked.bit(self.to)],
            met,
            sides: std::mem::take(&mut self.walk.sides),
            edges_left: most,
        };
        let next = 'walk: {
            while stretch.edges_left > 0 {
                let across = match edge.dx {
                    1 => self.pass_side::<1, 0, DIAGONAL>(edge.wall, &mut stretch),
                    -1 => self.pass_side::<-1, 0, DIAGONAL>(edge.wall, &mut stretch),
                    _ => Some(edge),
                };
                let along = match across {
                    Some(Edge { wall, dy: 1, .. }) => self.pass_side::<0, 1, DIAGONAL>(wall, &mut stretch),
                    Some(Edge { wall, .. }) => self.pass_side::<0, -1, DIAGONAL>(wall, &mut stretch),
                    None => None,
                };
                let Some(next) = along else { break 'walk None };
                edge = next;
            }
            Some(edge)
        };
        self.walk.sides = stretch.sides;
        self.boundary_edges += (most - stretch.edges_left) as usize;
        self.all_edges += (most - stretch.edges_left) as usize;
        next
    }

    /// Passes the side that begins at this wall cell, and returns the next side's first edge. `None` if it is back.
    #[inline(always)]
    fn pass_side<const DX: i32, const DY: i32, const DIAGONAL: bool>(
        &mut self,
        wall: Bit,
        stretch: &mut Stretch<'_>,
    ) -> Option<Edge> {
        let Stretch { words, row, course: [course_row, course_column], met, ref mut sides, ref mut edges_left } =
            *stretch;
        let (ahead, to_left) = (DX + DY * row, DX * row - DY);
        let (length, left, right) = side_end::<DX, DY>(words, row, wall + ahead);
        let (last, past) = (wall + ahead * (length - 1), wall + ahead * length);
        // This test lets through every side that crosses the course, and few others.
        let may_cross = match DY {
            1 => ((course_row - wall + row - 1) as u32) < (past - wall) as u32,
            -1 => ((wall - course_row) as u32) < (wall - past) as u32,
            _ => ((course_column - wall) * DX) & 63 < length,
        };
        if may_cross && self.cross(met, Edge { wall, dx: DX, dy: DY }, length, sides.len()) {
            sides.push(Side { end: met.wall, step: ahead });
            *edges_left -= (met.wall - wall) / ahead;
            return None;
        }
        *edges_left -= length;
        if !right && (DIAGONAL || !left) {
            sides.push(Side { end: last, step: ahead });
            return Some(Edge { wall: last, dx: DY, dy: -DX });
        }
        if DIAGONAL {
            sides.push(Side { end: past, step: ahead });
        } else {
            // Walls then join at corners, so the cell in this corner may be free.
            sides.extend([Side { end: last, step: ahead }, Side { end: past + to_left, step: ahead + to_left }]);
        }
        Some(Edge { wall: past + to_left, dx: -DY, dy: DX })
    }

    /// Notes where so many edges in a line cross the course, and says whether that is where the wall was met.
    #[cold]
    fn cross(&mut self, met: Edge, first: Edge, length: i32, sides: usize) -> bool {
        let (Edge { dx, dy, .. }, start) = (first, self.blocked.cell(first.wall));
        let steps = (self.to.x - start.x) * dx + (self.from.y - start.y) * dy;
        let wall = Cell::new(start.x + dx * steps, start.y + dy * steps);
        let (edge, along) =
            ([Cell::new(wall.x - dy, wall.y + dx), wall], |[a, b]: [Cell; 2]| self.distance(a) + self.distance(b));
        if !(0..length).contains(&steps) {
            return false;
        }
        let is_on_course = |cell: &Cell| Rect::around(&[self.from, self.to]).contains(*cell);
        if edge.iter().all(is_on_course) && along(edge) > along(self.farthest) {
            self.farthest = edge;
        }
        // The walk's first side begins at `met`, which does not end the walk.
        Edge { wall: self.blocked.bit(wall), dx, dy } == met && sides > self.walk.present + 1
    }

    fn distance(&self, cell: Cell) -> i32 {
        (cell.x - self.from.x).abs() + (cell.y - self.from.y).abs()
    }
}

/// A side goes on while the cell on its left is free and the one on its right is blocked; the frame ends every side.
///
/// `second` is the right cell after its first. Returns its length, and whether the two cells after it are blocked.
#[inline(always)]
fn side_end<const DX: i32, const DY: i32>(words: &[u64], row: i32, second: Bit) -> (i32, bool, bool) {
    let (stride, free, mut length) = (row as isize / 64, second + (DX * row - DY), 1);
    let (mut on_left, mut on_right, mut bit) = (free.word(), second.word(), second.in_word());
    loop {
        let (left, right) = (words[on_left], words[on_right]);
        if DX == 0 {
            let (left, right) = (left >> free.in_word() & 1 == 1, right >> bit & 1 == 1);
            if left || !right {
                return (length, left, right);
            }
            length += 1;
        } else {
            let ends = if DX > 0 { (left | !right) >> bit } else { (left | !right) << (63 - bit) };
            if ends != 0 {
                let more = if DX > 0 { ends.trailing_zeros() } else { ends.leading_zeros() } as i32;
                let at = bit as i32 + DX * more;
                return (length + more, left >> at & 1 == 1, right >> at & 1 == 1);
            }
            (length, bit) = if DX > 0 { (length + 64 - bit as i32, 0) } else { (length + bit as i32 + 1, 63) };
        }
        let step = DX as isize + DY as isize * stride;
        (on_left, on_right) = (on_left.wrapping_add_signed(step), on_right.wrapping_add_signed(step));
    }
}
