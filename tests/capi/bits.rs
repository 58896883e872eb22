//! C and Rust give the same bits: the calls of `exercise.c`, made through the Rust interface.
//!
//! A program of its own, which `scripts/check_c.sh` gives what the C programs have printed.

mod polynomials;
mod replay;
mod transcript;

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    for path in env::args_os().skip(1).map(PathBuf::from) {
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
