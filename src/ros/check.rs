//! The service `~/check`.

use std::time::{Duration, Instant};

use r2r::ServiceRequest;
use r2r::geometry_msgs::msg::PoseStamped;
use r2r::goal_reachability::srv::CheckGoals::{Response, Service};
use rustc_hash::FxHashMap;

use super::inbox::Question;
use super::intake::Intake;
use super::limits::{MAX_GOALS, MAX_REPEATED_PROOF};
use super::log;
use super::situation::Situation;
use super::verdict::{self, Answer, Unanswered};
use crate::world::{Detail, Verdict};

pub(super) fn serve(intake: &mut Intake) -> Result<(), String> {
    intake.service("~/check", |request, outlet| outlet.ask(Question::Check(request)))
}

pub(super) fn count_goals(goals: &[PoseStamped]) -> Result<(), Unanswered> {
    match goals.len() {
        ..=MAX_GOALS => Ok(()),
        count => Err(Unanswered::Invalid(format!("the request has {count} goals, and the limit is {MAX_GOALS}"))),
    }
}

pub(super) fn answer(mut request: ServiceRequest<Service>, situation: &mut Situation) {
    let began = Instant::now();
    let goals = std::mem::take(&mut request.message.goals);
    let mut reply = Reply::default();
    if let Err(excess) = count_goals(&goals) {
        reply.push(Err(excess), PoseStamped::default(), situation, Duration::ZERO);
    } else {
        let asked = &request.message;
        let start = if asked.use_start { situation.locate_at_stamp(&asked.start, "start") } else { situation.robot() };
        let detail = if asked.explain { Detail::Explained } else { Detail::Proof };
        for goal in goals {
            let began = Instant::now();
            let ends = situation.ends(&start, &situation.locate_at_stamp(&goal, "goal"));
            let answer = ends.map(|[start, goal]| situation.world.check(start, goal, detail));
            reply.push(answer, goal, situation, began.elapsed());
        }
    }
    situation.health.last_compute_time = began.elapsed();
    log::if_unsent("the response to ~/check", request.respond(reply.response));
}

/// A response that stays of a size that DDS can carry, though 100,000 goals share one long cycle.
#[derive(Default)]
struct Reply {
    response: Response,
    proof_size: usize,
    /// For each cycle's address, the first verdict to carry it. Keeping that verdict keeps the address from reuse.
    carriers: FxHashMap<usize, (u32, Verdict)>,
}

impl Reply {
    fn push(&mut self, answer: Answer, goal: PoseStamped, situation: &Situation, took: Duration) {
        let mut message = verdict::message(&answer, goal, situation, took);
        let own = self.response.verdicts.len() as u32;
        let mut carrier = own;
        if let Some(verdict) = answer.ok().filter(|verdict| !verdict.cycle().is_empty()) {
            let (first, verdict) = self.carriers.entry(verdict.cycle().as_ptr().addr()).or_insert((own, verdict));
            if *first == own || self.proof_size < MAX_REPEATED_PROOF {
                verdict::add_proof(&mut message, verdict);
                self.proof_size += message.cycle.len() + message.blockers.len();
            } else {
                carrier = *first;
            }
        }
        self.response.verdicts.push(message);
        self.response.cycle_index.push(carrier);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Point;
    use crate::grid::{Geometry, Grid};
    use crate::ros::names::{Arguments, Names};
    use crate::ros::parameters::Settings;

    #[test]
    fn a_shared_cycle_is_repeated_only_up_to_the_limit() {
        let mut situation =
            Situation::new(Settings::default(), Names::new("/node".into(), Arguments::default())).unwrap();
        let is_wall = |index: i32| (120..123).contains(&((index % 256 - 128).abs() + (index / 256 - 128).abs()));
        let values = (0..256 * 256).map(|index| i8::from(is_wall(index)) * 100).collect();
        situation
            .world
            .set_grid(Grid::new(Geometry::new(256, 256, 1.0, Point::origin(), 0.0).unwrap(), values).unwrap());

        let mut reply = Reply::default();
        for index in 0..3000 {
            let goal = Point::new(f64::from(100 + index % 50), 128.0);
            let verdict = situation.world.check(Point::new(0.5, 0.5), goal, Detail::Proof);
            reply.push(Ok(verdict), PoseStamped::default(), &situation, Duration::ZERO);
        }
        let Response { verdicts, cycle_index } = reply.response;
        let sent: usize = verdicts.iter().map(|verdict| verdict.cycle.len()).sum();
        assert!((MAX_REPEATED_PROOF..MAX_REPEATED_PROOF + verdicts[0].cycle.len()).contains(&sent), "{sent}");
        assert_eq!((cycle_index[1], cycle_index[2999]), (1, 0));
        assert!(cycle_index.iter().all(|&carrier| verdicts[carrier as usize].cycle == verdicts[0].cycle));
    }
}
