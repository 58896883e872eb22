//! The empirical constants. They were chosen on shocks, fans, contacts, compound waves and steep smooth fronts from all
//! three collocation solvers, at 34 to 512 nodes.

/// The band ends where the modes, as the height of a jump, fall below this share of their largest...
pub(super) const BAND_LEVEL: f64 = 0.1;
/// ...above this part of the top mode. Viscosity wears a contact down to a third of the modes, but not to a sixth.
pub(super) const SMOOTH_BAND: usize = 6;
/// The detector needs this many modes.
pub(super) const LEAST_BAND: usize = 7;

/// A front's two levels are read this many band cells to each side, past its first overshoot.
pub(super) const SIDE: f64 = 2.0;
/// The detector's height over the difference of those levels. Outside this range its peak is a parasitic wave.
pub(super) const FRONT: [f64; 2] = [0.4, 1.6];
/// Below this ratio a front is resolved, and does not ring.
pub(super) const STEEP: f64 = 0.65;
/// Two fronts closer than this many band cells are the flanks of one narrow feature...
pub(super) const APART: f64 = 3.6;
/// ...unless the neighbour has less than this share of the height.
pub(super) const SLIGHT: f64 = 0.3;

/// The half-width in band cells of the windows that average a residual: one wave of the slowest ringing.
pub(super) const WINDOW: f64 = 4.0;
/// The windows keep this many band cells from a piece's ends, where the residual is the front itself.
pub(super) const MARGIN: f64 = 1.0;
/// The share of the residual that may survive them. Ringing leaves under a tenth, and a misfit nearly all.
pub(super) const SMOOTH_SHARE: f64 = 0.35;
/// Judged within this many band cells of any one place...
pub(super) const NEARBY: f64 = 8.0;
/// ...a polynomial gives way to the mollifier as that share rises over this range.
pub(super) const FADING: [f64; 2] = [0.35, 0.55];
/// Within this many band cells of a front, the mollifier would blur more than it takes from a solver's ringing.
pub(super) const UNMOLLIFIED: f64 = 4.0;
/// Ringing on a piece has an area of less than this many cells times the jump, and less again in proportion to the
/// band, since the viscosity that narrows it also damps the ringing. More is a wave of the solution.
pub(super) const RINGING: f64 = 3.0;
/// At a jump a series passes halfway between the two sides. A piece must end this share of the height away from it.
pub(super) const HALFWAY: [f64; 2] = [0.3, 0.7];
/// Least squares is the more accurate at the ends of a piece, so a projection needs this share of its misfit to win.
pub(super) const CLEARLY_BETTER: f64 = 0.7;

/// A projection's weight must keep out what a solver leaves at a piece's ends: a viscous layer, or a wave at a wall.
pub(super) const LEAST_LAMBDA: f64 = 4.0;
/// Beside an edge, each shorter projection that is tried has this share of the last one's length.
pub(super) const SHORTER: f64 = 0.7;
/// A projection needs this many band cells: a window and its margins.
pub(super) const SHORTEST: f64 = 7.0;

/// The detector's height over the jump between the polynomials. Less is a smooth front, which lacks the high modes.
pub(super) const JUMP: [f64; 2] = [0.94, 1.4];
/// The least ratio where least squares has failed, as it does on a front that is about to break.
pub(super) const UNFITTED_JUMP: f64 = 0.985;
/// Viscosity takes the high modes from a contact too, so the height in this share of the band counts as well.
pub(super) const LOWER_BAND: f64 = 0.7;

/// The detector alone places an edge to this many cells.
pub(super) const DOUBT: f64 = 0.15;
