//! The one error type.

use core::fmt;

/// Why a call was refused. The caller's buffers are then as they were.
///
/// ```
/// use ungibbs::Error;
///
/// fn advice(error: Error) -> &'static str {
///     match error {
///         Error::NotANumber { .. } | Error::Infinite { .. } => "check the sensor",
///         _ => "check the call",
///     }
/// }
/// assert_eq!(advice(Error::Empty), "check the call");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// A buffer has no elements.
    Empty,
    /// A buffer or a size is below what the call needs.
    #[non_exhaustive]
    TooShort {
        /// The length given.
        len: usize,
        /// The least that works.
        min: usize,
    },
    /// A buffer or a size is above what the call takes.
    #[non_exhaustive]
    TooLong {
        /// The length given.
        len: usize,
        /// The most that works.
        max: usize,
    },
    /// A buffer must have one length, and has another.
    #[non_exhaustive]
    WrongLength {
        /// The length given.
        len: usize,
        /// The only one that works.
        expected: usize,
    },
    /// An input value is NaN.
    #[non_exhaustive]
    NotANumber {
        /// Where the first one is.
        index: usize,
    },
    /// An input value is infinite.
    #[non_exhaustive]
    Infinite {
        /// Where the first one is.
        index: usize,
    },
    /// The values are so large that the result might not fit the float type.
    Overflow,
    /// A parameter is outside its range.
    #[non_exhaustive]
    Parameter {
        /// The parameter.
        name: &'static str,
        /// What it must be.
        requirement: &'static str,
    },
    /// An edge lies before the one listed ahead of it.
    #[non_exhaustive]
    EdgesUnsorted {
        /// Its place in the list.
        index: usize,
    },
    /// An edge lies on the one listed ahead of it.
    #[non_exhaustive]
    EdgeRepeated {
        /// Its place in the list.
        index: usize,
    },
    /// An edge is outside the domain, or its position is not finite.
    #[non_exhaustive]
    EdgeOutside {
        /// Its place in the list.
        index: usize,
    },
    /// The edges or pieces exceed the capacity.
    #[non_exhaustive]
    TooManyEdges {
        /// How many fit.
        room: usize,
    },
    /// A piece between two edges is too narrow for the data to say anything about it.
    #[non_exhaustive]
    PieceTooNarrow {
        /// The piece, counted from the left.
        index: usize,
    },
    /// Rounding in this float type would ruin the result.
    #[non_exhaustive]
    IllConditioned {
        /// The choice that is to blame.
        cause: &'static str,
    },
    /// An iteration did not settle within its bound.
    #[non_exhaustive]
    NoConvergence {
        /// What was being computed.
        task: &'static str,
    },
    /// The solution grew without bound. The solver holds its last good state.
    BlowUp,
    /// The time step is beyond the scheme's stability limit. The solver holds its last good state.
    StepTooLarge,
    /// Reaching the requested time would take more steps than a call may make.
    TooManySteps,
    /// A medium's speed is zero somewhere.
    SpeedZero,
    /// A medium's speed changes sign.
    SpeedChangesSign,
    /// A medium's speed is NaN or infinite somewhere.
    SpeedNotFinite,
    /// This pairing of numerical fluxes is known to be unstable.
    UnstableFluxes,
    /// A wave is reflected more often than the limit allows.
    #[non_exhaustive]
    TooManyReflections {
        /// How many fit.
        room: usize,
    },
    /// The heap could not supply the memory.
    OutOfMemory,
}

impl Error {
    /// `Ok` if the condition `holds`, and otherwise the error "`name` must be `requirement`".
    pub(crate) const fn require(holds: bool, name: &'static str, requirement: &'static str) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::Parameter { name, requirement }) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Empty => f.write_str("the buffer is empty"),
            Self::TooShort { len, min } => write!(f, "a length of {len} is too short: at least {min} is needed"),
            Self::TooLong { len, max } => write!(f, "a length of {len} is too long: the limit is {max}"),
            Self::WrongLength { len, expected } => {
                write!(f, "a length of {len} is wrong: it must be exactly {expected}")
            }
            Self::NotANumber { index } => write!(f, "the value at index {index} is NaN"),
            Self::Infinite { index } => write!(f, "the value at index {index} is infinite"),
            Self::Overflow => f.write_str("the values are so large that the result could overflow"),
            Self::Parameter { name, requirement } => write!(f, "{name} must be {requirement}"),
            Self::EdgesUnsorted { index } => write!(f, "edge {index} lies before the previous edge"),
            Self::EdgeRepeated { index } => write!(f, "edge {index} repeats the previous edge"),
            Self::EdgeOutside { index } => write!(f, "edge {index} is not inside the domain"),
            Self::TooManyEdges { room } => write!(f, "the capacity is {room} edges"),
            Self::PieceTooNarrow { index } => write!(f, "piece {index} is too narrow to be resolved"),
            Self::IllConditioned { cause } => write!(f, "rounding would ruin the result: {cause}"),
            Self::NoConvergence { task } => write!(f, "{task} did not converge"),
            Self::BlowUp => f.write_str("the solution blew up; the last good state is kept"),
            Self::StepTooLarge => f.write_str("the time step is beyond the stability limit"),
            Self::TooManySteps => f.write_str("the requested time is too many steps away"),
            Self::SpeedZero => f.write_str("the speed is zero somewhere"),
            Self::SpeedChangesSign => f.write_str("the speed changes sign"),
            Self::SpeedNotFinite => f.write_str("the speed is not finite somewhere"),
            Self::UnstableFluxes => f.write_str("this pairing of numerical fluxes is unstable"),
            Self::TooManyReflections { room } => write!(f, "the limit is {room} reflections"),
            Self::OutOfMemory => f.write_str("out of memory"),
        }
    }
}

impl core::error::Error for Error {}
