//! The widest gap that a crowd needs closed to separate two points, by bisection on the width.
//!
//! Widths within 3e-13 of the coordinates' size count as one.

use super::apart::slack;
use super::join::{Join, Marked, OddLink, gap_width};
use super::labels::Labels;
use super::tree::{Pieces, Tree};
use crate::convex::predicates::Segment;
use crate::parity::Link;

/// The two pieces at that gap, given those at the widest gap of some odd cycle. Widths within rounding count as one.
pub(in crate::convex) fn bottleneck(
    tree: &Tree,
    pieces: &dyn Pieces,
    line: Segment,
    robot_radius: f64,
    mut best: [u32; 2],
) -> [u32; 2] {
    // With every link across a gap of at most `closed`, and no odd cycle.
    let (mut labels, mut marks, mut closed) = (Labels::new(line), Vec::new(), None);
    tree.ids().iter().for_each(|&id| labels.enter(id, pieces.piece(id)));
    for halves in [false, true].into_iter().cycle() {
        let blur: f64 = best.iter().map(|&id| slack(pieces.piece(id).points(), pieces.piece(id).radius())).sum();
        let just_under = gap_width(pieces, best) - 4.0 * blur;
        let width = match closed {
            None => 0.0,
            Some(closed) if closed >= just_under => break,
            Some(closed) if halves => f64::midpoint(closed, just_under),
            Some(_) => just_under,
        };
        let (mut more_labels, mut more_marks) = (labels.clone(), marks.clone());
        let mut join = Join::new(pieces, &mut more_labels).up_to(width, robot_radius);
        let Err(OddLink(last)) = join.within(Marked::new(tree, &mut more_marks)) else {
            (labels, marks, closed) = (more_labels, more_marks, Some(width));
            continue;
        };
        if closed.is_none() {
            return last;
        }
        // Of the links just made, the widest on their one cycle.
        let mut links: Vec<_> = join.merges.into_iter().chain([last]).map(|it| (gap_width(pieces, it), it)).collect();
        links.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut replay = labels.clone();
        let mut is_odd = |[a, b]: [u32; 2]| replay.link((a, pieces.piece(a)), (b, pieces.piece(b))) == Link::OddCycle;
        best = links.into_iter().map(|(_, link)| link).find(|&link| is_odd(link)).unwrap_or(last);
    }
    best
}
