//! Concentration edge detection.

use super::prelude::*;
use crate::edge::{ConcentrationIn, ConcentrationOptions, Detection, Factor};

type Concentration = ConcentrationIn<fN, Lent>;

impl Object for Concentration {
    const TAG: u32 = tag::<fN>(*b"con");
    type Shape = usize;

    fn build_in(arena: &mut Arena, len: usize) -> Result<Self, Error> {
        Self::build(arena, len)
    }
}

/// How the concentration detector decides. The defaults need no tuning.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_concentration_options_fN {
    /// The size of this struct.
    pub size: usize,
    /// If not 0, Sarra's J: the nonlinear enhancement then replaces the automatic threshold.
    pub critical: fN,
    /// Sarra's Q >= 1, which goes with `critical`.
    pub exponent: u32,
    /// Up to three `UNGIBBS_FACTOR_` constants, then zeros. Their minmod is taken. None gives all three kinds.
    pub factors: [u32; 3],
    /// Each factor's order, from 1 to 16. The trigonometric factor has none.
    pub orders: [u32; 3],
    /// Of edges within this many cells of each other only the strongest is kept. 0 gives 2.
    pub separation: u32,
    /// `UNGIBBS_BAND_LIMITED` for a truncated series, or `UNGIBBS_POINTS` for one that interpolates point values.
    pub data: u32,
}

impl ungibbs_concentration_options_fN {
    fn read(self) -> Result<ConcentrationOptions<fN>, Refusal> {
        let factor = |kind, order| {
            let factors = [
                (UNGIBBS_FACTOR_POLYNOMIAL, Factor::Polynomial(order)),
                (UNGIBBS_FACTOR_TRIGONOMETRIC, Factor::Trigonometric),
                (UNGIBBS_FACTOR_EXPONENTIAL, Factor::Exponential(order)),
            ];
            choose("a factor", &factors, kind)
        };
        let (options, [p, q, r]) = (ConcentrationOptions::new().data(data(self.data)?), self.orders);
        let options = match self.factors {
            [0, 0, 0] => options,
            [a, 0, 0] => options.factor(factor(a, p)?),
            [a, b, 0] => options.minmod([factor(a, p)?, factor(b, q)?]),
            [a, b, c] => options.minmod([factor(a, p)?, factor(b, q)?, factor(c, r)?]),
        };
        let options =
            unless_zero(options, self.critical, |options, critical| options.nonlinear(critical, self.exponent));
        Ok(unless_zero(options, self.separation as usize, ConcentrationOptions::separation))
    }
}

/// What the concentration detector has found.
#[repr(C)]
pub struct ungibbs_detection_fN {
    /// The number of edges written.
    pub count: usize,
    /// The height that an edge had to exceed.
    pub threshold: fN,
    /// `UNGIBBS_FLAG_TOO_MANY`, or 0.
    pub flags: u32,
}

impl From<Detection<'_, fN>> for ungibbs_detection_fN {
    fn from(found: Detection<'_, fN>) -> Self {
        Self {
            count: found.edges().len(),
            threshold: found.threshold(),
            flags: u32::from(found.too_many()) * UNGIBBS_FLAG_TOO_MANY,
        }
    }
}

/// The bytes of workspace for the concentration detector on `len` >= 8 samples or coefficients.
#[unsafe(export_name = symbol!("ungibbs_concentration_size"))]
pub extern "C" fn concentration_size(len: usize) -> usize {
    workspace::size::<Concentration>(len)
}

/// Prepares a workspace of `size` bytes for the concentration detector.
#[unsafe(export_name = symbol!("ungibbs_concentration_init"))]
pub unsafe extern "C" fn concentration_init(workspace: *mut c_void, size: usize, len: usize) -> ungibbs_status {
    workspace::init::<Concentration>(workspace, size, len)
}

/// Finds the `edges` of a series in any `basis`. Positions are samples for `UNGIBBS_FOURIER`, and otherwise in
/// [-1, 1]. If there are more than `capacity`, the strongest are kept.
#[unsafe(export_name = symbol!("ungibbs_concentration_detect"))]
pub unsafe extern "C" fn concentration_detect(
    workspace: *mut c_void,
    basis: u32,
    modes: *const fN,
    len: usize,
    options: *const ungibbs_concentration_options_fN,
    edges: *mut ungibbs_edge_fN,
    capacity: usize,
    found: *mut ungibbs_detection_fN,
) -> ungibbs_status {
    run(|call| {
        let (series, options) = (series_in(basis, call.input(modes, len)?)?, call.options(options)?.read()?);
        let (edges, found) = (call.output(edges.cast(), capacity)?, call.result(found)?);
        found.set(call.open::<Concentration>(workspace)?.detect(&series, &options, edges)?.into())
    })
}
