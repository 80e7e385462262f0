//! The XML that is added, all of it stock nodes.
//!
//! The robot waits in the planner's own place, so nothing in the user's tree starts over. The gate says "yes" by
//! succeeding, so silence, an error and a timeout all mean "go on". Four blackboard entries join the parts.
//!
//! | node | round | does |
//! | --- | --- | --- |
//! | `GateThenPlan` | the planner | asks the gate, and clears and waits while the way is shut |
//! | `UnlessShut` | what drives beside it in a `PipelineSequence` | halts that until there is a new path |
//! | `UnlessHopeless` | the planner, the drive and their recoveries | fails when the gate gives up |

use super::format::Format;
use super::stock;
use super::xml::{Element, attribute};

/// What one planner's gate wants: `go`, `wait` or `give_up`.
const WISH: &str = "reachability_wish";
/// `wait` from a wait or a failed plan until a plan succeeds, and otherwise `go`. A plan that fails empties the path,
/// and a drive that started again on that would spend one of the tree's recoveries, or end the goal.
const HOLD: &str = "reachability_hold";
/// Set to the hold on each tick, and then to the wish by a gate that runs. So a gate that was halted holds nothing up.
const DRIVE: &str = "reachability_drive";
/// `starts_blocked` until the gate has heard of this navigation, then `is_blocked`.
const QUESTION: &str = "reachability_question";
/// The entries that a scope shares with the subtrees below it.
pub(super) const SHARED_KEYS: [&str; 3] = [HOLD, DRIVE, QUESTION];

/// What the names of the gate's actions start with.
pub const SERVER_PREFIX: &str = "goal_reachability/";
const ACKNOWLEDGE_MS: u32 = 200;
/// Nav2 would wait for ever on a server that died after it took the question.
const ANSWER_MS: u32 = 500;
const WAIT_MS: u32 = 3000;
const RUN_FOR_EVER: &str = "<KeepRunningUntilFailure><AlwaysSuccess/></KeepRunningUntilFailure>";

/// The lines before one of the user's nodes, and those after it.
pub(super) struct Wrapper {
    pub before: String,
    pub after: String,
}

pub(super) fn around_scope(format: Format) -> Wrapper {
    let (race, begin, go) = (format.race(), format.set(QUESTION, "starts_blocked"), format.set(HOLD, "go"));
    let (hold, give_up) = (format.copy(DRIVE, HOLD), format.fail_when(DRIVE, "give_up"));
    Wrapper {
        before: format!(
            r#"<!-- goal_reachability: a hopeless goal fails here, without recoveries -->
<Sequence name="UnlessHopeless">{begin}{go}
<Parallel {race}><PipelineSequence>{hold}"#
        ),
        after: format!("</PipelineSequence>\n{give_up}\n</Parallel></Sequence>"),
    }
}

pub(super) fn around_drive() -> Wrapper {
    Wrapper {
        before: format!(
            r#"<!-- goal_reachability: the robot stands still while the way is shut -->
<Switch2 name="UnlessShut" variable="{{{DRIVE}}}" case_1="wait" case_2="give_up">
{RUN_FOR_EVER}
{RUN_FOR_EVER}"#
        ),
        after: "</Switch2>".to_owned(),
    }
}

pub(super) fn around_waiting_planner(format: Format, subtree: &str) -> Wrapper {
    let (race, call, pass_on) = (format.race(), call(format, subtree), format.copy(DRIVE, WISH));
    let (hold, release) = (format.copy(HOLD, WISH), format.set(HOLD, "go") + &format.set(DRIVE, "go"));
    let stop = format.set(HOLD, "wait");
    Wrapper {
        before: format!(
            r#"<!-- goal_reachability: plan once the way is open -->
<Parallel name="GateThenPlan" {race}><Sequence>
{call}{hold}<Fallback>"#
        ),
        after: format!(
            "<ForceFailure>{stop}</ForceFailure></Fallback>\n{release}</Sequence>\n<KeepRunningUntilFailure>{pass_on}</KeepRunningUntilFailure>\n</Parallel>"
        ),
    }
}

pub(super) fn around_failing_planner(format: Format, subtree: &str) -> Wrapper {
    let comment = "<!-- goal_reachability: fail as the planner would, if the goal is hopeless -->";
    Wrapper {
        before: format!("{comment}\n<Sequence name=\"GateThenPlan\">\n{}", call(format, subtree)),
        after: "</Sequence>".to_owned(),
    }
}

/// Succeeds when the planner is to run. If the goal is hopeless it runs on, and the scope ends it in the same tick.
///
/// An answer about a goal that was replaced meanwhile is dropped. `GlobalUpdatedGoal` also says yes the first time
/// that it sees any goal, and the inner `RecoveryNode` passes over that within the tick.
pub(super) fn waiting_subtree(format: Format, id: &str, planner: &Element, clear: Option<&Element>) -> String {
    let [wait, give_up] = ["wait", "give_up"].map(|word| format.set(WISH, word));
    let (as_held, has_begun) = (format.copy(WISH, HOLD), format.set(QUESTION, "is_blocked"));
    let is_blocked = question(format, planner, Some(&format!("{{{QUESTION}}}")), ANSWER_MS, 4);
    let is_hopeless = question(format, planner, Some("is_hopeless"), ANSWER_MS, 7);
    let why = question(format, planner, Some("why"), ANSWER_MS, 8);
    let await_opening = question(format, planner, Some("wait"), WAIT_MS, 7);
    // The questions use `planner_id` up, so only a plain request can tell whose patience applies.
    let name_planner = question(format, planner, None, ANSWER_MS, 7);
    let service = clear.and_then(|clear| clear.get("service_name"));
    let mut ports = attribute("service_name", service.unwrap_or("global_costmap/clear_entirely_global_costmap"));
    ports.extend(clear.and_then(|clear| clear.get("plugins")).map(|layers| attribute("plugins", layers)));
    format!(
        r#"<!-- goal_reachability: waits while the way is shut. A gate that does not answer lets the goal through. -->
<BehaviorTree ID="{id}">
  <Sequence>
    {as_held}
    <RecoveryNode name="UntilOpen" number_of_retries="1000000">
      <Inverter>
{is_blocked}
      </Inverter>
      <Sequence name="StandStill">
        {wait}{has_begun}
        <ForceSuccess><RecoveryNode number_of_retries="1">
          <ReactiveSequence>
            <Inverter><GlobalUpdatedGoal/></Inverter>
            <ForceSuccess><Sequence name="GiveUpIfHopeless">
{is_hopeless}
              <ForceSuccess>
{why}
              </ForceSuccess>
              {give_up}
              {RUN_FOR_EVER}
            </Sequence></ForceSuccess>
          </ReactiveSequence>
          <AlwaysSuccess/>
        </RecoveryNode></ForceSuccess>
        <ReactiveFallback>
          <GlobalUpdatedGoal/>
          <Sequence name="ClearAndWait">
            <ForceSuccess name="NameThePlanner">
{name_planner}
            </ForceSuccess>
            <ForceSuccess><ClearEntireCostmap{ports} server_timeout="2000"/></ForceSuccess>
            <ForceSuccess>
{await_opening}
            </ForceSuccess>
          </Sequence>
        </ReactiveFallback>
      </Sequence>
    </RecoveryNode>
    {has_begun}
  </Sequence>
</BehaviorTree>"#
    )
}

/// Fails with the planner's error code if the static map rules the goal out. `begin` forgets all else.
pub(super) fn failing_subtree(format: Format, id: &str, planner: &Element) -> String {
    let (begin, why) =
        (question(format, planner, Some("begin"), ANSWER_MS, 3), question(format, planner, Some("why"), ANSWER_MS, 4));
    format!(
        r#"<!-- goal_reachability: fails if the static map rules the goal out. -->
<BehaviorTree ID="{id}">
  <Inverter>
    <Sequence>
{begin}
      <ForceSuccess>
{why}
      </ForceSuccess>
    </Sequence>
  </Inverter>
</BehaviorTree>"#
    )
}

fn call(format: Format, subtree: &str) -> String {
    format!(r#"<SubTree ID="{subtree}" {}/>"#, format.sharing())
}

/// A race with a `Delay` sets the time limit: version 3's `Timeout` loses its timer once it has been halted.
/// With no `name`, it has the planner's own id.
fn question(format: Format, planner: &Element, name: Option<&str>, limit_ms: u32, depth: usize) -> String {
    let (kind, action, race) = (planner.kind(), stock::planner_action(planner).unwrap_or_default(), format.race());
    let id = name.or(planner.get("planner_id")).map(|id| ("planner_id", id));
    let mut ports: String =
        id.into_iter().chain(stock::trip(planner)).map(|(port, value)| attribute(port, value)).collect();
    if name == Some("why") {
        // Only the ports that the user's node has are sure to exist in the user's Nav2.
        let errors = ["error_code_id", "error_msg"].into_iter();
        ports.extend(errors.filter_map(|port| Some(attribute(port, planner.get(port)?))));
    }
    let indent = "  ".repeat(depth);
    format!(
        r#"{indent}<Parallel {race}>
{indent}  <{kind}{ports}
{indent}    server_name="{SERVER_PREFIX}{action}" server_timeout="{ACKNOWLEDGE_MS}" path="{{reachability_path}}"/>
{indent}  <Delay delay_msec="{limit_ms}"><AlwaysFailure/></Delay>
{indent}</Parallel>"#
    )
}
