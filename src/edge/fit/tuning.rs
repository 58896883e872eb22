//! Every empirical constant of the fit, and of the verdict on its edges.
//!
//! Distances are in *intervals*: the spacing of samples that would just hold the band, which is one sample for the full
//! band. Energies and penalties are in variances of the noise, so 9 is three standard deviations.

// The band, in shares of its top mode.

/// Where it starts. Lower down, the series in 1/ω converges slowly and the smooth part of the signal intrudes.
pub(crate) const BAND_START: f64 = 0.22;
/// The weights rise over this much at the start, and fall over this much at the top. Soft ends make distant knots
/// independent.
pub(crate) const BAND_RISE: f64 = 0.24;
pub(crate) const BAND_FALL: f64 = 0.16;
/// The root mean square of top frequency over ω that a jump has under those weights, rounded up. A response that makes
/// it larger blurs the residual in proportion.
pub(crate) const PLAIN_BLUR: f64 = 1.9;
/// A known response is used down to this share of its largest gain. Noise there grows fifty times.
pub(crate) const USABLE_GAIN: f64 = 0.02;
/// Where it is weaker than this, what the edges leave is mostly amplified noise, and is turned down.
pub(crate) const WEAK_GAIN: f64 = 0.25;

// The end of the band, in ratios of power.

/// The fewest modes that a fit can work with.
pub(crate) const FEWEST_MODES: usize = 7;
/// How many modes below a cliff are compared with those above it.
pub(crate) const CLIFF_MODES: usize = 6;
/// The drop that makes a cliff. The speckle of several edges does not reach it.
pub(crate) const CLIFF_DROP: f64 = 40.0;
/// The drop if fewer than `CLIFF_MODES` lie above, which might all be in one null of the spectrum.
pub(crate) const DROP_NEAR_NYQUIST: f64 = 3e4;
/// The drop that makes the end of a real filter's band, from a fifth below it to a fifth above.
pub(crate) const ROLL_OFF_DROP: f64 = 2000.0;
/// The last three modes before a cliff are seldom this many times weaker than the quarter of the band below it.
pub(crate) const WEAK_BAND_END: f64 = 30.0;
/// Two levels below a cliff are alike if neither is this many times the other.
pub(crate) const ALIKE: f64 = 15.0;
/// The same below a roll-off, which the side of a smooth pulse's spectrum would otherwise pass for.
pub(crate) const VERY_ALIKE: f64 = 2.5;

// Noise.

/// Noise passes this many times the mean of its envelope once in about 400 000 independent places.
pub(crate) const PEAK: f64 = 13.0;
/// A short record cannot have such a peak: one knot's energy is spread over up to half this length.
pub(crate) const PEAK_LENGTH: f64 = 12.0;
/// A place's neighbourhood, to each side. It holds 98% of the energy of any one term.
pub(crate) const NEAR: f64 = 6.0;
/// Noise seldom leaves more energy than this in a neighbourhood, where it has about 7 degrees of freedom.
pub(crate) const QUIET: f64 = 24.0;
/// Knots closer than this on average leave no quiet place to measure the noise in.
pub(crate) const COVERING: f64 = 28.0;
/// This many more may be hiding in what passes for noise.
pub(crate) const UNSEEN_KNOTS: usize = 5;
/// The weights are uneven, so an unknown takes only this share of a degree of freedom; and this share of them all is
/// always left.
pub(crate) const FREEDOM_PER_UNKNOWN: f64 = 0.8;
pub(crate) const LEAST_FREEDOM: f64 = 0.2;
/// A level has fallen if it is under this share of what it was. Estimates of one level differ by less.
pub(crate) const FALLEN: f64 = 0.25;
/// More terms are trusted to leave no less than this share of the residual: in a short record they can fit anything.
pub(crate) const LEAST_LEFT: f64 = 0.02;

// The first guess.

/// A seed has this share of the strongest one's size. Fainter jumps wait for a cleaner residual.
pub(crate) const FAINTEST: f64 = 0.04;
/// One that is then fitted with less than this share of the strongest one's energy was only a bend in a piece.
pub(crate) const NEGLIGIBLE_ENERGY: f64 = 1e-4;
/// A peak may be the ringing of a jump at distance d if it has less than (`SHADOW` / d)² of its height, and less than
/// `DEEPEST_SHADOW`, which is the backswing of a resonance with a damping of a quarter.
pub(crate) const SHADOW: f64 = 3.0;
pub(crate) const DEEPEST_SHADOW: f64 = 0.45;

// Least squares.

/// Two knots closer than this fit well with very wrong heights.
pub(crate) const RESOLVED: f64 = 1.55;
/// The same, if one is a spike or the end of a record.
pub(crate) const RESOLVED_FROM_SPIKE: f64 = 2.5;
/// Knots are solved together within this distance, and this much more for each derivative: higher terms live on the
/// low modes, and so reach further.
pub(crate) const REACH: f64 = 4.5;
pub(crate) const REACH_PER_TERM: f64 = 2.5;
/// Jumps closer than this start without a change of slope, which would be too free.
pub(crate) const CLOSE: f64 = 5.0;
/// The longest step, as a phase at the top frequency. Beyond it a linear step only says which way to go.
pub(crate) const LONGEST_STEP: f64 = 1.2;
/// The range of a knot's width, in nepers at the top frequency: from a jump sampled without a filter to one that the
/// band hardly sees.
pub(crate) const WIDTHS: [f64; 2] = [-0.8, 24.0];
/// The most Gauss-Newton steps for one move, and the most sweeps over all knots between two looks at the residual.
pub(crate) const STEPS: usize = 8;
pub(crate) const SWEEPS: usize = 8;
/// A wide knot may step further, by this share for each neper of its width.
pub(crate) const STEP_PER_WIDTH: f64 = 0.2;
/// The share of a step's second-order term that the knot's own terms cannot take up.
pub(crate) const SECOND_ORDER: f64 = 0.3;
/// Under the tapers the overlap of two knots falls as the cube of the distance, from this share of their reach on.
pub(crate) const OVERLAP: f64 = 0.55;

// The penalty of a model.

/// A knot, with its place and size. Noise offers less at the best of a million places.
pub(crate) const KNOT_PENALTY: f64 = 30.0;
/// Each further term.
pub(crate) const TERM_PENALTY: f64 = 9.0;
/// Added for a knot in the shadow of another, and for a series that converges slowly. Both can imitate any front end,
/// so they must leave sixteen times less than there was.
pub(crate) const SUSPECT_PENALTY: f64 = 170.0;
/// A series converges slowly if its terms beyond the slope add up to this share of its lead.
pub(crate) const SLOW_SERIES: f64 = 0.06;
/// This share of the misfit near a move counts as noise: what a wrong model leaves, a few more terms always reduce.
pub(crate) const MISFIT_AS_NOISE: f64 = 1.0 / 12.0;
/// This share of the penalty is given back when something is taken out.
pub(crate) const REMOVAL_SHARE: f64 = 0.6;
/// The search looks at the residual at most this often. Exact data, which takes longest, needs a third of it.
pub(crate) const ROUNDS: usize = 60;

// Proposals.

/// A term with this energy is likely to be followed by one that is significant.
pub(crate) const STRONG_TERM: f64 = 3000.0;
/// A jump with more width than this gets no terms beyond the slope.
pub(crate) const ROUNDED: f64 = 0.15;
/// A width is proposed before higher terms if it explains this share of what they do, on top of them.
pub(crate) const WIDTH_FIRST: f64 = 0.05;
/// A jump with less than this share of its change of slope is tried as a corner.
pub(crate) const SLIGHT_JUMP: f64 = 0.6;
/// A knot that leaves this share of its energy may be of another kind, or hide a neighbour.
pub(crate) const POOR_FIT: f64 = 1e-5;
/// One pass over the residual takes peaks down to this share of the highest. Weaker ones wait for a cleaner residual.
/// If none is kept, one more pass goes as far down again. What is weaker still does not matter beside the misfit.
pub(crate) const PEAK_DEPTH: f64 = 0.01;
/// A knot has this share of the energy of its neighbourhood in the middle third; a broad misfit has not.
pub(crate) const COMPACT: f64 = 0.5;
/// A peak this close to a knot is taken for that knot's misfit.
pub(crate) const CLEARANCE: f64 = 3.0;
/// A jump is tried as another kind if it explains less than this many times what it leaves. A first guess is seldom of the
/// wrong kind otherwise.
pub(crate) const WRONG_KIND: f64 = 30.0;
/// A derivative that explains this many times its penalty is given together with the next, which saves a round.
pub(crate) const TWO_AT_ONCE: f64 = 30.0;
/// A kept move changes the residual within this many neighbourhoods.
pub(crate) const CHANGED: f64 = 1.5;

// Tones, in ratios of power.

/// A tone's mode over the mean of those 4 to 8 away, less their strongest. Noise reaches it once in 250 000 modes.
pub(crate) const TONE_PROMINENCE: f64 = 32.5;
/// The same for those 2 and 3 away. Its own leakage leaves at least 20.
pub(crate) const TONE_NARROWNESS: f64 = 10.4;
/// A tone between two modes leaves at most this share of the power beside its peak unexplained.
pub(crate) const TONE_LEAKAGE: f64 = 0.03;
/// Tones under the tapers still leak into the middle of the band, so each mode counts with at least this weight.
pub(crate) const TONE_WEIGHT: f64 = 0.05;
/// A misfit that repeats has prominent modes too. A tone is as strong between the knots, so it passes for noise, and has
/// at most this many times the noise's energy.
pub(crate) const TONE_OVER_NOISE: f64 = 4.0;

/// The energy that a knot's lead needs for it to be corrected or listed: six standard deviations.
pub(crate) const CERTAIN: f64 = 36.0;
/// A series converges if its higher terms are under this share of its size.
pub(crate) const IMPLAUSIBLE_SHARE: f64 = 0.3;
/// A rise with less width than this is sharper than any oscillation that the band resolves.
pub(crate) const SHARP_RISE: f64 = 2.5;
/// The mean power in one part of the band over that in another, which white noise seldom reaches.
pub(crate) const COLOURED: f64 = 2.7;
