//! The point nearest the goal that the robot can reach, by Lumelsky and Stepanov's first bug: head for the goal, go all
//! round whatever is in the way, and go on from its nearest point, until the goal lies behind that.
//!
//! Only the boundary of the robot's own region is walked, however many pockets the pieces make. All here is rounded,
//! and only proposes points. Positions are relative to the goal.

use std::hash::BuildHasher;
use std::ops::Range;

use nalgebra::Vector2;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::capsule::{CURVES, Capsule, Curve};
use crate::Point;
use crate::convex::{Graph, Segment, Store, Tree, edges};

/// A piece, and the number of one of its edges.
type Edge = (u32, u8);

/// Each point is nearer the goal than the one before it, and has about `margin` to spare.
pub(super) fn approach(graph: &dyn Graph, [start, goal]: Segment, margin: f64) -> Vec<Point> {
    let tree = graph.tree();
    let rounding = f64::EPSILON * tree.extent(goal).min(1e6 + (start - goal).norm());
    let margin = margin.max(4096.0 * rounding);
    let jitter = (1e6 * rounding).min(margin / 16.0);
    let mut walk = Walk { store: graph.store(), tree: &tree, goal, margin, jitter, seen: FxHashSet::default() };
    let (mut points, mut from, mut left) = (Vec::new(), start - goal, None);
    loop {
        let ray = Curve::straight(from, -from.normalize(), from.norm());
        let Some((place, edge)) = walk.first_entry(left, &ray, 0.0..ray.length) else { break };
        let nearest = walk.round(edge, ray.at(place));
        if nearest.at.norm() >= from.norm() {
            break;
        }
        points.push(goal + nearest.at);
        if !nearest.faces_goal {
            break;
        }
        (from, left) = (nearest.at, Some(nearest.edge));
    }
    points
}

struct Walk<'a> {
    store: &'a Store,
    tree: &'a Tree,
    goal: Point,
    margin: f64,
    /// Each edge is grown by its own share of this, so that no two boundaries run together.
    jitter: f64,
    /// The places at which a curve was left.
    seen: FxHashSet<(Edge, u8, u64)>,
}

struct Nearest {
    at: Vector2<f64>,
    edge: Edge,
    faces_goal: bool,
}

impl Walk<'_> {
    /// Follows the boundary from a point on the edge's capsule, until it comes to where it has been.
    fn round(&mut self, mut edge: Edge, from: Vector2<f64>) -> Nearest {
        let mut nearest = Nearest { at: Vector2::repeat(f64::INFINITY), edge, faces_goal: false };
        let mut capsule = self.capsule(edge);
        let (mut number, mut place) = capsule.locate(from);
        // For segments and for arcs.
        let mut strides = [f64::INFINITY; 2];
        // Far more steps than the boundary of one region has, in case rounding leads astray.
        while self.seen.len() < 256 * self.store.len() + 1024 {
            let curve = capsule.curve(number);
            let entry = self.next_entry(edge, &curve, place, &mut strides[usize::from(curve.is_straight())]);
            let end = entry.map_or(curve.length, |(end, _)| end);
            let foot = curve.place_of(Vector2::zeros());
            for best in [foot.min(end).max(place), end.max(place), place] {
                let at = curve.at(best);
                if at.norm_squared() < nearest.at.norm_squared() {
                    nearest = Nearest { at, edge, faces_goal: at.dot(&curve.outwards(best)) < -0.999 * at.norm() };
                }
            }
            if !self.seen.insert((edge, number, end.to_bits())) {
                break;
            }
            (number, place) = match entry {
                Some((_, next)) => {
                    (edge, capsule) = (next, self.capsule(next));
                    capsule.locate(curve.at(end))
                }
                None => ((number + 1) % CURVES, 0.0),
            };
        }
        nearest
    }

    /// Looks a stride ahead, and then ever further. Where pieces are dense, a whole curve is near thousands of them.
    fn next_entry(&self, own: Edge, curve: &Curve, from: f64, stride: &mut f64) -> Option<(f64, Edge)> {
        if curve.length == 0.0 {
            return None;
        }
        let mut ahead = stride.max(1e-6 * curve.length);
        loop {
            let to = curve.length.min(from + ahead);
            let entry = self.first_entry(Some(own), curve, from..to);
            if entry.is_some() || to == curve.length {
                *stride = 8.0 * (entry.map_or(to, |(place, _)| place) - from).max(ahead.min(curve.length) / 16.0);
                return entry;
            }
            ahead *= 8.0;
        }
    }

    /// Where a stretch of the curve first goes into the capsule of an edge other than its own.
    fn first_entry(&self, own: Option<Edge>, curve: &Curve, places: Range<f64>) -> Option<(f64, Edge)> {
        let from = places.start;
        let (here, own_blur) = (curve.at(from), own.map_or(0.0, |own| self.capsule(own).blur()));
        let stretch = |to: f64| {
            ([self.goal + here, self.goal + curve.at(to)], curve.bulge(to - from) + self.margin + self.jitter)
        };
        let mut first: Option<(f64, Edge)> = None;
        self.tree.search(stretch(places.end), &mut |id, wanted| {
            for edge in (0..edges(self.store.piece(id).points()).count() as u8).map(|number| (id, number)) {
                let (capsule, limit) = (self.capsule(edge), first.map_or(places.end, |(place, _)| place));
                let (blur, depth) = (own_blur + capsule.blur(), capsule.depth(here));
                if Some(edge) == own || -depth > limit - from + blur {
                    continue;
                }
                // An entry that rounding hid shows as soon as the walk is well inside.
                let missed = (depth > 4.0 * blur).then_some(from);
                let entries = capsule.entries(curve).chain(missed).filter(|place| (from - blur..limit).contains(place));
                if let Some(place) = entries.reduce(f64::min) {
                    (first, *wanted) = (Some((place, edge)), stretch(place));
                }
            }
        });
        first
    }

    fn capsule(&self, edge: Edge) -> Capsule {
        let (piece, number) = (self.store.piece(edge.0), usize::from(edge.1));
        let points = piece.points();
        let ends = [points[number], *points.get(number + 1).unwrap_or(&points[0])].map(|end| end - self.goal);
        let share = f64::from(FxBuildHasher.hash_one(FxBuildHasher.hash_one(edge)) as u32) / f64::from(u32::MAX);
        Capsule::new(ends, piece.radius() + self.margin + self.jitter * share)
    }
}
