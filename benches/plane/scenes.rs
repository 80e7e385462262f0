//! Seeded scenes whose area grows with their number of shapes, so that each shape meets about as many others.

use std::f64::consts::TAU;

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::convex::{Bounds, Scene, Shape};
use nalgebra::Vector2;

type Family = (&'static str, fn(usize) -> Scene);

pub const FAMILIES: [Family; 6] = [
    ("discs", |count| across(count, scattered(count, |rng, at| shape(rng, at, 1, 1.0)))),
    ("mixed: discs, capsules and polygons", |count| across(count, scattered(count, |rng, at| any_shape(rng, at, 1.0)))),
    ("mixed, sorted by x", |count| {
        let mut shapes = scattered(count, |rng, at| any_shape(rng, at, 1.0));
        shapes.sort_by(|a, b| a.points()[0].x.total_cmp(&b.points()[0].x));
        across(count, shapes)
    }),
    ("mixed, in sizes up to 1,000 times the least", |count| {
        // Each doubling of size covers the same area.
        let size = |rng: &mut Rng| (0.25 / rng.f64().sqrt()).min(250.0).min(side(count) / 4.0);
        across(
            count,
            scattered(count, |rng, at| {
                let size = size(rng);
                any_shape(rng, at, size)
            }),
        )
    }),
    ("mixed, with walls across half the scene", |count| {
        let mut shapes = scattered(count, |rng, at| any_shape(rng, at, 1.0));
        for (number, place) in (0..count).step_by(8 * count.isqrt()).enumerate() {
            let (from, length) = (shapes[place].points()[0], side(count) / 2.0);
            let along = if number % 2 == 0 { Vector2::x() } else { Vector2::y() };
            shapes[place] = Shape::new(vec![from, from + along * length], 0.1).unwrap();
        }
        across(count, shapes)
    }),
    ("unit boxes on a lattice, where every contact is a tie", |count| {
        let unit = |at: Point| {
            [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|to| at.map(f64::floor) + Vector2::from(to))
        };
        across(count, scattered(count, |_, at| Shape::new(unit(at).to_vec(), 0.0).unwrap()))
    }),
];

pub fn side(count: usize) -> f64 {
    2.0 * (count as f64).sqrt()
}

/// A wall of no thickness that meets the bounds at both ends: no subdivision decides it.
pub fn sealed_by_a_hair() -> Scene {
    let (side, mut shapes) = (side(1000), scattered(999, |rng, at| any_shape(rng, at, 1.0)));
    let [start, goal] = [-5.0, side + 5.0].map(|x| Point::new(x, side / 2.0));
    shapes.push(Shape::new(vec![Point::new(-3.0, -9.0), Point::new(-3.1, side + 9.0)], 0.0).unwrap());
    Scene::new(start, goal, 0.0, Bounds::new(Point::new(-9.0, -9.0), Point::new(side + 9.0, side + 9.0)).ok(), shapes)
        .unwrap()
}

/// The ends are outside, and the segment between them runs through the thick of it.
fn across(count: usize, shapes: Vec<Shape>) -> Scene {
    let [start, goal] = [[-0.6, 0.2], [1.6, 0.8]].map(|at| Point::from(at) * side(count));
    Scene::new(start, goal, 0.0, None, shapes).unwrap()
}

fn scattered(count: usize, make: impl Fn(&mut Rng, Point) -> Shape) -> Vec<Shape> {
    let mut rng = Rng::with_seed(fastrand::u64(..));
    let place = |_| {
        let at = Point::new(rng.f64(), rng.f64()) * side(count);
        make(&mut rng, at)
    };
    (0..count).map(place).collect()
}

fn any_shape(rng: &mut Rng, centre: Point, size: f64) -> Shape {
    let corners = [1, 2, 3, 4, 6][rng.usize(..5)];
    shape(rng, centre, corners, size)
}

fn shape(rng: &mut Rng, centre: Point, corners: u32, size: f64) -> Shape {
    let (turn, reach) = (rng.f64() * TAU, size * (0.5 + rng.f64()));
    let corner = |i| nalgebra::Rotation2::new(turn + TAU * f64::from(i) / f64::from(corners)) * Vector2::x() * reach;
    let radius = if corners == 1 { reach } else { 0.2 * size };
    Shape::new((0..corners).map(|i| if corners == 1 { centre } else { centre + corner(i) }).collect(), radius).unwrap()
}
