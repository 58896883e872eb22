//! From the matrix in one row to the reflection at a port.
//!
//! That is a diagonal entry of S, or of an inverse. Neither changes when the matrix is transposed, so the order of a
//! two-port's entries does not matter.

use anyhow::{Result, ensure};
use ungibbs::Complex;

use super::header::{Entries, Form, Header, Parameters};

/// A row of this many ports takes 270 MB.
const MOST_PORTS: usize = 4096;
/// The reference of a file that names none.
const USUAL_OHMS: f64 = 50.0;

/// How the rows of one file are read.
pub struct Network {
    form: Form,
    parameters: Parameters,
    entries: Entries,
    normalised: bool,
    /// Of each port.
    resistances: Vec<f64>,
    port: usize,
}

impl Network {
    /// The most numbers in a row.
    pub const WIDEST: usize = 1 + 2 * MOST_PORTS * MOST_PORTS;

    pub fn new(header: &Header, ports: usize, port: usize) -> Result<Self> {
        ensure!((1..=MOST_PORTS).contains(&ports), "there must be from 1 to {MOST_PORTS} ports");
        ensure!(port < ports, "there is no port {}: the file has {ports}", port + 1);
        let Header { form, parameters, entries, .. } = *header;
        let hybrid = matches!(parameters, Parameters::Hybrid | Parameters::InverseHybrid);
        ensure!(!hybrid || ports == 2, "H and G parameters are for two-ports only");
        let resistances = match (&header.references[..], &header.resistances[..]) {
            ([], []) => vec![USUAL_OHMS; ports],
            ([], &[all]) => vec![all; ports],
            ([], each) | (each, _) => each.to_vec(),
        };
        ensure!(resistances.len() == ports, "there are {} reference resistances for {ports} ports", resistances.len());
        ensure!(
            resistances.iter().all(|&ohms| ohms > 0.0 && ohms.is_finite()),
            "a reference resistance is not positive"
        );
        Ok(Self { form, parameters, entries, normalised: !header.has_keywords, resistances, port })
    }

    pub fn ohms(&self) -> f64 {
        self.resistances[self.port]
    }

    /// The numbers in a row, its frequency included.
    pub fn width(&self) -> usize {
        let ports = self.resistances.len();
        1 + if self.entries == Entries::Full { 2 * ports * ports } else { ports * (ports + 1) }
    }

    fn entry(&self, pairs: &[f64], row: usize, column: usize) -> Complex<f64> {
        let (ports, low, high) = (self.resistances.len(), row.min(column), row.max(column));
        let index = match self.entries {
            Entries::Full => row * ports + column,
            Entries::Lower => high * (high + 1) / 2 + low,
            Entries::Upper => low * ports - low * (low + 1) / 2 + high,
        };
        let (first, second) = (pairs[2 * index], pairs[2 * index + 1]);
        let turn = Complex::new(second.to_radians().cos(), second.to_radians().sin());
        match self.form {
            Form::RealImaginary => Complex::new(first, second),
            Form::MagnitudeAngle => turn * first,
            Form::DecibelAngle => turn * 10_f64.powf(first / 20.0),
        }
    }

    /// 1 if the matrix gives the voltage at `port` from its current, and -1 if it is the other way round.
    fn sense(&self, port: usize) -> f64 {
        match (self.parameters, port) {
            (Parameters::Impedance, _) | (Parameters::Hybrid, 0) | (Parameters::InverseHybrid, 1) => 1.0,
            _ => -1.0,
        }
    }

    /// From the `pairs` of a row. For a normalised matrix m it is ±(1 - 2 (1 + m)⁻¹) at the port.
    pub fn reflection(&self, pairs: &[f64]) -> Complex<f64> {
        if self.parameters == Parameters::Scattering {
            return self.entry(pairs, self.port, self.port);
        }
        let scale =
            |port: usize| if self.normalised { 1.0 } else { self.resistances[port].powf(-0.5 * self.sense(port)) };
        // The port comes last, so that elimination alone gives its entry of the inverse.
        let order: Vec<usize> =
            (0..self.resistances.len()).filter(|&port| port != self.port).chain([self.port]).collect();
        let row = |&row: &usize| {
            let entry = |&column: &usize| {
                self.entry(pairs, row, column) * scale(row) * scale(column) + f64::from(u8::from(row == column))
            };
            order.iter().map(entry).chain([f64::from(u8::from(row == self.port)).into()]).collect()
        };
        (1.0 - 2.0 * last_unknown(order.iter().map(row).collect())) * self.sense(self.port)
    }
}

/// Of linear equations, each of which ends in its right-hand side. Gauss's elimination, with partial pivoting.
fn last_unknown(mut equations: Vec<Vec<Complex<f64>>>) -> Complex<f64> {
    let last = equations.len() - 1;
    for column in 0..last {
        let size = |index: &usize| equations[*index][column].norm_sqr();
        let largest = (0..equations.len()).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
        let pivot = equations.swap_remove(largest);
        for equation in &mut equations {
            let share = equation[column] / pivot[column];
            equation.iter_mut().zip(&pivot).skip(column).for_each(|(entry, above)| *entry -= share * above);
        }
    }
    equations[0][last + 1] / equations[0][last]
}
