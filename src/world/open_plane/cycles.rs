//! Cycles of pieces. One stays a proof while its pieces last, for any two points that it separates.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::Point;
use crate::convex::{Bounds, ConvexSet, Graph, Segment, Store, consecutive, encloses, is_odd_link};
use crate::world::cause::Proof;
use crate::world::obstacles::Obstacles;

/// Cycles remembered at a time. Each costs a little for every question that it does not answer.
const MOST_REMEMBERED: usize = 32;

#[derive(Debug)]
pub(super) struct PieceCycle {
    pub pieces: Vec<u32>,
    bounds: Bounds,
    /// For a start outside the cycle, and for one inside.
    proofs: [Option<Arc<Proof>>; 2],
}

impl PieceCycle {
    /// For two points that are in no piece.
    pub fn between(graph: &dyn Graph, ends: Segment) -> Option<Self> {
        let pieces = graph.odd_cycle(ends)?;
        let bounds = pieces.iter().map(|&id| graph.store().piece(id).bounds()).reduce(|all, one| all.joined(&one))?;
        Some(Self { pieces, bounds, proofs: [None, None] })
    }

    pub fn stands(&self, store: &Store) -> bool {
        self.pieces.iter().all(|&id| store.holds(id))
    }

    /// Exact, for two points that are in no piece.
    pub fn separates(&self, store: &Store, ends: Segment) -> bool {
        if !ends.iter().any(|&end| self.bounds.contains(end)) {
            return false;
        }
        let pieces = self.pieces.iter().chain(&self.pieces[..1]).map(|&id| store.piece(id));
        let marked: Vec<_> = pieces.map(|piece| (piece, piece.meets_segment(ends[0], ends[1]))).collect();
        marked.windows(2).filter(|pair| is_odd_link(ends, pair[0], pair[1])).count() % 2 == 1
    }

    /// The width and the middle of the gap that limits the widest robot that gets through, for two points that the cycle
    /// separates. `None` if not even a point passes.
    pub fn widest_gap(&self, graph: &dyn Graph, ends: Segment, robot_radius: f64) -> Option<(f64, Point)> {
        let links = consecutive(&self.pieces).map(|(a, b)| [a as u32, b as u32]);
        let widths = links.filter_map(|link| Some((graph.store().gap(link)?.0, link)));
        let (_, widest) = widths.max_by(|a, b| a.0.total_cmp(&b.0))?;
        graph.store().gap(graph.bottleneck(ends, robot_radius, widest)?)
    }

    pub fn proof(&mut self, store: &Store, ends: Segment, robot_radius: f64, obstacles: &Obstacles) -> Arc<Proof> {
        let known = self.proofs.iter().flatten().next();
        if let Some(proof) = known.and_then(|proof| self.proofs[usize::from(encloses(&proof.cycle, ends[0]))].as_ref())
        {
            return Arc::clone(proof);
        }
        let cycle = store.polyline(&self.pieces);
        let blockers = obstacles.ids(self.pieces.iter().map(|&id| store.owner(id)));
        let encloses_start = encloses(&cycle, ends[0]);
        let proof = Arc::new(Proof {
            cycle,
            blockers,
            encloses_start,
            robot_radius,
            is_on_costmap: false,
            zone: None,
            cell_size: 0.0,
        });
        Arc::clone(self.proofs[usize::from(encloses_start)].insert(proof))
    }
}

/// The cycles that were of use lately, the latest first.
#[derive(Debug, Default)]
pub(super) struct RecentCycles(VecDeque<PieceCycle>);

impl RecentCycles {
    pub fn drop_broken(&mut self, store: &Store) {
        self.0.retain(|cycle| cycle.stands(store));
    }

    /// A cycle that separates two points, which are in no piece: a known one, or else a new one.
    pub fn between(&mut self, graph: &dyn Graph, ends: Segment) -> Option<&mut PieceCycle> {
        let known = self.0.iter().position(|cycle| cycle.separates(graph.store(), ends));
        let cycle = known.and_then(|place| self.0.remove(place)).or_else(|| PieceCycle::between(graph, ends))?;
        self.0.truncate(MOST_REMEMBERED - 1);
        self.0.push_front(cycle);
        self.0.front_mut()
    }
}
