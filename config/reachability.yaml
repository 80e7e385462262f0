# Every parameter of the node, at its default. docs/node.md has the topics.
# Lengths are in metres and times in seconds. "At start" marks those that `ros2 param set` cannot change.
# Some are commented out, because to set one is a choice: it wins over Nav2's value, or it changes `heights_from`.
/**:
  ros__parameters:
    # --- The robot
    # A round robot's. Too large a radius makes "unreachable" untrue.
    # robot_radius: 0.0
    # Any other's polygon, such as "[[0.9, 0.3], [-0.9, 0.3], [-0.9, -0.3], [0.9, -0.3]]". It overrides the radius.
    # footprint: ""
    # How near a goal's heading is near enough for a footprint, in radians. Negative: any heading.
    yaw_tolerance: -1.0
    # 8: it may step diagonally, even between two blocked cells, as Smac and Theta* do. 4: it may not.
    # connectivity: 8
    # Whether it may enter unknown cells.
    # allow_unknown: true
    # How far it may step to get out of the inflated band. It never steps through a wall.
    start_tolerance: 0.25
    # How near the goal is near enough.
    # goal_tolerance: 0.0

    # --- The grid
    # At start. Patches come on <map_topic>_updates. "": no grid, only obstacles in the open plane.
    map_topic: map
    # map, or costmap for a grid that is inflated already, where 99 and 100 are blocked.
    grid_kind: map
    # The least value of an obstacle cell on a map.
    lethal_threshold: 100
    # With no grid or patch for this long, the status is STALE_MAP. 0: never, for a map that is sent once.
    # map_timeout: 0.0

    # --- Where the robot is
    # At start. tf, or topic for the last message on `initialpose` (remap it to amcl_pose).
    start_source: tf
    # robot_frame: base_link
    # At start. The frame of the open plane, and of a grid that names none.
    # global_frame: map
    # A transform that has not arrived for this long is not used. 0: no limit.
    pose_timeout: 5.0
    # The same for `initialpose`. AMCL is silent while the robot stands still.
    initialpose_timeout: 0.0

    # --- Obstacles and sensors
    # How long a message waits for the transform at its stamp.
    transform_wait: 0.5
    # LaserScan and PointCloud2 topics, as [scan]. [""] is none.
    scan_topics: [""]
    cloud_topics: [""]
    # Points outside this band of heights are floor or ceiling.
    # cloud_min_height: 0.1
    # cloud_max_height: 2.0
    # floor: from where the robot stands. grid: z in the grid's frame. auto: grid if you set a height.
    heights_from: auto
    # Points outside this band of distances from their sensor are dropped. A greatest range of 0 is none.
    obstacle_min_range: 0.0
    obstacle_max_range: 0.0
    # How long hits last if no message replaces them. 0: for ever.
    sensor_lifetime: 2.0
    # The id by which this robot itself appears on an `obstacles` topic that a fleet shares.
    own_obstacle_id: ""
    # At start. A file in which the obstacles without a lifetime outlast a restart. Empty: none.
    obstacles_file: ""

    # --- Nav2. nav2.yaml sets these up.
    # At start. Whether to take the settings of the Nav2 in this namespace, and watch its static map.
    follow_nav2: false
    gate:
      # Whether a goal goes through when the map is missing or stale, or tf fails.
      fail_open: true
      # Also pass what NavFn or Smac 2D may reach with this tolerance. Negative: the verdict alone decides.
      # planner_tolerance: -1.0
      # How long a request with planner_id "fresh" waits for a grid made after it.
      # fresh_timeout: 6.0
      # How long the robot waits at a way that is shut for now. Negative: 2.5 s and one failed plan.
      patience: -1.0
      # Whether to give the goal up when that wait ends, or between two shut doors, without Nav2's recoveries.
      give_up: false
      # Topics of static maps and keep-out masks that are fixed, though no Nav2 map server publishes them.
      fixed_maps: [""]
      # Whether the goal asked about becomes the watched goal, on ~/verdict and ~/markers.
      watch: false
      # When it refuses by the footprint: always, never, or auto, if every planner looks at it.
      use_footprint: auto

    # At start. Whether time comes from /clock.
    use_sim_time: false
