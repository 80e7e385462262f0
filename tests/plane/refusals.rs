//! What is refused at the door.

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::convex::{Bounds, InputError, MAX_COORDINATE, MAX_VERTICES, Scene, Shape, ShapeError};

use crate::outline::{Spot, area, is_near, point};

#[test]
fn the_legal_range_is_closed_and_all_beyond_it_is_named() {
    let origin = Point::origin();
    assert!(Shape::new(vec![Point::new(-MAX_COORDINATE, MAX_COORDINATE)], MAX_COORDINATE).is_ok());
    for bad in [f64::NAN, f64::INFINITY, MAX_COORDINATE.next_up(), -MAX_COORDINATE.next_up()] {
        let far = Point::new(0.0, bad);
        assert!(matches!(Shape::new(vec![origin, far], 0.0), Err(ShapeError::Coordinate { index: 1, .. })));
        assert!(matches!(Shape::new(vec![origin], bad), Err(ShapeError::Radius(_))));
        assert!(matches!(Scene::new(origin, far, 0.0, None, vec![]), Err(InputError::Coordinate { name: "goal", .. })));
        assert!(matches!(Scene::new(origin, origin, bad, None, vec![]), Err(InputError::RobotRadius(_))));
        assert!(Bounds::new(origin, far).is_err());
    }
    assert_eq!(Shape::new(vec![origin], -1e-300), Err(ShapeError::Radius(-1e-300)));
    assert_eq!(Shape::new(vec![], 1.0), Err(ShapeError::NoPoints));
    assert_eq!(Shape::new(vec![origin; MAX_VERTICES + 1], 1.0), Err(ShapeError::TooManyPoints(MAX_VERTICES + 1)));
    let flat = Bounds::new(origin, Point::new(1.0, 0.0)).ok();
    assert!(matches!(Scene::new(origin, origin, 0.0, flat, vec![]), Err(InputError::Bounds { .. })));
}

fn meet([a, b]: [Spot; 2], [c, d]: [Spot; 2]) -> bool {
    (area(a, b, c) * area(a, b, d) < 0 && area(c, d, a) * area(c, d, b) < 0)
        || [(a, [c, d]), (b, [c, d]), (c, [a, b]), (d, [a, b])].iter().any(|&(end, edge)| is_near(end, edge, 0))
}

#[test]
fn the_sweep_refuses_the_polygons_that_testing_every_pair_of_edges_does() {
    let mut simple = 0;
    for seed in 0..40_000 {
        let mut rng = Rng::with_seed(seed);
        let side = rng.i64(2..7);
        let spots: Vec<Spot> = (0..rng.usize(3..9)).map(|_| [rng.i64(0..=side), rng.i64(0..=side)]).collect();
        let edge = |i: usize| [spots[i], spots[(i + 1) % spots.len()]];
        let edges: Vec<[Spot; 2]> = (0..spots.len()).map(edge).filter(|[a, b]| a != b).collect();
        let is_flat = edges.iter().all(|&[a, b]| spots.iter().all(|&c| area(a, b, c) == 0));
        let clash = |i: usize, j: usize| match (edges[i], edges[j]) {
            (one, next) if (i + 1) % edges.len() == j => is_near(one[0], next, 0) || is_near(next[1], one, 0),
            (one, other) => i != j && (j + 1) % edges.len() != i && meet(one, other),
        };
        let is_legal = is_flat || !(0..edges.len()).any(|i| (0..edges.len()).any(|j| clash(i, j)));
        match Shape::new(spots.iter().copied().map(point).collect(), 0.0) {
            Err(ShapeError::SelfCrossing { first, second }) => assert!(!is_legal && meet(edge(first), edge(second))),
            other => assert!(is_legal && other.is_ok(), "{spots:?}"),
        }
        simple += usize::from(is_legal && spots.len() > 5);
    }
    assert!(simple > 500, "{simple}");
}
