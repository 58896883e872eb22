//! Speed as ratios to a peer timed in the same run. `cargo bench --bench ratios -- GROUP` runs one group.

mod chebyshev;
mod dering;
mod fft;
mod image;
mod instrument;
#[path = "../../examples/support/memory.rs"]
mod memory;
mod probe;
mod quick;
mod shocks;
mod timing;

fn main() {
    let groups: [(&str, fn()); 8] = [
        ("dering", dering::run),
        ("quick", quick::run),
        ("instrument", instrument::run),
        ("image", image::run),
        ("fft", fft::run),
        ("chebyshev", chebyshev::run),
        ("shocks", shocks::run),
        ("probe", probe::run),
    ];
    let chosen: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, run) in groups {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            run();
        }
    }
}
