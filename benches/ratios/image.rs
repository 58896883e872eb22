//! Images: how the time grows, and the `dering_image` program beside MRtrix3's `mrdegibbs`, if that is installed.

#[allow(dead_code)]
#[path = "../../examples/dering_image/file/mod.rs"]
mod file;
#[path = "../../examples/dering_image/phantom.rs"]
mod phantom;

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use file::{Element, Format, Kind, Volume};
use phantom::{HEAD, Phantom, distance, mode};
use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use ungibbs::Complex;
use ungibbs::heap::ImageDering;

use crate::timing::seconds;

const SLICES: usize = 200;

fn head(side: usize) -> Phantom<'static> {
    Phantom { ellipses: &HEAD, width: side, height: side }
}

fn treatment(side: usize) -> impl FnMut() {
    let before: Vec<f32> = head(side).scan().iter().map(|pixel| pixel.re as f32).collect();
    let (mut dering, mut pixels) = (ImageDering::new(side, side).unwrap(), before.clone());
    move || {
        pixels.copy_from_slice(&before);
        assert!(dering.process(&mut pixels).unwrap().rings());
    }
}

/// The time over P log P, against that at 128 by 128.
fn growth() {
    let work = |side: usize| (side * side) as f64 * ((side * side) as f64).ln();
    for side in [32_usize, 224, 256, 512, 1024, 2048, 61, 181, 2039] {
        // Both sides get as many pixels, so that a busy machine interrupts them alike.
        let (repeats, mut small) = ((side * side).div_ceil(128 * 128), treatment(128));
        let (time, base) = seconds(treatment(side), || (0..repeats).for_each(|_| small()));
        println!("image-{side}-per-p-log-p/image-128 {:.2}", time / work(side) / (base / repeats as f64 / work(128)));
    }
}

/// The processor seconds that a `program` takes on one thread, from in.nii to out.nii in `folder`.
fn processor_time(program: &[&str], folder: &Path) -> f64 {
    let script = r#"rm -f out.nii; TIMEFORMAT="%U %S"; time "$@" in.nii out.nii"#;
    let run = Command::new("bash").args(["-c", script, "-"]).args(program).current_dir(folder).output().unwrap();
    let times = String::from_utf8_lossy(&run.stderr).replace(',', ".");
    assert!(run.status.success(), "{times}");
    times.split_whitespace().rev().take(2).map(|time| time.parse::<f64>().unwrap()).sum()
}

fn write(folder: &Path, values: &[f64]) {
    let element = Element::new(Kind::Float, 4, false).unwrap();
    let mut volume = Volume::new(&[128, 128, (values.len() / (128 * 128)) as u64], true, element).unwrap();
    volume.set_values(element, &[0, 1, 2], values.iter().map(Complex::from)).unwrap();
    volume.write(Format::Nifti, &mut File::create(folder.join("in.nii")).unwrap()).unwrap();
}

/// Builds the example, which `cargo bench` does not.
fn program() -> PathBuf {
    let build = Command::new(env!("CARGO")).args(["build", "-q", "--release", "--example", "dering_image"]).status();
    assert!(build.unwrap().success());
    std::env::current_exe().unwrap().ancestors().nth(2).unwrap().join("examples/dering_image")
}

fn beside_mrdegibbs() {
    let (folder, ours, phantom) = (tempfile::tempdir().unwrap(), program(), head(128));
    let programs = [&[ours.to_str().unwrap(), "--threads", "1"][..], &["mrdegibbs", "-quiet", "-nthreads", "0"]];
    let (scan, truth, mut random) = (phantom.scan(), phantom.means(), rand_chacha::ChaCha8Rng::seed_from_u64(0));
    let mut noise = |deviation: f64| deviation * Distribution::<f64>::sample(&StandardNormal, &mut random);
    let real = |pixels: Vec<Complex<f64>>| pixels.iter().map(|pixel| pixel.re).collect::<Vec<_>>();
    let hamming = |index: usize| 0.54 + 0.46 * (std::f64::consts::TAU * mode(index, 128) / 128.0).cos();
    let windowed =
        phantom.modes([128; 2]).into_iter().enumerate().map(|(i, c)| c * hamming(i % 128) * hamming(i / 128));
    let cases = [
        ("signed", real(scan.clone())),
        ("magnitude", scan.iter().map(|pixel| pixel.re.hypot(pixel.im)).collect()),
        ("zero-filled", real(phantom.sum(&phantom.modes([64; 2])))),
        ("noise-0.01", scan.iter().map(|pixel| pixel.re + noise(0.01)).collect()),
        ("noise-0.03", scan.iter().map(|pixel| pixel.re + noise(0.03)).collect()),
        ("noise-0.1", scan.iter().map(|pixel| pixel.re + noise(0.1)).collect()),
        ("hamming", real(phantom.sum(&windowed.collect::<Vec<_>>()))),
    ];
    for (name, before) in cases {
        write(folder.path(), &before);
        let [ours, peer] = programs.map(|program| {
            processor_time(program, folder.path());
            let after =
                Volume::read(File::open(folder.path().join("out.nii")).unwrap(), Format::Nifti, &|_| Ok(())).unwrap();
            distance(&(0..truth.len()).map(|index| after.value(index).re).collect::<Vec<_>>(), &truth)
        });
        println!("image-{name}/rms-error {ours:.4} (input {:.4}, mrdegibbs {peer:.4})", distance(&before, &truth));
    }

    let slices = scan.iter().cycle().take(SLICES * scan.len());
    write(
        folder.path(),
        &slices.map(|pixel| (pixel.re + noise(0.01)).hypot(pixel.im + noise(0.01))).collect::<Vec<_>>(),
    );
    let rounds = (0..3).map(|_| programs.map(|program| processor_time(program, folder.path())));
    let [ours, peer] = rounds.fold([f64::MAX; 2], |best, times| [best[0].min(times[0]), best[1].min(times[1])]);
    let [ours_ms, peer_ms] = [ours, peer].map(|time| 1e3 * time / SLICES as f64);
    println!("image-magnitude-volume/mrdegibbs {:.2} ({ours_ms:.1} and {peer_ms:.1} ms a slice)", ours / peer);
}

pub fn run() {
    if Command::new("mrdegibbs").arg("-version").output().is_ok() {
        beside_mrdegibbs();
    } else {
        eprintln!("image: no comparison, as mrdegibbs is not installed (Debian's mrtrix3 has it)");
    }
    growth();
}
