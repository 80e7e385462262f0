"""Finds or installs ROS 2, and builds this package against it."""
