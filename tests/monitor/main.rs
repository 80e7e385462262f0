//! The node's logic, with no ROS: time is told to it, so nothing here sleeps.

#[allow(dead_code)] // Its random grids serve other tests.
#[path = "../judge/mod.rs"]
mod judge;

mod advice;
mod blockage;
mod failures;
mod following;
mod footprints;
mod gate;
mod house;
mod jobs;
mod lagging;
mod nav2;
mod node;
mod order;
mod rules;
mod sensors;
mod settings;
mod simulation;
mod site;
mod time;
mod waiting;
