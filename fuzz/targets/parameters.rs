//! Any bytes as a ROS parameter file, and as a value on the command line. Settings that come of them must be usable.

#![no_main]

use goal_reachability::Point;
use goal_reachability::files::parameters::{Nav2Files, Nav2Settings, parse_value};
use goal_reachability::nav2::inscribed_radius;
use goal_reachability_fuzz::{check_refusal, write};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(message) = parse_value(&String::from_utf8_lossy(bytes)) {
        assert!(message.chars().count() < 1000, "{message}");
    }
    let paths = [write("params.yaml", bytes)];
    for namespace in [None, Some("r1")] {
        match Nav2Files::load(&paths, namespace, &[("x".into(), "0.5".into())]).and_then(|files| files.settings()) {
            Ok(settings) => check(&settings),
            Err(error) => check_refusal(&error),
        }
    }
});

fn check(Nav2Settings { planners, costmap, .. }: &Nav2Settings) {
    assert!((0.0..=1e6).contains(&planners.tolerance()) && !planners.planners.is_empty());
    assert!((1.0..f64::MAX).contains(&planners.longest_step(costmap.resolution)));
    assert!(!costmap.robot_frame.is_empty() && !costmap.global_frame.is_empty());
    assert!((0.0..1e7).contains(&costmap.robot_radius));
    assert!(costmap.publish_period.is_none_or(|period| period > 0.0 && period.is_finite()));
    if let Some(footprint) = &costmap.footprint {
        assert_eq!(inscribed_radius(footprint, Point::origin()), Some(costmap.robot_radius));
        assert!(footprint.iter().all(|vertex| vertex.coords.norm() >= costmap.robot_radius - 1e-6));
    }
    for layer in &costmap.layers.maps {
        assert!((0.0..=1e6).contains(&layer.blocked_radius(costmap.robot_radius, costmap.resolution)));
    }
}
