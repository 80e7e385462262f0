# Written by `reachability nav2 setup`. Edit the original, and run that again.
goal_reachability:
  ros__parameters:
    gate.patience: 100.0

bt_navigator:
  ros__parameters:
    default_nav_through_poses_bt_xml: "/robot/gated/navigate_through_poses.xml"
    default_nav_to_pose_bt_xml: "/robot/gated/navigate_to_pose.xml"
    wait_for_service_timeout: 600000
planner_server:
  ros__parameters:
    planner_plugins: [GridBased]
    GridBased: {plugin: "nav2_navfn_planner::NavfnPlanner", tolerance: 0.25}
global_costmap:
  global_costmap:
    ros__parameters:
      robot_radius: 0.3
