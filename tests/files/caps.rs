//! Under a cap on memory there is a result or an error. An allocation that cannot report its failure aborts the test.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use ungibbs::{Error, heap};

use crate::tables::read;

thread_local! {
    /// The bytes that this thread may still take.
    static LEFT: Cell<isize> = const { Cell::new(isize::MAX / 2) };
}

struct Capped;

// SAFETY: it hands every request on to the system's allocator, or fails it.
unsafe impl GlobalAlloc for Capped {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let left = LEFT.get() - layout.size() as isize;
        if left < 0 {
            return std::ptr::null_mut();
        }
        LEFT.set(left);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LEFT.set(LEFT.get() + layout.size() as isize);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Capped = Capped;

fn under<R>(bytes: usize, work: impl FnOnce() -> R) -> R {
    let before = LEFT.replace(bytes as isize);
    let result = work();
    LEFT.set(before);
    result
}

#[test]
fn a_constructor_that_is_short_of_memory_gives_an_error() {
    assert_eq!(under(60 << 20, || heap::Dering::<f64>::new(655_211).err()), Some(Error::OutOfMemory));

    let constructors: [fn(usize) -> Option<Error>; 7] = [
        |len| heap::Dering::<f64>::new(len).err(),
        |len| heap::Dering::<f32>::with_capacity(len, 1).err(),
        |len| heap::Stream::<f64>::with_capacity(len, 1).err(),
        |len| heap::IntervalDering::<f64>::with_capacity(len, 1).err(),
        |len| heap::Tdr::<f64>::with_capacity(len, 1).err(),
        |len| heap::Restorer::<f64>::with_capacity(len, 1, 40).err(),
        |len| heap::RestorerStream::<f64>::with_capacity(len, 1, 40).err(),
    ];
    // An odd and an even length, each with a large prime factor.
    for (constructor, len) in
        constructors.into_iter().flat_map(|constructor| [(constructor, 2599), (constructor, 12_302)])
    {
        // The first cap that is enough is the tightest, to within 3%.
        let caps = std::iter::successors(Some(1 << 16), |cap| Some(cap + cap / 32)).take_while(|&cap| cap < 2000 * len);
        let outcomes = caps.map(|cap| under(cap, || constructor(len)));
        assert_eq!(
            outcomes
                .enumerate()
                .find(|(_, error)| *error != Some(Error::OutOfMemory))
                .map(|(index, error)| (index > 0, error)),
            Some((true, None))
        );
    }
}

#[test]
fn a_table_of_100_000_columns_takes_little_memory_and_gets_a_short_message() {
    let row = |j: usize| (0..100_000).map(|column| format!("{},", (j * j + column) % 7)).collect::<String>() + "\n";
    let text: String = (0..30).map(row).collect();
    let error = under(100 << 20, || read(text.as_bytes(), None)).unwrap_err();
    assert!(error.len() < 200 && error.contains("and 99992 more"), "{error:.300}");
    let column = under(100 << 20, || read(text.as_bytes(), Some("70001")));
    assert_eq!(column, Ok((0..30).map(|j| f64::from(j * j % 7)).collect()));
}
