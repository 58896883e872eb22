//! Instructions and stack, as QEMU counts them with `-icount shift=7`.

use core::hint::black_box;

/// The control, value and reload registers of a timer that counts down from `TOP` at this many MHz: SysTick on the M0
/// board, and on the M4F board its first timer, which has more bits.
const CONTROL: *mut u32 = if cfg!(small) { 0xE000_E010_u32 } else { 0x4000_0000 } as *mut u32;
const VALUE: *mut u32 = CONTROL.wrapping_add(if cfg!(small) { 2 } else { 1 });
const RELOAD: *mut u32 = CONTROL.wrapping_add(if cfg!(small) { 1 } else { 2 });
const TOP: u32 = if cfg!(small) { 0xFF_FFFF } else { u32::MAX };
const MHZ: u64 = if cfg!(small) { 16 } else { 25 };
/// Enables it, and for SysTick chooses the processor's clock.
const RUN: u32 = if cfg!(small) { 5 } else { 1 };
const PAINT: u32 = 0xC0DE_FACE;
/// How many words below the stack pointer are painted.
const DEPTH: usize = 8192;

/// Counts instructions.
pub struct Counter {
    overhead: u32,
}

impl Counter {
    /// Starts the timer, and checks it on a loop of known length.
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        // SAFETY: nothing else uses the timer.
        unsafe {
            RELOAD.write_volatile(TOP);
            CONTROL.write_volatile(RUN);
        }
        let mut counter = Self { overhead: 0 };
        counter.overhead = counter.count(&mut || ());
        // SAFETY: the loop touches only its own register and the flags.
        let known =
            counter.count(&mut || unsafe { core::arch::asm!("2: subs {0}, #1", "bne 2b", inout(reg) 10_000 => _) });
        defmt::assert!(known.abs_diff(20_000) < 20, "a loop of 20000 instructions counted {}", known);
        counter
    }

    /// The instructions that `work` takes, which must be under a thousand million, or 8 million on the M0.
    #[inline(never)]
    pub fn count(&mut self, work: &mut dyn FnMut()) -> u32 {
        // SAFETY: as in `new`.
        let ticks = unsafe {
            VALUE.write_volatile(TOP);
            black_box(work)();
            TOP - VALUE.read_volatile()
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

/// The instructions of one real FFT of 256 samples, which is the unit of cost.
pub fn microfft_256(counter: &mut Counter) -> u32 {
    let mut samples = [0.0; 256];
    samples.copy_from_slice(crate::cases::FEW_256[0].samples);
    counter.count(&mut || _ = black_box(microfft::real::rfft_256(black_box(&mut samples))))
}

/// `instructions` over `unit`, to two decimals.
pub fn ratio(instructions: u32, unit: u32) -> f32 {
    (100 * u64::from(instructions)).div_ceil(unit.into()) as f32 / 100.0
}
