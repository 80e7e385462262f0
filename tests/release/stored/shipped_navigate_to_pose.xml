<?xml version="1.0"?>
<!--
  Drives to one pose, planning again each second.
  A goal that goal_reachability proves unreachable fails without a call to the planner, and without
  spinning or backing up. Every other failure gets the usual recoveries.
  Where only what the sensors marked is in the way, the robot first waits. See docs/behavior-trees.md.
-->
<root BTCPP_format="4" main_tree_to_execute="Navigate">
  <BehaviorTree ID="Navigate">
    <Sequence>
      <!-- The blackboard outlives a goal. -->
      <Script code="goal_refused := false; gate_drive := 'go'; gate_question := 'begin'"/>
      <RecoveryNode name="DriveOrRecover" number_of_retries="6">
        <PipelineSequence name="Drive">
          <PlannerSelector topic_name="planner_selector" default_planner="GridBased"
                           selected_planner="{selected_planner}"/>
          <ControllerSelector topic_name="controller_selector" default_controller="FollowPath"
                              selected_controller="{selected_controller}"/>
          <RateController hz="1.0">
            <Sequence name="GateThenPlan">
              <Fallback>
                <SubTree ID="WaitWhileShut" _autoremap="true"/>
                <ForceFailure><Script code="goal_refused := true"/></ForceFailure>
              </Fallback>
              <RecoveryNode name="Plan" number_of_retries="1">
                <ComputePathToPose goal="{goal}" path="{path}" planner_id="{selected_planner}"
                                   error_code_id="{compute_path_error_code}"/>
                <Sequence>
                  <WouldAPlannerRecoveryHelp error_code="{compute_path_error_code}"/>
                  <ClearEntireCostmap service_name="global_costmap/clear_entirely_global_costmap"/>
                </Sequence>
              </RecoveryNode>
              <Script code="gate_drive := 'go'"/>
            </Sequence>
          </RateController>
          <Switch2 name="UnlessShut" variable="{gate_drive}" case_1="go" case_2="wait">
            <RecoveryNode name="Follow" number_of_retries="1">
              <FollowPath path="{path}" controller_id="{selected_controller}"
                          error_code_id="{follow_path_error_code}"/>
              <Sequence>
                <WouldAControllerRecoveryHelp error_code="{follow_path_error_code}"/>
                <ClearEntireCostmap service_name="local_costmap/clear_entirely_local_costmap"/>
              </Sequence>
            </RecoveryNode>
            <KeepRunningUntilFailure><AlwaysSuccess/></KeepRunningUntilFailure>
            <AlwaysFailure/>
          </Switch2>
        </PipelineSequence>
        <Sequence name="Recover">
          <ScriptCondition code="goal_refused == false"/>
          <Fallback>
            <WouldAPlannerRecoveryHelp error_code="{compute_path_error_code}"/>
            <WouldAControllerRecoveryHelp error_code="{follow_path_error_code}"/>
          </Fallback>
          <ReactiveFallback>
            <GoalUpdated/>
            <RoundRobin name="NextRecovery">
              <Sequence name="ClearBothCostmaps">
                <ClearEntireCostmap service_name="local_costmap/clear_entirely_local_costmap"/>
                <ClearEntireCostmap service_name="global_costmap/clear_entirely_global_costmap"/>
              </Sequence>
              <Spin spin_dist="1.57" error_code_id="{spin_error_code}"/>
              <Wait wait_duration="5.0"/>
              <BackUp backup_dist="0.30" backup_speed="0.15" error_code_id="{backup_error_code}"/>
            </RoundRobin>
          </ReactiveFallback>
        </Sequence>
      </RecoveryNode>
    </Sequence>
  </BehaviorTree>

  <!-- Fails when the goal is to be given up. -->
  <BehaviorTree ID="WaitWhileShut">
    <Sequence>
      <!-- A round takes about 3 s. gate.patience may end the wait sooner. -->
      <RecoveryNode name="UntilOpen" number_of_retries="20">
        <Fallback>
          <Inverter><SubTree ID="GiveUpIfProvedUnreachable" _autoremap="true"/></Inverter>
          <!-- The recoveries may help, as by a spin that maps more. -->
          <Sequence>
            <SubTree ID="AreObstaclesTheCause" _autoremap="true"/>
            <Inverter><SubTree ID="GateSaysYes" question="is_blocked" _autoremap="true"/></Inverter>
          </Sequence>
        </Fallback>
        <Sequence name="WaitUnlessHopeless">
          <SubTree ID="AreObstaclesTheCause" _autoremap="true"/>
          <Inverter><SubTree ID="GateSaysYes" question="{gate_question}" _autoremap="true"/></Inverter>
          <Script code="gate_drive := 'wait'; gate_question := 'is_hopeless'"/>
          <ForceSuccess><SubTree ID="GateSaysYes" question="wait" _autoremap="true"/></ForceSuccess>
        </Sequence>
      </RecoveryNode>
      <!-- The gate shows the wait in RViz until it has answered this with no. -->
      <Fallback>
        <ScriptCondition code="gate_drive == 'go'"/>
        <ForceSuccess><SubTree ID="GateSaysYes" question="is_blocked" _autoremap="true"/></ForceSuccess>
      </Fallback>
    </Sequence>
  </BehaviorTree>

  <BehaviorTree ID="AreObstaclesTheCause">
    <ScriptCondition code="compute_path_error_code == 206 || compute_path_error_code == 208"/>
  </BehaviorTree>

  <!-- Succeeds when the refusal outlasts a clear. -->
  <BehaviorTree ID="GiveUpIfProvedUnreachable">
    <Sequence>
      <SubTree ID="GateRefuses" costmap="latest" _autoremap="true"/>
      <!-- The costmap may be old, or hold obstacles that are gone. -->
      <ClearEntireCostmap service_name="global_costmap/clear_entirely_global_costmap"
                          server_timeout="2000"/>
      <SubTree ID="GateRefuses" costmap="fresh" _autoremap="true"/>
      <!-- A new goal may have replaced the old one during that wait. -->
      <SubTree ID="GateRefuses" costmap="latest" _autoremap="true"/>
      <Script code="compute_path_error_code := gate_error_code"/>
    </Sequence>
  </BehaviorTree>

  <!-- With costmap="fresh", the gate refuses only on a costmap made after it was asked. -->
  <BehaviorTree ID="GateRefuses">
    <Sequence>
      <SubTree ID="GateAnswers" question="{costmap}" _autoremap="true"/>
      <!-- Not refusals: 0 (passed), 200 (a question that the gate cannot take), and
           205 (the start is occupied, which backing up may mend). -->
      <ScriptCondition code="gate_error_code &gt; 200 &amp;&amp; gate_error_code != 205"/>
    </Sequence>
  </BehaviorTree>

  <BehaviorTree ID="GateSaysYes">
    <Sequence>
      <SubTree ID="GateAnswers" _autoremap="true"/>
      <ScriptCondition code="gate_error_code == 0"/>
    </Sequence>
  </BehaviorTree>

  <BehaviorTree ID="GateAnswers">
    <Sequence>
      <Script code="gate_error_code := 0"/>
      <ForceSuccess>
        <!-- Nav2 would wait for ever on a server that died. Keep this above gate.fresh_timeout. -->
        <Timeout msec="10000">
          <ComputePathToPose server_name="goal_reachability/compute_path_to_pose"
                             goal="{goal}" path="{_gate_path}" planner_id="{question}"
                             error_code_id="{gate_error_code}" server_timeout="200"/>
        </Timeout>
      </ForceSuccess>
      <!-- From Kilted on, the node itself writes 207 when the server is silent. Only an answer writes the path. -->
      <WasEntryUpdated entry="_gate_path"/>
    </Sequence>
  </BehaviorTree>
</root>
