<?xml version="1.0"?>
<!--
  Drives to one pose, planning again as it goes, with the usual recoveries.
  The tree with the gate is made from the one without: reachability nav2 tree plain/navigate_to_pose.xml
-->
<root BTCPP_format="4" main_tree_to_execute="Navigate">
  <BehaviorTree ID="Navigate">
    <!-- goal_reachability: a hopeless goal fails here, without recoveries -->
    <Sequence name="UnlessHopeless"><Script code="reachability_question := 'starts_blocked'"/><Script code="reachability_hold := 'go'"/>
    <Parallel success_count="1" failure_count="1"><PipelineSequence><Script code="reachability_drive := reachability_hold"/>
    <RecoveryNode name="DriveOrRecover" number_of_retries="6">
      <PipelineSequence name="Drive">
        <PlannerSelector topic_name="planner_selector" default_planner="GridBased"
                         selected_planner="{selected_planner}"/>
        <ControllerSelector topic_name="controller_selector" default_controller="FollowPath"
                            selected_controller="{selected_controller}"/>
        <RateController hz="1.0">
          <RecoveryNode name="Plan" number_of_retries="1">
            <!-- goal_reachability: plan once the way is open -->
            <Parallel name="GateThenPlan" success_count="1" failure_count="1"><Sequence>
            <SubTree ID="NavigateGate" _autoremap="true" number_recoveries="{reachability_clears}"/><Script code="reachability_hold := reachability_wish"/><Fallback>
            <ComputePathToPose goal="{goal}" path="{path}" planner_id="{selected_planner}"
                               error_code_id="{compute_path_error_code}"/>
            <ForceFailure><Script code="reachability_hold := 'wait'"/></ForceFailure></Fallback>
            <Script code="reachability_hold := 'go'"/><Script code="reachability_drive := 'go'"/></Sequence>
            <KeepRunningUntilFailure><Script code="reachability_drive := reachability_wish"/></KeepRunningUntilFailure>
            </Parallel>
            <Sequence>
              <WouldAPlannerRecoveryHelp error_code="{compute_path_error_code}"/>
              <ClearEntireCostmap service_name="global_costmap/clear_entirely_global_costmap"/>
            </Sequence>
          </RecoveryNode>
        </RateController>
        <!-- goal_reachability: the robot stands still while the way is shut -->
        <Switch2 name="UnlessShut" variable="{reachability_drive}" case_1="wait" case_2="give_up">
        <KeepRunningUntilFailure><AlwaysSuccess/></KeepRunningUntilFailure>
        <KeepRunningUntilFailure><AlwaysSuccess/></KeepRunningUntilFailure>
        <RecoveryNode name="Follow" number_of_retries="1">
          <FollowPath path="{path}" controller_id="{selected_controller}" error_code_id="{follow_path_error_code}"/>
          <Sequence>
            <WouldAControllerRecoveryHelp error_code="{follow_path_error_code}"/>
            <ClearEntireCostmap service_name="local_costmap/clear_entirely_local_costmap"/>
          </Sequence>
        </RecoveryNode>
        </Switch2>
      </PipelineSequence>
      <Sequence name="Recover">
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
    </PipelineSequence>
    <Precondition if="reachability_drive == 'give_up'" else="RUNNING"><AlwaysFailure/></Precondition>
    </Parallel></Sequence>
  </BehaviorTree>

  <!-- goal_reachability: waits while the way is shut. A gate that does not answer lets the goal through. -->
  <BehaviorTree ID="NavigateGate">
    <Sequence>
      <Script code="reachability_wish := reachability_hold"/>
      <RecoveryNode name="UntilOpen" number_of_retries="1000000">
        <Inverter>
          <Parallel success_count="1" failure_count="1">
            <ComputePathToPose planner_id="{reachability_question}" goal="{goal}"
              server_name="goal_reachability/compute_path_to_pose" server_timeout="200" path="{reachability_path}"/>
            <Delay delay_msec="500"><AlwaysFailure/></Delay>
          </Parallel>
        </Inverter>
        <Sequence name="StandStill">
          <Script code="reachability_wish := 'wait'"/><Script code="reachability_question := 'is_blocked'"/>
          <ForceSuccess><RecoveryNode number_of_retries="1">
            <ReactiveSequence>
              <Inverter><GlobalUpdatedGoal/></Inverter>
              <ForceSuccess><Sequence name="GiveUpIfHopeless">
                <Parallel success_count="1" failure_count="1">
                  <ComputePathToPose planner_id="is_hopeless" goal="{goal}"
                    server_name="goal_reachability/compute_path_to_pose" server_timeout="200" path="{reachability_path}"/>
                  <Delay delay_msec="500"><AlwaysFailure/></Delay>
                </Parallel>
                <ForceSuccess>
                  <Parallel success_count="1" failure_count="1">
                    <ComputePathToPose planner_id="why" goal="{goal}" error_code_id="{compute_path_error_code}"
                      server_name="goal_reachability/compute_path_to_pose" server_timeout="200" path="{reachability_path}"/>
                    <Delay delay_msec="500"><AlwaysFailure/></Delay>
                  </Parallel>
                </ForceSuccess>
                <Script code="reachability_wish := 'give_up'"/>
                <KeepRunningUntilFailure><AlwaysSuccess/></KeepRunningUntilFailure>
              </Sequence></ForceSuccess>
            </ReactiveSequence>
            <AlwaysSuccess/>
          </RecoveryNode></ForceSuccess>
          <ReactiveFallback>
            <GlobalUpdatedGoal/>
            <Sequence name="ClearAndWait">
              <ForceSuccess name="NameThePlanner">
                <Parallel success_count="1" failure_count="1">
                  <ComputePathToPose planner_id="{selected_planner}" goal="{goal}"
                    server_name="goal_reachability/compute_path_to_pose" server_timeout="200" path="{reachability_path}"/>
                  <Delay delay_msec="500"><AlwaysFailure/></Delay>
                </Parallel>
              </ForceSuccess>
              <ForceSuccess><ClearEntireCostmap service_name="global_costmap/clear_entirely_global_costmap" server_timeout="2000"/></ForceSuccess>
              <ForceSuccess>
                <Parallel success_count="1" failure_count="1">
                  <ComputePathToPose planner_id="wait" goal="{goal}"
                    server_name="goal_reachability/compute_path_to_pose" server_timeout="200" path="{reachability_path}"/>
                  <Delay delay_msec="3000"><AlwaysFailure/></Delay>
                </Parallel>
              </ForceSuccess>
            </Sequence>
          </ReactiveFallback>
        </Sequence>
      </RecoveryNode>
      <Script code="reachability_question := 'is_blocked'"/>
    </Sequence>
  </BehaviorTree>
</root>
