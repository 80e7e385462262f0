//! The intersection graph itself, for obstacles that come and go and for any start and goal.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::crowd::{self, Components, Forest, Pieces, Tree, allowance};
use super::gabriel::{can_triangulate, candidate_pairs};
use super::predicates::lexicographic;
use super::{Bounds, ConvexSet, Index, Piece, Segment, closed_polyline, consecutive, is_odd_link, odd_cycle};
use crate::Point;
use crate::parity::Link;

/// Listing the links costs too much. The graph is of no further use, and one for a crowd must take its place.
#[derive(Debug)]
pub(crate) struct Crowded;

#[derive(Debug)]
struct Vertex {
    piece: Piece,
    owner: u64,
    links: SmallVec<[u32; 6]>,
    /// What the search for its links cost.
    work: usize,
}

impl Pieces for Vec<Option<Vertex>> {
    fn find(&self, id: u32) -> Option<&Piece> {
        self[id as usize].as_ref().map(|vertex| &vertex.piece)
    }
}

/// What stands in for the links and the indices, where there would be too many links to list.
#[derive(Debug, Default)]
struct Crowd {
    forest: Forest,
    /// The pieces that are in no tree yet.
    new: Vec<u32>,
}

/// Pieces, each with an owner, and the links between those that intersect. The ids of removed pieces are used again.
///
/// A sensor's hits are equal discs that are replaced all together. Of their links to each other only enough are kept.
#[derive(Debug)]
pub(crate) struct Graph {
    origin: Point,
    vertices: Vec<Option<Vertex>>,
    spare: Vec<u32>,
    /// That of all the vertices.
    work: usize,
    /// The pieces that there will be.
    expected: usize,
    index: Index,
    hits: Vec<u32>,
    hit_index: Index,
    crowd: Option<Crowd>,
}

impl Graph {
    /// Searches are sharpest near `origin`.
    pub fn new(origin: Point, is_for_crowd: bool) -> Self {
        Self {
            origin,
            vertices: Vec::new(),
            spare: Vec::new(),
            work: 0,
            expected: 0,
            index: Index::new(origin),
            hits: Vec::new(),
            hit_index: Index::new(origin),
            crowd: is_for_crowd.then(Crowd::default),
        }
    }

    /// If so, it lists no [`links`](Self::links) and finds nothing [`near`](Self::near).
    pub fn is_for_crowd(&self) -> bool {
        self.crowd.is_some()
    }

    pub fn origin(&self) -> Point {
        self.origin
    }

    pub fn len(&self) -> usize {
        self.vertices.len() - self.spare.len() - self.crowd.as_ref().map_or(0, |crowd| crowd.forest.removed)
    }

    pub fn ids(&self) -> impl Iterator<Item = u32> + Clone + '_ {
        (0..self.vertices.len() as u32).filter(|&id| self.holds(id))
    }

    pub fn holds(&self, id: u32) -> bool {
        self.vertices[id as usize].is_some()
    }

    pub fn piece(&self, id: u32) -> &Piece {
        &self.vertex(id).piece
    }

    pub fn owner(&self, id: u32) -> u64 {
        self.vertex(id).owner
    }

    pub fn links(&self, id: u32) -> &[u32] {
        &self.vertex(id).links
    }

    pub fn hits(&self) -> &[u32] {
        &self.hits
    }

    /// Comes before so many pieces and hits are inserted, and [`Self::finish`] after them.
    pub fn expect(&mut self, count: usize) {
        self.expected = self.len() + count;
    }

    pub fn insert(&mut self, piece: Piece, owner: u64) -> Result<u32, Crowded> {
        if self.is_for_crowd() {
            return self.store(piece, owner, Vec::new(), 0);
        }
        let (bounds, mut near) = (piece.bounds(), Vec::new());
        let work = self.index.search(&bounds, &mut near) + self.hit_index.search(&bounds, &mut near);
        let id = self.store(piece, owner, near, work)?;
        self.index.insert(&bounds, id);
        Ok(id)
    }

    /// Takes the centres with their owners, when there are no hits. Of those in one place, the first stays.
    pub fn insert_hits(&mut self, mut centres: Vec<(Point, u64)>, radius: f64) -> Result<(), Crowded> {
        centres.sort_by(|a, b| lexicographic(&a.0, &b.0));
        centres.dedup_by_key(|centre| centre.0);
        centres.sort_by_key(|centre| !can_triangulate(centre.0));
        let mut sites = Vec::with_capacity(centres.len());
        for (centre, owner) in centres {
            let (piece, mut near) = (Piece::disc(centre, radius), Vec::new());
            let bounds = piece.bounds();
            let mut work = self.index.search(&bounds, &mut near);
            if !can_triangulate(centre) {
                work += self.hit_index.search(&bounds, &mut near);
            }
            let id = self.store(piece, owner, near, work)?;
            self.hits.push(id);
            if self.crowd.is_none() {
                self.hit_index.insert(&bounds, id);
                sites.extend(can_triangulate(centre).then_some((centre, id)));
            }
        }
        candidate_pairs(sites).into_iter().for_each(|[a, b]| self.link_if_touching(a, b));
        Ok(())
    }

    pub fn finish(&mut self) {
        if let Some(crowd) = &mut self.crowd {
            crowd.forest.add(std::mem::take(&mut crowd.new), &self.vertices, &mut self.spare);
        }
    }

    /// Removes pieces that are not hits.
    pub fn remove(&mut self, ids: &[u32]) {
        if !self.is_for_crowd() {
            ids.iter().for_each(|&id| self.index.remove(&self.vertices.piece(id).bounds(), id));
        }
        self.unlink(ids);
    }

    pub fn remove_hits(&mut self) {
        let hits = std::mem::take(&mut self.hits);
        self.hit_index = Index::new(self.origin);
        self.unlink(&hits);
    }

    /// All the pieces, of which there is at least one.
    pub fn tree(&self) -> Cow<'_, Tree> {
        let first =
            self.crowd.as_ref().filter(|crowd| crowd.forest.removed == 0).and_then(|it| it.forest.trees().next());
        let whole = first.filter(|tree| tree.ids().len() == self.len());
        whole.map_or_else(|| Cow::Owned(Tree::new(self.ids(), &self.vertices)), Cow::Borrowed)
    }

    /// Inserts the links of new pieces, which have been entered. False if one closes an odd cycle.
    pub fn link_into(&self, components: &mut Components, mut added: impl Iterator<Item = u32>) -> bool {
        if let Some(crowd) = &self.crowd {
            return components.follow(&crowd.forest, &self.vertices).is_none();
        }
        let labels = &mut components.labels;
        added.all(|id| {
            self.links(id).iter().all(|&to| {
                labels.is_older(id, to) || labels.link((id, self.piece(id)), (to, self.piece(to))) != Link::OddCycle
            })
        })
    }

    /// The two pieces at the widest gap that must be closed to separate the ends, given those of one cycle that does.
    pub fn bottleneck(&self, ends: Segment, robot_radius: f64, known: [u32; 2]) -> [u32; 2] {
        crowd::bottleneck(&self.tree(), &self.vertices, ends, robot_radius, known)
    }

    /// The pieces that may meet the box.
    pub fn near(&self, bounds: &Bounds) -> Vec<u32> {
        let mut found = Vec::new();
        self.index.search(bounds, &mut found);
        self.hit_index.search(bounds, &mut found);
        found
    }

    /// Whether no piece meets the segment, which may be a point.
    pub fn is_clear(&self, segment: Segment) -> bool {
        !self.any_meeting(segment, |_| true)
    }

    /// The pieces that meet the segment, which may be a point.
    pub fn meeting(&self, segment: Segment) -> Vec<u32> {
        let mut found = Vec::new();
        self.any_meeting(segment, |id| {
            found.push(id);
            false
        });
        found
    }

    /// Tells whether a link is odd, for a segment whose ends are in no piece and the pieces that meet it.
    pub fn parity(&self, line: Segment, meeting: &[u32]) -> impl Fn(u32, u32) -> bool + use<'_> {
        let meeting: FxHashSet<u32> = meeting.iter().copied().collect();
        move |a, b| {
            let meets = [a, b].map(|id| meeting.contains(&id));
            meets[0] != meets[1] && is_odd_link(line, (self.piece(a), meets[0]), (self.piece(b), meets[1]))
        }
    }

    /// A cycle of pieces that separates two points, which are in no piece.
    pub fn odd_cycle(&self, line: Segment) -> Option<Vec<u32>> {
        match &self.crowd {
            Some(_) if self.is_clear(line) => None,
            Some(crowd) => crowd::odd_cycle(&crowd.forest, &self.vertices, line),
            None => self.listed_odd_cycle(line, &mut 0),
        }
    }

    /// As [`Self::odd_cycle`], by the links, of which those looked at are added to `work`.
    ///
    /// Only the components that the segment meets are searched, and those near its second end first.
    pub fn listed_odd_cycle(&self, line: Segment, work: &mut usize) -> Option<Vec<u32>> {
        let mut seeds = self.meeting(line);
        let is_odd = self.parity(line, &seeds);
        seeds.sort_by_cached_key(|&id| (self.piece(id).bounds().centre() - line[1]).norm_squared().to_bits());
        let mut links = |id, _: &dyn Fn(u32) -> bool, links: &mut Vec<_>| {
            *work += 1 + self.links(id).len();
            links.extend(self.links(id).iter().map(|&to| (to, is_odd(id, to))))
        };
        let first = odd_cycle(&seeds, &mut links)?;
        // A search from far off may take the long way round, and one from where that closed does not.
        odd_cycle(&first[..1], links).into_iter().chain([first]).min_by_key(Vec::len)
    }

    /// As [`Self::listed_odd_cycle`], but only in one piece's component. It costs little if the cycle is near that piece.
    pub fn odd_cycle_near(&self, id: u32, line: Segment, work: &mut usize) -> Option<Vec<u32>> {
        let marked = |id| {
            let piece = self.piece(id);
            (piece, piece.bounds().meets_segment(line[0], line[1]) && piece.meets_segment(line[0], line[1]))
        };
        odd_cycle(&[id], |id, _, links| {
            let own = marked(id);
            *work += 1 + self.links(id).len();
            links.extend(self.links(id).iter().map(|&to| (to, is_odd_link(line, own, marked(to)))));
        })
    }

    /// A closed polyline through a cycle of pieces, rounded.
    pub fn polyline(&self, cycle: &[u32]) -> Vec<Point> {
        closed_polyline(consecutive(cycle).filter_map(|(a, b)| self.piece(a as u32).common_point(self.piece(b as u32))))
    }

    fn any_meeting(&self, [a, b]: Segment, mut accept: impl FnMut(u32) -> bool) -> bool {
        let mut accept = |id| self.vertices.find(id).is_some_and(|piece| piece.meets_segment(a, b)) && accept(id);
        match &self.crowd {
            Some(crowd) => crowd.forest.trees().any(|tree| tree.any_along([a, b], &mut accept)),
            None => self.index.any_along([a, b], &mut accept) || self.hit_index.any_along([a, b], &mut accept),
        }
    }

    fn vertex(&self, id: u32) -> &Vertex {
        self.vertices[id as usize].as_ref().expect("no link or index holds a removed piece")
    }

    fn store(&mut self, piece: Piece, owner: u64, near: Vec<u32>, work: usize) -> Result<u32, Crowded> {
        self.work += work;
        if self.crowd.is_none() && self.work > allowance(self.len(), self.expected) {
            return Err(Crowded);
        }
        let id = self.spare.pop().unwrap_or_else(|| {
            self.vertices.push(None);
            self.vertices.len() as u32 - 1
        });
        self.vertices[id as usize] = Some(Vertex { piece, owner, links: SmallVec::new(), work });
        self.crowd.iter_mut().for_each(|crowd| crowd.new.push(id));
        near.into_iter().for_each(|other| self.link_if_touching(id, other));
        Ok(id)
    }

    fn link_if_touching(&mut self, a: u32, b: u32) {
        if self.piece(a).intersects(self.piece(b)) {
            for (from, to) in [(a, b), (b, a)] {
                self.vertices[from as usize].iter_mut().for_each(|vertex| vertex.links.push(to));
            }
        }
    }

    /// Each neighbour's list is gone through once, however many of the pieces are on it.
    fn unlink(&mut self, ids: &[u32]) {
        let gone: Vec<Vertex> = ids.iter().filter_map(|&id| self.vertices[id as usize].take()).collect();
        self.work -= gone.iter().map(|vertex| vertex.work).sum::<usize>();
        match &mut self.crowd {
            Some(crowd) => crowd.forest.removed += ids.len(),
            None => self.spare.extend(ids),
        }
        let ends = gone.into_iter().flat_map(|vertex| vertex.links);
        for id in ends.filter(|&id| self.holds(id)).collect::<FxHashSet<u32>>() {
            if let Some(mut vertex) = self.vertices[id as usize].take() {
                vertex.links.retain(|to| self.holds(*to));
                self.vertices[id as usize] = Some(vertex);
            }
        }
    }
}
