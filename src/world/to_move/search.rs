//! Branch and bound over doors. A door is a set of obstacles, and any answer takes all of one door of each cycle.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::convex::ToMove;
use crate::world::obstacles::Serial;

pub(in crate::world) type Serials = BTreeSet<Serial>;

/// How hard to look. Work is counted, not timed, in units of about a microsecond.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    pub(super) work: usize,
    /// Whether a first answer is found whatever that takes.
    pub(super) must_answer: bool,
}

impl Effort {
    /// Less than the rest of an explanation takes.
    pub const GLANCE: Self = Self { work: 1_000, must_answer: false };
    /// What a node can spare between two verdicts.
    pub const MOMENT: Self = Self { work: 30_000, must_answer: false };
    /// For a caller who has asked what to move.
    pub const ASKED: Self = Self { must_answer: true, ..Self::MOMENT };
    pub const FULL: Self = Self { work: 300_000, must_answer: true };
}

/// Enough to find that one obstacle is to be moved. They are asked whatever they cost.
const FREE_QUESTIONS: usize = 2;

/// What is known before the search.
#[derive(Default)]
pub(in crate::world) struct Hint {
    /// Sets that may open the way, the smallest first.
    pub likely: Vec<Serials>,
    /// No answer is smaller.
    pub least: usize,
}

/// What a world says without some of its obstacles.
pub(in crate::world) trait Oracle {
    /// `None` if the goal is then reachable. Otherwise the doors, the likeliest first: none if nothing helps.
    fn doors(&mut self, moved: &Serials) -> Option<Vec<Serials>>;

    /// It is asked with every obstacle in place.
    fn hint(&mut self, effort: Effort) -> Hint;

    /// What all its answers have cost.
    fn work(&self) -> usize;
}

struct Search<'a, O> {
    oracle: &'a mut O,
    effort: Effort,
    questions: usize,
    is_cut_short: bool,
    best: Serials,
    /// No answer is smaller.
    least: usize,
    tried: FxHashSet<Serials>,
}

/// `all` are the obstacles that can be moved. `None` if the effort is not enough to find any set.
pub(in crate::world) fn fewest(oracle: &mut impl Oracle, all: &Serials, effort: Effort) -> Option<ToMove<Serial>> {
    let Some(doors) = oracle.doors(&Serials::new()).filter(|doors| !doors.is_empty()) else {
        return Some(ToMove::nothing());
    };
    let Hint { likely, least } = oracle.hint(effort);
    let best = likely.into_iter().find(|set| oracle.doors(set).is_none()).unwrap_or_else(|| doors[0].clone());
    let (least, tried) = (least.max(1), FxHashSet::default());
    let mut search = Search { oracle, effort, questions: 0, is_cut_short: false, best, least, tried };
    let mut is_known_to_help = false;
    while let Some(doors) = search.must_ask(&search.best.clone())? {
        if doors.is_empty() || !std::mem::replace(&mut is_known_to_help, true) && search.must_ask(all)?.is_some() {
            return Some(ToMove::nothing());
        }
        search.best.extend(&doors[0]);
    }
    if search.best.len() > least {
        search.least = search.bound(&Serials::new(), &doors, search.best.len()).max(least);
    }
    search.drop_spares()?;
    search.branch(&Serials::new(), &doors);
    if search.is_cut_short {
        search.drop_spares()?;
    }
    let is_fewest = search.best.len() <= search.least || !search.is_cut_short;
    Some(ToMove::new(search.best, is_fewest))
}

impl<O: Oracle> Search<'_, O> {
    /// `None` once the effort is spent.
    fn ask(&mut self, moved: &Serials) -> Option<Option<Vec<Serials>>> {
        self.questions += 1;
        self.is_cut_short |= self.questions > FREE_QUESTIONS && self.oracle.work() > self.effort.work;
        (!self.is_cut_short).then(|| self.oracle.doors(moved))
    }

    /// For a question without which there is no answer.
    fn must_ask(&mut self, moved: &Serials) -> Option<Option<Vec<Serials>>> {
        if self.effort.must_answer { Some(self.oracle.doors(moved)) } else { self.ask(moved) }
    }

    fn drop_spares(&mut self) -> Option<()> {
        for serial in self.best.clone() {
            let fewer = &self.best - &Serials::from([serial]);
            if fewer.len() >= self.least && self.must_ask(&fewer)?.is_none() {
                self.best = fewer;
            }
        }
        Some(())
    }

    /// How many must be moved at least, up to `enough`: cycles that share no obstacle each cost their smallest door.
    fn bound(&mut self, moved: &Serials, doors: &[Serials], enough: usize) -> usize {
        let (mut gone, mut least, mut doors) = (moved.clone(), moved.len(), doors.to_vec());
        loop {
            least += doors.iter().map(Serials::len).min().unwrap_or(enough);
            gone.extend(doors.iter().flatten());
            match (least < enough).then(|| self.ask(&gone)).flatten().flatten() {
                Some(next) => doors = next,
                None => return least,
            }
        }
    }

    fn branch(&mut self, moved: &Serials, doors: &[Serials]) {
        for door in doors {
            let next: Serials = moved | door;
            if self.best.len() <= self.least || next.len() >= self.best.len() || !self.tried.insert(next.clone()) {
                continue;
            }
            match self.ask(&next) {
                None => return,
                Some(None) => self.best = next,
                Some(Some(doors)) if self.bound(&next, &doors, self.best.len()) < self.best.len() => {
                    self.branch(&next, &doors);
                }
                Some(Some(_)) => {}
            }
        }
    }
}
