//! Section 4 of the paper: a quadtree of red, yellow and green boxes that ends in a path or in a proof of none.
//!
//! [`Subdivision`] works over any [`Oracle`]. [`Subdivision::of_scene`] gives one for shapes and a disc robot, and
//! [`World::subdivide`](crate::world::World::subdivide) one for a map.

mod certificate;
mod oracle;
mod procedure;
mod scene_oracle;
mod tree;

pub use certificate::Tile;
pub use oracle::{Colour, Oracle};
pub use procedure::{Status, Subdivision};
pub use scene_oracle::SceneOracle;
