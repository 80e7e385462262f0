//! Why Nav2's planner failed a goal that free cells join to the robot.

use crate::Point;
use crate::grid::{Grid, Options};
use crate::nav2::{Failure, Planner, suspects};
use crate::world::{Detail, World, place};

pub(super) struct Inquiry {
    pub options: Options,
    pub start: Point,
    /// The waypoints, and last the goal.
    pub goals: Vec<Point>,
    pub planners: Vec<Planner>,
    pub has_footprint: bool,
    /// How long the planner ran, at the most.
    pub seconds: f64,
}

pub(super) struct Finding {
    pub text: String,
    pub narrowest: Option<Point>,
}

impl Inquiry {
    /// The grid is Nav2's costmap, which has none of the node's live obstacles. `None` if free cells no longer join the ends.
    pub fn run(self, grid: Grid) -> Option<Finding> {
        let Self { options, start, goals, planners, has_footprint, seconds } = self;
        let goal = *goals.last()?;
        let (geometry, mut world) = (*grid.geometry(), World::new(options).ok()?);
        let has_unknown = grid.values().iter().any(|&value| value < 0);
        world.set_grid(grid);
        let verdicts = Vec::from_iter(goals.iter().map(|&goal| world.check(start, goal, Detail::Explained)));
        let travels: Vec<_> = world.travels(start, &Vec::from_iter(&verdicts)).into_iter().collect::<Option<_>>()?;
        // Of several waypoints, the one behind the narrowest place.
        let width = |index: usize| travels[index].narrowest.map_or(f64::INFINITY, |it| it.0);
        let tightest = (0..goals.len()).rev().min_by(|&a, &b| width(a).total_cmp(&width(b)))?;

        let used = goals.iter().zip(&verdicts).filter_map(|(&goal, verdict)| Some((goal, verdict.goal_used?)));
        let misses = used.filter(|&(goal, used)| geometry.cell_at(goal) != geometry.cell_at(used));
        let short_by = misses.map(|(goal, used)| (goal - used).norm()).fold(0.0, f64::max);
        let needs_unknown = verdicts.iter().any(|verdict| verdict.needs_unknown == Some(true));
        let failure = Failure { seconds, short_by, has_unknown, needs_unknown, has_footprint };
        let guesses = Vec::from_iter(planners.iter().flat_map(|planner| suspects(planner, &failure)));
        let text = format!(
            "Nav2's planner found no path from {} to {}. Facts: {}{}; {}. Possible causes: {}",
            place(start),
            place(goal),
            if goals.len() > 1 {
                format!("every waypoint can be reached, and for {}, ", place(goals[tightest]))
            } else {
                String::new()
            },
            verdicts[tightest].reason(),
            travels[tightest].sentence(options.robot_radius),
            if guesses.is_empty() {
                "none in its settings; see the planner's own log".into()
            } else {
                guesses.join("; ")
            },
        );
        Some(Finding { text, narrowest: travels[tightest].narrowest.map(|it| it.1) })
    }
}
