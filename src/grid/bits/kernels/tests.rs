use super::*;
use crate::grid::ValueRange;

fn bit(words: &[u64], index: usize) -> bool {
    words[index / 64] >> (index % 64) & 1 == 1
}

#[test]
fn packing_equals_the_scalar_rule_at_every_length_and_alignment() {
    let mut rng = fastrand::Rng::with_seed(1);
    let values: Vec<i8> = (0..1024).map(|_| if rng.bool() { rng.i8(..) } else { rng.i8(97..=101) }).collect();
    for (width, offset) in (1..=260usize).flat_map(|width| (0..64).map(move |offset| (width, offset))) {
        let (first, unknown, padded) = ([1, 65, 99, 100][rng.usize(..4)], rng.bool(), rng.bool());
        let range = if unknown { ValueRange::at_least(first).or_unknown() } else { ValueRange::at_least(first) };
        let (stride, pitch) = ((width + 2).div_ceil(64), width + rng.usize(..3));
        let values = &values[offset..offset + pitch + width];
        let packing = Packing { values, width, pitch, range, stride, padding: if padded { !0 } else { 0 } };
        let expected = |x, y| match (x < width).then(|| values[y * pitch + x]) {
            Some(value) => value >= first as i8 || (unknown && value < 0),
            None => padded,
        };
        for kernels in Kernels::available() {
            let mut words = vec![rng.u64(..); 2 * stride];
            kernels.pack(packing, &mut words);
            for (y, row) in words.chunks(stride).enumerate() {
                let wrong = (0..stride * 64).find(|&x| bit(row, x) != expected(x, y));
                assert_eq!(wrong, None, "{kernels:?}, width {width}, offset {offset}");
            }
        }
    }
}

#[test]
fn every_byte_is_classed_alike_by_every_kernel() {
    let values: Vec<i8> = (i8::MIN..=i8::MAX).collect();
    let known = (1..=100).map(ValueRange::at_least);
    for range in known.clone().chain(known.map(ValueRange::or_unknown)).chain([ValueRange::UNKNOWN]) {
        for kernels in Kernels::available() {
            let mut words = [0; 5];
            kernels.pack(Packing { values: &values, width: 256, pitch: 256, range, stride: 5, padding: 0 }, &mut words);
            assert!((0..256).all(|x| bit(&words, x) == range.contains(values[x])), "{kernels:?}, {range:?}");
        }
    }
}

#[test]
fn packing_with_a_copy_gives_the_same_bits_every_value_and_the_highest() {
    let mut rng = fastrand::Rng::with_seed(3);
    for (width, height) in (1..=200usize).flat_map(|width| [1, 2, 7].map(|height| (width, height))) {
        let (top, outlier) = (rng.i8(-1..=100), rng.i8(..));
        let mut values: Vec<i8> = (0..width * height).map(|_| rng.i8(-1..=top)).collect();
        values[rng.usize(..width * height)] = outlier;
        let highest = if outlier < -1 { outlier } else { *values.iter().max().unwrap() };
        let (range, stride) = (ValueRange::at_least(50), (width + 2).div_ceil(64));
        let packing = Packing { values: &values, width, pitch: width, range, stride, padding: !0 };
        for kernels in Kernels::available() {
            let (mut expected, mut words) = (vec![0; stride * height], vec![0; stride * height]);
            kernels.pack(packing, &mut expected);
            let copied = kernels.pack_and_copy(packing, &mut words);
            assert_eq!((copied, words), (Ok((values.clone(), highest)), expected), "{kernels:?}, {width} x {height}");
        }
    }
}

/// The rule of `find_suspects`, cell by cell.
fn is_suspect(below: u64, above: u64) -> bool {
    let cells: Vec<[bool; 2]> = (0..64).map(|x| [bit(&[below], x), bit(&[above], x)]).collect();
    let differs = |x: usize| cells[x][0] != cells[x][1];
    let is_event = |first: usize| {
        let after = (first..64).find(|&x| !differs(x)).unwrap();
        cells[first..after].iter().any(|cell| *cell != cells[first]) || cells[first - 1] == cells[after]
    };
    differs(0) || differs(63) || (1..64).filter(|&x| differs(x) && !differs(x - 1)).any(is_event)
}

#[test]
fn suspects_equal_the_scalar_rule_at_every_length_and_alignment() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut counts = [0; 2];
    for (length, offset) in
        (0..=72).chain(SUSPECT_WORDS - 9..=SUSPECT_WORDS).flat_map(|length| (0..8).map(move |offset| (length, offset)))
    {
        let mut run = || (!0u64 >> rng.u32(..64)) << rng.u32(..64);
        let below: Vec<u64> = (0..offset + length).map(|word| (0..word % 4).fold(0, |all, _| all ^ run())).collect();
        // Whole groups of equal words are passed over.
        let equal_share = [1, 1, 30][rng.usize(..3)];
        let mut changed = |&word: &u64| match rng.u8(..5 + equal_share) {
            0 => word.rotate_left(1),
            1 => word | word << 1,
            2 => word & word >> rng.u32(1..4),
            3 => word ^ 1 << rng.u32(..64),
            4 => word ^ 3 << rng.u32(..64),
            _ => word,
        };
        let above: Vec<u64> = below.iter().map(&mut changed).collect();
        let rows = [&below[offset..], &above[offset..]];
        let mut expected = Suspects::default();
        (0..length)
            .for_each(|word| expected[word / 64] |= u64::from(is_suspect(rows[0][word], rows[1][word])) << (word % 64));
        for kernels in Kernels::available() {
            assert_eq!(kernels.find_suspects(rows), expected, "{kernels:?}, length {length}, offset {offset}");
        }
        (0..length)
            .filter(|&word| rows[0][word] != rows[1][word])
            .for_each(|word| counts[usize::from(bit(&expected, word))] += 1);
    }
    assert!(counts.iter().all(|&count| count > 1000), "words that differ are of both kinds: {counts:?}");
}

#[test]
fn a_cap_picks_the_widest_level_within_it_on_any_processor() {
    let picked = |cap| Kernels::capped(cap).map(Kernels::name);
    for kernels in Kernels::available() {
        assert_eq!(picked(kernels.name()), Ok(kernels.name()));
    }
    assert_eq!(picked(""), Ok(Kernels::available().next().unwrap().name()));
    assert_eq!(picked("AVX512"), picked(""));
    assert_eq!(picked("neon"), picked("sse2"));
    assert!(picked("avx").unwrap_err().contains("REACHABILITY_KERNELS is \"avx\"; it must be one of portable, sse2"));
}
