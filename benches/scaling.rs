//! How a cold verdict's time and memory grow with the cells, the obstacles and the robot.

mod floor_plan;

use std::time::Instant;

use floor_plan::{Trip, rooms};
use goal_reachability::world::Status;

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// Cells along a side, posts, and the robot's radius.
type Size = (usize, usize, f64);

/// The median seconds, and the most bytes held beside the grid's own.
fn cost((side, posts, radius): Size) -> (f64, f64) {
    let grid = rooms(side, posts);
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let mut trip = Trip::new(grid, radius);
    let mut times = [(); 41].map(|()| {
        let began = Instant::now();
        assert_eq!(trip.cold_verdict().status, Status::Reachable);
        began.elapsed().as_secs_f64()
    });
    times.sort_by(f64::total_cmp);
    (times[times.len() / 2], (HEAP.peak_usage() - before) as f64)
}

fn main() {
    println!("| ten times | from, ms | to, ms | time | memory | bytes a cell, the larger |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for (name, small, large) in [
        ("the cells, 0.4 to 4 million", (632, 200, 0.22), (2000, 2000, 0.22)),
        ("the cells, 2.4 to 24 million", (1550, 1200, 0.22), (4900, 12_000, 0.22)),
        ("the obstacles, 2,000 to 20,000", (2000, 2000, 0.22), (2000, 20_000, 0.22)),
        ("the robot's radius, 0.22 to 2.2 m", (2000, 2000, 0.22), (2000, 2000, 2.2)),
    ] {
        let ((time, bytes), (more_time, more_bytes)) = (cost(small), cost(large));
        let (from, to, a_cell) = (time * 1e3, more_time * 1e3, more_bytes / (large.0 * large.0) as f64);
        println!("| {name} | {from:.3} | {to:.3} | {:.1} | {:.1} | {a_cell:.2} |", to / from, more_bytes / bytes);
    }
}
