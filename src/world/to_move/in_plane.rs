//! What to move in the open plane. A sensor's hits go all together or not at all, so each choice of sensors is tried.

use super::search::{Effort, Serials};
use crate::Point;
use crate::convex::{Piece, Segment, ToMove, fewest_to_move, is_legal};
use crate::world::obstacles::{Body, Obstacles, Serial};

/// With more sensors, the search tries moving only the first one, the first two, and so on.
const MOST_SENSORS: usize = 4;
/// Pairs of pieces that a unit of effort pays for.
pub(super) const PAIRS_A_UNIT: usize = 50;

pub(in crate::world) fn in_plane(
    ends: Segment,
    radius: f64,
    obstacles: &Obstacles,
    fixed: &Serials,
    effort: Effort,
) -> Option<ToMove<Serial>> {
    let (mut shapes, mut serials, mut sensors) = (Vec::new(), Vec::new(), Vec::new());
    let (discs, mut staying) = (|hits| discs(hits, radius), Vec::new());
    for (serial, obstacle) in obstacles.iter() {
        match &obstacle.body {
            Body::Shape(shape) if fixed.contains(&serial) => staying.extend(shape.pieces(radius)),
            Body::Hits(hits) if fixed.contains(&serial) => staying.extend(discs(hits)),
            Body::Shape(shape) => {
                shapes.push(shape);
                serials.push(serial);
            }
            Body::Hits(hits) => sensors.push((serial, hits)),
        }
    }
    let points: usize = obstacles.iter().map(|(_, obstacle)| obstacle.body.points().len()).sum();
    if !effort.must_answer && 2 * points > effort.work {
        return None;
    }
    let choices: Vec<Vec<bool>> = match sensors.len() {
        count @ ..=MOST_SENSORS => {
            (0..1 << count).map(|bits| (0..count).map(|at| bits >> at & 1 == 1).collect()).collect()
        }
        count => (0..=count).map(|moved| (0..count).map(|at| at < moved).collect()).collect(),
    };
    let pairs = if effort.must_answer { usize::MAX } else { PAIRS_A_UNIT * effort.work / choices.len() };
    let (mut best, mut is_fewest) = (None::<Vec<Serial>>, sensors.len() <= MOST_SENSORS);
    for is_moved in choices {
        let with =
            |wanted| sensors.iter().zip(&is_moved).filter(move |(_, is_moved)| **is_moved == wanted).map(|it| it.0);
        if best.as_ref().is_some_and(|best| best.len() <= with(true).count()) {
            continue;
        }
        let fixed: Vec<Piece> = with(false).flat_map(|(_, hits)| discs(hits)).chain(staying.iter().cloned()).collect();
        let found = fewest_to_move(ends, &shapes, radius, &fixed, pairs).ok()?;
        let Some(ToMove { obstacles, is_fewest: is_proved, .. }) = found else { continue };
        let moved: Vec<Serial> =
            with(true).map(|it| it.0).chain(obstacles.iter().map(|&index| serials[index])).collect();
        is_fewest &= is_proved;
        best = [best, Some(moved)].into_iter().flatten().min_by_key(Vec::len);
    }
    best.map(|best| ToMove::new(best, is_fewest))
}

fn discs(hits: &[Point], radius: f64) -> impl Iterator<Item = Piece> {
    hits.iter().filter(|&&hit| is_legal(hit)).map(move |&hit| Piece::disc(hit, radius))
}
