# Runs the node as a gate before Nav2's planner: see docs/nav2.md. You do not need to edit this file.
# Parameters that are not named here keep their defaults, which are in reachability.yaml.
/**:
  ros__parameters:
    follow_nav2: true
    # Check the same costmap as the planner. Nav2 has already inflated it.
    map_topic: global_costmap/costmap
    grid_kind: costmap
    # Nav2's BackUp recovery can free a robot that is this deep in the inflation.
    start_tolerance: 0.5
    gate:
      # If the gate cannot check a goal, the planner runs.
      fail_open: true
      # Show the behavior tree's current goal on ~/verdict and in RViz.
      watch: true

    # These values apply until the running Nav2 sends its own. To override Nav2, set a value outside `defaults`.
    defaults:
      robot_radius: 0.22
      goal_tolerance: 0.5
      map_timeout: 5.0
      gate:
        planner_tolerance: 0.5
