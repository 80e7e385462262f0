//! Fresh worlds on small seeded grids, held to flood fills and to the checker.

mod judge;

use std::collections::HashMap;

use goal_reachability::grid::verify_cycle;
use goal_reachability::world::{Detail, Status, World};
use judge::{Model, cells_of, judge, random_geometry, random_grid, random_options, random_point};

#[test]
fn red_and_green_boxes_both_give_the_models_explained_verdict() {
    let mut tally = HashMap::<Status, usize>::new();
    for seed in 0..1500 {
        println!("seed {seed}");
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (geometry, options) = (random_geometry(rng), random_options(rng));
        let grid = random_grid(rng, geometry);
        let model = Model::new(&grid, options, Vec::new());
        let mut world = World::new(options).unwrap();
        world.set_grid(grid.clone());
        assert!(cells_of(&geometry).all(|cell| world.is_blocked(cell) == model.is_blocked(cell)));
        for _ in 0..5 {
            let (start, goal) = (random_point(rng, &model), random_point(rng, &model));
            let watched = world.watch(start, goal, Detail::Explained);
            for verdict in [&watched, &world.check(start, goal, Detail::Explained)] {
                judge(&model, start, goal, verdict, true);
                assert_eq!((verdict.start_used, verdict.goal_used), (watched.start_used, watched.goal_used));
                if let (Status::Unreachable, Some(start), Some(goal)) =
                    (verdict.status, verdict.start_used, verdict.goal_used)
                {
                    verify_cycle(&grid, &options, verdict.cycle(), start, goal).unwrap();
                }
            }
            *tally.entry(watched.status).or_default() += 1;
        }
    }
    assert!(tally.len() == 6 && tally[&Status::Unreachable] > 500 && tally[&Status::Reachable] > 500, "{tally:?}");
}
