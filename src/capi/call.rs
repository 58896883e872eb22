//! Turns the pointers of one call into references, refusing those that Rust could not hold together.

use core::ffi::c_void;
use core::ptr::NonNull;
use core::slice;
use core::sync::atomic::{AtomicUsize, Ordering};

use super::header::{ALIGNMENT, Header, Slot, Tagged};
use super::status::*;

/// The most pointers that a routine takes.
const MOST_CLAIMS: usize = 10;
/// The mark of a workspace that a call has open.
const BUSY: u32 = 1;

/// Bytes that an argument covers.
#[derive(Clone, Copy)]
struct Claim {
    start: usize,
    end: usize,
    written: bool,
}

/// The arguments seen so far.
///
/// Every `unsafe` method requires that a pointer which is aligned and not null is valid for the length given, until
/// the C function returns. No reference that it gives may be kept longer than that.
pub(super) struct Call {
    claims: heapless::Vec<Claim, MOST_CLAIMS>,
    opened: Option<NonNull<Header>>,
}

/// How many calls have a workspace open, in all threads. A reset of the processor clears it.
static OPEN_CALLS: AtomicUsize = AtomicUsize::new(0);

/// Adds `change` to that count. Without atomic sums it is still right on one core, where an interrupt ends before what it
/// has interrupted goes on.
fn count_calls(change: isize) {
    #[cfg(target_has_atomic = "ptr")]
    OPEN_CALLS.fetch_add(change as usize, Ordering::AcqRel);
    #[cfg(not(target_has_atomic = "ptr"))]
    OPEN_CALLS.store(OPEN_CALLS.load(Ordering::Acquire).wrapping_add_signed(change), Ordering::Release);
}

/// Refuses aligned memory, large enough for a header, that a running call has open as a workspace.
///
/// The memory is read only while some call is open. So a program that initialises first and works afterwards never
/// has its fresh memory read, and a mark that outlived a reset of the processor means nothing.
pub(super) unsafe fn check_idle(header: *const Header) -> Result<(), Refusal> {
    let found = (OPEN_CALLS.load(Ordering::Relaxed) != 0).then(|| header.read_volatile());
    require(found.is_none_or(|found| found.address != header.addr() || found.busy != BUSY), UNGIBBS_BUSY)
}

/// Runs the body of a C function.
pub(super) fn run(body: impl FnOnce(&mut Call) -> Result<(), Refusal>) -> ungibbs_status {
    let mut call = Call { claims: heapless::Vec::new(), opened: None };
    let outcome = body(&mut call);
    if let Some(header) = call.opened {
        // SAFETY: `open` has checked the header, and lends only what lies behind it.
        unsafe { (&raw mut (*header.as_ptr()).busy).write_volatile(0) };
        count_calls(-1);
    }
    outcome.map_or_else(|Refusal(status)| status, |()| UNGIBBS_OK)
}

/// Refuses a pointer that is null or misaligned.
fn check_pointer(address: usize, alignment: usize) -> Result<(), Refusal> {
    require(address != 0, UNGIBBS_NULL)?;
    require(address & (alignment - 1) == 0, UNGIBBS_MISALIGNED)
}

impl Call {
    /// Refuses `bytes` at `start` if they cannot exist, or clash with an earlier argument.
    pub(super) fn claim(&mut self, start: usize, bytes: usize, alignment: usize, written: bool) -> Result<(), Refusal> {
        check_pointer(start, alignment)?;
        let end = start.checked_add(bytes).filter(|_| isize::try_from(bytes).is_ok());
        let end = end.ok_or(Refusal(UNGIBBS_TOO_LONG))?;
        let overlaps = |other: &Claim| (written || other.written) && start < other.end && other.start < end;
        require(!self.claims.iter().any(overlaps), UNGIBBS_OVERLAP)?;
        self.claims.push(Claim { start, end, written }).map_err(|_| Refusal(UNGIBBS_PARAMETER))
    }

    /// An array that is only read. An empty one may be null.
    pub(super) unsafe fn input<'a, X>(&mut self, start: *const X, len: usize) -> Result<&'a [X], Refusal> {
        if len == 0 {
            return Ok(&[]);
        }
        self.claim(start.addr(), len.saturating_mul(size_of::<X>()), align_of::<X>(), false)?;
        Ok(slice::from_raw_parts(start, len))
    }

    /// An array that is written. An empty one may be null.
    pub(super) unsafe fn output<'a, X>(&mut self, start: *mut X, len: usize) -> Result<&'a mut [X], Refusal> {
        if len == 0 {
            return Ok(&mut []);
        }
        self.claim(start.addr(), len.saturating_mul(size_of::<X>()), align_of::<X>(), true)?;
        Ok(slice::from_raw_parts_mut(start, len))
    }

    /// The place for one result.
    pub(super) fn result<X>(&mut self, place: *mut X) -> Result<Place<X>, Refusal> {
        self.claim(place.addr(), size_of::<X>(), align_of::<X>(), true)?;
        Ok(Place(place))
    }

    /// The place for a result that the caller may decline with a null pointer.
    pub(super) fn optional_result<X>(&mut self, place: *mut X) -> Result<Place<X>, Refusal> {
        if place.is_null() { Ok(Place(place)) } else { self.result(place) }
    }

    /// A copy of options whose first field is their size, and for which any bytes are valid. Null gives all zeros.
    ///
    /// A newer caller's struct is taken if the fields that this version lacks are zero, which means their defaults.
    pub(super) unsafe fn options<X: Copy>(&mut self, options: *const X) -> Result<X, Refusal> {
        if options.is_null() {
            return Ok(core::mem::zeroed());
        }
        check_pointer(options.addr(), align_of::<X>())?;
        let size = options.cast::<usize>().read();
        require((size_of::<X>()..=LARGEST_OPTIONS).contains(&size), UNGIBBS_OPTIONS_SIZE)?;
        self.claim(options.addr(), size, align_of::<X>(), false)?;
        let newer = slice::from_raw_parts(options.add(1).cast::<u8>(), size - size_of::<X>());
        require(newer.iter().all(|&byte| byte == 0), UNGIBBS_OPTIONS_SIZE)?;
        Ok(options.read())
    }

    /// The object in an initialised `workspace`, which is then busy until the call ends.
    pub(super) unsafe fn open<'a, X: Tagged>(&mut self, workspace: *const c_void) -> Result<&'a mut X, Refusal> {
        let slot = workspace.cast::<Slot<X>>().cast_mut();
        self.lock(slot.cast(), X::TAG)?;
        Ok(&mut (*slot).object)
    }

    unsafe fn lock(&mut self, header: *mut Header, tag: u32) -> Result<(), Refusal> {
        check_pointer(header.addr(), ALIGNMENT)?;
        let found = header.read_volatile();
        require(found.tag == tag && found.address == header.addr(), UNGIBBS_UNINITIALISED)?;
        require(found.busy == 0, UNGIBBS_BUSY)?;
        self.claim(header.addr(), found.size, ALIGNMENT, true)?;
        count_calls(1);
        (&raw mut (*header).busy).write_volatile(BUSY);
        self.opened = NonNull::new(header);
        Ok(())
    }
}

/// A size above this is taken for one that was never set.
pub(super) const LARGEST_OPTIONS: usize = 1024;

/// Where a result goes, if anywhere.
pub(super) struct Place<X>(*mut X);

impl<X> Place<X> {
    pub(super) unsafe fn set(self, value: X) -> Result<(), Refusal> {
        if !self.0.is_null() {
            self.0.write(value);
        }
        Ok(())
    }
}
