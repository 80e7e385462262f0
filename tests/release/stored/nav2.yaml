# The node as a gate in front of Nav2's planner: see docs/nav2.md. It needs no editing.
# Parameters that are not named here keep their defaults, which are in reachability.yaml.
/**:
  ros__parameters:
    # Judge the cells that the planner sees, inflated by Nav2 itself.
    map_topic: global_costmap/costmap
    grid_kind: costmap
    # Backing up can free a robot that is this deep in the inflated band.
    start_tolerance: 0.5

    # The running Nav2's own values replace these, which serve only where there is none.
    follow_nav2: true
    robot_frame: base_link
    robot_radius: 0.22
    connectivity: 8
    allow_unknown: true
    goal_tolerance: 0.5
    map_timeout: 5.0

    gate:
      # These two as well.
      planner_tolerance: 0.5
      fresh_timeout: 6.0
      # Without a proof, the planner decides.
      fail_open: true
      # Show each goal that the tree asks about on ~/verdict and in RViz.
      watch: true
