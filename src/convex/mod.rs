//! The paper's main theorem: whether convex sets, inserted one at a time, separate two points.
//!
//! [`Separator`] is the structure. It takes [`Shape`]s, which are discs, capsules and simple polygons with a radius,
//! or any [`ConvexSet`] of your own. [`Scene`] runs a whole list of shapes.
//!
//! Sets are closed, so those that touch intersect. For shapes, every decision is exact for the doubles given, within
//! [`MAX_COORDINATE`]: there is no epsilon, and not even the sum of two radii is rounded.
//!
//! So the doubles 0.1 and 0.2, as two radii, do not reach a point `0.1 + 0.2` away. Only output is rounded: a vertex of
//! a cycle is the pair of doubles nearest to a true point of contact, and can lie just off a wall of no thickness. With
//! a set of your own, answers are as exact as its methods.
//!
//! # Differences from the paper
//!
//! - The paper constructs a point in each set and a path for each link. We construct no point, so nothing is rounded.
//!   A link is odd if exactly one of its sets meets the segment, and the sets touch on the segment's left.
//! - A concave polygon, or one with over 12 points, is split into its edges. A separate test finds a start or goal
//!   inside it. This needs no triangulation, and two pieces are compared in constant time.
//! - A link that would close an even cycle changes nothing, so its contact test is skipped.
//! - A breadth-first search finds the cycle afterwards.

mod bounds;
mod contact;
mod crowd;
mod cycle;
mod exact;
mod gabriel;
mod graph;
mod index;
mod input;
mod piece;
mod polygon;
mod predicates;
mod scene;
mod separator;
mod set;
mod shape;
mod store;
mod to_move;

pub use bounds::Bounds;
pub use input::{InputError, MAX_COORDINATE, MAX_VERTICES};
pub use piece::Piece;
pub use scene::{Outcome, Scene};
pub use separator::{Cycle, Separator, Status};
pub use set::ConvexSet;
pub use shape::{Shape, ShapeError};
pub use to_move::ToMove;

pub(crate) use crowd::{Components, Tree};
pub(crate) use cycle::{closed_polyline, consecutive, odd_cycle};
pub(crate) use graph::{CrowdGraph, Crowded, Graph, ListedGraph};
pub(crate) use index::Index;
pub(crate) use input::is_legal;
pub(crate) use piece::foot;
pub(crate) use predicates::{Segment, crosses_ray, edges, encloses, orientation};
pub(crate) use set::is_odd_link;
pub(crate) use store::Store;
pub(crate) use to_move::fewest_to_move;
