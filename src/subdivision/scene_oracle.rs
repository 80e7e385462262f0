//! The oracle for a disc robot among shapes.

use super::{Colour, Oracle, Subdivision};
use crate::Point;
use crate::convex::{Bounds, ConvexSet, Index, Piece, Scene, crosses_ray};

/// Colours boxes for the robot of a [`Scene`], exactly.
///
/// A box is green if it meets no grown shape. It is red if it lies in one convex piece of a grown shape, or inside one
/// polygon. So a box that two shapes cover between them is yellow, and a wall of no thickness is never red.
#[derive(Clone, Debug)]
pub struct SceneOracle {
    /// Each with the number of its shape.
    pieces: Vec<(Piece, u32)>,
    piece_index: Index,
    /// Round each shape, before growing.
    shape_bounds: Vec<Bounds>,
    /// The polygons whose pieces are only their edges.
    hollow_index: Index,
    found: [Vec<u32>; 3],
}

impl Subdivision<SceneOracle> {
    /// Subdivides the scene's [`extent`](Scene::extent). The order of its obstacles does not matter.
    pub fn of_scene(scene: &Scene) -> Self {
        Self::across(SceneOracle::new(scene), scene.extent(), [scene.start(), scene.goal()])
    }
}

impl SceneOracle {
    /// Indexes the scene's shapes, grown by its robot's radius.
    pub fn new(scene: &Scene) -> Self {
        let (mut piece_index, mut hollow_index) = (Index::new(scene.start()), Index::new(scene.start()));
        let (mut pieces, mut shape_bounds) = (Vec::new(), Vec::new());
        for (shape, number) in scene.shapes().iter().zip(0..) {
            let bounds = Bounds::around(shape.points());
            shape_bounds.push(bounds);
            if shape.is_hollow() {
                hollow_index.insert(&bounds, number);
            }
            for piece in shape.pieces(scene.robot_radius()) {
                piece_index.insert(&piece.bounds(), pieces.len() as u32);
                pieces.push((piece, number));
            }
        }
        Self { pieces, piece_index, shape_bounds, hollow_index, found: Default::default() }
    }

    /// Whether the box is inside a hollow polygon and clear of its edges.
    fn is_inside(&self, tile: &Bounds, polygon: u32, near: &[u32], on_ray: &mut Vec<u32>) -> bool {
        let edge = |&id: &u32| {
            let (piece, shape) = &self.pieces[id as usize];
            (*shape == polygon).then(|| [piece.points()[0], piece.points()[1]])
        };
        let bounds = self.shape_bounds[polygon as usize];
        if !bounds.contains(tile.min()) || near.iter().filter_map(edge).any(|[a, b]| tile.meets_segment(a, b)) {
            return false;
        }
        on_ray.clear();
        self.piece_index.search(&Bounds::spanning([tile.min(), Point::new(bounds.max().x, tile.min().y)]), on_ray);
        on_ray.iter().filter_map(edge).filter(|&edge| crosses_ray(tile.min(), edge)).count() % 2 == 1
    }

    fn colour_with(&self, tile: &Bounds, [near, polygons, on_ray]: &mut [Vec<u32>; 3]) -> Colour {
        let (corners, mut colour) = (tile.corners(), Colour::Green);
        near.clear();
        self.piece_index.search(tile, near);
        for &id in near.iter() {
            let piece = &self.pieces[id as usize].0;
            let covered = corners.iter().take_while(|&&corner| piece.contains(corner)).count();
            if covered == corners.len() {
                return Colour::Red;
            }
            if colour == Colour::Green && (covered > 0 || piece.meets_polygon(&corners)) {
                colour = Colour::Yellow;
            }
        }
        polygons.clear();
        self.hollow_index.search(tile, polygons);
        if polygons.iter().any(|&polygon| self.is_inside(tile, polygon, near, on_ray)) { Colour::Red } else { colour }
    }
}

impl Oracle for SceneOracle {
    fn colour(&mut self, tile: &Bounds) -> Colour {
        let mut found = std::mem::take(&mut self.found);
        let colour = self.colour_with(tile, &mut found);
        self.found = found;
        colour
    }
}
