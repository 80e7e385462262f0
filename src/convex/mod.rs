//! The paper's main theorem: whether convex sets, inserted one at a time, separate two points.

mod exact;
mod polygon;
mod predicates;
mod shape;

pub use shape::{MAX_COORDINATE, MAX_VERTICES, Shape, ShapeError};
