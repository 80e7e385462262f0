//! The words for a refusal. A ruling needs only the proof, so a job works them out.

use super::proof::Refusal;
use crate::Point;
use crate::footprint::{Footprint, Pose};
use crate::grid::Options;
use crate::monitor::effect::Effects;
use crate::monitor::event::{Lane, RequestId};
use crate::monitor::job::Pending;
use crate::monitor::state::State;
use crate::world::Verdict;

/// All that an explanation depends on, but for the goal.
#[derive(PartialEq)]
struct Circumstances {
    start: Pose,
    tolerance: Option<f64>,
    revisions: (u64, (u64, usize)),
    options: Options,
    footprint: Option<Footprint>,
}

struct Explained {
    /// The request that it was made for. That one may use it though the robot or the map has changed since.
    request: RequestId,
    goal: Point,
    circumstances: Circumstances,
    verdict: Verdict,
}

/// Keeps the last explanation, as a tree asks about one goal again and again.
#[derive(Default)]
pub(super) struct Explanations {
    last: Option<Explained>,
    job: Pending<Explained>,
}

impl Explanations {
    /// Puts the explanation in the refusal, or else has one made. Tells whether it was there.
    pub fn add_to(
        &mut self,
        refusal: &mut Refusal,
        request: RequestId,
        state: &mut State,
        effects: Effects<'_>,
    ) -> bool {
        self.last = self.job.collect(state).or(self.last.take());
        let (world, goal) = (state.world(), refusal.goal());
        let circumstances = Circumstances {
            start: refusal.trip.start,
            tolerance: refusal.by_footprint,
            revisions: (state.map_revision(), world.obstacles_revision()),
            options: *world.options(),
            footprint: world.footprint().cloned(),
        };
        let fits =
            |last: &&Explained| last.goal == goal && (last.request == request || last.circumstances == circumstances);
        if let Some(Explained { verdict, .. }) = self.last.as_ref().filter(fits) {
            // The way may have opened before the job began.
            if verdict.status == refusal.verdict.status {
                refusal.verdict = verdict.clone();
            }
            return true;
        }
        if state.lanes.is_free(Lane::Goal) {
            let refusal = refusal.clone();
            self.job = Pending::start(Some(Lane::Goal), state, effects, move |world, _| Explained {
                request,
                goal,
                circumstances,
                verdict: refusal.explain(world),
            });
        }
        false
    }
}
