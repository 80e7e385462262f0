//! Criterion benchmarks of the grid, for telling whether a change made it slower.
#![allow(missing_docs)] // Criterion's macros make an undocumented function.

mod floor_plan;

use criterion::{Criterion, criterion_group, criterion_main};
use floor_plan::{Trip, rooms};
use goal_reachability::grid::{Cell, Patch};
use goal_reachability::world::Detail;

fn grid(criterion: &mut Criterion) {
    for (name, radius) in [("inflated", 0.0), ("raw", 0.22)] {
        let mut group = criterion.benchmark_group(name);
        let mut trip = Trip::new(rooms(2000, 2000), radius);
        group.bench_function("cold verdict", |bencher| bencher.iter(|| trip.cold_verdict()));
        group.bench_function("new goal", |bencher| {
            bencher.iter(|| trip.world.check(trip.start, trip.goal, Detail::Status))
        });

        let mut spare = Some(rooms(2000, 2005));
        group.bench_function("resent grid", |bencher| {
            bencher.iter(|| {
                spare = spare.take().and_then(|grid| trip.world.set_grid(grid));
                trip.verdict()
            })
        });
        for side in [1, 100] {
            let mut values = [vec![100; side * side], vec![0; side * side]];
            group.bench_function(format!("{side} x {side} patch"), |bencher| {
                bencher.iter(|| {
                    values.swap(0, 1);
                    let patch = Patch::new(Cell::new(650, 650), side, side, &values[0]).expect("full");
                    trip.world.apply_patch(patch).expect("on the map");
                    trip.verdict()
                })
            });
        }
    }
}

criterion_group!(benches, grid);
criterion_main!(benches);
