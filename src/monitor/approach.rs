//! The service `~/approach`.

use nalgebra::{Isometry3, Point3, UnitQuaternion};

use super::check::SentProofs;
use super::drawing::draw_approaches;
use super::effect::{Approached, Effect, Effects};
use super::event::{ApproachRequest, Lane, RequestId};
use super::job::Pending;
use super::message::{Header, Pose, PoseStamped};
use super::state::State;
use super::verdict::NoVerdict;
use crate::world::{ApproachPose, Detail, Target};

pub(super) fn answer(id: RequestId, request: ApproachRequest, state: &mut State, effects: Effects<'_>) {
    let ApproachRequest { header, targets, start, options } = request;
    let (start, frame) = (state.start(start.as_ref()), state.pose_of(&header, "targets"));
    let (ends, basis) = (state.ends(&start, &frame.clone().map(|_| Default::default())), state.basis());
    Pending::start(Some(Lane::Bulk), state, effects, move |world, effects| {
        let placed = Vec::from_iter(
            frame.iter().flat_map(|frame| targets.iter().map(|(points, radius)| place(points, *radius, frame))),
        );
        let found: Vec<Result<_, NoVerdict>> = match ends {
            Ok([start, _]) => world.approach(start, &placed, &options, Detail::Proof).into_iter().map(Ok).collect(),
            Err(cause) => vec![Err(cause); targets.len()],
        };
        let drawing = draw_approaches(basis.header.frame.clone(), placed.iter().zip(found.iter().flatten()), world);

        let mut proofs = SentProofs::default();
        let answers = Vec::from_iter(targets.iter().zip(found).zip(0..).map(|(((points, _), found), index)| {
            let position = points.first().copied().unwrap_or_default();
            let goal = PoseStamped {
                header: header.clone(),
                pose: Pose { position, orientation: *UnitQuaternion::identity() },
            };
            let poses =
                found.iter().flat_map(|it| &it.poses).map(|pose| (stamped(pose, &basis.header), *pose)).collect();
            let report = basis.report(goal, found.map(|approach| approach.verdict));
            Approached { carries_proof: proofs.carrier_of(&report.answer) == index, report, poses }
        }));
        effects(Effect::Approached(id, answers));
        effects(Effect::ApproachDrawing(drawing));
    });
}

fn place(points: &[Point3<f64>], radius: f64, frame: &Isometry3<f64>) -> Target {
    Target::new(points.iter().map(|point| (frame * point).xy()).collect(), radius)
}

fn stamped(pose: &ApproachPose, header: &Header) -> PoseStamped {
    let orientation = *UnitQuaternion::from_euler_angles(0.0, 0.0, pose.yaw);
    PoseStamped {
        header: header.clone(),
        pose: Pose { position: Point3::new(pose.position.x, pose.position.y, 0.0), orientation },
    }
}
