//! What to move.

/// Obstacles whose removal makes the goal reachable, none of them spare.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ToMove<Id> {
    /// Sorted. Empty if the goal is reachable already, or if no removal helps.
    pub obstacles: Vec<Id>,
    /// Whether the goal is reachable without those obstacles. It is false only if no removal helps.
    pub opens_way: bool,
    /// Whether it is proved that fewer would not do. The problem is NP-hard, so the search's effort is bounded.
    pub is_fewest: bool,
}

impl<Id: Ord> ToMove<Id> {
    pub(crate) fn new(obstacles: impl IntoIterator<Item = Id>, is_fewest: bool) -> Self {
        let mut obstacles = Vec::from_iter(obstacles);
        obstacles.sort();
        Self { obstacles, opens_way: true, is_fewest }
    }

    /// No removal helps.
    pub(crate) fn nothing() -> Self {
        Self { opens_way: false, ..Self::new([], true) }
    }
}
