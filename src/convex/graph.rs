//! The intersection graph itself, for obstacles that come and go and for any start and goal.
//!
//! [`ListedGraph`] lists every link, so a question costs only the components that it touches. A crowd has too many links
//! to list, and [`CrowdGraph`] finds those that a question needs by comparing trees.

use std::borrow::Cow;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::crowd::{self, Components, Forest, Pieces, Tree, allowance};
use super::gabriel::{can_triangulate, candidate_pairs};
use super::predicates::lexicographic;
use super::store::Store;
use super::{Bounds, ConvexSet, Index, Piece, Segment, is_odd_link, odd_cycle};
use crate::Point;
use crate::parity::{Link, Node, ParityUnionFind};

/// Listing the links costs too much. The graph is of no further use, and a [`CrowdGraph`] must take its place.
#[derive(Debug)]
pub(crate) struct Crowded;

/// Pieces, and the links between those that intersect. The ids of removed pieces are used again.
///
/// A sensor's hits are equal discs that are replaced all together.
pub(crate) trait Graph: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn store(&self) -> &Store;

    /// Comes before so many pieces or hits are inserted.
    fn expect(&mut self, _count: usize) {}

    fn insert(&mut self, piece: Piece, owner: u64) -> Result<u32, Crowded>;

    /// Takes the centres with their owners, when there are no hits. Of those in one place, the first stays.
    fn insert_hits(&mut self, centres: Vec<(Point, u64)>, radius: f64) -> Result<Vec<u32>, Crowded>;

    /// Comes after insertions, and before the next question.
    fn finish(&mut self) {}

    /// Removes pieces that are not hits.
    fn remove(&mut self, ids: &[u32]);

    /// Takes the ids of all the hits.
    fn remove_hits(&mut self, hits: &[u32]) {
        self.remove(hits);
    }

    /// Offers `accept` the pieces that meet the segment, which may be a point, until it takes one.
    fn any_meeting(&self, segment: Segment, accept: &mut dyn FnMut(u32) -> bool) -> bool;

    /// Inserts the links of new pieces, which have been entered. False if one closes an odd cycle.
    fn link_into(&self, components: &mut Components, added: &mut dyn Iterator<Item = u32>) -> bool;

    /// A cycle of pieces that separates two points, which are in no piece.
    fn odd_cycle(&self, line: Segment) -> Option<Vec<u32>>;

    /// The two pieces at the widest gap that must be closed to separate the ends, given those of one cycle that does.
    fn bottleneck(&self, ends: Segment, robot_radius: f64, known: [u32; 2]) -> Option<[u32; 2]>;

    /// All the pieces, of which there is at least one.
    fn tree(&self) -> Cow<'_, Tree> {
        Cow::Owned(Tree::new(self.store().ids(), self.store()))
    }

    /// For a search that goes from link to link.
    fn as_listed(&self) -> Option<&ListedGraph> {
        None
    }

    /// Whether no piece meets the segment, which may be a point.
    fn is_clear(&self, segment: Segment) -> bool {
        !self.any_meeting(segment, &mut |_| true)
    }

    /// The pieces that meet the segment, which may be a point.
    fn meeting(&self, segment: Segment) -> Vec<u32> {
        let mut found = Vec::new();
        self.any_meeting(segment, &mut |id| {
            found.push(id);
            false
        });
        found
    }
}

/// One for each place. Those that cannot be triangulated come last.
fn distinct(mut centres: Vec<(Point, u64)>) -> Vec<(Point, u64)> {
    centres.sort_by(|a, b| lexicographic(&a.0, &b.0));
    centres.dedup_by_key(|centre| centre.0);
    centres.sort_by_key(|centre| !can_triangulate(centre.0));
    centres
}

#[derive(Debug, Default)]
pub(crate) struct CrowdGraph {
    store: Store,
    spare: Vec<u32>,
    forest: Forest,
    /// The pieces that are in no tree yet.
    new: Vec<u32>,
}

impl Graph for CrowdGraph {
    fn store(&self) -> &Store {
        &self.store
    }

    fn insert(&mut self, piece: Piece, owner: u64) -> Result<u32, Crowded> {
        let id = self.store.add(piece, owner, self.spare.pop());
        self.new.push(id);
        Ok(id)
    }

    fn insert_hits(&mut self, centres: Vec<(Point, u64)>, radius: f64) -> Result<Vec<u32>, Crowded> {
        distinct(centres).into_iter().map(|(centre, owner)| self.insert(Piece::disc(centre, radius), owner)).collect()
    }

    fn finish(&mut self) {
        self.forest.add(std::mem::take(&mut self.new), &self.store, &mut self.spare);
    }

    fn remove(&mut self, ids: &[u32]) {
        self.store.remove(ids);
        self.forest.removed += ids.len();
    }

    fn any_meeting(&self, [a, b]: Segment, accept: &mut dyn FnMut(u32) -> bool) -> bool {
        let mut accept = |id| self.store.find(id).is_some_and(|piece| piece.meets_segment(a, b)) && accept(id);
        self.forest.trees().any(|tree| tree.any_along([a, b], &mut accept))
    }

    fn link_into(&self, components: &mut Components, _: &mut dyn Iterator<Item = u32>) -> bool {
        components.follow(&self.forest, &self.store).is_none()
    }

    fn odd_cycle(&self, line: Segment) -> Option<Vec<u32>> {
        if self.is_clear(line) { None } else { crowd::odd_cycle(&self.forest, &self.store, line) }
    }

    fn bottleneck(&self, ends: Segment, robot_radius: f64, known: [u32; 2]) -> Option<[u32; 2]> {
        Some(crowd::bottleneck(&self.tree(), &self.store, ends, robot_radius, known))
    }

    fn tree(&self) -> Cow<'_, Tree> {
        let is_whole = |tree: &&Tree| self.forest.removed == 0 && tree.ids().len() == self.store.len();
        let whole = self.forest.trees().next().filter(is_whole);
        whole.map_or_else(|| Cow::Owned(Tree::new(self.store.ids(), &self.store)), Cow::Borrowed)
    }
}

#[derive(Debug, Default)]
struct Vertex {
    links: SmallVec<[u32; 6]>,
    /// What the search for its links cost.
    work: usize,
}

/// Of the links between hits, it keeps only enough to give the same cycles.
#[derive(Debug)]
pub(crate) struct ListedGraph {
    origin: Point,
    store: Store,
    spare: Vec<u32>,
    /// By id.
    vertices: Vec<Vertex>,
    /// The work of all the vertices.
    work: usize,
    /// The pieces that there will be.
    expected: usize,
    index: Index,
    hit_index: Index,
}

impl Graph for ListedGraph {
    fn store(&self) -> &Store {
        &self.store
    }

    fn expect(&mut self, count: usize) {
        self.expected = self.store.len() + count;
    }

    fn insert(&mut self, piece: Piece, owner: u64) -> Result<u32, Crowded> {
        let bounds = piece.bounds();
        let id = self.add_and_link(piece, owner, &bounds, true)?;
        self.index.insert(&bounds, id);
        Ok(id)
    }

    fn insert_hits(&mut self, centres: Vec<(Point, u64)>, radius: f64) -> Result<Vec<u32>, Crowded> {
        let (mut hits, mut sites) = (Vec::with_capacity(centres.len()), Vec::with_capacity(centres.len()));
        for (centre, owner) in distinct(centres) {
            let (piece, is_site) = (Piece::disc(centre, radius), can_triangulate(centre));
            let bounds = piece.bounds();
            let id = self.add_and_link(piece, owner, &bounds, !is_site)?;
            self.hit_index.insert(&bounds, id);
            hits.push(id);
            sites.extend(is_site.then_some((centre, id)));
        }
        candidate_pairs(sites).into_iter().for_each(|[a, b]| self.link_if_touching(a, b));
        Ok(hits)
    }

    fn remove(&mut self, ids: &[u32]) {
        ids.iter().for_each(|&id| self.index.remove(&self.store.piece(id).bounds(), id));
        self.unlink(ids);
    }

    fn remove_hits(&mut self, hits: &[u32]) {
        self.hit_index = Index::new(self.origin);
        self.unlink(hits);
    }

    fn any_meeting(&self, [a, b]: Segment, accept: &mut dyn FnMut(u32) -> bool) -> bool {
        let mut accept = |id| self.store.piece(id).meets_segment(a, b) && accept(id);
        self.index.any_along([a, b], &mut accept) || self.hit_index.any_along([a, b], &mut accept)
    }

    fn link_into(&self, components: &mut Components, added: &mut dyn Iterator<Item = u32>) -> bool {
        let (labels, with_piece) = (&mut components.labels, |id| (id, self.store.piece(id)));
        let mut links = added.flat_map(|id| self.links(id).iter().map(move |&to| (id, to)));
        links.all(|(id, to)| labels.is_older(id, to) || labels.link(with_piece(id), with_piece(to)) != Link::OddCycle)
    }

    fn odd_cycle(&self, line: Segment) -> Option<Vec<u32>> {
        self.counted_odd_cycle(line, &mut 0)
    }

    /// A growing robot closes gaps in order of width. So links are inserted in that order, until one closes an odd cycle.
    fn bottleneck(&self, ends: Segment, _: f64, known: [u32; 2]) -> Option<[u32; 2]> {
        let width = |link| self.store.gap(link).map_or(0.0, |(width, _)| width);
        // Every odd cycle has a piece on the segment, and none with a gap wider than the known one can come first.
        let (limit, mut pieces) = (width(known), self.meeting(ends));
        let is_odd = self.parity(ends, &pieces);
        let mut places: FxHashMap<u32, usize> = pieces.iter().copied().zip(0..).collect();
        let (mut sets, mut links) = (ParityUnionFind::new(), Vec::new());
        while let Some(&id) = pieces.get(sets.len()) {
            let node = sets.make_set();
            for &to in self.links(id) {
                if places.get(&to).is_some_and(|&place| place < node.index()) {
                    continue;
                }
                let width = width([id, to]);
                if width <= limit {
                    let place = *places.entry(to).or_insert_with(|| {
                        pieces.push(to);
                        pieces.len() - 1
                    });
                    links.push((width, node, Node::from_index(place)));
                }
            }
        }
        links.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let id = |node: Node| pieces[node.index()];
        let (_, a, b) = links.into_iter().find(|&(_, a, b)| sets.link(a, b, is_odd(id(a), id(b))) == Link::OddCycle)?;
        Some([id(a), id(b)])
    }

    fn as_listed(&self) -> Option<&Self> {
        Some(self)
    }
}

impl ListedGraph {
    /// Searches are sharpest near `origin`.
    pub fn new(origin: Point) -> Self {
        let (store, index, hit_index) = (Store::default(), Index::new(origin), Index::new(origin));
        Self { origin, store, spare: Vec::new(), vertices: Vec::new(), work: 0, expected: 0, index, hit_index }
    }

    pub fn links(&self, id: u32) -> &[u32] {
        &self.vertices[id as usize].links
    }

    /// The pieces that may meet the box.
    pub fn near(&self, bounds: &Bounds) -> Vec<u32> {
        let mut found = Vec::new();
        self.index.search(bounds, &mut found);
        self.hit_index.search(bounds, &mut found);
        found
    }

    /// As [`Graph::odd_cycle`], and adds the number of links that it looked at to `work`.
    ///
    /// Only the components that the segment meets are searched, and those near its second end first.
    pub fn counted_odd_cycle(&self, line: Segment, work: &mut usize) -> Option<Vec<u32>> {
        let mut seeds = self.meeting(line);
        let is_odd = self.parity(line, &seeds);
        seeds.sort_by_cached_key(|&id| (self.store.piece(id).bounds().centre() - line[1]).norm_squared().to_bits());
        let mut links = |id, _: &dyn Fn(u32) -> bool, links: &mut Vec<_>| {
            *work += 1 + self.links(id).len();
            links.extend(self.links(id).iter().map(|&to| (to, is_odd(id, to))))
        };
        let first = odd_cycle(&seeds, &mut links)?;
        // A search from far off may take the long way round, and one from where that closed does not.
        odd_cycle(&first[..1], links).into_iter().chain([first]).min_by_key(Vec::len)
    }

    /// As [`Self::counted_odd_cycle`], but only in one piece's component. It costs little if the cycle is near that piece.
    pub fn odd_cycle_near(&self, id: u32, line: Segment, work: &mut usize) -> Option<Vec<u32>> {
        let marked = |id| {
            let piece = self.store.piece(id);
            (piece, piece.bounds().meets_segment(line[0], line[1]) && piece.meets_segment(line[0], line[1]))
        };
        odd_cycle(&[id], |id, _, links| {
            let own = marked(id);
            *work += 1 + self.links(id).len();
            links.extend(self.links(id).iter().map(|&to| (to, is_odd_link(line, own, marked(to)))));
        })
    }

    /// Tells whether a link is odd, for a segment whose ends are in no piece and the pieces that meet it.
    fn parity(&self, line: Segment, meeting: &[u32]) -> impl Fn(u32, u32) -> bool + use<'_> {
        let meeting: FxHashSet<u32> = meeting.iter().copied().collect();
        move |a, b| {
            let meets = [a, b].map(|id| meeting.contains(&id));
            meets[0] != meets[1] && is_odd_link(line, (self.store.piece(a), meets[0]), (self.store.piece(b), meets[1]))
        }
    }

    /// Links the piece to the shapes' pieces that it touches, and if `with_hits`, to such hits too.
    fn add_and_link(&mut self, piece: Piece, owner: u64, bounds: &Bounds, with_hits: bool) -> Result<u32, Crowded> {
        let mut near = Vec::new();
        let mut work = self.index.search(bounds, &mut near);
        if with_hits {
            work += self.hit_index.search(bounds, &mut near);
        }
        self.work += work;
        if self.work > allowance(self.store.len(), self.expected) {
            return Err(Crowded);
        }
        let id = self.store.add(piece, owner, self.spare.pop());
        self.vertices.resize_with(self.vertices.len().max(id as usize + 1), Vertex::default);
        self.vertices[id as usize].work = work;
        near.into_iter().for_each(|other| self.link_if_touching(id, other));
        Ok(id)
    }

    fn link_if_touching(&mut self, a: u32, b: u32) {
        if self.store.piece(a).intersects(self.store.piece(b)) {
            self.vertices[a as usize].links.push(b);
            self.vertices[b as usize].links.push(a);
        }
    }

    /// Each neighbour's list is gone through once, however many of the pieces are on it.
    fn unlink(&mut self, ids: &[u32]) {
        self.store.remove(ids);
        self.spare.extend(ids);
        let mut neighbours = FxHashSet::default();
        for &id in ids {
            let vertex = std::mem::take(&mut self.vertices[id as usize]);
            self.work -= vertex.work;
            neighbours.extend(vertex.links.into_iter().filter(|&to| self.store.holds(to)));
        }
        for id in neighbours {
            self.vertices[id as usize].links.retain(|to| self.store.holds(*to));
        }
    }
}
