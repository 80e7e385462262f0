"""The house's door, as a costmap that keeps coming shows it."""

import house


class Door:
    """Ten times a second, a grid shows how it stands."""

    def __init__(self, robot, is_shut):
        self.is_shut = is_shut
        robot.node.create_timer(0.1, lambda: robot.publishers["map"].publish(house.grid(self.is_shut)))
