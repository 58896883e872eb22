//! The start of every workspace, which says what it holds and whether a call has it open.

/// What a workspace is aligned for: `uint64_t`.
pub(super) const ALIGNMENT: usize = align_of::<u64>();

/// The start of a workspace. Any bytes are valid, since it is read before it is trusted.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Header {
    pub tag: u32,
    pub busy: u32,
    /// Where it was initialised. The object points into the workspace, so a copy is of no use.
    pub address: usize,
    /// The bytes in use.
    pub size: usize,
}

/// A workspace, up to its rows.
#[repr(C)]
pub(super) struct Slot<X> {
    pub header: Header,
    pub object: X,
}

/// What a workspace can hold, as far as a call that opens one needs to know.
pub(super) trait Tagged {
    /// Tells it from every other object, and from memory that was never initialised.
    const TAG: u32;
}
