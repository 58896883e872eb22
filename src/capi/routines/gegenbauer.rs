//! The Gegenbauer reconstruction.

use super::prelude::*;
use crate::reconstruct::{GegenbauerIn, GegenbauerOptions};

type Gegenbauer = GegenbauerIn<fN, Lent, Lent>;

/// The most pieces with a choice of their own. The choices are copied to the stack, as Rust's pairs have no C layout.
const MOST_CHOICES: usize = 16;

impl Object for Gegenbauer {
    const TAG: u32 = tag::<fN>(*b"geg");
    type Shape = (usize, usize);

    fn build_in(arena: &mut Arena, (len, capacity): Self::Shape) -> Result<Self, Error> {
        Self::build(arena, len, capacity)
    }
}

/// The Gegenbauer polynomials of one piece.
#[repr(C)]
pub struct ungibbs_gegenbauer_choice_fN {
    pub lambda: fN,
    /// At most 32.
    pub degree: u32,
}

/// How lambda and the degree of each piece are chosen. By default they come from the data.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_gegenbauer_options_fN {
    /// The size of this struct.
    pub size: usize,
    /// A choice for each piece, at most 16; or one for all.
    pub choices: *const ungibbs_gegenbauer_choice_fN,
    /// The number of choices.
    pub count: usize,
    /// Without choices, and if not 0, Sarra's rule: lambda is this times the piece's share of the highest mode.
    pub k_lambda: fN,
    /// The same for the degree.
    pub k_degree: fN,
}

/// The bytes of workspace for the Gegenbauer reconstruction of a series of `len` >= 4 reals, with up to `capacity` edges.
#[unsafe(export_name = symbol!("ungibbs_gegenbauer_size"))]
pub extern "C" fn gegenbauer_size(len: usize, capacity: usize) -> usize {
    workspace::size::<Gegenbauer>((len, capacity))
}

/// Prepares a workspace of `size` bytes for the Gegenbauer reconstruction.
#[unsafe(export_name = symbol!("ungibbs_gegenbauer_init"))]
pub unsafe extern "C" fn gegenbauer_init(
    workspace: *mut c_void,
    size: usize,
    len: usize,
    capacity: usize,
) -> ungibbs_status {
    workspace::init::<Gegenbauer>(workspace, size, (len, capacity))
}

/// Projects a series on polynomials between its ascending `edges`, and writes the `output` at `count` `positions`. These
/// are x in [-1, 1] for the `basis` `UNGIBBS_CHEBYSHEV` or `UNGIBBS_LEGENDRE`, and samples for `UNGIBBS_FOURIER`.
#[unsafe(export_name = symbol!("ungibbs_gegenbauer_reconstruct"))]
pub unsafe extern "C" fn gegenbauer_reconstruct(
    workspace: *mut c_void,
    basis: u32,
    modes: *const fN,
    len: usize,
    edges: *const ungibbs_edge_fN,
    edge_count: usize,
    options: *const ungibbs_gegenbauer_options_fN,
    positions: *const fN,
    count: usize,
    output: *mut fN,
) -> ungibbs_status {
    run(|call| {
        let (modes, edges) = (call.input(modes, len)?, call.input(edges.cast(), edge_count)?);
        let (given, positions, output) =
            (call.options(options)?, call.input(positions, count)?, call.output(output, count)?);
        let mut choices = heapless::Vec::<_, MOST_CHOICES>::new();
        for choice in call.input(given.choices, given.count)? {
            choices.push((choice.lambda, choice.degree as usize)).map_err(|_| Refusal(UNGIBBS_TOO_LONG))?;
        }
        let options = if !choices.is_empty() {
            GegenbauerOptions::each(&choices)
        } else if given.k_lambda != 0.0 || given.k_degree != 0.0 {
            GegenbauerOptions::global(given.k_lambda, given.k_degree)
        } else {
            GegenbauerOptions::automatic()
        };
        let series = series_in(basis, modes)?;
        let pieces = call.open::<Gegenbauer>(workspace)?.reconstruct(&series, edges, &options)?;
        sample(&|position| pieces.evaluate(position), positions, output)
    })
}
