use super::*;

#[test]
fn links_agree_with_recolouring_whole_sets() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut sets = ParityUnionFind::new();
        let nodes: Vec<Node> = (0..rng.usize(1..60)).map(|_| sets.make_set()).collect();
        let mut colours: Vec<(usize, bool)> = (0..nodes.len()).map(|set| (set, false)).collect();
        for _ in 0..150 {
            let (a, b, odd) = (rng.usize(..nodes.len()), rng.usize(..nodes.len()), rng.bool());
            let ((set_a, side_a), (set_b, side_b)) = (colours[a], colours[b]);
            let clash = side_a ^ side_b ^ odd;
            let expected = match (set_a == set_b, clash) {
                (false, _) => Link::Merged,
                (true, false) => Link::EvenCycle,
                (true, true) => Link::OddCycle,
            };
            assert_eq!(sets.link(nodes[a], nodes[b], odd), expected, "seed {seed}");
            for colour in colours.iter_mut().filter(|colour| set_a != set_b && colour.0 == set_a) {
                *colour = (set_b, colour.1 ^ clash);
            }
        }
    }
}

/// The paper's `FindExt` calls `Find` where it must call itself, which shows only on long paths.
#[test]
fn parity_survives_compression_of_a_deep_path() {
    let mut sets = ParityUnionFind::new();
    let nodes: Vec<Node> = (0..1024).map(|_| sets.make_set()).collect();
    for level in 0..10 {
        for last in (0..1024).step_by(2 << level).map(|first| first + (2 << level) - 1) {
            assert_eq!(sets.link(nodes[last - (1 << level)], nodes[last], true), Link::Merged);
        }
    }
    for (index, &node) in nodes.iter().enumerate() {
        assert_eq!(sets.find(node), (nodes[1023], (1023 - index).count_ones() % 2 == 1));
    }
}
