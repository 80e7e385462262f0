//! Proofs and explanations on a grid, each worked out once for a pair of regions.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::cause::{Barrier, Cause, PinchCell, Proof, StartCell, UnknownCells};
use super::endpoint::Endpoint;
use super::layers::View;
use super::nearest::NearestReached;
use super::passable::{Clearances, Passage};
use super::verdict::{Detail, Status, Verdict};
use crate::grid::{BitPlane, BoundaryTracer, Cell, CellCycle, Connectivity, Labelling, Region, Regions, ValueRange};

/// Pairs of regions remembered at a time, so that a stream of questions on one map cannot fill the memory.
const MOST_REMEMBERED: usize = 4096;

#[derive(Debug, Default)]
pub(super) struct Explainer {
    pub tracer: BoundaryTracer,
    pub labellings: u64,
    labelling: Labelling,
    labelled: bool,
    watched: Option<WatchedProof>,
    cache: Option<Box<Cache>>,
}

/// Without live obstacles a proof follows from its cycle alone, and so outlasts changes elsewhere.
#[derive(Debug)]
struct WatchedProof {
    cycle: Arc<CellCycle>,
    ends: [Cell; 2],
    had_live_obstacles: bool,
    world_changed: bool,
    proof: Arc<Proof>,
}

/// What holds until the world changes.
#[derive(Debug, Default)]
struct Cache {
    proofs: FxHashMap<[Option<Region>; 2], Arc<Proof>>,
    passages: FxHashMap<[Option<Region>; 2], Passage>,
    measured: Option<([Cell; 2], Passage)>,
    clearances: Option<Clearances>,
    nearest: NearestReached,
    /// The blocked cells and the regions if unknown cells were allowed, when they are not.
    allowing_unknown: Option<(BitPlane, Labelling)>,
    /// Those of `allowing_unknown`, or else of the real regions, that reach the map's edge.
    at_the_edge: Option<FxHashSet<Region>>,
    known_space: OnceLock<Option<KnownSpace>>,
}

impl Explainer {
    #[inline]
    pub fn forget_explanations(&mut self) {
        self.cache = None;
        if let Some(watched) = &mut self.watched {
            watched.world_changed = true;
        }
    }

    #[inline]
    pub fn forget_regions(&mut self) {
        self.labelled = false;
        self.forget_explanations();
    }

    #[inline]
    pub fn regions<'a>(&'a mut self, view: View<'a>) -> Regions<'a> {
        self.regions_of(view.layers.blocked(), view.options.connectivity)
    }

    /// For the world's own plane.
    #[inline]
    pub fn regions_of<'a>(&'a mut self, blocked: &'a BitPlane, connectivity: Connectivity) -> Regions<'a> {
        if !self.labelled {
            self.labelling.label(blocked, connectivity);
            self.labelled = true;
            self.labellings += 1;
        }
        self.labelling.on(blocked)
    }

    /// The verdict, with a proof, for two free cells that are not joined. The caller adds the cells used and reached.
    pub fn unreachable(
        &mut self,
        ends: [Cell; 2],
        cycle: Option<Arc<CellCycle>>,
        mut barrier: Barrier,
        detail: Detail,
        view: View<'_>,
    ) -> Verdict {
        let mut verdict = Verdict::new(Status::Unreachable, Cause::Status);
        if detail >= Detail::Explained {
            let (passage, geometry) = (self.passage(ends, view), view.grid.geometry());
            verdict.passable_radius = passage.clearance.map(|cells| cells * geometry.resolution());
            verdict.pinch = passage.pinch.map(|cell| geometry.centre(cell));
            barrier.pinch = match passage.pinch.map(|cell| (cell, view.layers.blocked().get(cell))) {
                Some((_, false)) => PinchCell::Free,
                Some((cell, _)) if view.is_costmap() && view.layers.base().get(cell) => PinchCell::CostmapInflation,
                _ => PinchCell::RobotRadius,
            };
            let (_, regions, at_the_edge) = self.beyond_the_known(view);
            barrier.opens_with_unknown = regions.joins(ends[0], ends[1]);
            barrier.reach_the_edge = ends.map(|end| regions.at(end).is_some_and(|it| at_the_edge.contains(&it)));
            verdict.may_open = Some(barrier.opens_with_unknown || barrier.reach_the_edge == [true; 2]);
        }
        let proof = match cycle {
            Some(cycle) => Some(self.watched_proof(cycle, ends, view)),
            None => self.shared_proof(ends, view),
        };
        verdict.cause = proof.map_or(Cause::Status, |proof| Cause::Apart(proof, barrier));
        verdict
    }

    /// For the next explanation, if it is about these ends: a survey has measured all its passages at once.
    #[cfg(feature = "cli")]
    pub fn take_passage(&mut self, ends: [Cell; 2], passage: Passage) {
        self.cache.get_or_insert_default().measured = Some((ends, passage));
    }

    pub fn clearances(&mut self, view: View<'_>) -> &mut Clearances {
        self.cache.get_or_insert_default().clearances.get_or_insert_with(|| Clearances::new(view))
    }

    /// `None` if it is all the free space there is.
    pub fn known_space(&mut self, view: View<'_>) -> Option<&KnownSpace> {
        let known_space = &self.cache.get_or_insert_default().known_space;
        known_space.get_or_init(|| view.options.allow_unknown.then(|| KnownSpace::of(view)).flatten()).as_ref()
    }

    pub fn nearest_reachable(&mut self, starts: &[Cell], goal: Endpoint, view: View<'_>) -> Option<Cell> {
        self.regions(view);
        let (regions, rows) = (self.labelling.on(view.layers.blocked()), view.grid.geometry().rect().y1);
        self.cache.get_or_insert_default().nearest.find(regions, rows, starts, goal)
    }

    fn watched_proof(&mut self, cycle: Arc<CellCycle>, ends: [Cell; 2], view: View<'_>) -> Arc<Proof> {
        let live = view.layers.has_live_obstacles();
        self.watched.take_if(|old| {
            !Arc::ptr_eq(&old.cycle, &cycle)
                || old.ends != ends
                || (old.world_changed && (live || old.had_live_obstacles))
        });
        let watched = self.watched.get_or_insert_with(|| {
            let proof = prove(&cycle, ends, &mut self.tracer, view);
            WatchedProof { cycle, ends, had_live_obstacles: live, world_changed: false, proof }
        });
        Arc::clone(&watched.proof)
    }

    fn shared_proof(&mut self, ends: [Cell; 2], view: View<'_>) -> Option<Arc<Proof>> {
        let pair = self.pair(ends, view);
        let proofs = &mut self.cache.get_or_insert_default().proofs;
        if let Some(proof) = proofs.get(&pair) {
            return Some(Arc::clone(proof));
        }
        let cycle = self.tracer.trace(view.layers.blocked(), view.options.connectivity, ends)?;
        let proof = prove(&cycle, ends, &mut self.tracer, view);
        remember(proofs, pair, Arc::clone(&proof));
        Some(proof)
    }

    fn passage(&mut self, ends: [Cell; 2], view: View<'_>) -> Passage {
        let pair = self.pair(ends, view);
        let Cache { passages, measured, clearances, .. } = &mut **self.cache.get_or_insert_default();
        let measured = measured.filter(|(its_ends, _)| *its_ends == ends).map(|(_, passage)| passage);
        measured.or_else(|| passages.get(&pair).copied()).unwrap_or_else(|| {
            let passage = clearances.get_or_insert_with(|| Clearances::new(view)).passage(ends, view);
            if passage.holds_for_regions {
                remember(passages, pair, passage);
            }
            passage
        })
    }

    /// Whether some start cell would be joined to some goal cell were unknown cells allowed and the outside free.
    pub fn may_open(&mut self, [start, goal]: [Endpoint; 2], start_used: Cell, view: View<'_>) -> bool {
        let (blocked, regions, at_the_edge) = self.beyond_the_known(view);
        let mut starts = if blocked.get(start.cell) { start.ways_out(blocked, view) } else { smallvec![start.cell] };
        starts.push(start_used);
        let [from, to] = [starts, goal.goal_cells(blocked, view)].map(|cells| regions.holding(&cells));
        let gets_out = |regions: &[Region]| regions.iter().any(|region| at_the_edge.contains(region));
        from.iter().any(|region| to.contains(region)) || gets_out(&from) && gets_out(&to)
    }

    /// Were unknown cells allowed: the blocked cells, the regions, and those of them that reach the map's edge.
    fn beyond_the_known<'a>(&'a mut self, view: View<'a>) -> (&'a BitPlane, Regions<'a>, &'a FxHashSet<Region>) {
        self.regions(view);
        let Cache { allowing_unknown, at_the_edge, .. } = &mut **self.cache.get_or_insert_default();
        let (blocked, labelling) = match view.options.allow_unknown {
            true => (view.layers.blocked(), &self.labelling),
            false => {
                let (blocked, labelling) = allowing_unknown.get_or_insert_with(|| {
                    let blocked = view.blocked_allowing_unknown();
                    let labelling = Labelling::of(&blocked, view.options.connectivity);
                    (blocked, labelling)
                });
                (&*blocked, &*labelling)
            }
        };
        (blocked, labelling.on(blocked), at_the_edge.get_or_insert_with(|| labelling.on(blocked).at_the_edge()))
    }

    fn pair(&mut self, ends: [Cell; 2], view: View<'_>) -> [Option<Region>; 2] {
        let regions = self.regions(view);
        ends.map(|cell| regions.at(cell))
    }
}

fn remember<T>(known: &mut FxHashMap<[Option<Region>; 2], T>, pair: [Option<Region>; 2], value: T) {
    if known.len() == MOST_REMEMBERED {
        known.clear();
    }
    known.insert(pair, value);
}

/// Names the live obstacles on a cycle, unless the grid would separate the ends without them.
fn prove(cycle: &CellCycle, ends: [Cell; 2], tracer: &mut BoundaryTracer, view: View<'_>) -> Arc<Proof> {
    let mut live_cells = Vec::new();
    if view.layers.has_live_obstacles() {
        live_cells.extend(cycle.cells().filter(|&cell| !view.layers.base().get(cell)));
        live_cells.sort_unstable_by_key(|cell| cell.y);
    }
    let grid_cycle =
        (!live_cells.is_empty()).then(|| tracer.trace(view.layers.base(), view.options.connectivity, ends));
    let (cycle, blockers) = match &grid_cycle {
        Some(None) => (cycle, view.ids_on(&live_cells)),
        Some(Some(grid_cycle)) if grid_cycle.steps() <= cycle.steps() => (grid_cycle, Vec::new()),
        _ => (cycle, Vec::new()),
    };
    Arc::new(Proof {
        cycle: cycle.corners().iter().map(|&cell| view.grid.geometry().centre(cell)).collect(),
        blockers,
        encloses_start: cycle.encloses(ends[0]),
        robot_radius: view.options.robot_radius,
        zone: view
            .layers
            .zones
            .as_ref()
            .and_then(|zones| cycle.cells().find(|&cell| zones.get(cell)))
            .map(|cell| view.grid.geometry().centre(cell)),
        is_on_costmap: view.is_costmap(),
        cell_size: view.grid.geometry().resolution(),
    })
}

/// Where the robot would get to if it kept out of unknown cells.
#[derive(Debug)]
pub(super) struct KnownSpace {
    blocked: BitPlane,
    labelling: Labelling,
}

impl KnownSpace {
    /// `None` if no cell is unknown.
    pub fn of(view: View<'_>) -> Option<Self> {
        let mut blocked = BitPlane::default();
        blocked.pack(view.grid, view.grid.geometry().rect(), ValueRange::UNKNOWN, false);
        (!blocked.is_clear()).then(|| {
            blocked.unite(view.layers.blocked());
            Self { labelling: Labelling::of(&blocked, view.options.connectivity), blocked }
        })
    }

    /// What a way to `goal_used` owes to unknown cells, with the start's `own` cell told apart if it is one.
    pub fn explain(
        &self,
        own: StartCell,
        [start, goal]: [Endpoint; 2],
        goal_used: Cell,
        view: View<'_>,
    ) -> (StartCell, UnknownCells) {
        let (steps_out, regions) = (self.blocked.get(start.cell), self.labelling.on(&self.blocked));
        let reached = match steps_out {
            true => regions.holding(&start.ways_out(&self.blocked, view)),
            false => regions.holding(&[start.cell]),
        };
        let is_reached = |&cell: &Cell| regions.at(cell).is_some_and(|it| reached.binary_search(&it).is_ok());
        let unknown = if is_reached(&goal_used) {
            UnknownCells::NotNeeded
        } else if goal.goal_cells(&self.blocked, view).iter().any(is_reached) {
            UnknownCells::NeededToArrive
        } else {
            UnknownCells::Needed
        };
        let steps_off_unknown = steps_out && own == StartCell::Free && unknown != UnknownCells::Needed;
        (if steps_off_unknown { StartCell::Unknown } else { own }, unknown)
    }
}
