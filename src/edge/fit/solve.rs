//! Least squares on one cluster: a few singularities that lie close enough to be solved together. There is no policy here.

use heapless::Vec;

use super::band::{Band, ORDERS};
use super::singularity::{CORNER, Place, Singularity, WIDTH};
use super::sweep::{self, Sums};
use super::work::{LONG_PASS, SHORT_PASS};
use crate::Real;
use crate::linalg::ldl::{Ldl, packed_index};
use crate::real::{Array, Zeros};
use crate::slices::{at, part_mut, set};

/// The most singularities in a cluster.
pub(crate) const MEMBERS: usize = 5;
/// The most unknowns, for `f32` and for `f64`, whose precision can use more terms.
const SINGLE_COLUMNS: usize = 18;
const COLUMNS: usize = 40;
/// The orders, outward from the jump. If a column depends on earlier ones or does not fit, it is a less important one.
const BY_IMPORTANCE: [u8; ORDERS] = [2, 1, 3, 4, 5, 0, 6, 7, 8, 9];

/// The most unknowns that the float type's triangle holds.
pub(crate) const fn capacity<T: Real>() -> usize {
    if T::SINGLE { SINGLE_COLUMNS } else { COLUMNS }
}

/// Orders that a singularity might be given.
pub(crate) type Offer<'a, T> = &'a dyn Fn(&Singularity<T>) -> u16;

/// The normal equations of a cluster.
pub(crate) struct System<T: Real> {
    triangle: Array<T, { packed_index(SINGLE_COLUMNS, 0) }, { packed_index(COLUMNS, 0) }>,
    /// Each unknown's member, times 16, plus its order.
    columns: Vec<u8, COLUMNS>,
    values: [T; COLUMNS],
}

fn split(column: u8) -> (usize, usize) {
    (usize::from(column >> 4), usize::from(column & 15))
}

/// The work of one pass for a singularity with terms up to order `last`.
pub(crate) fn pass(last: usize) -> usize {
    if last <= CORNER { SHORT_PASS } else { LONG_PASS }
}

/// The work of setting up and factoring the equations of some `singularities` with `spare` more terms each.
pub(crate) fn cost<T: Real>(band: &Band<'_, T>, singularities: &[Singularity<T>], spare: usize) -> usize {
    let mut total = 0;
    let mut side = 0;
    for (index, singularity) in singularities.iter().enumerate() {
        total += pass(singularity.top_order() + spare)
            + (index + usize::from(singularity.place.width != T::ZERO)) * (LONG_PASS + 1);
        side += singularity.unknowns() + spare.max(1);
    }
    let side = side.min(capacity::<T>());
    total + (side * side * (side + 60)).checked_div(band.len * 3 / 2).unwrap_or(0)
}

impl<T: Real> System<T> {
    pub(crate) const fn new() -> Self {
        Self { triangle: Zeros::ZEROS, columns: Vec::new(), values: [T::ZERO; COLUMNS] }
    }

    /// Sets up and factors the equations for the active orders, then those on `offer`, with an offered width last.
    fn assemble(&mut self, band: &Band<'_, T>, residual: &[T], singularities: &[Singularity<T>], offer: Offer<'_, T>) {
        self.columns.clear();
        let mut lasts = [0; MEMBERS];
        for layer in [0, !(1 << WIDTH), 1 << WIDTH] {
            for (member, (singularity, last)) in (0..).zip(singularities.iter().zip(&mut lasts)) {
                let mut left =
                    if layer == 0 { singularity.active } else { offer(singularity) & !singularity.active & layer };
                for &order in &BY_IMPORTANCE {
                    if left == 0 {
                        break;
                    }
                    let wanted = left >> order & 1 != 0;
                    left &= !(1 << order);
                    if wanted && self.columns.len() < capacity::<T>() && self.columns.push(member << 4 | order).is_ok()
                    {
                        *last = usize::from(order).max(*last);
                    }
                }
            }
        }
        let mut sums: Sums<T> = [T::ZERO; 2 * ORDERS];
        let triangle = self.triangle.as_mut();
        let columns = || self.columns.iter().map(|&column| split(column)).enumerate();
        for (a, (first, last)) in singularities.iter().zip(lasts).enumerate() {
            sweep::measure(band, Some(residual), &first.place, last, &mut sums);
            for (row, (_, order)) in columns().filter(|(_, (member, _))| *member == a) {
                set(&mut self.values, row, at(&sums, order));
            }
            for (b, (second, its_last)) in singularities.iter().zip(lasts).enumerate().take(a + 1) {
                let here = &first.place;
                let there = &second.place;
                if a == b && here.width == T::ZERO {
                    // By parity only even powers are left.
                    for (power, sum) in sums.iter_mut().enumerate().take(2 * last + 1) {
                        *sum = band.norm(power / 2) * T::of_i32([-1, 0, 1, 0][power & 3]);
                    }
                } else {
                    let cell = (here.cell + band.len - there.cell).checked_rem(band.len).unwrap_or(0);
                    let apart = Place { cell, offset: here.offset - there.offset, width: here.width + there.width };
                    sweep::measure(band, None, &apart, last + its_last, &mut sums);
                }
                for (row, (_, p)) in columns().filter(|(_, (member, _))| *member == a) {
                    for (column, (_, q)) in
                        columns().take(if a == b { row + 1 } else { COLUMNS }).filter(|(_, (member, _))| *member == b)
                    {
                        let entry = if q % 2 == 1 { at(&sums, p + q) } else { -at(&sums, p + q) };
                        set(triangle, packed_index(row.max(column), row.min(column)), entry);
                    }
                }
            }
        }
        Ldl::factor(triangle, self.columns.len());
    }

    /// Calls `visit` with each member and order, and the energy that it would explain beyond the columns before it.
    pub(crate) fn predict(
        &mut self,
        band: &Band<'_, T>,
        residual: &[T],
        singularities: &[Singularity<T>],
        offer: Offer<'_, T>,
        visit: &mut dyn FnMut(usize, usize, T),
    ) {
        self.assemble(band, residual, singularities, offer);
        let ldl = Ldl::factored(self.triangle.as_mut(), self.columns.len());
        ldl.forward(part_mut(&mut self.values, 0, self.columns.len()));
        for (row, (&column, &value)) in self.columns.iter().zip(&self.values).enumerate() {
            visit(split(column).0, split(column).1, ldl.gain(row, value));
        }
    }

    /// Solves for the changes of the active terms, and sets the singularities' variances. Gives the energy that the changes
    /// explain.
    fn solve(&mut self, band: &Band<'_, T>, residual: &[T], singularities: &mut [Singularity<T>]) -> T {
        self.assemble(band, residual, singularities, &|_| 0);
        let count = self.columns.len();
        let ldl = Ldl::factored(self.triangle.as_mut(), count);
        let mut scratch = [T::ZERO; COLUMNS];
        for (row, &column) in self.columns.iter().enumerate() {
            let (member, order) = split(column);
            let Some(singularity) = singularities.get_mut(member) else { continue };
            let below_leading = singularity.leading_order().wrapping_sub(order);
            if let Some(variance) = singularity.variances.get_mut(below_leading) {
                *variance = ldl.inverse_diagonal(row, part_mut(&mut scratch, 0, count));
            }
        }
        let values = part_mut(&mut self.values, 0, count);
        ldl.forward(values);
        ldl.backward(values)
    }

    /// One Gauss-Newton step. If it would explain no more than `least`, the singularities stay as they are. Gives what it would
    /// explain.
    #[inline(never)]
    pub(crate) fn step(
        &mut self,
        band: &Band<'_, T>,
        residual: &mut [T],
        singularities: &mut [Singularity<T>],
        least: T,
    ) -> T {
        let gain = self.solve(band, residual, singularities);
        for (index, singularity) in singularities.iter_mut().enumerate() {
            if gain <= least {
                singularity.stale = gain.abs().sqrt();
                continue;
            }
            sweep::add_singularity(band, residual, singularity, T::ONE);
            for (&column, &value) in self.columns.iter().zip(&self.values) {
                if let Some(term) = singularity.terms.get_mut(split(column).1).filter(|_| split(column).0 == index) {
                    *term += value;
                }
            }
            singularity.absorb(band);
            sweep::add_singularity(band, residual, singularity, -T::ONE);
        }
        gain
    }
}
