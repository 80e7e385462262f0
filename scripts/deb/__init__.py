"""The Debian package: scripts/build-deb makes it, and scripts/check-colcon tries it."""
