//! The point nearest the goal that the robot can reach.
//!
//! It lies on the boundary of one piece, as near the goal as that boundary comes, or where two boundaries cross.
//! Such points are tried in order of distance, and the one returned has passed the exact test, so it can be reached.
//! Where there are too many to try, a walk along the boundary of the robot's region proposes a few.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::boundary::{Curve, boundary};
use super::walk::approach;
use crate::Point;
use crate::convex::{Bounds, ConvexSet, Graph, Index, ListedGraph, MAX_COORDINATE, Segment, encloses, is_legal};

/// Free space is open and has no nearest point, so the search is among those with this much room to spare, in metres.
const MARGIN: f64 = 1e-6;
/// The edges of a cycle that a point is tested against in the time that a link or a proposed point takes.
const EDGES_A_STEP: usize = 16;

/// The start is in no obstacle, and the goal cannot be reached.
pub(super) fn nearest_reachable(graph: &dyn Graph, [start, goal]: Segment) -> Point {
    let reach = (start - goal).norm();
    let margin = MARGIN.max(16.0 * f64::EPSILON * (goal.coords.amax() + reach));
    if let Some(nearest) = graph.as_listed().and_then(|graph| try_in_order(graph, [start, goal], margin)) {
        return nearest;
    }
    let is_reachable = |&at: &Point| is_legal(at) && graph.is_clear([at; 2]) && graph.odd_cycle([start, at]).is_none();
    if let Some(nearest) = ways_out(graph, goal, margin).into_iter().find(is_reachable) {
        return nearest;
    }
    // Only rounding can make the last fail. Ever longer steps back keep the tests few.
    let points = approach(graph, [start, goal], margin);
    let steps_back = (0..usize::BITS).map_while(|power| points.len().checked_sub(1 << power));
    steps_back.map(|place| points[place]).find(is_reachable).unwrap_or(start)
}

/// The nearest points out of the piece that the goal is deepest in. No free point is nearer, and often one is reached.
fn ways_out(graph: &dyn Graph, goal: Point, margin: f64) -> Vec<Point> {
    let distance = |at: &Point| (at - goal).norm();
    let out_of = |id: u32| {
        let piece = graph.store().piece(id);
        let mut points: Vec<Point> = boundary(piece, margin).map(|curve| curve.nearest(goal)).collect();
        points.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let least = points.iter().position(|&at| !piece.contains(at))?;
        let limit = distance(&points[least]) + margin / 16.0;
        Some(points.drain(least..).take_while(|at| distance(at) <= limit).take(4).collect::<Vec<_>>())
    };
    let ways = graph.meeting([goal; 2]).into_iter().filter_map(out_of);
    ways.max_by(|a, b| distance(&a[0]).total_cmp(&distance(&b[0]))).unwrap_or_default()
}

/// `None` once it has cost as much as a walk is likely to.
fn try_in_order(graph: &ListedGraph, [start, goal]: Segment, margin: f64) -> Option<Point> {
    let (reach, mut work) = ((start - goal).norm(), 0);
    // Distances are not negative, so they order as their bits do.
    let rank = |point: Point| Reverse((point - goal).norm().to_bits());
    let mut region = Bounds::at(goal).grown(reach);
    let mut known = Enclosures { start, round_start: Vec::new(), pockets: Vec::new(), index: Index::new(goal) };
    // Only a cycle round the start separates it from a point beyond all the pieces. It rules out most points at once.
    if let Some(cycle) = graph.odd_cycle([Point::new(4.0 * MAX_COORDINATE, start.y), start]) {
        region = region.shared_with(&known.add(graph.store().polyline(&cycle)).grown(margin));
    }
    let nearest_in_box = |id: u32| {
        let bounds = graph.store().piece(id).bounds().grown(margin);
        goal.sup(&bounds.min()).inf(&bounds.max())
    };
    let mut pieces: BinaryHeap<_> = graph.near(&region).into_iter().map(|id| (rank(nearest_in_box(id)), id)).collect();
    let mut points = BinaryHeap::new();
    let mut boundaries = FxHashMap::<u32, Vec<Curve>>::default();
    while work < 32 * graph.store().len() + 16_384 {
        let best = points.peek().map_or(rank(start), |&(best, _, _)| best);
        if let Some(&(_, id)) = pieces.peek().filter(|next| next.0 > best) {
            pieces.pop();
            let own: Vec<Curve> = boundary(graph.store().piece(id), margin).collect();
            let others = graph.links(id).iter().filter_map(|to| boundaries.get(to)).flatten();
            let corners = others.flat_map(|&other| own.iter().flat_map(move |curve| curve.crossings(other))).flatten();
            let proposed = own.iter().map(|curve| curve.nearest(goal)).chain(corners);
            let proposed = proposed.inspect(|_| work += 4);
            let worthwhile =
                proposed.filter(|&at| is_legal(at) && rank(at) > rank(start) && !is_covered(graph, id, at));
            points.extend(worthwhile.map(|at| (rank(at), [at.x.to_bits(), at.y.to_bits()], id)));
            boundaries.insert(id, own);
            continue;
        }
        let Some((_, bits, id)) = points.pop() else { return Some(start) };
        let ends = [start, Point::from(bits.map(f64::from_bits))];
        if !known.rule_out(ends[1], &mut work) && graph.is_clear([ends[1]; 2]) {
            let cycle = graph.odd_cycle_near(id, ends, &mut work).or_else(|| graph.counted_odd_cycle(ends, &mut work));
            let Some(cycle) = cycle else { return Some(ends[1]) };
            known.add(graph.store().polyline(&cycle));
        }
    }
    None
}

/// Whether the piece or one of its first few neighbours holds the point. Among dense hits that spares a long search.
fn is_covered(graph: &ListedGraph, id: u32, point: Point) -> bool {
    [id].iter().chain(graph.links(id)).take(16).any(|&id| graph.store().piece(id).contains(point))
}

/// The cycles found so far, as polygons.
struct Enclosures {
    start: Point,
    round_start: Vec<Vec<Point>>,
    pockets: Vec<Vec<Point>>,
    index: Index,
}

impl Enclosures {
    fn add(&mut self, cycle: Vec<Point>) -> Bounds {
        let bounds = Bounds::around(&cycle);
        if encloses(&cycle, self.start) {
            self.round_start.push(cycle);
        } else {
            self.index.insert(&bounds, self.pockets.len() as u32);
            self.pockets.push(cycle);
        }
        bounds
    }

    fn rule_out(&self, point: Point, work: &mut usize) -> bool {
        let mut holds_point = |cycle: &[Point]| {
            *work += 1 + cycle.len() / EDGES_A_STEP;
            encloses(cycle, point)
        };
        self.round_start.iter().any(|cycle| !holds_point(cycle))
            || self.index.any_along([point; 2], &mut |id| holds_point(&self.pockets[id as usize]))
    }
}
