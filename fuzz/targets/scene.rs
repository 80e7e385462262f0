//! Any bytes as a scene file. On what loads, the main theorem and the subdivision must not contradict each other.

#![no_main]

use goal_reachability::convex::Status;
use goal_reachability::files::load_scene;
use goal_reachability::subdivision::{self, Subdivision};
use goal_reachability_fuzz::{check_refusal, write};

const STEPS: u64 = 150;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let scene = match load_scene(write("scene.yaml", bytes)) {
        Ok(scene) => scene,
        Err(error) => return check_refusal(&error),
    };
    let outcome = scene.run();
    if outcome.status == Status::Unreachable {
        assert!(outcome.cycle.len() >= 3 && outcome.blockers.contains(&outcome.decided_at.unwrap()));
        assert!(outcome.cycle.iter().all(|vertex| vertex.x.is_finite() && vertex.y.is_finite()));
    }
    let mut boxes = Subdivision::of_scene(&scene);
    let status = boxes.run(STEPS);
    if status != subdivision::Status::Undecided {
        assert_eq!(status == subdivision::Status::Reachable, outcome.status == Status::Reachable, "{status:?}");
        assert_eq!(boxes.path().is_some(), status == subdivision::Status::Reachable);
        assert_eq!(boxes.cycle().is_some(), status == subdivision::Status::Unreachable);
    }
});
