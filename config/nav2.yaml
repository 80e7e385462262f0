# The node as a gate in front of Nav2's planner: see docs/nav2.md. It needs no editing.
# Parameters that are not named here keep their defaults, which are in reachability.yaml.
/**:
  ros__parameters:
    follow_nav2: true
    # Judge the cells that the planner sees, inflated by Nav2 itself.
    map_topic: global_costmap/costmap
    grid_kind: costmap
    # Backing up can free a robot that is this deep in the inflated band.
    start_tolerance: 0.5
    gate:
      # Without a proof, the planner decides.
      fail_open: true
      # Show each goal that the tree asks about on ~/verdict and in RViz.
      watch: true

    # These serve until the running Nav2 gives its own values. To choose a value yourself, set it outside `defaults`.
    defaults:
      robot_radius: 0.22
      goal_tolerance: 0.5
      map_timeout: 5.0
      gate:
        planner_tolerance: 0.5
