//! Which of many equal doors is the pinch, on sites too large to be seen at one look. Held to a flood fill.

use goal_reachability::Point;
use goal_reachability::grid::{Connectivity, Geometry, Grid, Options};
use goal_reachability::world::{Detail, World};

const ROOM: usize = 20;
const SIDE: usize = 18 * ROOM;

/// Each wall has a door of one of two widths, or none. So there are rings of rooms, chains and dead ends.
fn rooms(rng: &mut fastrand::Rng, doors_in_ten: u8) -> Vec<i8> {
    let mut values: Vec<i8> =
        (0..SIDE * SIDE).map(|at| 100 * i8::from(at % ROOM == 0 || (at / SIDE).is_multiple_of(ROOM))).collect();
    for corner in (0..SIDE * SIDE).filter(|at| at % ROOM == 0 && (at / SIDE).is_multiple_of(ROOM)) {
        for step in [1, SIDE] {
            let (first, width) =
                (rng.usize(3..10), if rng.u8(..10) < doors_in_ten { [5, 5, 5, 3][rng.usize(..4)] } else { 0 });
            (first..first + width).for_each(|along| values[corner + along * step] = 0);
        }
    }
    values
}

fn around(at: usize, reach: isize) -> impl Iterator<Item = (usize, isize)> {
    let offsets = (-reach..=reach).flat_map(move |dy| (-reach..=reach).map(move |dx| (dx, dy)));
    offsets.filter_map(move |(dx, dy)| {
        let (x, y) = ((at % SIDE).checked_add_signed(dx)?, (at / SIDE).checked_add_signed(dy)?);
        (x < SIDE && y < SIDE).then_some((y * SIDE + x, dx * dx + dy * dy))
    })
}

#[test]
fn the_pinch_is_the_last_door_of_the_smaller_side_that_leads_to_the_other_end() {
    let mut pinches = 0;
    for seed in 0..6 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (values, mut options) = (rooms(rng, [7, 8, 10][seed as usize % 3]), Options::default());
        let (connectivity, longest_step) = [(Connectivity::Four, 1), (Connectivity::Eight, 2)][seed as usize % 2];
        (options.robot_radius, options.connectivity) = (3.5, connectivity);
        let squared = |at| around(at, 3).filter(|it| values[it.0] == 100).map(|it| it.1).min().unwrap_or(99);
        let clearances: Vec<isize> = (0..SIDE * SIDE).map(squared).collect();
        let steps = |at| around(at, 1).filter(|it| (1..=longest_step).contains(&it.1)).map(|it| it.0);
        let flood = |from: usize, is_open: &dyn Fn(usize) -> bool| {
            let (mut seen, mut left) = (vec![false; SIDE * SIDE], vec![from]);
            while let Some(at) = left.pop() {
                left.extend(steps(at).filter(|&next| is_open(next) && !std::mem::replace(&mut seen[next], true)));
            }
            seen
        };
        let geometry = Geometry::new(SIDE, SIDE, 1.0, Point::origin(), 0.0).unwrap();
        let mut world = World::new(options).unwrap();
        world.set_grid(Grid::new(geometry, values.clone()).unwrap());
        let centre = |at: usize| Point::new((at % SIDE) as f64 + 0.5, (at / SIDE) as f64 + 0.5);
        for _ in 0..20 {
            let ends =
                [(); 2].map(|()| (rng.usize(..SIDE / ROOM) * SIDE + rng.usize(..SIDE / ROOM)) * ROOM + 10 * SIDE + 10);
            let verdict = world.check(centre(ends[0]), centre(ends[1]), Detail::Explained);
            let Some((pinch, radius)) = verdict.pinch.zip(verdict.passable_radius) else { continue };
            let limit = (radius * radius).round() as isize;
            let sides = ends.map(|end| flood(end, &|at| clearances[at] > limit));
            let [start, goal] = sides.each_ref().map(|side| side.iter().filter(|&&is_in| is_in).count());
            let smaller = usize::from(goal <= start);
            let is_rim = |at: usize| clearances[at] == limit && steps(at).any(|next| sides[smaller][next]);
            let beyond = flood(ends[1 - smaller], &|at| clearances[at] >= limit && !is_rim(at));
            let last = (0..SIDE * SIDE).rfind(|&at| is_rim(at) && steps(at).any(|next| beyond[next]));
            assert_eq!(Some(pinch), last.map(centre), "seed {seed}");
            pinches += 1;
        }
    }
    assert!(pinches > 90, "{pinches}");
}
