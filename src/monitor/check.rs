//! The services `~/check` and `~/advise`.

use rustc_hash::FxHashMap;

use super::effect::{Effect, Effects};
use super::event::{CheckRequest, Lane, RequestId};
use super::job::Pending;
use super::message::PoseStamped;
use super::state::State;
use super::verdict::{Answer, NoVerdict};
use crate::world::{Adviser, Detail, Effort, Status, Verdict};

/// Goals in one request, or waypoints in one goal.
const MAX_GOALS: usize = 100_000;
/// Vertices and blockers in one response, past which a proof is sent only once.
const MAX_REPEATED_PROOF: usize = 1_000_000;
/// Goals in a request that may be answered in place.
const FEW_GOALS: usize = 16;

pub(super) fn count_goals(goals: &[PoseStamped]) -> Result<(), NoVerdict> {
    match goals.len() {
        ..=MAX_GOALS => Ok(()),
        count => Err(NoVerdict::InvalidInput(format!("the request has {count} goals, and the limit is {MAX_GOALS}"))),
    }
}

/// Whether it needs only a few look-ups, after the pass over the map that the gate needs too.
pub(super) fn is_short(request: &CheckRequest, state: &mut State) -> bool {
    !request.explain && request.goals.len() <= FEW_GOALS && state.answers_quickly() && {
        let start = state.start(request.start.as_ref());
        request.goals.iter().all(|goal| {
            let Ok([start, goal]) = state.ends(&start, &state.locate_goal(goal)) else { return true };
            state.ask().check_pose(start, goal, Detail::Status).status != Status::Unreachable
        })
    }
}

pub(super) fn answer(
    id: RequestId,
    request: CheckRequest,
    lane: Option<Lane>,
    state: &mut State,
    effects: Effects<'_>,
) {
    let CheckRequest { start, goals, explain, fixed } = request;
    let (start, basis) = (state.start(start.as_ref()), state.basis());
    let (ends, goals) = match count_goals(&goals) {
        Ok(()) => (goals.iter().map(|goal| state.ends(&start, &state.locate_goal(goal))).collect(), goals),
        Err(excess) => (vec![Err(excess)], vec![PoseStamped::default()]),
    };
    Pending::start(lane, state, effects, move |world, effects| {
        let detail = if explain { Detail::Explained } else { Detail::Proof };
        let effort = if fixed.is_some() { Effort::ASKED } else { Effort::GLANCE };
        let (mut adviser, mut proofs) =
            (Adviser::new(effort, fixed.as_deref().unwrap_or_default()), SentProofs::default());
        for (goal, ends) in goals.into_iter().zip(ends) {
            let answer = ends.clone().map(|[start, end]| world.check_pose(start, end, detail));
            let mut report = Box::new(basis.report(goal, answer));
            if let (Ok(ends), true) = (ends, explain) {
                report.advise(&mut adviser, ends, world);
                if fixed.is_some() {
                    report.locate(ends, world);
                }
            }
            effects(Effect::Checked { cycle_index: proofs.carrier_of(&report.answer), report });
        }
        effects(Effect::CheckDone(id));
    });
}

/// Keeps a response to a size that DDS can carry, though 100,000 goals share one long cycle.
#[derive(Default)]
pub(super) struct SentProofs {
    verdicts: u32,
    size: usize,
    /// For each cycle's address, the first verdict to carry it. Keeping that verdict keeps the address from reuse.
    carriers: FxHashMap<usize, (u32, Verdict)>,
}

impl SentProofs {
    /// Which verdict of the response is to carry the next one's proof.
    pub fn carrier_of(&mut self, answer: &Answer) -> u32 {
        let own = self.verdicts;
        self.verdicts += 1;
        let Some(verdict) = answer.as_ref().ok().filter(|verdict| !verdict.outline().is_empty()) else { return own };
        let first = self.carriers.entry(verdict.outline().as_ptr().addr()).or_insert_with(|| (own, verdict.clone())).0;
        if first != own && self.size >= MAX_REPEATED_PROOF {
            return first;
        }
        self.size += verdict.outline().len() + verdict.blockers().len();
        own
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Point;
    use crate::grid::{Geometry, Grid, Options};
    use crate::world::World;

    #[test]
    fn a_shared_cycle_is_repeated_only_up_to_the_limit() {
        let is_wall = |index: i32| (120..123).contains(&((index % 256 - 128).abs() + (index / 256 - 128).abs()));
        let values = (0..256 * 256).map(|index| i8::from(is_wall(index)) * 100).collect();
        let mut world = World::new(Options::default()).unwrap();
        world.set_grid(Grid::new(Geometry::new(256, 256, 1.0, Point::origin(), 0.0).unwrap(), values).unwrap());
        let mut check =
            |index| world.check(Point::new(0.5, 0.5), Point::new(f64::from(100 + index % 50), 128.0), Detail::Proof);

        let mut proofs = SentProofs::default();
        let carriers: Vec<_> = (0..3000).map(|index| proofs.carrier_of(&Ok(check(index)))).collect();
        let repeats = MAX_REPEATED_PROOF.div_ceil(check(0).cycle().len());
        assert!(repeats < 3000 && carriers[..repeats].iter().copied().eq(0..repeats as u32));
        assert!(carriers[repeats..].iter().all(|&carrier| carrier == 0));
    }
}
