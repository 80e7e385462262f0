//! Surveys a world.

use super::areas::{Area, Survey, SurveyError};
use super::gaps::{Gap, gaps_to_widen};
use crate::Point;
use crate::footprint::Pose;
use crate::grid::{Options, Span};
use crate::world::state::{Space, World};
use crate::world::verdict::Detail;

impl World {
    /// Without a start, the robot is in the largest region. `least_size` is in square metres.
    pub(crate) fn survey(
        &mut self,
        start: Option<Pose>,
        least_size: f64,
        progress: &mut dyn FnMut(&str, usize, usize),
    ) -> Result<Survey, SurveyError> {
        let Self { options, obstacles, space: Space::Grid(grid), .. } = self else { return Err(SurveyError::NoRoom) };
        let options = Options { goal_tolerance: 0.0, ..*options };
        let (solver, view) = grid.solver_and_view(&options, obstacles).ok_or(SurveyError::NoRoom)?;
        let mut survey = Survey::of(start, least_size, solver, view, progress)?;
        if self.robot.is_some() {
            progress("Turning the footprint", 0, 1);
            let start = survey.start;
            let refusal = |world: &mut Self| world.check_exactly(start, start.position.into(), Detail::Proof).reason();
            self.add_headings(&mut survey, least_size).ok_or_else(|| SurveyError::Start(refusal(self)))?;
        }
        Ok(survey)
    }

    /// Adds the areas that the inscribed disc reaches, and the footprint does not. `None` if it cannot start.
    fn add_headings(&mut self, survey: &mut Survey, least_size: f64) -> Option<()> {
        let by_disc = std::mem::replace(&mut survey.reached, self.reached_cells(survey.start)?);
        let Self { options, obstacles, space: Space::Grid(grid), robot: Some(robot), .. } = self else { return None };
        let (solver, _, view) = grid.solvers_and_view(robot, options, obstacles)?.ok()?;
        let (geometry, fitting) = (*view.grid.geometry(), survey.fitting.insert(solver.fitting_cells()));
        let mut beyond = fitting.clone();
        Vec::from_iter(fitting.spans_not_in(&by_disc).chain(survey.reached.set_spans(geometry.rect())))
            .into_iter()
            .for_each(|span| beyond.erase(span));

        let known =
            |spans: Vec<Span>| Vec::from_iter(spans.into_iter().flat_map(|span| survey.unknown.clear_spans(span)));
        for cells in solver.pockets(beyond).into_iter().map(known).collect::<Vec<_>>() {
            let (size, all) = (survey.size_of(cells.iter().copied()), cells.iter().flat_map(|span| span.cells()));
            if let Some(widest) =
                all.max_by_key(|&cell| (survey.clearance(cell), -cell.y, -cell.x)).filter(|_| size >= least_size)
            {
                let goal = geometry.centre(widest);
                let verdict = self.check_exactly(survey.start, goal.into(), Detail::Explained);
                survey.areas.push(Area { size, goal, cells, verdict });
            }
        }
        survey.areas.sort_by(|a, b| b.size.total_cmp(&a.size));
        Some(())
    }

    /// For a survey of the world as it is, and for its inscribed disc.
    pub(crate) fn gaps(&mut self, survey: &Survey, goals: &[Point]) -> Vec<Gap> {
        let Self { options, obstacles, space: Space::Grid(grid), .. } = self else { return Vec::new() };
        let Some((solver, view)) = grid.solver_and_view(options, obstacles) else { return Vec::new() };
        gaps_to_widen(survey, goals, solver.explainer.regions(view), view)
    }
}
