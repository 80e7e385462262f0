//! What is drawn of the last answer from `~/approach`.

use nalgebra::Rotation2;

use super::marker::{BLUE, BROWN, Drawing, VERMILION};
use super::pen::{Pen, regular};
use crate::Point;
use crate::footprint::Pose;
use crate::world::{Approach, ApproachPose, Status, Target, World};

const MOST_TARGETS: usize = 200;
/// In metres.
const LINE_WIDTH: f64 = 0.04;
const LARGE_MAP: f64 = 80.0;
/// In the robot's frame.
const ARROW: [[f64; 2]; 3] = [[0.2, 0.0], [-0.12, 0.12], [-0.12, -0.12]];

pub(crate) fn draw_approaches<'a>(
    frame: String,
    answers: impl Iterator<Item = (&'a Target, &'a Approach)>,
    world: &World,
) -> Drawing {
    let answers =
        Vec::from_iter(answers.filter(|(_, it)| it.verdict.status != Status::InvalidInput).take(MOST_TARGETS));
    let mut pen = Pen::default();
    for (namespace, has_pose, colour) in [("target", true, BROWN), ("target_without_pose", false, VERMILION)] {
        let targets = answers.iter().filter(|(_, approach)| approach.poses.is_empty() != has_pose);
        pen.strokes(namespace, targets.map(|(it, _)| (&it.points[..], it.radius.max(LINE_WIDTH))), colour);
    }
    // Poses are true to size, and so too small to find on the whole of a large map.
    let side = world.grid().map(|grid| grid.geometry().bounds()).map_or(0.0, |[low, high]| (high - low).max());
    for centre in answers.iter().filter_map(|(target, _)| target.points.first()).filter(|_| side > LARGE_MAP) {
        pen.outline("locator", &regular::<48>(*centre, side / 40.0, 0.0), side / 500.0, BROWN);
    }
    let mut cycles = Vec::from_iter(answers.iter().map(|(_, approach)| approach.verdict.outline()));
    cycles.sort_by_key(|cycle| cycle.as_ptr());
    cycles.dedup();
    cycles.into_iter().for_each(|cycle| pen.outline("cycle", cycle, LINE_WIDTH, VERMILION));

    let poses = || answers.iter().flat_map(|(_, approach)| &approach.poses);
    let arrow =
        |pose: &ApproachPose| ARROW.map(|corner| pose.position + Rotation2::new(pose.yaw) * Point::from(corner).coords);
    pen.fill("pose", &Vec::from_iter(poses().map(arrow)), BLUE);
    for (footprint, pose) in
        world.footprint().into_iter().flat_map(|it| poses().take(MOST_TARGETS).map(move |pose| (it, pose)))
    {
        pen.outline("footprint", &footprint.placed(Pose::new(pose.position, pose.yaw)), LINE_WIDTH / 2.0, BLUE);
    }
    Drawing { frame, markers: pen.markers }
}
