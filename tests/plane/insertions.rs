//! The answer after each insertion, on seeded scenes.

use std::collections::HashSet;

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::convex::{Bounds, Scene, Separator, Shape, Status};

use crate::outline::{Outline, Spot, assert_proves, clearance, point};
use crate::{flood, winding};

/// Outlines that mostly leave the ends free.
pub fn random_scene(rng: &mut Rng) -> (Vec<Outline>, i64, [Spot; 2]) {
    let (robot, mut ends) = (rng.i64(0..3) / 2, [(); 2].map(|()| [rng.i64(4..=16), rng.i64(4..=16)]));
    if rng.bool() {
        ends[1][1] = ends[0][1];
    }
    let careless = rng.u8(..10) == 0;
    let outlines = (0..rng.usize(20..110)).map(|_| Outline::random(rng, 20));
    (outlines.filter(|one| careless || !ends.iter().any(|&end| one.holds(end, robot))).collect(), robot, ends)
}

fn octagonal_outline(rng: &mut Rng) -> Outline {
    let (a, b) = (rng.i64(1..=3), rng.i64(1..=2));
    let form = match rng.u8(..10) {
        0 => vec![[0, 0], [b, 0], [0, b]],
        1 => vec![[0, 0], [a, 0], [a, 1], [0, 1]],
        2 => vec![[0, 0], [1, 0], [2, 0], [2, 2], [1, 1], [0, 2]],
        3..7 => vec![[0, 0], [a, a]],
        _ => vec![[0, 0], [a + b, 0]],
    };
    let (corner, signs, swap) = ([rng.i64(0..=6), rng.i64(0..=6)], [rng.bool(), rng.bool()], rng.usize(..2));
    let place =
        |spot: Spot| [0, 1].map(|axis| 4 * (corner[axis] + spot[axis ^ swap] * if signs[axis] { 1 } else { -1 }));
    Outline { spots: form.into_iter().map(place).collect(), radius: 0 }
}

#[test]
fn each_insertion_agrees_with_a_flood_fill() {
    let mut separated = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let ends = [(); 2].map(|()| [2 * rng.i64(1..12), 2 * rng.i64(1..12)]);
        let [start, goal] = ends.map(point);
        let (mut separator, room): (Separator, _) = match rng.bool() {
            true => (Separator::new(start, goal).unwrap(), -21..=45),
            false => {
                (Separator::within(start, goal, Bounds::new(point([0, 0]), point([24, 24])).unwrap()).unwrap(), 1..=23)
            }
        };
        let mut free: HashSet<Spot> = room.clone().flat_map(|x| room.clone().map(move |y| [x, y])).collect();
        for outline in (0..40).map(|_| octagonal_outline(rng)).filter(|one| !ends.iter().any(|&end| one.holds(end, 0)))
        {
            free.retain(|&spot| !outline.holds(spot, 0));
            let joined = flood::joins(ends, |spot| free.contains(&spot));
            let expected = if joined { Status::Reachable } else { Status::Unreachable };
            assert_eq!(separator.insert_shape(&outline.shape(), 0.0), Ok(expected), "seed {seed}");
            if !joined {
                separated += 1;
                break;
            }
        }
    }
    assert!((50..140).contains(&separated), "{separated}");
}

#[test]
fn each_insertion_agrees_with_winding_angles_and_the_cycle_is_a_proof() {
    let mut statuses = HashSet::new();
    for seed in 0..400 {
        let (outlines, robot, ends) = random_scene(&mut Rng::with_seed(seed));
        let mut separator: Separator = Separator::new(point(ends[0]), point(ends[1])).unwrap();
        for (last, outline) in outlines.iter().enumerate() {
            let status = separator.insert_shape(&outline.shape(), robot as f64).unwrap();
            // Obstacles only ever take room away, so the last two answers vouch for all those before them.
            if status != Status::Reachable || last + 1 == outlines.len() {
                let expected = [last, last + 1].map(|count| winding::status(&outlines[..count], robot, ends));
                assert_eq!([Status::Reachable, status], expected, "seed {seed}, outline {last}");
            }
            assert_eq!(separator.cycle().is_some(), status == Status::Unreachable);
            statuses.insert(status);
            if let Some(cycle) = separator.cycle() {
                assert_eq!(cycle.blockers.last(), Some(&last));
                let blockers = cycle.blockers.iter().map(|&index| &outlines[index]);
                assert_proves(&cycle.points, ends.map(point), |at| {
                    clearance(blockers.clone(), at) < robot as f64 + 1e-9
                });
            }
            if status != Status::Reachable {
                break;
            }
        }
    }
    assert_eq!(statuses.len(), 4);
}

/// Each map is exact in doubles, and each sends the ties down another path of the arithmetic.
#[test]
fn answers_survive_scaling_and_shifting_to_the_ends_of_the_range() {
    let maps = [
        (0.25, [500_000.0, 9_900_000.0]),
        (1.0, [1e15 - 64.0, 64.0 - 1e15]),
        (12_345_678_901_237.0, [1.0, -3.0]),
        (f64::EPSILON, [1.5, -1.5]),
        (2f64.powi(-300), [0.0; 2]),
        (f64::from_bits(3), [0.0; 2]),
    ];
    for seed in 0..120 {
        let (outlines, robot, ends) = random_scene(&mut Rng::with_seed(seed));
        let run = |(scale, shift): (f64, [f64; 2])| {
            let place = |spot: &Spot| point(*spot) * scale + Point::from(shift).coords;
            let shape = |one: &Outline| Shape::new(one.spots.iter().map(place).collect(), one.radius as f64 * scale);
            let shapes = outlines.iter().map(|one| shape(one).unwrap()).collect();
            let outcome =
                Scene::new(place(&ends[0]), place(&ends[1]), robot as f64 * scale, None, shapes).unwrap().run();
            (outcome.status, outcome.decided_at)
        };
        assert_eq!(maps.map(run), [run((1.0, [0.0; 2])); 6], "seed {seed}");
    }
}
