//! Ties, each beside the nearest doubles that break it.

use goal_reachability::Point;
use goal_reachability::convex::Status::{self, GoalOccupied, Reachable, StartOccupied, Unreachable};
use goal_reachability::convex::{Bounds, Scene, Separator, Shape};

use crate::outline::shape;

const ENDS: [[f64; 2]; 2] = [[0.0, 0.0], [10.0, 0.0]];

/// The status, which must be the same with the obstacles in reverse order, and with the scene mirrored.
fn status([start, goal]: [[f64; 2]; 2], robot_radius: f64, shapes: &[Shape]) -> Status {
    let run = |flip: f64, backwards: bool| {
        let mirror = |at: &Point| Point::new(at.x, at.y * flip);
        let mirrored = |one: &Shape| Shape::new(one.points().iter().map(mirror).collect(), one.radius()).unwrap();
        let mut shapes: Vec<Shape> = shapes.iter().map(mirrored).collect();
        if backwards {
            shapes.reverse();
        }
        Scene::new(mirror(&start.into()), mirror(&goal.into()), robot_radius, None, shapes).unwrap().run().status
    };
    let answers = [run(1.0, false), run(1.0, true), run(-1.0, false), run(-1.0, true)];
    assert_eq!(answers, [answers[0]; 4]);
    answers[0]
}

/// Walls round the start that leave a door from (5, -5) to (5, 5), with these shapes in it.
fn door(robot_radius: f64, shapes: &[Shape]) -> Status {
    let corners = [[5.0, 5.0], [5.0, 9.0], [-9.0, 9.0], [-9.0, -9.0], [5.0, -9.0], [5.0, -5.0]];
    let walls = corners.windows(2).map(|wall| shape(wall, 0.0));
    status(ENDS, robot_radius, &walls.chain(shapes.iter().cloned()).collect::<Vec<_>>())
}

#[test]
fn discs_that_touch_at_one_point_on_the_segment_separate() {
    let discs = |radius| [shape(&[[5.0, 3.0]], 3.0), shape(&[[5.0, -3.0]], radius)];
    assert_eq!(door(0.0, &discs(3.0)), Unreachable);
    assert_eq!(door(0.0, &discs(3f64.next_down())), Reachable);
}

#[test]
fn a_disc_that_touches_a_slanting_edge_separates() {
    let shapes = |radius| [shape(&[[5.0, 5.0], [13.0, -1.0]], 0.0), shape(&[[6.0, -2.0]], radius)];
    let beyond_the_disc = |radius| {
        let walls = [shape(&[[5.0, 5.0], [-20.0, 0.0]], 0.0), shape(&[[-20.0, 0.0], [6.0, -2.0]], 0.0)];
        status([[0.0, 1.0], [20.0, 1.0]], 0.0, &[walls, shapes(radius)].concat())
    };
    assert_eq!(beyond_the_disc(5.0), Unreachable);
    assert_eq!(beyond_the_disc(5f64.next_down()), Reachable);
}

#[test]
fn polygons_that_share_only_a_vertex_on_the_segment_separate() {
    let tips =
        |y| [shape(&[[5.0, y], [4.0, 5.0], [6.0, 5.0]], 0.0), shape(&[[5.0, 0.0], [4.0, -5.0], [6.0, -5.0]], 0.0)];
    assert_eq!(door(0.0, &tips(0.0)), Unreachable);
    assert_eq!(door(0.0, &tips(0f64.next_up())), Reachable);
}

#[test]
fn boxes_that_share_a_whole_edge_on_the_segment_separate() {
    let block = |low, high| shape(&[[4.0, low], [6.0, low], [6.0, high], [4.0, high]], 0.0);
    assert_eq!(door(0.0, &[block(0.0, 5.0), block(-5.0, 0.0)]), Unreachable);
    assert_eq!(door(0.0, &[block(0.0, 5.0), block(-5.0, 0f64.next_down())]), Reachable);
}

#[test]
fn a_wall_that_lies_along_the_segment_is_one_link_of_the_ring() {
    let zigzag = [[5.0, 5.0], [3.0, 0.0], [7.0, 0.0], [5.0, -5.0]];
    let walls: Vec<Shape> = zigzag.windows(2).map(|wall| shape(wall, 0.0)).collect();
    assert_eq!(door(0.0, &walls), Unreachable);
    assert_eq!(door(0.0, &walls[..2]), Reachable);
}

#[test]
fn a_ring_that_only_grazes_the_segment_does_not_separate() {
    for base in [[[5.0, 0.0], [5.0, 0.0]], [[3.0, 0.0], [7.0, 0.0]]] {
        let ring = [base[0], base[1], [8.0, 4.0], [2.0, 4.0], base[0]];
        assert_eq!(status(ENDS, 0.0, &ring.windows(2).map(|wall| shape(wall, 0.0)).collect::<Vec<_>>()), Reachable);
    }
}

#[test]
fn duplicates_change_nothing() {
    let [upper, lower] = [5.0, -5.0].map(|y| vec![shape(&[[5.0, y], [5.0, 0.0]], 0.0); 4]);
    assert_eq!(door(0.0, &upper), Reachable);
    assert_eq!(door(0.0, &[upper, lower].concat()), Unreachable);
}

#[test]
fn a_capsule_of_no_length_is_a_disc() {
    for count in [2, 3, 5] {
        let plug = |radius| [shape(&vec![[5.5, 0.0]; count], 0.0), shape(&vec![[5.0, 0.0]; count], radius)];
        assert_eq!(door(0.25, &plug(4.5)), Unreachable);
        assert_eq!(door(0.25, &plug(4.5f64.next_down())), Reachable);
    }
}

#[test]
fn collinear_and_repeated_vertices_are_legal() {
    assert_eq!(door(0.0, &[shape(&[[5.0, 1.0], [5.0, -5.0], [5.0, 5.0], [5.0, 0.0]], 0.0)]), Unreachable);
    let wedge = [[5.0, -5.0], [5.0, 0.0], [5.0, 0.0], [5.0, 5.0], [6.0, 0.0], [5.0, -5.0]];
    assert_eq!(door(0.0, &[shape(&wedge, 0.0)]), Unreachable);
}

#[test]
fn a_start_equal_to_the_goal_is_reachable_inside_a_ring() {
    let ring = [[1.0, 0.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, 0.0]];
    let walls: Vec<Shape> = ring.windows(2).map(|wall| shape(wall, 0.0)).collect();
    assert_eq!(status([[0.0, 0.0], [-0.0, 0.0]], 0.0, &walls), Reachable);
    assert_eq!(status([[1.0, 0.0]; 2], 0.0, &walls), StartOccupied);
}

#[test]
fn an_end_on_a_rim_is_occupied() {
    assert_eq!(status(ENDS, 2.0, &[shape(&[[3.0, 4.0]], 3.0)]), StartOccupied);
    assert_eq!(status(ENDS, 2.0, &[shape(&[[13.0, 4.0]], 3.0)]), GoalOccupied);
    assert_eq!(status(ENDS, 2.0, &[shape(&[[3.0, 4.0]], 3f64.next_down())]), Reachable);
}

#[test]
fn an_end_deep_in_a_large_or_concave_polygon_is_occupied_but_not_one_in_its_bay() {
    let round: Vec<[f64; 2]> = (0..60).map(|i| f64::from(i) / 10.0).map(|turn| [turn.cos(), turn.sin()]).collect();
    assert_eq!(status(ENDS, 0.0, &[shape(&round, 0.0)]), StartOccupied);
    let arrow = [shape(&[[9.0, 3.0], [12.0, 0.0], [9.0, -3.0], [11.0, 0.0]], 0.0)];
    assert_eq!(status(ENDS, 0.0, &arrow), Reachable);
    assert_eq!(status([[0.0, 0.0], [11.5, 0.0]], 0.0, &arrow), GoalOccupied);
}

#[test]
fn a_sum_of_radii_is_not_rounded() {
    // The doubles 0.1 and 0.2 add up to a little less than their rounded sum, and to more than the double 0.3.
    assert_eq!(status(ENDS, 0.1, &[shape(&[[0.0, 0.1 + 0.2]], 0.2)]), Reachable);
    assert_eq!(status(ENDS, 0.1, &[shape(&[[0.0, 0.3]], 0.2)]), StartOccupied);
    let posts = |radius| [shape(&[[5.0, 3.0]], 3.0), shape(&[[5.0, -3.0]], radius)];
    assert_eq!(door(2f64.powi(-52), &posts(3f64.next_down())), Unreachable);
    assert_eq!(door(2f64.powi(-52).next_down(), &posts(3f64.next_down())), Reachable);
}

/// Two walls cross at (2, 1 + 2^-52 / 3), which rounds onto the segment. Only the upright one meets the segment.
#[test]
fn a_contact_within_rounding_of_the_segment_is_on_its_true_side() {
    let corners = [[1.0, 1.0], [4.0, 1f64.next_up()], [4.0, 4.0], [-9.0, 9.0], [-9.0, -9.0], [2.0, -4.0], [2.0, 2.0]];
    let walls: Vec<Shape> = corners.windows(2).map(|wall| shape(wall, 0.0)).collect();
    assert_eq!(status([[1.5, 1.0], [10.0, 1.0]], 0.0, &walls), Unreachable);
    assert_eq!(status([[2.5, 1.0], [10.0, 1.0]], 0.0, &walls), Reachable);
}

#[test]
fn a_gap_of_one_unit_in_the_last_place_is_open_at_utm_coordinates() {
    let (east, north) = (683_412.37, 9_876_543.21);
    let fence = |gate: f64| {
        let posts = [[east + 5.0, north], [east - 5.0, north + 7.0], [east - 5.0, north - 7.0], [east + 5.0, gate]];
        status(
            [[east, north], [east + 9.0, north]],
            0.0,
            &posts.windows(2).map(|run| shape(run, 0.0)).collect::<Vec<_>>(),
        )
    };
    assert_eq!(fence(north), Unreachable);
    assert_eq!(fence(north.next_down()), Reachable);
}

#[test]
fn a_wall_that_ends_on_the_bounds_separates_and_an_end_on_them_is_occupied() {
    let bounds = Bounds::new(Point::new(-1.0, -1.0), Point::new(11.0, 1.0)).ok();
    let run = |goal: [f64; 2], top| {
        let wall = shape(&[[5.0, -1.0], [5.0, top]], 0.0);
        let outcome = Scene::new(Point::origin(), goal.into(), 0.0, bounds, vec![wall]).unwrap().run();
        (outcome.status, outcome.decided_at, outcome.blockers)
    };
    assert_eq!(run([10.0, 0.0], 1.0), (Unreachable, Some(0), vec![0]));
    assert_eq!(run([10.0, 0.0], 1f64.next_down()), (Reachable, None, vec![]));
    assert_eq!(run([11.0, 0.0], 1.0), (GoalOccupied, None, vec![]));
}

#[test]
fn boxes_that_meet_at_corners_separate_and_the_answer_is_final() {
    let mut separator = Separator::new(Point::new(0.5, 0.5), Point::new(9.0, 9.0)).unwrap();
    let unit = |[x, y]: [f64; 2]| Bounds::new(Point::new(x, y), Point::new(x + 1.0, y + 1.0)).unwrap();
    let answers = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0], [0.0, 0.0]].map(|at| separator.insert(unit(at)));
    assert_eq!(answers, [Reachable, Reachable, Reachable, Unreachable, Unreachable]);
    assert_eq!(separator.cycle().unwrap().blockers, [0, 1, 2, 3]);
}
