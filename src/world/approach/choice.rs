//! The best of a target's places. Sight and the footprint are dear to test, so only a place that could win is tested.

use super::places::Place;
use crate::grid::{Cell, Wave};

/// A metre nearer the target is worth so many metres of travel.
const CLOSENESS: f64 = 10.0;

/// Up to `count` of the places that are `good`, the best first, each with its travel, and `apart` from the others.
/// The wave can reach all of the `places`. Lengths are in cells.
pub(super) fn choose(
    mut places: Vec<Place>,
    count: usize,
    apart: f64,
    wave: &mut Wave,
    mut is_good: impl FnMut(Cell) -> bool,
) -> Vec<(Cell, f64)> {
    let mut chosen = Vec::new();
    while chosen.len() < count
        && let Some(first) = first_good(&mut places, &mut is_good)
    {
        // No good place is nearer than this one. So one that the wave reaches later is worse.
        let nearest = places[first];
        wave.run_to(nearest.cell);
        let rivals = places[first..].iter().filter(|place| place.is_tight == nearest.is_tight);
        let cost = |place: &Place, travel: f64| travel + CLOSENESS * f64::from(place.distance);
        let least = wave.length_to(nearest.cell).map_or(f64::INFINITY, |travel| cost(&nearest, travel));
        let mut better = Vec::new();
        for place in rivals {
            let travel = wave.length_to(place.cell).filter(|&travel| cost(place, travel) <= least);
            if let Some(travel) = travel {
                better.push((cost(place, travel), place.cell, travel));
            }
        }
        better.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then((a.1.y, a.1.x).cmp(&(b.1.y, b.1.x))));
        let Some((_, cell, travel)) = better.into_iter().find(|&(_, cell, _)| cell == nearest.cell || is_good(cell))
        else {
            break;
        };
        chosen.push((cell, travel));
        places.drain(..first);
        if chosen.len() < count {
            places.retain(|place| place.cell.distance_squared(cell.centre()) >= apart * apart);
        }
    }
    chosen
}

/// Sorts the places only as far as the first good one, which is mostly among the first few.
fn first_good(places: &mut [Place], mut is_good: impl FnMut(Cell) -> bool) -> Option<usize> {
    let mut sorted = 0;
    while sorted < places.len() {
        let (rest, count) = (&mut places[sorted..], (8 * sorted).max(16));
        let next = if count < rest.len() { rest.select_nth_unstable_by_key(count, Place::rank).0 } else { rest };
        next.sort_unstable_by_key(Place::rank);
        match next.iter().position(|place| is_good(place.cell)) {
            Some(index) => return Some(sorted + index),
            None => sorted += next.len(),
        }
    }
    None
}
