//! The paper's `DS` for a crowd: pieces so long or so dense that most pairs of their boxes overlap.
//!
//! Pieces come in batches, and each batch is a tree of covers that fit at any angle. Two subtrees are compared as
//! wholes, and passed over if they are apart, or if no link between them could tell the union-find anything new.
//! Rounded arithmetic only ever passes over what it has shown to be apart; every link is tested exactly.
//!
//! Once the R-tree's searches cost some 30 boxes a piece, a scene and the open plane start again with this. `Separator`
//! and the subdivision keep to the R-tree.

mod apart;
mod bottleneck;
mod cover;
mod cycle;
mod first;
mod forest;
mod join;
mod labels;
mod split;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use bottleneck::bottleneck;
pub(super) use cycle::odd_cycle;
pub(super) use first::first_separation;
pub(crate) use forest::Components;
pub(super) use forest::Forest;
pub(super) use tree::Pieces;
pub(crate) use tree::Tree;

/// The boxes and nodes that searches of the R-tree may go through for the first pieces of so many. Past that they are
/// a crowd. Little is granted in advance, since all that was done is then thrown away.
#[inline]
pub(super) fn allowance(inserted: usize, total: usize) -> usize {
    (28 * inserted + 4 * total + 8192).min(1 << 26)
}
