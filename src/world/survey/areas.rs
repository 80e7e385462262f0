//! The areas that are cut off.

use rustc_hash::FxHashMap;

use super::basins::{Basins, Way};
use crate::Point;
use crate::footprint::Pose;
use crate::grid::{BitPlane, Cell, Disc, Region, Regions, Span, ValueRange, squared_clearances};
use crate::world::endpoint::Endpoint;
use crate::world::layers::View;
use crate::world::passable::Passage;
use crate::world::question::Question;
use crate::world::solver::Solver;
use crate::world::verdict::{Detail, Status, Verdict};

/// In cells. A costmap's inflation is not known, so gaps up to this wide are measured.
const WIDEST_ON_A_COSTMAP: u64 = 64;

#[derive(Debug, thiserror::Error)]
pub(crate) enum SurveyError {
    #[error("the robot fits in no known cell of the map")]
    NoRoom,
    #[error("{0}")]
    Start(String),
}

/// A region that the robot cannot reach.
pub(crate) struct Area {
    /// Of its known free cells, in square metres.
    pub size: f64,
    /// The centre of the one of them with most clearance.
    pub goal: Point,
    /// The known ones.
    pub(super) cells: Vec<Span>,
    pub verdict: Verdict,
}

pub(crate) struct Survey {
    pub start: Pose,
    /// The cells that the robot reaches.
    pub reached: BitPlane,
    /// For a footprint, the cells with a free pose.
    pub fitting: Option<BitPlane>,
    /// The largest first.
    pub areas: Vec<Area>,
    pub start_cell: Cell,
    /// Squared, in cells, and 0 where no robot may be.
    pub clearances: Vec<u16>,
    pub(super) unknown: BitPlane,
    resolution: f64,
}

/// A region's known cells.
#[derive(Clone, Copy, Default)]
struct Tally {
    cells: usize,
    widest: Cell,
    squared_clearance: u32,
}

impl Survey {
    /// `view` must have no goal tolerance. `progress` is told what is being done, and how much of it is.
    pub(in crate::world) fn of(
        start: Option<Pose>,
        least_size: f64,
        solver: &mut Solver,
        view: View<'_>,
        progress: &mut dyn FnMut(&str, usize, usize),
    ) -> Result<Self, SurveyError> {
        let geometry = view.grid.geometry();
        let (map, mut unknown) = (geometry.rect(), BitPlane::default());
        unknown.pack(view.grid, map, ValueRange::UNKNOWN, false);
        let (clearances, tallies) = measure(solver.explainer.regions(view), &unknown, view, progress);
        let largest = || tallies.first().map(|(_, tally)| geometry.centre(tally.widest)).ok_or(SurveyError::NoRoom);
        let pose = start.map_or_else(|| largest().map(Pose::from), Ok)?;
        let start = pose.position;
        let question = |goal, detail| Question { start, goal, detail, watched: false, steps_out: false };
        let own = solver.answer(&question(start, Detail::Proof), view);
        let (Some(end), false) = (Endpoint::on(view, start), own.status == Status::StartOccupied) else {
            return Err(SurveyError::Start(own.reason()));
        };
        let starts = end.start_cells(view);
        let reached = solver.explainer.regions(view).holding(&starts);
        let size = |tally: &Tally| tally.cells as f64 * geometry.resolution().powi(2);
        let beyond = Vec::from_iter(
            tallies.iter().filter(|(region, tally)| !reached.contains(region) && size(tally) >= least_size),
        );
        let mut cells: FxHashMap<Region, Vec<Span>> = beyond.iter().map(|(region, _)| (*region, Vec::new())).collect();
        let (regions, mut plane) = (solver.explainer.regions(view), BitPlane::empty(map.width(), map.height()));
        for (span, region) in map.rows().flat_map(|y| regions.spans(y)) {
            match cells.get_mut(&region) {
                Some(cells) => cells.extend(unknown.clear_spans(span)),
                None if reached.contains(&region) => plane.fill(span),
                None => {}
            }
        }
        let (areas, start_cell, resolution) = (Vec::new(), starts[0], geometry.resolution());
        let mut survey =
            Self { start: pose, reached: plane, fitting: None, areas, start_cell, clearances, unknown, resolution };

        let robot = Disc::of_robot(view.options.robot_radius, geometry).squared();
        let widest = if view.is_costmap() { WIDEST_ON_A_COSTMAP.pow(2) } else { robot };
        progress("Finding the gaps", 0, 1);
        let basins = (!beyond.is_empty() && widest < u16::MAX.into()).then(|| survey.basins(widest as u16, view));
        for (done, (region, tally)) in beyond.iter().enumerate() {
            progress("Tracing the areas", done, beyond.len());
            if let Some(passage) = basins.as_ref().and_then(|basins| passage(basins, tally)) {
                solver.explainer.take_passage([starts[0], tally.widest], passage);
            }
            let goal = geometry.centre(tally.widest);
            survey.areas.push(Area {
                size: size(tally),
                goal,
                cells: cells.remove(region).unwrap_or_default(),
                verdict: solver.answer(&question(goal, Detail::Explained), view),
            });
        }
        Ok(survey)
    }

    /// Of the known cells that the robot reaches, in square metres.
    pub fn reached_size(&self) -> f64 {
        self.size_of(self.reached.spans_not_in(&self.unknown))
    }

    pub(super) fn size_of(&self, spans: impl Iterator<Item = Span>) -> f64 {
        spans.map(|span| span.rect().area()).sum::<usize>() as f64 * self.resolution.powi(2)
    }

    /// Squared, in cells. 0 off the map.
    pub(super) fn clearance(&self, cell: Cell) -> u16 {
        let map = self.reached.rect();
        if map.contains(cell) { self.clearances[cell.y as usize * map.width() + cell.x as usize] } else { 0 }
    }

    /// With the cells of up to this squared clearance inserted one by one.
    fn basins(&self, widest: u16, view: View<'_>) -> Basins {
        let map = view.grid.geometry().rect();
        let mut narrow = BitPlane::framed(map);
        for (y, row) in (0..).zip(self.clearances.chunks(map.width())) {
            let mut x0 = 0;
            for run in row.chunk_by(|a, b| (*a <= widest) == (*b <= widest)) {
                let span = Span { y, x0, x1: x0 + run.len() as i32 };
                x0 = span.x1;
                if run[0] <= widest {
                    narrow.fill(span);
                }
            }
        }
        Basins::of(&self.clearances, &narrow, widest, self.start_cell, view.options.connectivity)
    }
}

/// `None` if the pass did not measure it: on a costmap, inflation may shut a wide way.
fn passage(basins: &Basins, tally: &Tally) -> Option<Passage> {
    let gap = match basins.way_to(tally.widest) {
        Way::None => return Some(Passage::NONE),
        Way::Wide => return None,
        Way::Through(gap) => basins.gaps[gap as usize],
    };
    let clearance = Some(f64::from(gap.squared_clearance).sqrt());
    let passage = Passage { clearance, pinch: Some(gap.pinch), holds_for_regions: false };
    (u32::from(gap.squared_clearance) < tally.squared_clearance).then_some(passage)
}

/// Every cell's squared clearance, and the regions that have known cells, the largest first.
fn measure(
    regions: Regions<'_>,
    unknown: &BitPlane,
    view: View<'_>,
    progress: &mut dyn FnMut(&str, usize, usize),
) -> (Vec<u16>, Vec<(Region, Tally)>) {
    let map = view.grid.geometry().rect();
    let mut tallies = FxHashMap::<Region, Tally>::default();
    let mut clearances = squared_clearances(&view.obstacle_cells(map).plane, |y, row| {
        progress("Measuring clearances", (map.y1 - y) as usize, map.height());
        for (span, region) in regions.spans(y) {
            for known in unknown.clear_spans(span) {
                let (tally, row) = (tallies.entry(region).or_default(), &row[known.x0 as usize..known.x1 as usize]);
                let most = row.iter().copied().max().unwrap_or(0);
                if most > tally.squared_clearance {
                    let x = known.x0 + row.iter().position(|&squared| squared == most).unwrap_or(0) as i32;
                    (tally.widest, tally.squared_clearance) = (Cell::new(x, y), most);
                }
                tally.cells += row.len();
            }
        }
    });
    for span in view.forbidden().iter().flat_map(|cells| cells.set_spans(map)) {
        clearances[span.y as usize * map.width()..][span.x0 as usize..span.x1 as usize].fill(0);
    }
    let mut tallies = Vec::from_iter(tallies);
    tallies.sort_unstable_by_key(|(_, tally)| (std::cmp::Reverse(tally.cells), tally.widest.y, tally.widest.x));
    (clearances, tallies)
}
