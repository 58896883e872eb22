//! A polynomial on each piece between known edges: by Gegenbauer projection, or by least squares.

mod automatic;
mod gegenbauer;
mod least_squares;
mod matching;
mod pieces;
mod projection;
mod refine;
mod spans;

pub use gegenbauer::{Gegenbauer, GegenbauerIn, GegenbauerOptions};
pub use least_squares::{LeastSquares, LeastSquaresIn, LeastSquaresOptions};
pub use pieces::{Piece, Piecewise};
