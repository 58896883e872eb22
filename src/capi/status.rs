//! Status codes.

use core::ffi::c_char;

use super::explain::explain;
use crate::Error;
use crate::instrument::LearnError;

/// `UNGIBBS_OK`, or why a call was refused. Later versions may add codes.
pub type ungibbs_status = i32;

/// Defines each code, with its message as its documentation.
macro_rules! statuses {
    ($($name:ident = $code:literal, $message:literal;)*) => {
        $(#[doc = concat!(" ", $message)] pub const $name: ungibbs_status = $code;)*

        fn message(status: ungibbs_status) -> &'static str {
            match status {
                $($name => concat!($message, "\0"),)*
                _ => "unknown status\0",
            }
        }
    };
}

statuses! {
    UNGIBBS_OK = 0, "success";
    UNGIBBS_NULL = 1, "a required pointer is null";
    UNGIBBS_MISALIGNED = 2, "a pointer is not aligned for its type";
    UNGIBBS_OVERLAP = 3, "a buffer that is written overlaps another argument";
    UNGIBBS_WORKSPACE_TOO_SMALL = 4, "the workspace is smaller than its size query asks for";
    UNGIBBS_UNINITIALISED = 5, "the workspace was not initialised for this routine at this address";
    UNGIBBS_BUSY = 6, "the workspace is in use by another call";
    UNGIBBS_OPTIONS_SIZE = 7, "the options' size is not set, or they use fields of a later version";
    UNGIBBS_EMPTY = 8, "a buffer is empty";
    UNGIBBS_TOO_SHORT = 9, "a length is too short";
    UNGIBBS_TOO_LONG = 10, "a length is too long";
    UNGIBBS_WRONG_LENGTH = 11, "a length is not the one that the workspace or another buffer has";
    UNGIBBS_NOT_A_NUMBER = 12, "a value is NaN";
    UNGIBBS_INFINITE = 13, "a value is infinite";
    UNGIBBS_OVERFLOW = 14, "the values are so large that the result could overflow";
    UNGIBBS_PARAMETER = 15, "a parameter is outside its range; ungibbs_explain_parameters says which";
    UNGIBBS_EDGES_UNSORTED = 16, "an edge lies before the previous edge";
    UNGIBBS_EDGE_REPEATED = 17, "an edge repeats the previous edge";
    UNGIBBS_EDGE_OUTSIDE = 18, "an edge is not inside the domain";
    UNGIBBS_TOO_MANY_EDGES = 19, "the edges exceed the capacity";
    UNGIBBS_PIECE_TOO_NARROW = 20, "a piece is too narrow to be resolved";
    UNGIBBS_ILL_CONDITIONED = 21, "rounding would ruin the result";
    UNGIBBS_NO_CONVERGENCE = 22, "an iteration did not converge";
    UNGIBBS_BLOW_UP = 23, "the solution has blown up";
    UNGIBBS_TOO_MANY_STEPS = 24, "the march needs more steps than are allowed";
    UNGIBBS_TOO_FEW_EDGES = 25, "fewer than three edges stand alone and well above the noise";
    UNGIBBS_EDGES_DIFFER = 26, "the edges do not predict one another";
}

/// A status other than `UNGIBBS_OK`, so that `?` converts an [`Error`].
pub(super) struct Refusal(pub ungibbs_status);

/// `Ok` if the condition `holds`.
pub(super) fn require(holds: bool, otherwise: ungibbs_status) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(Refusal(otherwise)) }
}

/// The refusal of a parameter: `name` must be as in the `requirement`.
pub(super) fn parameter(name: &str, requirement: &str) -> Refusal {
    explain(name, requirement);
    Refusal(UNGIBBS_PARAMETER)
}

/// The entry of `table` that the C constant in the field `name` stands for.
pub(super) fn choose<X: Copy>(name: &str, table: &[(u32, X)], code: u32) -> Result<X, Refusal> {
    let entry = table.iter().find(|entry| entry.0 == code);
    entry.map(|entry| entry.1).ok_or_else(|| parameter(name, "one of its constants"))
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(match error {
            Error::Empty => UNGIBBS_EMPTY,
            Error::TooShort { .. } => UNGIBBS_TOO_SHORT,
            Error::TooLong { .. } | Error::OutOfMemory => UNGIBBS_TOO_LONG,
            Error::WrongLength { .. } => UNGIBBS_WRONG_LENGTH,
            Error::NotANumber { .. } => UNGIBBS_NOT_A_NUMBER,
            Error::Infinite { .. } => UNGIBBS_INFINITE,
            Error::Overflow => UNGIBBS_OVERFLOW,
            Error::EdgesUnsorted { .. } => UNGIBBS_EDGES_UNSORTED,
            Error::EdgeRepeated { .. } => UNGIBBS_EDGE_REPEATED,
            Error::EdgeOutside { .. } => UNGIBBS_EDGE_OUTSIDE,
            Error::TooManyEdges { .. } => UNGIBBS_TOO_MANY_EDGES,
            Error::PieceTooNarrow { .. } => UNGIBBS_PIECE_TOO_NARROW,
            Error::IllConditioned { .. } => UNGIBBS_ILL_CONDITIONED,
            Error::NoConvergence { .. } => UNGIBBS_NO_CONVERGENCE,
            Error::BlowUp => UNGIBBS_BLOW_UP,
            Error::TooManySteps => UNGIBBS_TOO_MANY_STEPS,
            Error::Parameter { name, requirement } => return parameter(name, requirement),
            _ => UNGIBBS_PARAMETER,
        })
    }
}

impl From<LearnError> for Refusal {
    fn from(error: LearnError) -> Self {
        Self(match error {
            LearnError::TooFewEdges => UNGIBBS_TOO_FEW_EDGES,
            LearnError::EdgesDiffer => UNGIBBS_EDGES_DIFFER,
        })
    }
}

/// What a status means, in English. The string is static, and never null.
#[unsafe(no_mangle)]
pub extern "C" fn ungibbs_status_message(status: ungibbs_status) -> *const c_char {
    message(status).as_ptr().cast()
}
