//! What Nav2's planner server and global costmap have said of themselves.

use nalgebra::Point3;

use super::merge::{FOLLOWED, Merged, Nav2Values, merge};
use crate::Point;
use crate::monitor::context::Context;
use crate::monitor::event::{Nav2Answer, Nav2Node};
use crate::monitor::inputs::Frames;
use crate::monitor::message::Footprint;
use crate::monitor::settings::{Settings, Source};
use crate::monitor::tf::When;
use crate::nav2::{CostmapSettings, Parameters, PlannerKind, PlannerSettings, inscribed_radius};

/// Two robot frames that are nearer, in metres, give the same start.
const SAME_PLACE: f64 = 0.025;
/// For a footprint they must face the same way too, within this many radians.
const SAME_HEADING: f64 = 0.02;

pub(crate) struct Answers {
    /// The node's own parameters.
    pub own: Settings,
    /// As last told. They outlast Nav2, which mostly comes back as it was.
    pub planners: Option<PlannerSettings>,
    pub costmap: Option<CostmapSettings>,
    /// For each of the two nodes that is there, why its settings are not known.
    unknown: [Option<String>; 2],
    published: PublishedOutline,
    warned: Vec<String>,
}

impl Answers {
    pub fn new(own: Settings) -> Self {
        let (planners, costmap, unknown, published, warned) = Default::default();
        Self { own, planners, costmap, unknown, published, warned }
    }

    /// Tells whether the settings have changed.
    pub fn take(&mut self, node: Nav2Node, answer: Nav2Answer) -> bool {
        let old = (self.planners.clone(), self.costmap.clone());
        let outcome = match (answer, node) {
            (Nav2Answer::Absent, _) => Ok(()),
            (Nav2Answer::Awaited, _) => Err("has not answered yet".to_owned()),
            (Nav2Answer::Parameters(parameters), Nav2Node::PlannerServer) => self.take_planners(&parameters),
            (Nav2Answer::Parameters(parameters), Nav2Node::GlobalCostmap) => self.take_costmap(&parameters),
        };
        self.unknown[node as usize] = outcome.err().map(|cause| format!("Nav2's {} {cause}", node.name()));
        (&old.0, &old.1) != (&self.planners, &self.costmap)
    }

    /// Tells whether the robot's outline has changed.
    pub fn take_footprint(&mut self, footprint: &Footprint, frames: &Frames, context: &Context) -> bool {
        let Some(costmap) = &self.costmap else { return false };
        // Nav2 has placed it where the robot was at its stamp, which tf may not have reached.
        let into_robot =
            frames.between(&footprint.header.frame, &costmap.robot_frame, When::Near(footprint.header.stamp), context);
        let Ok(into_robot) = into_robot else { return false };
        let outline: Vec<Point> =
            footprint.points.iter().map(|at| (into_robot * Point3::new(at.x, at.y, 0.0)).xy()).collect();
        inscribed_radius(&outline, Point::origin()).is_some()
            && self.published.take(&footprint.points, outline, &costmap.outline)
    }

    /// The radius by which Nav2 inflates.
    pub fn inscribed_radius(&self) -> Option<f64> {
        inscribed_radius(
            self.published.changed.as_ref().or(self.costmap.as_ref().map(|it| &it.outline))?,
            Point::origin(),
        )
    }

    /// Smac Hybrid and Lattice do, but not one that came by topic to a costmap whose parameters give a radius.
    pub fn do_planners_see_footprint(&self) -> bool {
        self.costmap.as_ref().is_some_and(|costmap| costmap.footprint.is_some())
            && self.planners.as_ref().is_some_and(PlannerSettings::all_see_footprint)
    }

    /// Why the gate cannot speak for this Nav2's planner.
    pub fn doubt(&self) -> Option<String> {
        self.unknown.iter().flatten().next().cloned().or_else(|| self.unknown_plugin())
    }

    /// For diagnostics.
    pub fn problems(&self) -> impl Iterator<Item = String> {
        let is_told = [self.planners.is_some(), self.costmap.is_some()];
        let untold = Nav2Node::ALL.into_iter().filter(|_| self.own.follow_nav2).filter_map(move |node| {
            let absent = || format!("there is no {} in this namespace to take the settings from", node.name());
            self.unknown[node as usize].clone().or_else(|| (!is_told[node as usize]).then(absent))
        });
        untold.chain(self.unknown_plugin().map(|cause| format!("the gate lets every goal through, as {cause}")))
    }

    /// For diagnostics: each followed setting, with its value and where that is from.
    pub fn sources(&self, settings: &Settings) -> Vec<(&'static str, String)> {
        let source = |name| settings.sources.get(name).unwrap_or(&Source::Defaults);
        FOLLOWED.map(|name| (name, format!("{}, from {}", settings.shown(name), source(name)))).into()
    }

    /// The settings in force. Each warning about them is logged once.
    pub fn settings(&mut self, frames: &Frames, context: &mut Context) -> Settings {
        let offset = |costmap: &CostmapSettings| {
            let between = frames.between(&self.own.robot_frame, &costmap.robot_frame, When::Latest, context);
            between.is_ok_and(|pose| {
                let is_turned = costmap.footprint.is_some() && pose.rotation.euler_angles().2.abs() > SAME_HEADING;
                is_turned || pose.translation.vector.xy().norm() > SAME_PLACE
            })
        };
        let (planners, costmap) = (self.planners.as_ref(), self.costmap.as_ref());
        let values = Nav2Values {
            planners,
            costmap,
            published: self.published.changed.as_deref().zip(self.inscribed_radius()),
            frames_differ: costmap.is_some_and(offset),
        };
        let Merged { settings, mut warnings } = merge(&self.own, &values);
        warnings.extend(
            planners.iter().flat_map(|it| &it.warnings).chain(costmap.iter().flat_map(|it| &it.warnings)).cloned(),
        );
        warnings.iter().filter(|warning| !self.warned.contains(warning)).for_each(|warning| context.log.warn(warning));
        self.warned = warnings;
        settings
    }

    /// Such a planner may ignore the costmap, and such a layer may open any cell.
    fn unknown_plugin(&self) -> Option<String> {
        let planner = self.planners.as_ref().and_then(PlannerSettings::unknown);
        let layer = self.costmap.as_ref().and_then(|costmap| costmap.layers.unknown.as_ref());
        let plugin = planner.map(|it| format!("planner {} ({})", it.id, it.plugin));
        Some(format!("it does not know the {}", plugin.or(layer.map(|it| format!("costmap layer {it}")))?))
    }

    fn take_planners(&mut self, parameters: &Parameters) -> Result<(), String> {
        let settings = PlannerSettings::read(parameters).map_err(|error| format!("is not configured: {error}"))?;
        // A plugin declares its parameters when it is configured. Until then the defaults would pass for them.
        let declared = |id: &str| {
            parameters.keys().filter(|name| name.strip_prefix(id).is_some_and(|rest| rest.starts_with('.'))).count()
        };
        let has_tolerance = |kind| !matches!(kind, PlannerKind::ThetaStar | PlannerKind::Unknown);
        if settings.planners.iter().any(|planner| has_tolerance(planner.kind) && declared(&planner.id) < 2) {
            return Err("is not configured yet".into());
        }
        self.planners = Some(settings);
        Ok(())
    }

    fn take_costmap(&mut self, parameters: &Parameters) -> Result<(), String> {
        let settings = CostmapSettings::read(parameters)
            .map_err(|error| format!("has a setting that cannot be followed: {error}"))?;
        if self.costmap.as_ref().is_some_and(|old| old.outline != settings.outline) {
            self.published.changed = None;
        }
        self.costmap = Some(settings);
        Ok(())
    }
}

/// A published footprint is in single precision, so lengths that differ by less, in metres, are the same.
const NOISE: f64 = 0.005;

/// The robot's outline, where it has been changed by topic, as when the robot lifts a shelf.
#[derive(Default)]
struct PublishedOutline {
    /// In the robot's frame. `None` while it is what Nav2's parameters say.
    changed: Option<Vec<Point>>,
    /// As it was last published.
    placed: Vec<Point>,
}

impl PublishedOutline {
    /// Takes it as published and in the robot's frame, and tells whether it is new.
    ///
    /// Nav2 stamps it later than the pose that it placed it by. So while the robot moves, only its shape is trusted.
    fn take(&mut self, placed: &[Point], outline: Vec<Point>, configured: &[Point]) -> bool {
        let stands_still = self.placed == placed;
        placed.clone_into(&mut self.placed);
        let is_like = |other: &[Point]| {
            let is_in_place = || outline.iter().zip(other).all(|(a, b)| (a - b).norm() <= NOISE);
            has_same_shape(&outline, other) && (!stands_still || is_in_place())
        };
        let is_new = !is_like(self.changed.as_deref().unwrap_or(configured));
        if is_new {
            self.changed = (!is_like(configured)).then(|| outline.clone());
        }
        is_new
    }
}

fn has_same_shape(a: &[Point], b: &[Point]) -> bool {
    let length =
        |polygon: &[Point], from: usize, steps: usize| (polygon[(from + steps) % a.len()] - polygon[from]).norm();
    let agree = |from| [1, 2].iter().all(|&steps| (length(a, from, steps) - length(b, from, steps)).abs() <= NOISE);
    a.len() == b.len() && (0..a.len()).all(agree)
}
