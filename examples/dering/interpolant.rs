//! Polynomials through a function's own values. Those values do not ring, and place a jump between two nodes.

use anyhow::Result;
use ungibbs::transform::Basis;
use ungibbs::{Real, heap};

use crate::source::Nodes;

/// The values of a series at as many `nodes` as it has `modes`.
fn values_at<T: Real>(nodes: Nodes, modes: &[T]) -> Result<Vec<T>> {
    let mut values = modes.to_vec();
    match (nodes.basis, nodes.gauss) {
        (Basis::Chebyshev, false) => heap::Chebyshev::new(modes.len())?.inverse(modes, &mut values)?,
        (Basis::Chebyshev, true) => {
            // They are every other one of twice as many Lobatto nodes.
            let (mut padded, mut fine) = (values, vec![T::ZERO; 2 * modes.len() + 1]);
            padded.resize(fine.len(), T::ZERO);
            heap::Chebyshev::new(fine.len())?.inverse(&padded, &mut fine)?;
            values = fine.into_iter().skip(1).step_by(2).collect();
        }
        (_, false) => heap::Legendre::new(modes.len())?.inverse(modes, &mut values)?,
        (_, true) => heap::Legendre::new(modes.len())?.on_gauss_nodes().inverse(modes, &mut values)?,
    }
    Ok(values)
}

/// Fourth differences see the ringing, and little of a smooth slope. Their roots count many small ones as more than the
/// few at a jump.
fn roughness<T: Real>(values: &[T]) -> f64 {
    let difference =
        |five: &[T]| five.iter().zip([1.0, -4.0, 6.0, -4.0, 1.0]).map(|(v, c)| v.to_f64() * c).sum::<f64>();
    values.windows(5).map(|five| difference(five).abs().sqrt()).sum()
}

/// Whether the sum of the `modes` is less than half as rough at one kind of nodes as at the other, which lie between them.
pub fn is_calm_at_nodes<T: Real>(basis: Basis, modes: &[T]) -> Result<bool> {
    let at = |gauss: bool| values_at(Nodes { basis, gauss }, modes).map(|values| roughness(&values));
    let (lobatto, gauss) = (at(false)?, at(true)?);
    Ok(2.0 * lobatto.min(gauss) < lobatto.max(gauss))
}

/// The nodes and the values that an interpolant with these `modes` was made from. It rings everywhere but there, so
/// they are the ones that vary least.
pub fn recover<T: Real>(basis: Basis, modes: &[T]) -> Result<(Nodes, Vec<T>)> {
    let [lobatto, gauss] = [false, true].map(|gauss| Nodes { basis, gauss });
    let (at_lobatto, at_gauss) = (values_at(lobatto, modes)?, values_at(gauss, modes)?);
    Ok(if roughness(&at_gauss) < roughness(&at_lobatto) { (gauss, at_gauss) } else { (lobatto, at_lobatto) })
}

/// Maps [-1, 1] so that Gauss nodes fall on Chebyshev-Lobatto nodes, where the library takes values. Both are evenly
/// spaced in the angle, or very nearly, so the map is linear in it from node to node.
pub struct Warp {
    /// Of the Gauss nodes, where x = -cos of the angle.
    angles: Vec<f64>,
}

impl Warp {
    pub fn new(nodes: Nodes, len: usize) -> Result<Self> {
        Ok(Self { angles: nodes.positions(len)?.into_iter().map(|x| (-x).acos()).collect() })
    }

    fn pace(&self) -> f64 {
        std::f64::consts::PI / (self.angles.len() - 1) as f64
    }

    /// Where `x` goes.
    fn forward(&self, x: f64) -> f64 {
        let angle = (-x).acos();
        let gap = self.angles.partition_point(|&node| node <= angle).clamp(1, self.angles.len() - 1) - 1;
        let share = (angle - self.angles[gap]) / (self.angles[gap + 1] - self.angles[gap]);
        -((gap as f64 + share) * self.pace()).cos()
    }

    /// What goes to `warped`.
    pub fn back(&self, warped: f64) -> f64 {
        let place = (-warped.clamp(-1.0, 1.0)).acos() / self.pace();
        let gap = (place as usize).min(self.angles.len() - 2);
        -(self.angles[gap] + (place - gap as f64) * (self.angles[gap + 1] - self.angles[gap])).cos()
    }

    /// The value at `x` of a `curve` on the warped interval. Beyond the outermost nodes it is a straight line.
    pub fn evaluate(&self, x: f64, curve: impl Fn(f64) -> Result<f64>) -> Result<f64> {
        let (outer, inner) = (self.angles[0].cos().copysign(x), self.angles[1].cos().copysign(x));
        if x.abs() <= outer.abs() {
            return curve(self.forward(x));
        }
        let (end, before) = (curve(self.forward(outer))?, curve(self.forward(inner))?);
        Ok(end + (end - before) * (x - outer) / (outer - inner))
    }
}
