//! A struct and its rows in memory that a C caller owns.

use core::ffi::c_void;
use core::{ptr, slice};

use super::call::{check_idle, run};
use super::header::{ALIGNMENT, Header, Slot, Tagged};
use super::status::*;
use crate::Error;
use crate::dering::Fallback;
use crate::storage::{Lent, Source};

/// What a workspace can hold.
pub(super) trait Object: Sized {
    /// Tells it from every other object, and from memory that was never initialised: see [`tag`].
    const TAG: u32;
    /// The arguments of its constructor.
    type Shape: Copy;
    fn build_in(arena: &mut Arena, shape: Self::Shape) -> Result<Self, Error>;
}

impl<X: Object> Tagged for X {
    const TAG: u32 = <X as Object>::TAG;
}

/// A tag from three letters for the routine, and the float type.
pub(super) const fn tag<T>([a, b, c]: [u8; 3]) -> u32 {
    u32::from_le_bytes([a, b, c, 0xA0 + size_of::<T>() as u8])
}

/// Hands out the bytes of a workspace in order. With a null `base` it only counts them, and its rows are empty.
pub(super) struct Arena {
    base: *mut u8,
    used: usize,
}

impl Source for Arena {
    type Storage = Lent;
    #[cfg(feature = "std")]
    const HEAP: bool = false;

    fn rows<X: Copy + 'static, const K: usize>(&mut self, len: usize, fill: X) -> Result<&'static mut [X], Error> {
        const { assert!(align_of::<X>() <= ALIGNMENT) };
        let start = self.used.next_multiple_of(align_of::<X>());
        let end = len.checked_mul(K * size_of::<X>()).and_then(|bytes| start.checked_add(bytes));
        self.used = end.filter(|&end| isize::try_from(end).is_ok()).ok_or(Error::OutOfMemory)?;
        if self.base.is_null() {
            return Ok(&mut []);
        }
        // SAFETY: `init` has counted these same requests, and seen that the workspace holds them and is aligned.
        unsafe {
            let first = self.base.add(start).cast::<X>();
            (0..len * K).for_each(|index| first.add(index).write(fill));
            Ok(slice::from_raw_parts_mut(first, len * K))
        }
    }
}

/// Builds an `X` in `slot`, or only measures it if `slot` is null. Gives the bytes that it takes.
unsafe fn place<X: Object>(slot: *mut Slot<X>, shape: X::Shape) -> Result<usize, Error> {
    const { assert!(align_of::<Slot<X>>() <= ALIGNMENT) };
    let mut arena = Arena { base: slot.cast(), used: size_of::<Slot<X>>() };
    let object = X::build_in(&mut arena, shape)?;
    if !slot.is_null() {
        (&raw mut (*slot).object).write(object);
        (&raw mut (*slot).header).write(Header {
            tag: <X as Object>::TAG,
            busy: 0,
            address: slot.addr(),
            size: arena.used,
        });
    }
    Ok(arena.used)
}

/// The bytes that an `X` needs, or 0 if there can be none of this `shape`.
pub(super) fn size<X: Object>(shape: X::Shape) -> usize {
    // SAFETY: nothing is written through a null slot.
    unsafe { place::<X>(ptr::null_mut(), shape) }.unwrap_or(0)
}

/// Builds an `X` in the `size` bytes at `workspace`, or writes nothing. A callback cannot rebuild the workspace of
/// its own call, which is still borrowed.
pub(super) unsafe fn init<X: Object>(workspace: *mut c_void, size: usize, shape: X::Shape) -> ungibbs_status {
    run(|call| {
        call.claim(workspace.addr(), size, ALIGNMENT, true)?;
        require(place::<X>(ptr::null_mut(), shape)? <= size, UNGIBBS_WORKSPACE_TOO_SMALL)?;
        check_idle(workspace.cast())?;
        place::<X>(workspace.cast(), shape)?;
        Ok(())
    })
}

/// A routine whose fallback is off until the caller turns it on, which alone links it.
pub(super) struct WithFallback<X, T> {
    pub routine: X,
    pub fallback: Option<Fallback<T>>,
}

impl<X, T> WithFallback<X, T> {
    pub(super) fn off(routine: X) -> Self {
        Self { routine, fallback: None }
    }
}
