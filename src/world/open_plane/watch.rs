//! The watched goal: the paper's structure while it is reachable, and a cycle while it is not.
//!
//! The segment stays where it was, and a free track joins each end to where it is now. An obstacle across a track
//! causes a rebuild. The cycle is kept until one of its obstacles goes, or it no longer separates the ends.

use super::cycles::PieceCycle;
use crate::Point;
use crate::convex::{Bounds, Components, ConvexSet, Graph, Segment, Store, edges};

/// The most corners of an end's track. Every new piece is tested against it.
const MOST_CORNERS: usize = 16;
/// Nodes of removed pieces that may stay, beyond one for each live piece.
const SPARE_NODES: usize = 1024;

#[derive(Debug, Default)]
pub(super) struct Watch {
    cycle: Option<PieceCycle>,
    parities: Option<Parities>,
    pub insertions: u64,
    pub rebuilds: u64,
}

impl Watch {
    pub fn forget(&mut self) {
        (self.cycle, self.parities) = (None, None);
    }

    pub fn nodes(&self) -> usize {
        self.parities.as_ref().map_or(0, |parities| parities.components.labels.len())
    }

    /// A removal can break a cycle, but cannot make a goal unreachable: the parities keep the piece's node.
    pub fn drop_broken(&mut self, store: &Store) {
        self.cycle.take_if(|cycle| !cycle.stands(store));
    }

    pub fn insert(&mut self, graph: &dyn Graph, added: &[u32]) {
        self.parities
            .take_if(|parities| parities.components.labels.len() + added.len() > 2 * graph.store().len() + SPARE_NODES);
        self.insertions += self.parities.as_ref().map_or(0, |_| added.len() as u64);
        self.parities.take_if(|parities| !parities.insert(graph, added.iter().copied()));
    }

    /// The cycle between two points that are in no piece, if there is one.
    pub fn cycle(&mut self, graph: &dyn Graph, ends: Segment) -> Option<&mut PieceCycle> {
        if self.cycle.as_ref().is_some_and(|cycle| cycle.separates(graph.store(), ends)) {
            return self.cycle.as_mut();
        }
        self.cycle = None;
        if !self.parities.as_mut().is_some_and(|parities| parities.follow(graph, ends)) {
            // An odd cycle in the parities may have run through a removed piece, so the graph has the last word.
            self.cycle = PieceCycle::between(graph, ends);
            self.parities = self.cycle.is_none().then(|| Parities::new(graph, ends)).flatten();
            self.rebuilds += u64::from(self.parities.is_some());
        }
        self.cycle.as_mut()
    }
}

/// Shows that no cycle of pieces separates the ends of a segment. Each end is joined by a free track to where it is now.
#[derive(Debug)]
struct Parities {
    tracks: [Vec<Point>; 2],
    components: Components,
}

impl Parities {
    fn new(graph: &dyn Graph, line: Segment) -> Option<Self> {
        let mut this = Self { tracks: line.map(|end| vec![end]), components: Components::new(line) };
        this.insert(graph, graph.store().ids()).then_some(this)
    }

    /// False if a piece lies on a track or closes an odd cycle.
    fn insert(&mut self, graph: &dyn Graph, mut added: impl Iterator<Item = u32> + Clone) -> bool {
        let legs: Vec<Segment> =
            self.tracks.iter().flat_map(|track| edges(track).take(track.len().max(2) - 1)).collect();
        let store = graph.store();
        for id in added.clone() {
            let (piece, bounds) = (store.piece(id), store.piece(id).bounds());
            let meets = |&[a, b]: &Segment| Bounds::meets_segment(&bounds, a, b) && piece.meets_segment(a, b);
            if legs.iter().any(meets) {
                return false;
            }
            self.components.labels.enter(id, piece);
        }
        graph.link_into(&mut self.components, &mut added)
    }

    /// Extends the tracks to the new ends. False if a piece is in the way, or a track has grown too long.
    fn follow(&mut self, graph: &dyn Graph, ends: Segment) -> bool {
        self.tracks.iter_mut().zip(ends).all(|(track, end)| {
            if track.last() == Some(&end) {
                return true;
            }
            // Leaving from the last corner but one keeps the track short.
            let from = (track.len().saturating_sub(2)..track.len()).find(|&from| graph.is_clear([track[from], end]));
            from.is_some_and(|from| {
                track.truncate(from + 1);
                track.push(end);
                track.len() <= MOST_CORNERS
            })
        })
    }
}
