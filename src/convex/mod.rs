//! The convex module.
