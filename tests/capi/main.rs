//! C and Rust give the same bits: the calls of `exercise.c`, made through the Rust interface.
//!
//! `tests/capi/run` builds the C programs and then runs this test on what they print.

mod polynomials;
mod replay;
mod transcript;

use std::{env, fs};

#[test]
#[ignore = "needs the C programs' output: use tests/capi/run"]
fn c_and_rust_give_the_same_bits() {
    let paths = env::var_os("UNGIBBS_TRANSCRIPTS").expect("tests/capi/run sets it");
    for path in env::split_paths(&paths) {
        let text = fs::read_to_string(&path).unwrap();
        let compared = match text.split_once('\n') {
            Some(("f32", records)) => transcript::compare::<f32>(records),
            Some(("f64", records)) => transcript::compare::<f64>(records),
            _ => panic!("{} is not a transcript", path.display()),
        };
        assert!(compared > 2000, "only {compared} results in {}", path.display());
        println!("same bits: {compared} results in {}", path.file_name().unwrap().to_string_lossy());
    }
}
