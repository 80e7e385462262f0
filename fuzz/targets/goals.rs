//! Any bytes as a list of goals. What loads has finite poses.

#![no_main]

use goal_reachability::files::goals::load_goals;
use goal_reachability_fuzz::{check_refusal, write};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match load_goals(&write("goals", bytes)) {
        Ok(list) => {
            let mut numbers =
                list.goals.iter().flat_map(|it| [it.pose.position.x, it.pose.position.y, it.pose.yaw.unwrap_or(0.0)]);
            assert!(!list.goals.is_empty() && numbers.all(f64::is_finite));
        }
        Err(error) => check_refusal(&error),
    }
});
