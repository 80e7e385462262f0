//! Section 4 of the paper: a quadtree of red, yellow and green boxes that ends in a path or in a proof of none.
//!
//! [`Subdivision`] works over any [`Oracle`]. [`Subdivision::of_scene`] gives one for shapes and a disc robot, and
//! [`World::subdivide`](crate::world::World::subdivide) one for a map.
//!
//! Green boxes join along an edge, and red boxes at any point. Eight red boxes surround the first box. In a scene, a
//! box is red inside one convex piece of an inflated shape, or inside one polygon, and costs one search of the index.
//!
//! # Differences from the paper
//!
//! - No intersection graph is stored. A yellow box stores its eight neighbours, which is enough because no neighbour
//!   is smaller. A breadth-first search finds the cycle afterwards.
//! - The area is any rectangle, not the unit square. Boxes stop at 2^-30 of its size, because doubles have limited
//!   precision.

mod oracle;
mod procedure;
mod proof;
mod scene_oracle;
mod tree;

pub use oracle::{Colour, Oracle};
pub use procedure::{Status, Subdivision};
pub use proof::Tile;
pub use scene_oracle::SceneOracle;
