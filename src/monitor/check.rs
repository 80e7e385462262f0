//! The services `~/check` and `~/advise`.

use rustc_hash::FxHashMap;

use super::effect::{Effect, Effects};
use super::event::{CheckRequest, RequestId};
use super::message::PoseStamped;
use super::state::State;
use super::verdict::{Answer, NoVerdict, Report};
use crate::world::{Adviser, Detail, Effort, Verdict};

/// Goals in one request, or waypoints in one goal.
const MAX_GOALS: usize = 100_000;
/// Vertices and blockers in one response, past which a proof is sent only once.
const MAX_REPEATED_PROOF: usize = 1_000_000;

pub(super) fn count_goals(goals: &[PoseStamped]) -> Result<(), NoVerdict> {
    match goals.len() {
        ..=MAX_GOALS => Ok(()),
        count => Err(NoVerdict::InvalidInput(format!("the request has {count} goals, and the limit is {MAX_GOALS}"))),
    }
}

pub(super) fn answer(id: RequestId, request: CheckRequest, state: &mut State, effects: Effects<'_>) {
    let mut proofs = SentProofs::default();
    let mut reply = |report: Box<Report>| {
        let cycle_index = proofs.carrier_of(&report.answer);
        effects(Effect::Checked { report, cycle_index });
    };
    if let Err(excess) = count_goals(&request.goals) {
        reply(Box::new(state.report(PoseStamped::default(), Err(excess))));
    } else {
        let start = state.start(request.start.as_ref());
        let detail = if request.explain { Detail::Explained } else { Detail::Proof };
        let effort = if request.fixed.is_some() { Effort::ASKED } else { Effort::GLANCE };
        let mut adviser = Adviser::new(effort, request.fixed.as_deref().unwrap_or_default());
        for goal in request.goals {
            let [start, end] = match state.ends(&start, &state.locate_goal(&goal)) {
                Ok(ends) => ends,
                Err(cause) => {
                    reply(Box::new(state.report(goal, Err(cause))));
                    continue;
                }
            };
            let verdict = state.ask().check_pose(start, end, detail);
            let mut report = Box::new(state.report(goal, Ok(verdict)));
            if request.explain {
                report.advise(&mut adviser, [start, end], state.ask());
            }
            if request.fixed.is_some() {
                report.locate([start, end], state.world());
            }
            reply(report);
        }
    }
    effects(Effect::CheckDone(id));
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
