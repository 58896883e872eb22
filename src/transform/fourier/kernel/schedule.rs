//! The factors of a length, in the order of the passes, and the roots of unity that they need.

use crate::Real;
use crate::real::root_of_unity;
use crate::slices::{part, set, take};

/// 3^15 is the length below 2^24 that takes the most passes.
const MOST_PASSES: usize = 16;

/// The passes of a mixed-radix transform.
#[derive(Debug)]
pub(crate) struct Schedule {
    len: usize,
    count: usize,
    radices: [u32; MOST_PASSES],
}

/// Whether a radix has no butterfly of its own, and so is summed directly.
pub(super) fn is_direct(radix: usize) -> bool {
    !matches!(radix, 2..=5 | 8)
}

/// The reals that hold the twiddles of a pass which joins `radix` transforms of length `len`.
pub(super) fn twiddle_len(radix: usize, len: usize) -> usize {
    radix.saturating_sub(1) * 2 * (len / 2)
}

impl Schedule {
    pub(crate) const EMPTY: Self = Self { len: 0, count: 0, radices: [0; MOST_PASSES] };

    /// Primes above 5 go first, where the rows are long and the lengths odd. The largest butterfly goes last, so that
    /// the rows of every earlier pass fill a vector.
    pub(super) fn new(len: usize, doubles: bool) -> Self {
        let mut schedule = Self { len, ..Self::EMPTY };
        let mut rest = len.max(1);
        let (mut twos, threes, fives) = (strip(&mut rest, 2), strip(&mut rest, 3), strip(&mut rest, 5));
        let mut prime = 7;
        while rest > 1 {
            if prime > rest.checked_div(prime).unwrap_or(0) {
                prime = rest;
            }
            let times = strip(&mut rest, prime);
            schedule.push(prime, times);
            prime += 2;
        }
        // At 64 only passes of four fill a vector, and only of `f64`.
        let all_fours = doubles && len == 64;
        let last_is_eight = twos >= 3 && !all_fours;
        twos -= if last_is_eight { 3 } else { 0 };
        let fours = match twos % 3 {
            0 if all_fours => 3,
            1 if twos > 1 => 2,
            2 => 1,
            _ => 0,
        };
        schedule.push(2, usize::from(twos == 1));
        schedule.push(3, threes);
        schedule.push(8, (twos - 2 * fours) / 3);
        schedule.push(4, fours);
        schedule.push(5, fives);
        schedule.push(8, usize::from(last_is_eight));
        schedule
    }

    fn push(&mut self, radix: usize, times: usize) {
        for _ in 0..times {
            set(&mut self.radices, self.count, radix as u32);
            self.count += 1;
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn radices(&self) -> impl ExactSizeIterator<Item = usize> {
        part(&self.radices, 0, self.count).iter().map(|&radix| radix as usize)
    }

    /// Notes that the roots may have been overwritten.
    pub(crate) fn forget(&mut self) {
        self.len = 0;
    }

    /// Makes this the schedule of `len` and fills `roots`, 2 `len` reals, unless that is done already.
    pub(crate) fn prepare<T: Real>(&mut self, len: usize, roots: &mut [T]) {
        if self.len != len {
            self.rebuild(len, roots);
        }
    }

    /// A pass that joins p transforms of length l has, for each t in 1..p, a row of real and a row of imaginary parts
    /// of exp(-2πi tk/pl), k in 1..=l/2. If it is summed directly, p pairs of cosine and sine follow.
    #[cold]
    fn rebuild<T: Real>(&mut self, len: usize, mut roots: &mut [T]) {
        *self = Self::new(len, !T::SINGLE);
        let mut joined = 1;
        for radix in self.radices() {
            for t in 1..radix {
                let (re, im) = (take(&mut roots, joined / 2), take(&mut roots, joined / 2));
                for (k, (re, im)) in re.iter_mut().zip(im).enumerate() {
                    let root = root_of_unity::<T>(t * (k + 1), radix * joined);
                    (*re, *im) = (root.re, -root.im);
                }
            }
            if is_direct(radix) {
                for (t, pair) in take(&mut roots, 2 * radix).chunks_exact_mut(2).enumerate() {
                    let root = root_of_unity::<T>(t, radix);
                    set(pair, 0, root.re);
                    set(pair, 1, root.im);
                }
            }
            joined *= radix;
        }
    }
}

/// Divides `rest`, which is not 0, by `prime` as often as possible, and says how often.
fn strip(rest: &mut usize, prime: usize) -> usize {
    let mut times = 0;
    while let (Some(0), Some(quotient)) = (rest.checked_rem(prime), rest.checked_div(prime)) {
        (*rest, times) = (quotient, times + 1);
    }
    times
}
