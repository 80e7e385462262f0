use super::*;
use crate::convex::ConvexSet;

#[test]
fn searches_miss_nothing_and_find_nothing_removed() {
    for seed in 0..8 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let shift = [0.0, 5e6][seed as usize % 2];
        let segment = |rng: &mut fastrand::Rng| {
            let corner = Point::new(shift + rng.f64() * 100.0, f64::from(rng.u8(..100)));
            let size = [0.0, 1.0, 1.0, 1.0, 40.0][rng.usize(..5)];
            [corner, corner.map(|at| at + size * f64::from(rng.i8(-2..=2)))]
        };
        let (mut index, mut held) = (Index::new(Point::origin()), Vec::new());
        for id in 0..8000 {
            // The tree grows, empties and grows again.
            if held.is_empty() || rng.f64() < if id % 4000 < 1800 { 0.9 } else { 0.1 } {
                held.push((Bounds::spanning(segment(&mut rng)), id));
                index.insert(&held[held.len() - 1].0, id);
            } else {
                let (bounds, id) = held.swap_remove(rng.usize(..held.len()));
                index.remove(&bounds, id);
            }
            if id % 1000 == 700 && index.tree.nodes[index.tree.root as usize].used() > 0 {
                index.tree.pack();
            }
            if id % 16 == 0 {
                let ([a, b], mut in_box, mut along) = (segment(&mut rng), Vec::new(), Vec::new());
                index.search(&Bounds::spanning([a, b]), &mut in_box);
                index.any_along([a, b], &mut |id| {
                    along.push(id);
                    false
                });
                for (bounds, id) in &held {
                    assert!(in_box.contains(id) || !bounds.overlaps(&Bounds::spanning([a, b])), "seed {seed}");
                    assert!(along.contains(id) || !bounds.meets_segment(a, b), "seed {seed}");
                }
                assert!(in_box.iter().chain(&along).all(|id| held.iter().any(|one| one.1 == *id)), "seed {seed}");
            }
        }
    }
}
