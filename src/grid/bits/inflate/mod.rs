//! Exact inflation by a disc, in word operations.

mod octagon;

pub(crate) use octagon::Octagon;

use super::kernels::Kernels;
use crate::grid::{BitPlane, Crop, Geometry, Options, Rect, Span};

/// Words inflated at a time: few enough that the working buffers stay in the first-level cache.
const BLOCK_WORDS: usize = 512;

/// In cells. Past this radius, visiting cells one by one is the cheaper way.
const WIDE: i32 = 300;

/// The offsets (dx, dy) between cells with dx² + dy² at most `squared`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Disc {
    squared: u64,
}

impl Disc {
    /// Equal sets of offsets give equal discs.
    pub fn new(squared: u64) -> Self {
        let farthest = (0..=squared.isqrt()).map(|dy| dy * dy + (squared - dy * dy).isqrt().pow(2)).max();
        Self { squared: farthest.unwrap_or(0) }
    }

    pub fn of_robot(radius: f64, geometry: &Geometry) -> Self {
        let cells = radius / geometry.resolution() * Options::RADIUS_SLACK;
        Self::new(((cells * cells) as u64).min(Self::across(geometry)))
    }

    /// A squared radius that reaches from any cell of the map to any other.
    pub fn across(geometry: &Geometry) -> u64 {
        (geometry.width() as u64).pow(2) + (geometry.height() as u64).pow(2)
    }

    pub fn squared(self) -> u64 {
        self.squared
    }

    /// The largest offset along a row or a column.
    pub fn reach(self) -> i32 {
        self.squared.isqrt() as i32
    }

    /// The cells of the map within the disc of a span's cells, row by row.
    pub fn spans_round(self, Span { y, x0, x1 }: Span, map: Rect) -> impl Iterator<Item = Span> {
        Span { y, x0, x1 }.rect().grown(self.reach()).within(map).rows().map(move |row| {
            let half_width = (self.squared - u64::from(row.abs_diff(y)).pow(2)).isqrt() as i32;
            Span { y: row, x0: (x0 - half_width).max(map.x0), x1: (x1 + half_width).min(map.x1) }
        })
    }

    /// Makes `blocked` the cells within the disc of an obstacle, in a set frame.
    pub fn inflate(self, obstacles: &BitPlane, blocked: &mut BitPlane) {
        blocked.prepare(obstacles.rect(), true);
        if self.reach() > WIDE {
            return inflate_wide(self.squared, obstacles, blocked);
        }
        Kernels::best().vectorised(
            #[inline(always)]
            |_| self.inflate_rows(obstacles, blocked.rows_mut()),
        );
    }

    pub fn inflated(self, obstacles: &Crop) -> Crop {
        let mut plane = BitPlane::default();
        self.inflate(&obstacles.plane, &mut plane);
        Crop { rect: obstacles.rect, plane }
    }

    /// Horner's rule on the disc's rows: a row at offset dy joins when just its own half width is left to spread.
    /// So the work is linear in the radius.
    #[inline(always)]
    fn inflate_rows(self, obstacles: &BitPlane, blocked: &mut [u64]) {
        let (source, stride) = (obstacles.rows(), obstacles.stride());
        let block = (BLOCK_WORDS.div_ceil(stride) * stride).min(source.len());
        let on_map: Vec<u64> = (0..stride).map(|word| obstacles.cells_in_word(word)).cycle().take(block).collect();
        let rows = (self.reach() as u64).min(obstacles.rect().height() as u64 - 1);
        let half_width = |dy: u64| (self.squared - dy * dy).isqrt().min(obstacles.rect().width() as u64);
        let spreads: Vec<u64> =
            (0..=rows).map(|dy| half_width(dy) - if dy < rows { half_width(dy + 1) } else { 0 }).collect();
        // A clear word at each end feeds the shifts.
        let (mut sum, mut next) = (vec![0; block + 2], vec![0; block + 2]);
        for (index, result) in blocked.chunks_mut(block).enumerate() {
            let (first, count) = (index * block, result.len());
            sum[1..=count].copy_from_slice(&source[first..first + count]);
            (sum[count + 1], next[count + 1]) = (0, 0);
            for (dy, &spread) in spreads.iter().enumerate() {
                if dy > 0 {
                    let (offset, sum) = (dy * stride, &mut sum[1..=count]);
                    unite(sum, source.get(first + offset..).unwrap_or_default());
                    unite(&mut sum[offset.saturating_sub(first).min(count)..], &source[first.saturating_sub(offset)..]);
                }
                for _ in 0..spread {
                    spread_sideways(&sum[..count + 2], &on_map[..count], &mut next[1..=count]);
                    std::mem::swap(&mut sum, &mut next);
                }
            }
            for ((word, cells), on_map) in result.iter_mut().zip(&sum[1..]).zip(&on_map) {
                *word = cells | !on_map;
            }
        }
    }
}

#[inline(always)]
fn unite(sum: &mut [u64], more: &[u64]) {
    for (word, more) in sum.iter_mut().zip(more) {
        *word |= more;
    }
}

/// One cell each way. The padding is cleared again, so nothing spreads from one row into the next.
#[inline(always)]
fn spread_sideways(from: &[u64], on_map: &[u64], to: &mut [u64]) {
    let count = to.len();
    let (left, middle, right, on_map) = (&from[..count], &from[1..=count], &from[2..count + 2], &on_map[..count]);
    for at in 0..count {
        to[at] = (middle[at] | (middle[at] << 1 | left[at] >> 63) | (middle[at] >> 1 | right[at] << 63)) & on_map[at];
    }
}

/// Its cost does not grow with the radius.
///
/// Two passes, up and down. In each row only the nearest obstacle of each column counts, and it covers one span.
fn inflate_wide(squared_radius: u64, obstacles: &BitPlane, blocked: &mut BitPlane) {
    let map = obstacles.rect();
    let half_widths: Vec<i32> =
        (0..=squared_radius.isqrt().min(map.y1 as u64)).map(|dy| (squared_radius - dy * dy).isqrt() as i32).collect();
    for y in map.rows() {
        for (word, bits) in blocked.row_mut(y).iter_mut().enumerate() {
            *bits = !obstacles.cells_in_word(word);
        }
    }
    for upward in [true, false] {
        let (mut nearest_row, mut columns_met) = (vec![0; map.width()], vec![0; obstacles.stride()]);
        let mut covered: Vec<Span> = Vec::new();
        for y in map.rows().map(|y| if upward { y } else { map.y1 - 1 - y }) {
            for (word, (met, &bits)) in columns_met.iter_mut().zip(obstacles.row(y)).enumerate() {
                *met |= bits;
                Span::in_word(y, word, bits).for_each(|span| nearest_row[span.x0 as usize..span.x1 as usize].fill(y));
                for x in Span::in_word(y, word, *met).flat_map(|span| span.x0..span.x1) {
                    let Some(half) = half_widths.get(y.abs_diff(nearest_row[x as usize]) as usize) else { continue };
                    let mut span = Span { y, x0: (x - half).max(0), x1: (x + half + 1).min(map.x1) };
                    while let Some(earlier) = covered.pop_if(|earlier| earlier.x1 >= span.x0) {
                        (span.x0, span.x1) = (span.x0.min(earlier.x0), span.x1.max(earlier.x1));
                    }
                    covered.push(span);
                }
            }
            covered.drain(..).for_each(|span| blocked.fill(span));
        }
    }
}
