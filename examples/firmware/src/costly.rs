//! Searches for the record that costs a routine most, by hill climbing.

/// A xorshift generator.
pub struct Random(pub u32);

impl Random {
    /// From 0 to `count` - 1.
    fn below(&mut self, count: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        (self.0 >> 8) as usize % count
    }

    /// From -1 to 1.
    fn signed(&mut self) -> f32 {
        self.below(2001) as f32 / 1000.0 - 1.0
    }
}

/// Changes a stretch of the `record` in one of the ways that make work: a step, a zigzag, noise, a staircase, a flat
/// stretch, or a copy of another stretch.
fn mutate(record: &mut [f32], random: &mut Random) {
    let len = 1 + random.below(32).min(random.below(64));
    let start = random.below(record.len() - len + 1);
    let source = random.below(record.len() - len + 1);
    let size = random.signed() / (1 << random.below(8)) as f32;
    let level = record[start];
    match random.below(6) {
        0 => record[start..].iter_mut().for_each(|value| *value += size),
        1 => (start..start + len).for_each(|j| record[j] += if j % 2 == 0 { size } else { -size }),
        2 => (start..start + len).for_each(|j| record[j] += size * random.signed()),
        3 => (0..len).for_each(|j| record[start + j] = level + size * (j / (2 + source % 3)) as f32),
        4 => record[start..start + len].fill(level),
        _ => record.copy_within(source..source + len, start),
    }
}

/// The highest `cost` that so many `steps` reach from a `record`. The cost may overwrite the samples that it is given.
pub fn climb<const N: usize>(
    mut record: [f32; N],
    steps: usize,
    random: &mut Random,
    cost: &mut dyn FnMut(&mut [f32]) -> u32,
) -> u32 {
    let mut highest = cost(&mut { record });
    for _ in 0..steps {
        let mut trial = record;
        mutate(&mut trial, random);
        let trial_cost = cost(&mut { trial });
        if trial_cost >= highest {
            highest = trial_cost;
            record = trial;
        }
    }
    highest
}
