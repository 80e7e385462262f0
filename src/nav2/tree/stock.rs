//! What the stock nodes of BehaviorTree.CPP and Nav2, from Humble to Lyrical, do with a planner's failure.

use super::xml::Element;

/// The action that a planner node calls, unless its `server_name` says otherwise.
pub(super) fn planner_action(element: &Element) -> Option<&'static str> {
    match element.kind() {
        "ComputePathToPose" => Some("compute_path_to_pose"),
        "ComputePathThroughPoses" => Some("compute_path_through_poses"),
        _ => None,
    }
}

/// The ports that say from where to where a planner is to plan.
pub(super) fn trip(planner: &Element) -> impl Iterator<Item = (&'static str, &str)> {
    ["goal", "goals", "viapoints", "start", "use_start"].into_iter().filter_map(|port| Some((port, planner.get(port)?)))
}

/// Whether it fails as soon as a child does, and goes on ticking a child that runs.
pub(super) fn passes_failure_on(kind: &str) -> bool {
    matches!(
        kind,
        "Sequence"
            | "AsyncSequence"
            | "ReactiveSequence"
            | "SequenceStar"
            | "SequenceWithMemory"
            | "PersistentSequence"
            | "PipelineSequence"
            | "Repeat"
            | "KeepRunningUntilFailure"
            | "ForceFailure"
            | "Delay"
            | "RunOnce"
            | "RateController"
            | "DistanceController"
            | "SpeedController"
            | "GoalUpdatedController"
            | "GoalUpdater"
            | "SingleTrigger"
    )
}

pub(super) fn is_fallback(kind: &str) -> bool {
    matches!(kind, "Fallback" | "AsyncFallback" | "ReactiveFallback")
}

pub(super) fn is_retry(kind: &str) -> bool {
    // Version 3 has both spellings.
    matches!(kind, "RetryUntilSuccessful" | "RetryUntilSuccesful")
}

/// Whether it can be part of a recovery that only clears costmaps, shuffles about and lets time pass. Such a recovery
/// opens no wall, so a goal that a wall rules out needs none.
pub(super) fn is_routine(kind: &str) -> bool {
    let clears = matches!(
        kind,
        "ClearEntireCostmap" | "ClearCostmapExceptRegion" | "ClearCostmapAroundRobot" | "ClearCostmapAroundPose"
    );
    let passes_time = matches!(kind, "Spin" | "BackUp" | "DriveOnHeading" | "Wait" | "Sleep");
    let cancels =
        matches!(kind, "CancelControl" | "CancelSpin" | "CancelBackUp" | "CancelDriveOnHeading" | "CancelWait");
    let chooses = matches!(
        kind,
        "RoundRobin"
            | "RecoveryNode"
            | "Inverter"
            | "ForceSuccess"
            | "AlwaysSuccess"
            | "AlwaysFailure"
            | "Timeout"
            | "GoalUpdated"
            | "GlobalUpdatedGoal"
            | "IsStuck"
            | "AreErrorCodesPresent"
            | "WouldAPlannerRecoveryHelp"
            | "WouldAControllerRecoveryHelp"
            | "WouldASmootherRecoveryHelp"
            | "WouldARouteRecoveryHelp"
    );
    let is_unbounded = matches!(kind, "Repeat" | "KeepRunningUntilFailure" | "Delay" | "GoalUpdater");
    (clears || passes_time || cancels || chooses || is_fallback(kind) || passes_failure_on(kind)) && !is_unbounded
}

/// Whether it only looks at the robot, the time or the path, or chooses among the planners and controllers.
pub(super) fn only_looks(kind: &str) -> bool {
    let selects = ["Planner", "Controller", "Smoother", "GoalChecker", "ProgressChecker", "PathHandler"];
    kind.strip_suffix("Selector").is_some_and(|plugin| selects.contains(&plugin))
        || matches!(
            kind,
            "IsPathValid"
                | "ValidatePath"
                | "PathExpiringTimer"
                | "TimeExpired"
                | "DistanceTraveled"
                | "IsGoalNearby"
                | "TruncatePathLocal"
                | "InitialPoseReceived"
                | "TransformAvailable"
                | "RemovePassedGoals"
        )
}

/// The script of version 4 that decides whether a node runs, or that acts on how it ended.
pub(super) fn script_on(element: &Element) -> Option<&'static str> {
    ["_skipIf", "_while", "_successIf", "_failureIf", "_onFailure", "_onHalted", "_post"]
        .into_iter()
        .find(|name| element.get(name).is_some())
}
