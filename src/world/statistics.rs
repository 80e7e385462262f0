//! Counters for diagnostics.

/// What a world holds, and the work that it has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Live obstacles, each sensor counted as one.
    pub obstacles: usize,
    /// Red boxes (or convex pieces) in the watched goal's parity structure.
    pub boxes: usize,
    /// Nodes of its union-find, those of cleared boxes included.
    pub nodes: usize,
    /// Boxes inserted one at a time, outside rebuilds.
    pub insertions: u64,
    /// Times that the parity structure was built afresh, the first included.
    pub rebuilds: u64,
    /// Times that the free regions were labelled.
    pub labellings: u64,
    /// Times that searches have flooded a footprint's poses in a tile of 64 by 64 cells, on the present grid.
    pub tile_visits: u64,
}
