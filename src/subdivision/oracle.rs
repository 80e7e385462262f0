//! What the subdivision asks of the world.

use crate::convex::Bounds;

/// What is known of a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Colour {
    /// All of it collides.
    Red,
    /// Some of it may be free and some not.
    Yellow,
    /// All of it is free.
    Green,
}

/// Colours boxes. Any closure from a box to a colour is one.
pub trait Oracle {
    /// The colour of a closed box. Yellow is never wrong, but only red and green lead to an answer.
    ///
    /// The start and the goal are asked about first, each as a box of no size.
    fn colour(&mut self, tile: &Bounds) -> Colour;
}

impl<F: FnMut(&Bounds) -> Colour> Oracle for F {
    fn colour(&mut self, tile: &Bounds) -> Colour {
        self(tile)
    }
}
