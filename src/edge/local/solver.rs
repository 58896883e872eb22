//! Linear least squares on one window, by Gram-Schmidt, with columns that are added one at a time.
//!
//! Each column carries the parameters that it stands for, and they go through the same arithmetic as its samples. So the
//! solution needs no back-substitution, and columns can be added to it.

use super::subtract::BLOCK;
use crate::Real;
use crate::simd::{Lanes, widest};
use crate::slices::{at, clipped, clipped_mut};

/// The samples in a window.
pub(super) const WINDOW: usize = 14;
/// The most columns: a pulse, a zigzag, and a cubic on each side.
const COLUMNS: usize = 10;
/// The parameters of a fit.
const PARAMETERS: usize = 6;
/// Their entries, padded to whole vectors where there are any.
const PADDED: usize = if cfg!(target_arch = "x86_64") { 8 } else { PARAMETERS };
/// The samples that are worked on: the window, padded to whole vectors where there are any.
pub(super) const WORKED: usize = if cfg!(target_arch = "x86_64") { BLOCK } else { WINDOW };

/// The samples of a window, padded with zeros.
pub(super) type Samples<T> = [T; BLOCK];
/// A value for each parameter, padded with zeros.
pub(super) type Parameters<T> = [T; PADDED];

/// The parameter that a unit of a column adds 1 to, and the one that it takes 1 from.
#[derive(Clone, Copy)]
pub(super) struct Meaning {
    pub adds_to: u8,
    pub takes_from: u8,
}

/// Stands for no parameter.
pub(super) const NONE: u8 = u8::MAX;

/// Repeats a statement for the index of each vector among `$len` numbers. A loop would not be unrolled in a build for
/// size, and would then cost three times the instructions.
macro_rules! for_each_vector {
    ($lanes:ty, $len:expr, |$index:ident| $body:expr) => {
        for_each_vector!($lanes, $len, |$index| $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13)
    };
    ($lanes:ty, $len:expr, |$index:ident| $body:expr; $($count:literal)*) => {
        $(if const { $len > <$lanes>::WIDTH.saturating_mul($count) } {
            let $index: usize = $count;
            $body;
        })*
    };
}

/// The first `LEN` numbers of an array, in registers.
#[derive(Clone, Copy)]
struct Registers<L, const LEN: usize>([L; WINDOW]);

impl<L: Lanes, const LEN: usize> Registers<L, LEN> {
    #[cfg_attr(optimised, inline(always))]
    fn load(from: &[L::Float]) -> Self {
        let mut vectors = [L::zero(); WINDOW];
        for_each_vector!(L, LEN, |i| vectors[i] = L::read(from, i * L::WIDTH).unwrap_or(L::zero()));
        Self(vectors)
    }

    #[cfg_attr(optimised, inline(always))]
    fn store(&self, to: &mut [L::Float]) {
        for_each_vector!(L, LEN, |i| self.0[i].write(i * L::WIDTH, to));
    }

    /// Σ self\[i\] other\[i\].
    #[cfg_attr(optimised, inline(always))]
    fn dot(&self, other: &Self) -> L::Float {
        let mut sum = -L::zero();
        for_each_vector!(L, LEN, |i| sum = sum + self.0[i] * other.0[i]);
        sum.sum()
    }

    /// self -= `factor` other.
    #[cfg_attr(optimised, inline(always))]
    fn subtract(&mut self, factor: L::Float, other: &Self) {
        let factor = L::splat(factor);
        for_each_vector!(L, LEN, |i| self.0[i] = self.0[i] - factor * other.0[i]);
    }
}

/// Samples, and the parameters that they stand for.
#[derive(Clone, Copy)]
struct Column<T> {
    samples: Samples<T>,
    parameters: Parameters<T>,
    square_norm: T,
    /// How much of it the column that was last projected on it had.
    share: T,
}

impl<T: Real> Column<T> {
    const ZERO: Self =
        Self { samples: [T::ZERO; BLOCK], parameters: [T::ZERO; PADDED], square_norm: T::ZERO, share: T::ZERO };
}

/// Takes from a `column` its projection on the `others`, which are orthogonal. It starts afresh from the samples `given`,
/// with parameters of zero, if there are any.
#[cfg_attr(optimised, inline(always))]
fn orthogonalise<L: Lanes>(
    column: &mut Column<L::Float>,
    given: Option<&Samples<L::Float>>,
    others: &mut [Column<L::Float>],
) {
    let is_fresh = given.is_some();
    let given = Registers::<L, WINDOW>::load(given.unwrap_or(&column.samples));
    let mut samples = given;
    for other in others.iter_mut() {
        let other_samples = Registers::load(&other.samples);
        // The two give the same product but for rounding. With vectors, those of the given samples need not wait for each
        // other. Without, there are no registers to keep them in.
        let projected = if L::WIDTH > 1 { &given } else { &samples };
        other.share = projected.dot(&other_samples) / other.square_norm;
        samples.subtract(other.share, &other_samples);
    }
    samples.store(&mut column.samples);
    column.square_norm = samples.dot(&samples);

    // In one loop with the samples, these would not fit in the registers of a Cortex-M.
    let mut parameters =
        if is_fresh { Registers([L::zero(); WINDOW]) } else { Registers::<L, PARAMETERS>::load(&column.parameters) };
    for other in others {
        parameters.subtract(other.share, &Registers::load(&other.parameters));
    }
    parameters.store(&mut column.parameters);
}

/// A fit in progress.
pub(super) struct Solver<T> {
    /// What the columns leave of the data. Its parameters are minus the solution.
    residual: Column<T>,
    pub count: usize,
    /// How many of the columns have been taken out of the residual.
    solved: usize,
    columns: [Column<T>; COLUMNS],
}

impl<T: Real> Solver<T> {
    pub(super) const NEW: Self = Self { residual: Column::ZERO, count: 0, solved: 0, columns: [Column::ZERO; COLUMNS] };

    /// Drops all columns.
    pub(super) fn restart(&mut self) {
        self.count = 0;
        self.solved = 0;
    }

    /// Adds the column of these `samples`, which has this `meaning`.
    #[inline(never)]
    pub(super) fn add(&mut self, samples: &Samples<T>, meaning: Meaning) {
        let Some((earlier, [column, ..])) = self.columns.split_at_mut_checked(self.count) else { return };
        Self::project_out(column, Some(samples), earlier);
        if let Some(parameter) = column.parameters.get_mut(usize::from(meaning.adds_to)) {
            *parameter += T::ONE;
        }
        if let Some(parameter) = column.parameters.get_mut(usize::from(meaning.takes_from)) {
            *parameter -= T::ONE;
        }
        self.count += 1;
    }

    /// Brings the solution and the residual up to date with the columns, for the same `data` each time. Gives the sum of the residual's squares.
    pub(super) fn solve(&mut self, data: &Samples<T>) -> T {
        let given = (self.solved == 0).then_some(data);
        Self::project_out(&mut self.residual, given, clipped_mut(&mut self.columns, self.solved, self.count));
        self.solved = self.count;
        self.residual.square_norm
    }

    fn project_out(column: &mut Column<T>, given: Option<&Samples<T>>, others: &mut [Column<T>]) {
        widest!(orthogonalise, T, column, given, others);
    }

    /// The best value of parameter `index`, for the columns so far.
    pub(super) fn solution(&self, index: usize) -> T {
        -at(&self.residual.parameters, index)
    }

    /// The variances of the parameters `first` and `second`, for data with noise of variance 1.
    pub(super) fn variances(&self, first: usize, second: usize) -> (T, T) {
        let mut variances = (T::ZERO, T::ZERO);
        for column in clipped(&self.columns, 0, self.count) {
            let share =
                |index: usize| at(&column.parameters, index) * at(&column.parameters, index) / column.square_norm;
            variances = (variances.0 + share(first), variances.1 + share(second));
        }
        variances
    }
}
