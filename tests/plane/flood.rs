//! A flood fill of whole-numbered spots. It is exact for outlines on multiples of 4 with edges at multiples of 45°.

use std::collections::HashSet;

use crate::outline::Spot;

pub fn joins([start, goal]: [Spot; 2], is_free: impl Fn(Spot) -> bool) -> bool {
    let (mut seen, mut open) = (HashSet::from([start]), vec![start]);
    while let Some([x, y]) = open.pop() {
        let steps = [[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]];
        open.extend(steps.into_iter().filter(|&next| is_free(next) && seen.insert(next)));
    }
    seen.contains(&goal)
}
