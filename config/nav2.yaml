# The node as a gate in front of Nav2's planner: see docs/nav2.md.
# Parameters that are not named here keep their defaults, which are in reachability.yaml.
/**:
  ros__parameters:
    # Judge the cells that the planner sees, inflated by Nav2 itself.
    map_topic: global_costmap/costmap
    grid_kind: costmap
    # A costmap this old, in seconds, proves nothing, and goals go through to the planner.
    map_timeout: 5.0

    # As robot_base_frame of the global costmap.
    robot_frame: base_link
    # The robot's inscribed radius. It inflates only what arrives on `obstacles` and the sensor topics.
    robot_radius: 0.22

    # The most that any planner allows itself: diagonal steps, and unknown space.
    connectivity: 8
    allow_unknown: true
    # Backing up can free a robot that is this deep in the inflated band.
    start_tolerance: 0.5
    # For ~/verdict and the markers. Keep it at or under gate.planner_tolerance.
    goal_tolerance: 0.5

    gate:
      # The largest `tolerance` among your planners: NavFn's default is 0.5, Smac 2D's 0.125.
      planner_tolerance: 0.5
      # How long to wait for a newer costmap after a clear, in seconds. The trees give up at 10.
      fresh_timeout: 6.0
      # Without a proof, the planner decides.
      fail_open: true
      # Show each goal that the tree asks about on ~/verdict and in RViz.
      watch: true
