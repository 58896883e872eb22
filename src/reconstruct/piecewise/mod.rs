//! A polynomial on each piece between known edges: by Gegenbauer projection, or by least squares.

mod automatic;
mod columns;
mod contour;
mod gegenbauer;
mod least_squares;
mod matching;
mod pieces;
mod projection;
mod refine;
mod spans;

pub(super) use gegenbauer::project;
pub use gegenbauer::{Gegenbauer, GegenbauerIn, GegenbauerOptions};
pub use least_squares::{LeastSquares, LeastSquaresIn, LeastSquaresOptions};
pub(super) use least_squares::{MAX_LEN as MOST_FITTED, fit};
pub(super) use matching::ROWS as FIT_ROWS;
pub use pieces::{Piece, Piecewise};
