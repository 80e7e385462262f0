//! Long work, which the monitor hands out so that the gate and the watched goal never wait for it.
//!
//! A job owns all that it needs, and asks a mirror of the world as that was when the job was handed out. A lane runs one
//! job at a time and has no queue: who finds it busy tries again when it is free.

use std::sync::mpsc::{Receiver, sync_channel};

use super::effect::{Effect, Effects, Job};
use super::event::Lane;
use super::state::State;
use crate::world::World;

/// The result of a job that may still be running. Dropping it drops the result.
pub(super) struct Pending<T> {
    /// Its lane, and how many jobs that lane has ended by the end of this one. `None` for a job that ran in place.
    turn: Option<(Lane, u64)>,
    result: Option<Receiver<T>>,
}

impl<T> Default for Pending<T> {
    fn default() -> Self {
        Self { turn: None, result: None }
    }
}

impl<T: Send + 'static> Pending<T> {
    /// The lane must be free. With no lane the work is done in place, which is only for work that is sure to be short.
    pub fn start(
        lane: Option<Lane>,
        state: &mut State,
        effects: Effects<'_>,
        work: impl FnOnce(&mut World, Effects<'_>) -> T + Send + 'static,
    ) -> Self {
        let (sender, result) = sync_channel(1);
        let work = move |world: &mut World, effects: Effects<'_>| drop(sender.send(work(world, effects)));
        let turn = lane.map(|lane| (lane, state.lanes.ended(lane) + 1));
        match lane {
            Some(lane) => {
                state.lanes.occupy(lane);
                effects(Effect::Job(Box::new(Job { lane, snapshot: state.snapshot(), work: Box::new(work) })));
            }
            None => work(state.ask(), effects),
        }
        Self { turn, result: Some(result) }
    }

    pub fn is_running(&self) -> bool {
        self.result.is_some()
    }

    /// Gives the result once. It counts only from the event that tells of the job's end, however soon it was ready.
    pub fn collect(&mut self, state: &State) -> Option<T> {
        let has_ended = self.turn.is_none_or(|(lane, turn)| state.lanes.ended(lane) >= turn);
        self.result.take_if(|_| has_ended)?.try_recv().ok()
    }
}
