//! The Rust half of scripts/benchmark-node.
//!
//! `idle NAMESPACE` takes grids, serves `CheckGoals` and does nothing. `copies MAP.yaml` times each step from DDS to the
//! bit plane. DDS and r2r hold three copies of a grid.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use futures::{FutureExt, StreamExt};
use goal_reachability::files::load_map;
use goal_reachability::grid::{Grid, Options};
use goal_reachability::world::World;
use r2r::goal_reachability::msg::Verdict;
use r2r::goal_reachability::srv::CheckGoals::{Response, Service};
use r2r::nav_msgs::msg::OccupancyGrid;
use r2r::{NativeMsg, QosProfile, WrappedNativeMsgUntyped, WrappedTypesupport};

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().collect();
    match &arguments[1..] {
        [mode, namespace] if mode == "idle" => serve(namespace),
        [mode, map] if mode == "copies" => time_copies(map),
        _ => {
            eprintln!("scripts/benchmark-node runs this benchmark");
            Ok(())
        }
    }
}

/// One blank verdict for each goal, with the last grid's stamp, so that the client has the same message to unpack.
fn serve(namespace: &str) -> Outcome {
    let mut node = r2r::Node::create(r2r::Context::create()?, "idle", namespace)?;
    let mut requests = node.create_service::<Service>("~/check", QosProfile::services_default())?;
    let mut grids = node.subscribe::<OccupancyGrid>("~/map", QosProfile::default().keep_last(1))?;
    let mut verdict = Verdict::default();
    loop {
        node.spin_once(Duration::from_secs(1));
        if let Some(grid) = grids.next().now_or_never().flatten() {
            verdict.map_stamp = grid.header.stamp;
        }
        if let Some(request) = requests.next().now_or_never().flatten() {
            let count = request.message.goals.len();
            let response = Response { verdicts: vec![verdict.clone(); count], cycle_index: vec![0; count] };
            // A client that is not yet discovered asks again.
            let _ = request.respond(response);
        }
    }
}

fn time_copies(path: &str) -> Outcome {
    let grid = load_map(path)?.grid;
    let message = OccupancyGrid { data: grid.values().to_vec(), ..OccupancyGrid::default() };
    let (wire, native) = (message.to_serialized_bytes()?, NativeMsg::from(&message));
    let mut world = World::new(Options::default())?;
    world.set_grid(grid.clone());

    let mut times = [const { Vec::new() }; 3];
    for _ in 0..21 {
        let began = Instant::now();
        let mut taken = WrappedNativeMsgUntyped::new_from("nav_msgs/msg/OccupancyGrid")?;
        taken.from_serialized_bytes(&wire)?;
        let deserialised = began.elapsed();
        let values = black_box(OccupancyGrid::from_native(&native)).data;
        drop(taken);
        let converted = began.elapsed();
        world.set_grid(Grid::new(*grid.geometry(), values)?);
        let steps = [deserialised, converted - deserialised, began.elapsed() - converted];
        times.iter_mut().zip(steps).for_each(|(times, step)| times.push(step));
    }
    for mut times in times {
        times.sort();
        println!("{}", times[times.len() / 2].as_secs_f64() * 1e3);
    }
    Ok(())
}
