//! The empirical constants. B is the edge of the band.

/// Steps for an image that fills its band. Ringing far from edges has settled by then; six leave twice as much.
pub(super) const STEPS: usize = 12;
/// The shrinkage, as a share of the typical slope at an edge, Σ|v|² / Σ|v|. Less suits ringing, more suits edges.
pub(super) const SHRINKAGE: f64 = 0.5;
/// Modes below this share of 2B are left free until the last step, so that shading is not cut into terraces.
pub(super) const SHADING: f64 = 0.04;

/// Rounds that restore the signs of a magnitude. The second finds the lobes that the first one's errors hid.
pub(super) const SIGN_ROUNDS: usize = 2;
/// Steps in each such round, which needs the places of the lobes more than their depths.
pub(super) const SIGN_STEPS: usize = 4;
/// Steps after those rounds. The signs that are still wrong then leave more error than further steps would remove.
pub(super) const MAGNITUDE_STEPS: usize = 8;
/// A pixel is a folded lobe if it is below this many times the predicted undershoot, which folding makes too small.
pub(super) const LOBE_MARGIN: f64 = 4.0;
/// On one side, the squares of 3 and of 11 pixels must average less than these shares of it, since lobes fade into the air.
/// A dip between a bright and a dark part of the tissue passes the first, and not the second.
pub(super) const FADINGS: [(usize, f32); 2] = [(3, 0.9), (11, 0.7)];
/// It must be this many times the level of the air. Noise, above all that of several coils, has no sign to restore, and
/// the dark skull of a real scan reaches ten times that level.
pub(super) const ABOVE_AIR: f64 = 15.0;
/// That level is the least mean of a square with this side.
pub(super) const AIR_TILE: usize = 8;
/// Nor is a lobe deeper than this share of the brightest pixel: the Gibbs undershoot of a step.
pub(super) const DEEPEST_LOBE: f64 = 0.09;
/// A pixel that was masked or clipped to zero is taken to have been this many times the predicted undershoot.
pub(super) const MASKED_LOBE: f64 = 2.0;
/// No pixel of a magnitude falls below this share of the darkest one in the square of this side round it.
pub(super) const FLOOR_SHARE: f64 = 0.5;
pub(super) const FLOOR_BLOCK: usize = 5;

/// Three rings of modes, as shares of B. The inner two show edges, and the outer one bounds the noise.
pub(super) const RINGS: [f64; 4] = [0.4, 0.55, 0.7, 1.0];
/// An outer ring with less than this share of the power is empty: the ringing would be below 1e-4.
pub(super) const EMPTY: f64 = 1e-8;
/// Rounding alone can fill it to this many rounding errors of the pixels.
pub(super) const ROUNDING: f64 = 4.0;
/// Deviations of white noise by which the inner rings must exceed the outer one.
pub(super) const SIGNIFICANCE: f64 = 5.0;
/// Above the outer ring, edges put about 3 times the power in the first ring as in the second. A blur of one pixel
/// makes that 11, and leaves next to no ringing.
pub(super) const STEEPEST_DECAY: f64 = 12.0;
/// The least share of the total variation that zigzags in an image that rings. Ringing makes it 6% to 40%; drawings,
/// cropped smooth images and windowed scans have about 1% or less.
pub(super) const LEAST_RINGING: f64 = 0.025;

/// Zero-filling goes up to this factor. A narrower spectrum is that of a smooth image.
pub(super) const MOST_ZOOM: usize = 4;
/// The modes that a level is taken over. Two such shelves lie below a band's edge, and at least one beyond it.
pub(super) const SHELF: usize = 4;
/// The least drop in power at a band's edge. A spectrum that only decays stays near 1, and brickwork reaches 2.7.
pub(super) const CLIFF: f64 = 4.0;
/// The same, for the geometric mean of both axes at one zoom. A zero-filled magnitude drops by only 2 to 7, since taking
/// the absolute value spreads its spectrum; photographs reach 1.5.
pub(super) const SHARED_CLIFF: f64 = 2.0;
/// A spectrum with a cliff is level to within this factor below it. Smooth blobs that interfere are not.
pub(super) const LEVEL: f64 = 2.0;
/// The most that its power falls in the octave below the edge, and in the half octave above. Edges make it 4.
pub(super) const OCTAVE: f64 = 6.0;
