//! The subdivision's oracle for a map.
