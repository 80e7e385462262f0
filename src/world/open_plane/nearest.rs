//! The point nearest the goal that the robot can reach.
//!
//! It lies on the rim of one piece, as near the goal as that rim comes, or where the rims of two cross. Such points
//! are tried in order of distance, and the exact tests decide on each, so the one returned can always be reached.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::rim::{Curve, rim};
use super::rings::{Ring, Rings};
use crate::Point;
use crate::convex::{Bounds, ConvexSet, Graph, MAX_COORDINATE, Segment, is_legal};

/// Free space is open and so has no nearest point. This is how far from the obstacles the one returned is, in metres.
const MARGIN: f64 = 1e-6;

/// The start is in no obstacle, and the goal cannot be reached.
pub(super) fn nearest_reachable(graph: &Graph, [start, goal]: Segment) -> Point {
    let reach = (start - goal).norm();
    let margin = MARGIN.max(16.0 * f64::EPSILON * (goal.coords.amax() + reach));
    // Distances are not negative, so they order as their bits do.
    let rank = |point: Point| Reverse((point - goal).norm().to_bits());
    let mut region = Bounds::at(goal).grown(reach);
    let cell = ring_round(graph, start);
    if let Some(ring) = &cell {
        region = region.shared_with(&ring.bounds);
    }
    let nearest_in_box = |id: u32| {
        let bounds = graph.piece(id).bounds().grown(margin);
        goal.sup(&bounds.min()).inf(&bounds.max())
    };
    let mut pieces: BinaryHeap<_> = graph.near(&region).into_iter().map(|id| (rank(nearest_in_box(id)), id)).collect();
    let mut points = BinaryHeap::from([(rank(start), [start.x.to_bits(), start.y.to_bits()])]);
    let (mut rims, mut rings) = (FxHashMap::<u32, Vec<Curve>>::default(), Rings::default());
    while let Some(&(best, bits)) = points.peek() {
        if let Some(&(_, id)) = pieces.peek().filter(|next| next.0 > best) {
            pieces.pop();
            let own: Vec<Curve> = rim(graph.piece(id), margin).collect();
            let others = graph.links(id).iter().filter_map(|to| rims.get(to)).flatten();
            let corners = others.flat_map(|&other| own.iter().flat_map(move |curve| curve.crossings(other))).flatten();
            let proposed = own.iter().map(|curve| curve.nearest(goal)).chain(corners);
            let free = proposed.filter(|&at| is_legal(at) && !graph.piece(id).contains(at) && graph.is_clear([at; 2]));
            points.extend(free.map(|at| (rank(at), [at.x.to_bits(), at.y.to_bits()])));
            rims.insert(id, own);
            continue;
        }
        points.pop();
        let ends = [start, Point::from(bits.map(f64::from_bits))];
        if !cell.as_ref().is_some_and(|ring| ring.separates(graph, ends)) && rings.between(graph, ends).is_none() {
            return ends[1];
        }
    }
    start
}

/// A ring that shuts the start in, if it is shut in. It rules out most points at once.
fn ring_round(graph: &Graph, start: Point) -> Option<Ring> {
    // A ring round the start separates it from a point beyond all the pieces, and no other ring does.
    let outside = Point::new(4.0 * MAX_COORDINATE, start.y);
    Ring::between(graph, [outside, start])
}
