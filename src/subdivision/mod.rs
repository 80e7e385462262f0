//! The subdivision module.
