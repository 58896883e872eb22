//! A bound on the eigenvalues of a small matrix.

use core::array::from_fn;

use crate::Real;

/// ‖A^64‖^(1/64) is used. Unknowns whose units differ by 10^6 then overstate the radius by a quarter at most.
const SQUARINGS: usize = 6;

/// At least the spectral radius of `matrix`, and close to it (Gelfand's formula). Not finite if an entry is not.
pub(super) fn spectral_radius<T: Real, const K: usize>(mut matrix: [[T; K]; K]) -> T {
    let mut norms = [T::ZERO; SQUARINGS + 1];
    for norm in &mut norms {
        *norm = T::largest_magnitude(&matrix.map(|row| row.iter().map(|entry| entry.abs()).sum()));
        if !norm.is_finite() {
            return *norm;
        }
        if *norm == T::ZERO {
            break;
        }
        let unit = matrix.map(|row| row.map(|entry| entry / *norm));
        matrix = unit.map(|row| from_fn(|j| row.iter().zip(&unit).map(|(&a, other)| a * other[j]).sum()));
    }
    norms.iter().rev().fold(T::ONE, |rest, &norm| norm * rest.sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bound_is_tight_in_any_units() {
        // Sound in water, in pressure and velocity: the eigenvalues are ±1500.
        assert!((spectral_radius([[0.0, 2.25e9], [1e-3, 0.0]]) - 1500.0_f32).abs() < 0.01);
        assert!((3.0..3.7).contains(&spectral_radius([[3.0, 1e6], [0.0, 1.0]])));
        assert_eq!(spectral_radius([[0.0, 1.0], [0.0, 0.0]]), 0.0);
        assert!(!spectral_radius([[1.0, 0.0], [f64::NAN, 0.0]]).is_finite());
    }
}
