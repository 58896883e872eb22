//! Instructions and stack, as QEMU counts them with `-icount shift=7`.

use core::hint::black_box;

/// The control, value and reload registers of the M4F board's first timer, which counts down at this many MHz.
const TIMER: *mut u32 = 0x4000_0000 as *mut u32;
const MHZ: u64 = 25;
const PAINT: u32 = 0xC0DE_FACE;
/// How many words below the stack pointer are painted.
const DEPTH: usize = 8192;

/// Counts instructions on the M4F board.
pub struct Counter {
    overhead: u32,
}

impl Counter {
    /// Starts the timer, and checks it on a loop of known length.
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        // SAFETY: nothing else uses the timer.
        unsafe {
            TIMER.add(2).write_volatile(u32::MAX);
            TIMER.write_volatile(1);
        }
        let mut counter = Self { overhead: 0 };
        counter.overhead = counter.count(&mut || ());
        // SAFETY: the loop touches only its own register and the flags.
        let known =
            counter.count(&mut || unsafe { core::arch::asm!("2: subs {0}, #1", "bne 2b", inout(reg) 10_000 => _) });
        defmt::assert!(known.abs_diff(20_000) < 20, "a loop of 20000 instructions counted {}", known);
        counter
    }

    /// The instructions that `work` takes, which must be under a thousand million.
    #[inline(never)]
    pub fn count(&mut self, work: &mut dyn FnMut()) -> u32 {
        // SAFETY: as in `new`.
        let ticks = unsafe {
            TIMER.add(1).write_volatile(u32::MAX);
            black_box(work)();
            u32::MAX - TIMER.add(1).read_volatile()
        };
        ((u64::from(ticks) * 1000 / (128 * MHZ)) as u32).saturating_sub(self.overhead)
    }
}

/// The bytes of stack that `work` uses.
#[inline(never)]
pub fn stack(work: &mut dyn FnMut()) -> usize {
    let top = cortex_m::register::msp::read() as *mut u32;
    // SAFETY: the words below the stack pointer are unused RAM, and no interrupt is enabled.
    unsafe {
        for depth in 1..=DEPTH {
            top.sub(depth).write_volatile(PAINT);
        }
        black_box(work)();
        let mut depth = DEPTH;
        while depth > 0 && top.sub(depth).read_volatile() == PAINT {
            depth -= 1;
        }
        4 * depth
    }
}
