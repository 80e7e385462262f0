use std::collections::HashSet;

use nalgebra::Vector2;
use r2r::visualization_msgs::msg::Marker;

use super::*;
use crate::convex::Shape;
use crate::grid::{Geometry, Grid, Options};
use crate::world::{Detail, ObstacleChange, Status};

const SIDE: usize = 70;

fn message(point: Option<Point>) -> geometry::Point {
    let point = point.unwrap_or(Point::new(f64::NAN, f64::NAN));
    geometry::Point { x: point.x, y: point.y, z: 0.0 }
}

fn draw(world: &mut World, start: Point, goal: Point) -> (Status, Vec<Marker>) {
    let found = world.check(start, goal, Detail::Explained);
    let verdict = Verdict {
        status: if found.status == Status::Reachable { Verdict::REACHABLE as u8 } else { Verdict::UNREACHABLE as u8 },
        reason: found.reason(),
        cycle: found.cycle().iter().map(|&point| message(Some(point))).collect(),
        blockers: found.blockers().to_vec(),
        pinch: message(found.pinch),
        nearest_reachable: message(found.nearest_reachable),
        ..Verdict::default()
    };
    (found.status, markers(&verdict, Some(start), Some(goal), world).markers)
}

fn noise(random: &mut fastrand::Rng) -> World {
    let geometry = Geometry::new(SIDE, SIDE, 0.1, Point::new(-3.0, 2.0), random.f64()).unwrap();
    let values = (0..SIDE * SIDE).map(|_| i8::from(random.f64() < 0.2) * 100).collect();
    let mut world = World::new(Options { robot_radius: 0.1, ..Options::default() }).unwrap();
    world.set_grid(Grid::new(geometry, values).unwrap());
    world
}

/// What RViz 2 reports as an error or a warning.
fn assert_rviz_accepts(markers: &[Marker]) {
    assert_eq!(markers[0].action, Marker::DELETEALL as i32);
    assert_eq!(markers.iter().map(|marker| (&marker.ns, marker.id)).collect::<HashSet<_>>().len(), markers.len());
    for marker in &markers[1..] {
        let (scale, count) = (&marker.scale, marker.points.len());
        let numbers = marker.points.iter().chain([&marker.pose.position]).flat_map(|at| [at.x, at.y, at.z]);
        assert!(numbers.chain([scale.x, scale.y, scale.z]).all(|number| (number as f32).is_finite()));
        assert!(marker.color.a > 0.0 && marker.pose.orientation.w == 1.0 && scale.x > 0.0);
        match marker.type_ {
            kind if kind == Marker::LINE_STRIP as i32 => {
                assert!(count > 2 && marker.points[0] == marker.points[count - 1])
            }
            kind if kind == Marker::LINE_LIST as i32 => assert!(count > 0 && count % 2 == 0),
            kind if kind == Marker::TRIANGLE_LIST as i32 => {
                assert!(count > 0 && count % 3 == 0 && scale.y * scale.z > 0.0)
            }
            _ => assert!(marker.text.is_ascii() && !marker.text.trim().is_empty() && scale.z > 0.0),
        }
    }
}

#[test]
fn random_verdicts_pass_rviz_and_their_boxes_are_blocked() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut namespaces = HashSet::new();
    for _ in 0..200 {
        let mut world = noise(&mut random);
        let geometry = *world.grid().unwrap().geometry();
        let [start, goal] = [(); 2].map(|()| geometry.point_at(Point::new(random.f64(), random.f64()) * SIDE as f64));
        let (status, markers) = draw(&mut world, start, goal);
        assert_rviz_accepts(&markers);
        for namespace in ["cycle", "boxes"] {
            assert_eq!(markers.iter().any(|marker| marker.ns == namespace), status == Status::Unreachable);
        }
        for corners in markers.iter().filter(|marker| marker.ns == "boxes").flat_map(|boxes| boxes.points.chunks(3)) {
            let inside = corners.iter().filter_map(known).map(|corner| corner.coords).sum::<Vector2<f64>>() / 3.0;
            assert!(world.is_blocked(geometry.cell_at(inside.into()).unwrap()));
        }
        namespaces.extend(markers.into_iter().map(|marker| marker.ns));
    }
    let expected = ["", "boxes", "cycle", "cycle_band", "goal", "nearest_reachable", "pinch", "start", "text"];
    assert_eq!(namespaces, expected.map(String::from).into());
}

/// A room of `side` metres round the origin, and a crate that has no part in it.
fn fenced(side: f64) -> World {
    let corners = regular::<4>(Point::origin(), side / 2f64.sqrt(), 0.125);
    let add = |id: String, points| ObstacleChange::Add { id, shape: Shape::new(points, 0.1).unwrap(), expires: None };
    let fences = (0..4).map(|at| add(format!("fence_{at}"), vec![corners[at], corners[(at + 1) % 4]]));
    let mut world = World::open_plane(Options::default()).unwrap();
    world.update_obstacles(fences.chain([add("crate".into(), vec![Point::new(0.0, 50.0)])]).collect()).unwrap();
    world
}

#[test]
fn only_the_obstacles_on_the_cycle_are_drawn_and_named() {
    let (_, markers) = draw(&mut fenced(4.0), Point::new(6.0, 0.0), Point::origin());
    assert_rviz_accepts(&markers);
    let blockers: Vec<_> = markers.iter().filter(|marker| marker.ns == "blockers").collect();
    let names: Vec<_> = blockers[1..].iter().map(|marker| &marker.text).collect();
    assert_eq!(names, ["fence_0", "fence_1", "fence_2", "fence_3"]);
    assert!(blockers[0].points.iter().all(|at| (1.89..2.11).contains(&at.x.abs().max(at.y.abs()))));
}

#[test]
fn cycle_too_small_to_see_from_the_robot_is_circled() {
    for (distance, is_circled) in [(6.0, false), (400.0, true)] {
        let (_, markers) = draw(&mut fenced(4.0), Point::new(distance, 0.0), Point::origin());
        assert_rviz_accepts(&markers);
        assert_eq!(markers.iter().any(|marker| marker.ns == "locator"), is_circled);
    }
}

#[test]
fn points_that_rviz_cannot_draw_are_left_out() {
    let mut world = noise(&mut fastrand::Rng::with_seed(2));
    for far in [f64::NAN, f64::INFINITY, 1e300] {
        let (_, markers) = draw(&mut world, Point::origin(), Point::new(far, 0.0));
        assert_rviz_accepts(&markers);
        assert!(markers.iter().all(|marker| marker.ns != "goal"));
    }
}

#[test]
fn reason_is_wrapped_and_kept_to_the_font() {
    let verdict = Verdict { reason: "shut in by étagère ".repeat(9), ..Verdict::default() };
    let markers = markers(&verdict, None, None, &World::new(Options::default()).unwrap()).markers;
    assert_rviz_accepts(&markers);
    let text = &markers.last().unwrap().text;
    assert!(text.starts_with("NO VERDICT\nshut in by ?tag?re shut"), "{text}");
    assert!(text.lines().all(|line| line.len() < 70), "{text}");
}
