//! Why a goal is unreachable: who is shut in, how narrow the way is, and whether more mapping may help.

use super::words::{metres, metres_told_apart, names, place};
use crate::Point;
use crate::convex::{edges, foot};
use crate::world::cause::{Barrier, PinchCell, Proof};
use crate::world::verdict::Verdict;

/// Radii that differ by less than this part are equal but for rounding, as of a resolution to a float32.
const SAME_RADIUS: f64 = 2e-6;
/// A robot with less room, in square metres, is shut in wherever the goal lies.
const LEAST_BUILDING: f64 = 12.0;

pub(super) fn sentence(verdict: &Verdict, proof: &Proof, barrier: Barrier) -> String {
    let at = |cell: Option<Point>| place(cell.unwrap_or_default());
    let goal = match barrier.goal_is_blocked {
        true => format!("the free cell {} nearest the goal", at(verdict.goal_used)),
        false => "the goal".to_owned(),
    };
    let mut sentence = match barrier.has_other_ways_out {
        true => {
            let start = at(verdict.start_used);
            format!("no way out of the robot's blocked cell leads to the goal; by the nearest, at {start}, ")
        }
        false => String::new(),
    };
    sentence += &match proof.encloses_start {
        true if is_outside_the_building(proof, barrier) => format!("{goal} lies outside the walls round the robot"),
        true => "the robot is shut in".to_owned(),
        false => format!("{goal} is shut in"),
    };
    if !proof.blockers.is_empty() {
        sentence += &format!(" by {}", names(&proof.blockers));
    }
    let Some(may_open) = verdict.may_open else { return sentence };
    sentence += &match (verdict.pinch, verdict.passable_radius) {
        (None, Some(0.0)) if barrier.opens_with_unknown => String::new(),
        // Only where nothing is inflated is the cycle itself sure to be the wall that has no gap.
        (None, Some(0.0)) if proof.robot_radius == 0.0 && !proof.is_on_costmap => {
            ", with no gap that a robot of any size could pass".to_owned()
        }
        (None, Some(0.0)) => format!(", and as things stand no robot of any size could get to {goal}"),
        (Some(pinch), Some(radius)) if barrier.pinch != PinchCell::Free => {
            format!("{}: {}", whereabouts(pinch, radius, proof), gap(pinch, radius, proof, barrier))
        }
        _ => "; there is a way that only inflation blocks".to_owned(),
    };
    sentence
        + match (barrier.opens_with_unknown, barrier.reach_the_edge == [true; 2], verdict.pinch) {
            (true, ..) => "; there is a way that only unknown space blocks, so more mapping may open it",
            (_, true, Some(_)) => "; more mapping may find a way round",
            (_, true, None) => "; more mapping may find a way round, beyond the map's edge",
            _ if may_open => "; more mapping may find a way",
            _ => "",
        }
}

/// For a cycle round the robot: whether that is a building's walls, with the goal in the open beyond them.
fn is_outside_the_building(proof: &Proof, barrier: Barrier) -> bool {
    let twice_the_area = || edges(&proof.cycle).map(|[a, b]| (a - proof.cycle[0]).perp(&(b - a))).sum::<f64>().abs();
    barrier.reach_the_edge == [false, true] && proof.blockers.is_empty() && twice_the_area() >= 2.0 * LEAST_BUILDING
}

/// The pinch is the tightest gap of the whole way, which need not be a door in the cycle.
fn whereabouts(pinch: Point, radius: f64, proof: &Proof) -> String {
    let distance = edges(&proof.cycle).map(|edge| (foot(pinch, edge) - pinch).norm()).fold(f64::INFINITY, f64::min);
    // The cycle runs where the robot just fails to fit, so it stands off from the middle of its own door.
    if distance <= 2.0 * (proof.robot_radius.max(radius) + proof.cell_size) {
        return String::new();
    }
    format!(", and the best way is tightest {} m from the cycle", metres(distance))
}

fn gap(pinch: Point, radius: f64, proof: &Proof, barrier: Barrier) -> String {
    let (gap, robot) = (format!("the gap at {}", place(pinch)), proof.robot_radius);
    if barrier.pinch == PinchCell::CostmapInflation {
        format!("{gap} passes only a radius under {} m, and the costmap's inflation closes it", metres(radius))
    } else if radius >= robot * (1.0 - SAME_RADIUS) {
        let robot = metres(robot);
        format!("{gap} is just too narrow, as touching counts; the robot needs {robot} m, and a little less would pass")
    } else {
        let [radius, robot] = metres_told_apart([radius, robot]);
        format!("{gap} passes only a radius under {radius} m; the robot needs {robot} m")
    }
}
