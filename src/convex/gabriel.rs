//! Which of many equal discs need a link: O(n) pairs, however many overlap.
//!
//! If a third centre lies in the circle that has two centres as its diameter, all three discs hold the middle of that
//! circle. The link between the two is then as good as the two shorter ones through the third. The pairs that are
//! left are Gabriel's, and every Delaunay triangulation has them as edges.

use std::cmp::Reverse;

use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::MAX_COORDINATE;
use crate::Point;

/// Corners of a first triangle, too far away to matter. Without them, points on one line take quadratic time.
const FAR: [[f64; 2]; 3] = [[-8.0, -8.0], [8.0, -8.0], [0.0, 8.0]];

struct Site(Point, Option<u32>);

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.0.x, self.0.y)
    }
}

/// Whether [`candidate_pairs`] can take the point. The triangulation is exact for all but the tiniest coordinates.
pub(super) fn can_triangulate(point: Point) -> bool {
    point.iter().all(|&at| spade::validate_coordinate(at).is_ok())
}

/// Pairs of ids that include Gabriel's. The points are distinct.
pub(super) fn candidate_pairs(mut sites: Vec<(Point, u32)>) -> Vec<[u32; 2]> {
    order_by_place(&mut sites);
    // From coarse to fine, an insertion flips few edges, and is a short walk from the last.
    let mut order: Vec<usize> = (0..sites.len()).collect();
    order.sort_by_key(|place| Reverse(place.trailing_zeros()));
    let far = FAR.map(|corner| Site(Point::from(corner) * MAX_COORDINATE, None));
    let mut triangulation = DelaunayTriangulation::<Site>::new();
    for site in far.into_iter().chain(order.into_iter().map(|place| Site(sites[place].0, Some(sites[place].1)))) {
        triangulation.insert(site).expect("the caller has asked can_triangulate");
    }
    let ends = triangulation.undirected_edges().map(|edge| edge.vertices().map(|vertex| vertex.data().1));
    ends.filter_map(|[a, b]| Some([a?, b?])).collect()
}

/// The order of a k-d tree's leaves.
fn order_by_place(sites: &mut [(Point, u32)]) {
    if sites.len() > 2 {
        let (low, high) = sites.iter().fold((sites[0].0, sites[0].0), |(a, b), site| (a.inf(&site.0), b.sup(&site.0)));
        let (axis, middle) = ((high - low).imax(), sites.len() / 2);
        sites.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let (below, above) = sites.split_at_mut(middle);
        order_by_place(below);
        order_by_place(above);
    }
}
