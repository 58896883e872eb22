//! The C functions give the bits of the Rust ones, refuse what those refuse, and stay inside their workspace.
#![no_main]

use std::ffi::c_void;
use std::ptr::{null, null_mut};

use ungibbs::{Complex, Edge, Error, Real, heap};
use ungibbs_fuzz::{Facts, Signal, bits};

type Input = (u8, u8, Option<u8>, Facts, Signal);

#[repr(C)]
struct Options<T> {
    size: usize,
    response: *const Complex<T>,
    response_len: usize,
    flat_band: T,
    data: u32,
    ends: u32,
    work_limit: u32,
}

#[repr(C)]
struct Report<T> {
    edges: *const Edge<T>,
    count: usize,
    misfit: T,
    noise: T,
    flags: u32,
}

/// The functions of one float type.
#[repr(C)]
struct Library<T> {
    size: [unsafe extern "C" fn(usize, usize) -> usize; 2],
    init: [unsafe extern "C" fn(*mut c_void, usize, usize, usize) -> i32; 2],
    use_fallback: [unsafe extern "C" fn(*mut c_void) -> i32; 2],
    process: unsafe extern "C" fn(*mut c_void, *mut T, usize, *const Options<T>, *mut Report<T>) -> i32,
    push: Push<T>,
    fft_init: unsafe extern "C" fn(*mut c_void, usize, usize) -> i32,
    forward: Transform<T>,
}
type Push<T> = unsafe extern "C" fn(
    *mut c_void,
    *const T,
    usize,
    *const Options<T>,
    *mut T,
    usize,
    *mut usize,
    *const c_void,
    *mut c_void,
) -> i32;
type Transform<T> = unsafe extern "C" fn(*mut c_void, *const T, usize, *mut T) -> i32;

macro_rules! library {
    ($float:ident) => {
        library!($float: dering_size, stream_size, dering_init, stream_init, dering_use_fallback, stream_use_fallback,
            dering_process, stream_push, fft_init, fft_forward)
    };
    ($float:ident: $($name:ident),*) => {{
        unsafe extern "C" {
            $(#[link_name = concat!("ungibbs_", stringify!($name), "_", stringify!($float))] fn $name();)*
        }
        // SAFETY: `Library` is these ten pointers in this order, with the signatures of the header.
        unsafe { std::mem::transmute::<[unsafe extern "C" fn(); 10], Library<$float>>([$($name),*]) }
    }};
}

libfuzzer_sys::fuzz_target!(|case: (bool, Input)| {
    let (single, double) = (library!(f32), library!(f64));
    // SAFETY: every pointer is to a live buffer of at least the length that is passed with it.
    let _ = unsafe { if case.0 { check(&single, &case.1) } else { check(&double, &case.1) } };
});

const GUARD: u64 = 0xC0DE_FACE_C0DE_FACE;

unsafe fn check<T: Real>(c: &Library<T>, &(len, route, short, ref facts, ref signal): &Input) -> Result<(), Error> {
    let (streams, capacity) = (route % 2 == 1, usize::from(route / 16));
    // Lengths whose transform the heap form does not hand to another library.
    let len = if streams {
        [128, 135, 160, 100][usize::from(len % 4)]
    } else {
        usize::from(len % 67) * (1 + usize::from(len / 128))
    };
    let (input, gains) = (signal.samples::<T>(if streams { 300 } else { len }), facts.gains::<T>(len));
    let flat_band = facts.flat_band.map(|band| band.get::<T>() / T::of(8.0));
    if flat_band == Some(T::ZERO) || facts.work_limit == Some(0) || (streams && !facts.open) {
        return Ok(()); // In C these mean the default.
    }
    let options = Options {
        size: size_of::<Options<T>>(),
        response: if gains.is_empty() { null() } else { gains.as_ptr() },
        response_len: gains.len(),
        flat_band: flat_band.unwrap_or(T::ZERO),
        data: u32::from(facts.data % 4).saturating_sub(1),
        ends: facts.open.into(),
        work_limit: facts.work_limit.unwrap_or(0).into(),
    };
    let (mut ours, mut theirs, mut written) = (input.clone(), input.clone(), 0);
    let mut report = Report { edges: null(), count: 0, misfit: T::ZERO, noise: T::ZERO, flags: 0 };
    unsafe {
        let needed = c.size[usize::from(streams)](len, capacity);
        let size = needed.saturating_sub(short.map_or(0, usize::from));
        let mut memory = vec![GUARD; size.div_ceil(8) + 16];
        let work = memory[8..].as_mut_ptr().cast::<c_void>();
        let ready = c.init[usize::from(streams)](work, size, len, capacity) == 0;
        assert_eq!(ready, size == needed && needed > 0);
        if facts.fallback {
            assert_eq!(c.use_fallback[usize::from(streams)](work) == 0, ready);
        }
        let status = if streams {
            (c.push)(
                work,
                input.as_ptr(),
                input.len(),
                &options,
                ours.as_mut_ptr(),
                ours.len(),
                &mut written,
                null(),
                null_mut(),
            )
        } else {
            (c.process)(work, ours.as_mut_ptr(), len, &options, &mut report)
        };
        if ready && streams {
            let rust = heap::Stream::with_room(len, capacity)?.push(&input, &facts.options(&gains), &mut theirs, drop);
            assert_eq!(rust.ok(), (status == 0).then_some(written));
        } else if ready {
            let mut dering = heap::Dering::with_room(len, capacity)?;
            let rust = dering.process_with(&mut theirs, &facts.options(&gains)).ok();
            let found = (status == 0)
                .then(|| (std::slice::from_raw_parts(report.edges, report.count), report.noise, report.misfit));
            assert_eq!(rust.map(|rust| (rust.edges(), rust.noise(), rust.misfit())), found);
        }
        assert!((ready || status != 0) && bits(&ours) == bits(&theirs));

        // The same memory then serves a transform, and is no longer of use to deringing.
        if (c.fft_init)(work, size, input.len()) == 0 {
            assert_ne!((c.process)(work, ours.as_mut_ptr(), ours.len(), null(), null_mut()), 0);
            let mut series = heap::FourierSeries::new(input.len())?;
            let rust = heap::Fft::new(input.len())?.forward(&input, &mut series);
            assert_eq!((c.forward)(work, input.as_ptr(), input.len(), ours.as_mut_ptr()) == 0, rust.is_ok());
            assert!(rust.is_err() || series.modes().zip(&ours).all(|(mode, &re)| mode.re == re));
        }
        assert!(memory[..8].iter().chain(&memory[8 + size.div_ceil(8)..]).all(|&word| word == GUARD));
    }
    Ok(())
}
