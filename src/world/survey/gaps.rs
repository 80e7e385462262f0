//! The gaps to widen, so that the robot gets to every area and goal that a point gets to.
//!
//! Each free region spreads over the blocked cells, the widest first. Where two meet, a way joins them. The widest
//! ways that make no loop form a tree, and of that only the branches to an area or a goal are needed.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use nalgebra::Vector2;
use rustc_hash::FxHashMap;

use super::areas::Survey;
use crate::Point;
use crate::grid::{Cell, Connectivity, Disc, Rect, Region, Regions, Span};
use crate::parity::{Node, ParityUnionFind};
use crate::world::endpoint::Endpoint;
use crate::world::layers::View;

/// In metres.
pub(crate) struct Gap {
    /// The middle of its narrowest place.
    pub middle: Point,
    /// Between the edges of the cells on its two sides.
    pub width: f64,
    pub needed: f64,
    /// Along the way, from one free cell to the next.
    pub length: f64,
    /// Of the areas behind it, up to the next gaps, in square metres.
    pub opens: f64,
}

/// For each blocked cell that a region has spread to: that region, and the cell that it came from.
type Spread = FxHashMap<Cell, (Region, Cell)>;

pub(super) fn gaps_to_widen(survey: &Survey, goals: &[Point], regions: Regions<'_>, view: View<'_>) -> Vec<Gap> {
    let geometry = view.grid.geometry();
    let (spread, meetings) = spread(survey, regions, view);
    let region_of = |cell: Cell| regions.at(cell).or_else(|| Some(spread.get(&cell)?.0));
    let way_from = |cell| Vec::from_iter(std::iter::successors(Some(cell), |cell| Some(spread.get(cell)?.1)));

    let mut ways = FxHashMap::<Option<Region>, Vec<[Cell; 2]>>::default();
    for [a, b] in meetings.into_iter().flat_map(|[a, b]| [[a, b], [b, a]]) {
        ways.entry(region_of(a)).or_default().push([a, b]);
    }
    // Outwards from the start, each region with the way into it.
    let start = region_of(survey.start_cell);
    let (mut order, mut way_into) = (vec![start], FxHashMap::from_iter([(start, None)]));
    for next in 0.. {
        let Some(onwards) = order.get(next).map(|region| ways.get(region)) else { break };
        for &way in onwards.into_iter().flatten() {
            if let Entry::Vacant(entry) = way_into.entry(region_of(way[1])) {
                order.push(*entry.key());
                entry.insert(Some(way));
            }
        }
    }

    let mut wanted: FxHashMap<_, _> =
        survey.areas.iter().map(|it| (geometry.cell_at(it.goal).and_then(region_of), it.size)).collect();
    let mut last_steps = Vec::new();
    for goal in goals.iter().filter_map(|&goal| Endpoint::on(view, goal)) {
        let free = goal.goal_cells(view.layers.blocked(), view);
        let served = free.iter().map(|&cell| regions.at(cell)).filter(|region| way_into.contains_key(region));
        let region =
            served.min_by_key(|region| (*region != start, !wanted.contains_key(region))).unwrap_or_else(|| {
                last_steps.extend(Some(goal.cell).filter(|&cell| way_into.contains_key(&region_of(cell))));
                region_of(goal.cell)
            });
        wanted.entry(region).or_default();
    }
    let mut gaps = Vec::from_iter(last_steps.into_iter().map(|cell| measure(&way_from(cell), 0, 0.0, survey, view)));
    for region in order.iter().rev() {
        if let (Some([a, b]), Some(&opens)) = (way_into[region], wanted.get(region)) {
            wanted.entry(region_of(a)).or_default();
            let way = Vec::from_iter(way_from(a).into_iter().rev().chain(way_from(b)));
            gaps.push(measure(&way, way_from(a).len(), opens, survey, view));
        }
    }
    gaps.reverse();
    gaps
}

/// Also gives the pairs of cells at which regions that were not yet joined have met.
fn spread(survey: &Survey, regions: Regions<'_>, view: View<'_>) -> (Spread, Vec<[Cell; 2]>) {
    let (blocked, is_diagonal) = (view.layers.blocked(), view.options.connectivity == Connectivity::Eight);
    let (map, mut spread, mut meetings, mut joined) =
        (blocked.rect(), Spread::default(), Vec::new(), ParityUnionFind::default());
    // Steps from a cell to the next, by the clearance of the whole way.
    let mut steps = vec![VecDeque::new(); 1 << 16];
    let offer = |steps: &mut Vec<VecDeque<_>>, from: Cell, most: u16| {
        let onwards = from
            .neighbours(is_diagonal)
            .filter(|&to| survey.clearance(to) > 0 && (blocked.get(to) || blocked.get(from)));
        onwards.for_each(|to| steps[usize::from(survey.clearance(to).min(most))].push_back([from, to]));
    };
    let mut sets = 0;
    for (span, region) in map.rows().flat_map(|y| regions.spans(y)) {
        (sets..=region.index()).for_each(|_| _ = joined.make_set());
        sets = sets.max(region.index() + 1);
        span.cells().for_each(|cell| offer(&mut steps, cell, u16::MAX));
    }
    for level in (1..=u16::MAX).rev() {
        while let Some([from, to]) = steps[usize::from(level)].pop_front() {
            match [from, to].map(|cell| regions.at(cell).or_else(|| Some(spread.get(&cell)?.0))) {
                [Some(region), None] => {
                    spread.insert(to, (region, from));
                    offer(&mut steps, to, level);
                }
                both => {
                    let [a, b] = both.map(|region| joined.find(Node::from_index(region.map_or(0, Region::index))).0);
                    if a != b {
                        joined.link(a, b, false);
                        meetings.push([from, to]);
                    }
                }
            }
        }
    }
    (spread, meetings)
}

/// Of equally narrow cells of the way, the one nearest the index `middle` counts.
fn measure(way: &[Cell], middle: usize, opens: f64, survey: &Survey, view: View<'_>) -> Gap {
    let (geometry, side) = (view.grid.geometry(), view.grid.geometry().resolution());
    let narrowest = way[(0..way.len()).min_by_key(|&at| (survey.clearance(way[at]), at.abs_diff(middle))).unwrap_or(0)];
    let least = Disc::of_robot(view.options.robot_radius, geometry).reach() + 1;
    let near = Rect::of_cell(narrowest).grown(3 * least);
    let walls = near
        .rows()
        .flat_map(|y| Span { y, x0: near.x0, x1: near.x1 }.cells())
        .filter(|&cell| survey.clearance(cell) == 0);
    let offsets = Vec::from_iter(
        walls.map(|cell| Vector2::new(f64::from(cell.x - narrowest.x), f64::from(cell.y - narrowest.y))),
    );
    let clear = |[a, b]: [Vector2<f64>; 2]| (a - b).abs().add_scalar(-1.0).sup(&Vector2::zeros()).norm();
    let one = offsets.iter().copied().min_by_key(|it| it.norm().to_bits()).unwrap_or_default();
    let across = offsets.iter().copied().filter(|it| it.dot(&one) < -0.5 * it.norm() * one.norm());
    // A goal beside one wall has no other side, and needs the same room on both.
    let other = across
        .min_by_key(|&it| (clear([one, it]).to_bits(), it.norm().to_bits()))
        .filter(|_| middle > 0)
        .unwrap_or(-one);
    let width = clear([one, other]) * side;
    let needed = (f64::from(2 * least - 1) * side).max(2.0 * view.options.robot_radius).max(width + side);
    let length = way.windows(2).map(|pair| (pair[0].centre() - pair[1].centre()).norm()).sum::<f64>() * side;
    Gap { middle: geometry.point_at(narrowest.centre() + (one + other) / 2.0), width, needed, length, opens }
}
