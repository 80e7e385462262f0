use std::collections::HashSet;

use nalgebra::Vector2;

use super::pen::regular;
use super::{Figure, Marker};
use crate::Point;
use crate::convex::Shape;
use crate::grid::{Geometry, Grid, Options};
use crate::monitor::verdict::{Answer, NoVerdict, Report};
use crate::world::{Detail, ObstacleChange, Status, World};

const SIDE: usize = 70;

fn markers_of(answer: Answer, ends: [Option<Point>; 2], world: &World) -> Vec<Marker> {
    let report = Report {
        positions: Vec::new(),
        limit: None,
        header: Default::default(),
        goal: Default::default(),
        answer,
        to_move: None,
        map_stamp: Default::default(),
    };
    super::draw(&report, ends, None, world).markers
}

fn draw(world: &mut World, start: Point, goal: Point) -> (Status, Vec<Marker>) {
    let verdict = world.check(start, goal, Detail::Explained);
    (verdict.status, markers_of(Ok(verdict), [Some(start), Some(goal)], world))
}

fn points(marker: &Marker) -> &[Point] {
    match &marker.figure {
        Figure::LineStrip { points, .. } | Figure::LineList { points, .. } | Figure::TriangleList { points } => points,
        Figure::Text { centre, .. } => std::slice::from_ref(centre),
    }
}

fn text(marker: &Marker) -> &str {
    if let Figure::Text { text, .. } = &marker.figure { text } else { "" }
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
    let is_size = |size: &f64| (*size as f32).is_finite() && *size > 0.0;
    for marker in markers {
        assert!(
            marker.colour[3] > 0.0 && points(marker).iter().flat_map(|at| at.iter()).all(|&at| (at as f32).is_finite())
        );
        assert!(match &marker.figure {
            Figure::LineStrip { points, width } =>
                points.len() > 2 && points.first() == points.last() && is_size(width),
            Figure::LineList { points, width } => !points.is_empty() && points.len() % 2 == 0 && is_size(width),
            Figure::TriangleList { points } => !points.is_empty() && points.len() % 3 == 0,
            Figure::Text { text, height, .. } => text.is_ascii() && !text.trim().is_empty() && is_size(height),
        });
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
            assert_eq!(markers.iter().any(|marker| marker.namespace == namespace), status == Status::Unreachable);
        }
        for corners in
            markers.iter().filter(|marker| marker.namespace == "boxes").flat_map(|boxes| points(boxes).chunks(3))
        {
            let inside = corners.iter().map(|corner| corner.coords).sum::<Vector2<f64>>() / 3.0;
            assert!(world.is_blocked(geometry.cell_at(inside.into()).unwrap()));
        }
        namespaces.extend(markers.into_iter().map(|marker| marker.namespace));
    }
    let expected = ["boxes", "cycle", "cycle_band", "goal", "nearest_reachable", "pinch", "plates", "start", "text"];
    assert_eq!(namespaces, expected.into());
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
    let blockers: Vec<_> = markers.iter().filter(|marker| marker.namespace == "blockers").collect();
    let names: Vec<_> = blockers[1..].iter().map(|marker| text(marker)).collect();
    assert_eq!(names, ["fence_0", "fence_1", "fence_2", "fence_3"]);
    assert!(points(blockers[0]).iter().all(|at| (1.89..2.11).contains(&at.x.abs().max(at.y.abs()))));
}

#[test]
fn cycle_too_small_to_see_from_the_robot_is_circled() {
    for (distance, is_circled) in [(6.0, false), (400.0, true)] {
        let (_, markers) = draw(&mut fenced(4.0), Point::new(distance, 0.0), Point::origin());
        assert_rviz_accepts(&markers);
        assert_eq!(markers.iter().any(|marker| marker.namespace == "locator"), is_circled);
    }
}

#[test]
fn points_that_rviz_cannot_draw_are_left_out() {
    let mut world = noise(&mut fastrand::Rng::with_seed(2));
    for far in [f64::NAN, f64::INFINITY, 1e300] {
        let (_, markers) = draw(&mut world, Point::origin(), Point::new(far, 0.0));
        assert_rviz_accepts(&markers);
        assert!(markers.iter().all(|marker| marker.namespace != "goal"));
    }
}

#[test]
fn reason_is_wrapped_and_kept_to_the_font() {
    let answer = Err(NoVerdict::NoMap("shut in by étagère ".repeat(9)));
    let markers = markers_of(answer, [None; 2], &World::new(Options::default()).unwrap());
    assert_rviz_accepts(&markers);
    let text = text(markers.last().unwrap());
    assert!(text.starts_with("NO VERDICT\nshut in by ?tag?re shut"), "{text}");
    assert!(text.lines().all(|line| line.len() < 70), "{text}");
}
