//! Instructions and stack, as QEMU counts them with `-icount shift=7`.

use core::hint::black_box;

use cortex_m::peripheral::SYST;
use cortex_m::peripheral::syst::SystClkSource;

/// SysTick's rate in MHz on the emulated board.
const MHZ: u64 = if cfg!(small) { 16 } else { 25 };
const PAINT: u32 = 0xC0DE_FACE;
/// How many words below the stack pointer are painted.
const DEPTH: usize = if cfg!(small) { 768 } else { 8192 };

/// Counts instructions with SysTick.
pub struct Counter {
    timer: SYST,
    overhead: u32,
}

impl Counter {
    /// Starts the timer, and checks it on a loop of known length.
    pub fn new(mut timer: SYST) -> Self {
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(0x00FF_FFFF);
        timer.enable_counter();
        let mut counter = Self { timer, overhead: 0 };
        counter.overhead = counter.count(&mut || ());
        // SAFETY: the loop touches only its own register and the flags.
        let known =
            counter.count(&mut || unsafe { core::arch::asm!("2: subs {0}, #1", "bne 2b", inout(reg) 10_000 => _) });
        defmt::assert!(known.abs_diff(20_000) < 20, "a loop of 20000 instructions counted {}", known);
        counter
    }

    /// The instructions that `work` takes, which must be under five million.
    #[inline(never)]
    pub fn count(&mut self, work: &mut dyn FnMut()) -> u32 {
        self.timer.clear_current();
        while SYST::get_current() == 0 {}
        self.timer.has_wrapped();
        let start = SYST::get_current();
        black_box(work)();
        let ticks = start.wrapping_sub(SYST::get_current());
        defmt::assert!(!self.timer.has_wrapped(), "too long to count");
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
