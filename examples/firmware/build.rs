//! Tells the linker about the board, and writes the test signals with their truth.

#[path = "../../examples/support/kinds.rs"]
#[allow(dead_code)]
mod kinds;
#[path = "../../examples/support/signals.rs"]
mod signals;

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use signals::{Signal, noisy, seeded};

const NOISE: f64 = 1e-3;

/// `count` records of `len` samples with `jumps` jumps each, as Rust source.
fn cases(name: &str, count: usize, len: usize, jumps: usize) -> String {
    let mut random = seeded(len as u64);
    let mut source =
        format!("/// Records of {len} samples with {jumps} jumps.\npub static {name}: [Case; {count}] = [\n");
    for _ in 0..count {
        let signal = Signal::typical(&mut random, len, jumps);
        let samples: Vec<f32> = noisy(&mut random, &signal.band_limited(), NOISE);
        let [truth, edges] =
            [signal.points(), signal.positions()].map(|values| noisy::<f32>(&mut random, &values, 0.0));
        writeln!(source, "Case {{ samples: &{samples:?}, truth: &{truth:?}, edges: &{edges:?} }},")
            .expect("a string grows");
    }
    source + "];\n"
}

/// Records of 256 samples of each kind, and hard ones, as Rust source.
fn kinds() -> String {
    let mut random = seeded(0);
    let mut records = |make: kinds::Maker, count: usize| (0..count).map(|_| make(&mut random, 256)).collect::<Vec<_>>();
    let list: Vec<String> = kinds::KINDS
        .iter()
        .map(|&(name, open, make)| format!("({name:?}, {open}, &{:?})", records(make, 32)))
        .collect();
    format!(
        "/// Each kind's name, whether it is open, and its records.\npub static KINDS: &[(&str, bool, &[[f32; 256]])] = &[{}];\n\
         /// Records that were made to be costly.\npub static HARD: &[[f32; 256]] = &{:?};\n",
        list.join(", "),
        records(kinds::hard, 300)
    )
}

/// Chooses the length of `run --table`, and gives its record as Rust source.
fn chosen() -> String {
    let len = env::var("LEN").map_or(256, |len| len.parse().expect("LEN is a number"));
    println!("cargo::rustc-check-cfg=cfg(routine, values(any()))");
    println!("cargo::rerun-if-env-changed=LEN");
    let signal = Signal::typical(&mut seeded(len as u64), len, 4);
    let modes: Vec<String> = (0..len / 2)
        .map(|k| signal.mode(k))
        .map(|c| format!("ungibbs::Complex::new({:?}, {:?})", c.re as f32, c.im as f32))
        .collect();
    let modes = format!("pub static MODES: [ungibbs::Complex<f32>; {}] = [{}];\n", len / 2, modes.join(", "));
    cases("RECORD", 1, len, 4) + "pub const CHOSEN: &Case = &RECORD[0];\n" + &modes
}

fn main() -> std::io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let small = env::var("TARGET").is_ok_and(|target| target.starts_with("thumbv6m"));
    let (flash, ram) = if small { ("256K", "16K") } else { ("4M", "4M") };
    let memory =
        format!("MEMORY {{ FLASH : ORIGIN = 0, LENGTH = {flash}\n RAM : ORIGIN = 0x20000000, LENGTH = {ram} }}\n");
    fs::write(out.join("memory.x"), memory)?;
    println!("cargo::rustc-link-search={}", out.display());
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
    println!("cargo::rustc-link-arg-bins=-Tdefmt.x");
    println!("cargo::rustc-check-cfg=cfg(small)");
    if small {
        println!("cargo::rustc-cfg=small");
    }
    println!("cargo::rerun-if-changed=build.rs");

    let sets = [
        ("CASES_64", 16, 64, 2),
        ("CASES_256", 128, 256, 4),
        ("FEW_256", 8, 256, 4),
        ("CASES_1024", 16, 1024, 4),
        ("STREAMS", 1, 2000, 20),
    ];
    let mut source: String = sets.into_iter().map(|(name, count, len, jumps)| cases(name, count, len, jumps)).collect();
    if env::var_os("CARGO_FEATURE_TABLE").is_some() {
        source += &chosen();
    }
    fs::write(out.join("cases.rs"), source + &kinds())
}
