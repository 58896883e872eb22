//! What a step response says of a transmission line.

/// The speed of light, in metres per nanosecond.
const LIGHT: f64 = 0.299_792_458;

#[derive(Clone, Copy)]
pub struct Line {
    /// The port's resistance.
    pub reference: f64,
    /// As a share of the speed of light.
    pub velocity: Option<f64>,
}

impl Line {
    /// The impedance that gives this `reflection`: infinite from 1 on, and 0 from -1 down.
    pub fn ohms(self, reflection: f64) -> f64 {
        let reflection = reflection.clamp(-1.0, 1.0);
        self.reference * (1.0 + reflection) / (1.0 - reflection)
    }

    /// How far from the port an echo starts, if its round trip takes so many `nanoseconds`.
    pub fn metres(self, nanoseconds: f64) -> Option<f64> {
        self.velocity.map(|velocity| nanoseconds / 2.0 * velocity * LIGHT)
    }
}
