//! How long the robot has waited for one goal, and where.

use std::time::Duration;

use super::doors::{at_places, shut_doors};
use super::proof::Refusal;
use super::ruling::Ruling;
use crate::Point;
use crate::monitor::clock::{Clock, Instant};
use crate::monitor::following::View;
use crate::nav2::default_patience;

/// A robot that has moved less, in metres, has not left its stop.
const LEAST_DRIVE: f64 = 1.0;
/// Stops this near each other, in metres, are at the same door.
const SAME_DOOR: f64 = 2.0;
const MOST_VISITS: usize = 3;
const MOST_STOPS: usize = 64;

/// What the robot is to stand still for.
pub(super) struct Wait {
    pub text: String,
    /// Where the way is shut.
    pub doors: Vec<Point>,
    /// In seconds.
    pub waited: f64,
    pub patience: f64,
}

pub(super) enum Prospect {
    /// The planner is to run, and after it Nav2's recoveries. If the way is shut, this is why.
    GoOn(Option<String>),
    Wait(Wait),
    /// With what is to be said before the refusal's reason.
    GiveUp(String),
}

impl Default for Prospect {
    fn default() -> Self {
        Self::GoOn(None)
    }
}

/// A place at which the robot found the way shut.
struct Stop {
    robot: Point,
    /// The nearest that was shut, or else the robot's place.
    door: Point,
    /// In elapsed time.
    since: Duration,
}

#[derive(Default)]
pub(super) struct Attempt {
    /// Since when the way has been found shut.
    pub shut_since: Option<Instant>,
    /// The id of the planner that the tree will ask, if it has said.
    pub planner: String,
    stops: Vec<Stop>,
}

impl Attempt {
    pub fn advance(&mut self, ruling: Ruling, view: &mut View<'_>, clock: &Clock) -> Prospect {
        let shut_since = self.shut_since.take().unwrap_or(clock.instant());
        let (waited, patience) = ((clock.uptime() - shut_since.0).as_secs_f64(), view.settings.fresh_timeout);
        let prospect = match ruling {
            Ruling::Open(doubt) => return Prospect::GoOn(doubt),
            Ruling::ShutForGood(_) => Prospect::GiveUp(String::new()),
            Ruling::ShutUnlessChanged(_) if waited > patience => {
                Prospect::GoOn(Some("no costmap has come that shows all changes".into()))
            }
            Ruling::ShutUnlessChanged(_) => Prospect::Wait(Wait {
                text: format!("waiting up to {patience:.1} s for Nav2 to show a change"),
                doors: Vec::new(),
                waited,
                patience,
            }),
            Ruling::ShutForNow(refusal) => self.stop(&refusal, view, clock),
        };
        self.shut_since = Some(shut_since);
        prospect
    }

    /// Each stop has the whole patience, once. Nav2's recoveries then run with no further wait between them.
    fn stop(&mut self, refusal: &Refusal, view: &mut View<'_>, clock: &Clock) -> Prospect {
        let (robot, doors) = (refusal.trip.start.position, shut_doors(refusal, view));
        if self.stops.last().is_none_or(|stop| (stop.robot - robot).norm() >= LEAST_DRIVE) {
            let nearest = doors.iter().min_by(|a, b| (*a - robot).norm().total_cmp(&(*b - robot).norm()));
            self.stops.drain(..self.stops.len().saturating_sub(MOST_STOPS));
            self.stops.push(Stop { robot, door: nearest.copied().unwrap_or(robot), since: clock.elapsed() });
        }
        let (patience, at) = (
            patience(view, &self.planner),
            at_places(if doors.is_empty() { std::slice::from_ref(&robot) } else { &doors }),
        );
        let waited = self.stops.last().map_or(0.0, |stop| clock.age(stop.since));
        let is_spent = waited >= patience;
        let spent = || format!("the way has stayed shut {at} for gate.patience, {patience:.1} s");
        match (view.settings.give_up, self.to_and_fro()) {
            (true, Some(both)) => Prospect::GiveUp(format!(
                "the way is shut {}, and the robot has gone to and fro between them: ",
                at_places(&both)
            )),
            (true, _) if is_spent => Prospect::GiveUp(format!("{}: ", spent())),
            _ if is_spent => Prospect::GoOn(Some(spent())),
            _ => Prospect::Wait(Wait {
                text: format!("waiting up to {patience:.1} s for the way to open {at}"),
                doors,
                waited,
                patience,
            }),
        }
    }

    /// The last two doors, if the robot has come back to the last often enough. Each clear forgets the other one.
    fn to_and_fro(&self) -> Option<[Point; 2]> {
        let mut visits: Vec<Point> = self.stops.iter().map(|stop| stop.door).collect();
        visits.dedup_by(|a, b| (*a - *b).norm() < SAME_DOOR);
        let &[other, last] = visits.last_chunk()?;
        (visits.iter().filter(|&door| (door - last).norm() < SAME_DOOR).count() >= MOST_VISITS).then_some([other, last])
    }
}

/// In seconds.
pub(super) fn patience(view: &View<'_>, planner: &str) -> f64 {
    let cells = view.costmap.grid().map_or(0, |grid| grid.values().len());
    Some(view.settings.patience)
        .filter(|&given| given >= 0.0)
        .unwrap_or_else(|| default_patience(view.planners, planner, cells))
}
