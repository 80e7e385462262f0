//! The sensors module.
