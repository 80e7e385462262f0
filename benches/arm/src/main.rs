//! Runs one kernel over a striped grid, for QEMU to count the instructions: `kernels NAME ROUNDS`.
//!
//! The names are `pack`, `find_suspects` and `find_suspects_in_clutter`. It prints the level that ran, and the cells of one round.

#[path = "../../../src/grid"]
#[allow(dead_code)]
mod grid {
    #[path = "bits/kernels/mod.rs"]
    pub mod kernels;
    mod value_range;
    pub(crate) use value_range::ValueRange;
}

use std::hint::black_box;

use grid::ValueRange;
use grid::kernels::{Kernels, Packing, SUSPECT_WORDS};

const WIDTH: usize = 1000;
const STRIDE: usize = 16;
const ROWS: usize = 33;

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let (kernels, rounds) = (Kernels::best(), arguments[2].parse().expect("a count of rounds"));
    // Slanted walls. On most public maps, a third of the groups of eight words differ from the row below. In clutter all do.
    let rows_a_step = if arguments[1].ends_with("clutter") { 1 } else { 3 };
    let is_wall = |at: usize| (at % WIDTH + at / WIDTH / rows_a_step) % 400 < 9;
    let values: Vec<i8> = (0..WIDTH * ROWS).map(|at| if is_wall(at) { 100 } else { 0 }).collect();
    let range = ValueRange::at_least(100);
    let packing = Packing { values: &values, width: WIDTH, pitch: WIDTH, range, stride: STRIDE, padding: !0 };
    let mut words = vec![0; STRIDE * ROWS];
    kernels.pack(packing, &mut words);
    let is_packing = arguments[1] == "pack";
    for _ in 0..rounds {
        if is_packing {
            kernels.pack(black_box(packing), black_box(&mut words));
        } else {
            for pair in words[..STRIDE * (ROWS - 1)].chunks(SUSPECT_WORDS).zip(words[STRIDE..].chunks(SUSPECT_WORDS)) {
                black_box(kernels.find_suspects(black_box(pair.into())));
            }
        }
    }
    println!("{} {}", kernels.name(), WIDTH * if is_packing { ROWS } else { ROWS - 1 });
}
