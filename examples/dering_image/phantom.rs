//! Ellipses, whose Fourier transform and whose mean over each pixel are known.

// The tests and the benchmarks use other parts of this than the example does.
#![allow(dead_code)]

use std::f64::consts::PI;

use realfft::RealFftPlanner;
use ungibbs::Complex;

/// Lines across a pixel, on each of which an ellipse's share is exact.
const LINES: usize = 64;

/// Height, half-axes, centre and angle in degrees, in a field from -1 to 1: Shepp and Logan's head, with more contrast.
pub const HEAD: [[f64; 6]; 10] = [
    [1.0, 0.69, 0.92, 0.0, 0.0, 0.0],
    [-0.8, 0.6624, 0.874, 0.0, 0.0184, 0.0],
    [-0.2, 0.11, 0.31, 0.22, 0.0, 18.0],
    [-0.2, 0.16, 0.41, -0.22, 0.0, -18.0],
    [0.1, 0.21, 0.25, 0.0, -0.35, 0.0],
    [0.1, 0.046, 0.046, 0.0, -0.1, 0.0],
    [0.1, 0.046, 0.046, 0.0, 0.1, 0.0],
    [0.1, 0.046, 0.023, -0.08, 0.605, 0.0],
    [0.1, 0.023, 0.023, 0.0, 0.606, 0.0],
    [0.1, 0.023, 0.046, 0.06, 0.605, 0.0],
];

/// Ellipses as in [`HEAD`], on `height` rows of `width` pixels.
#[derive(Clone, Copy)]
pub struct Phantom<'a> {
    pub ellipses: &'a [[f64; 6]],
    pub width: usize,
    pub height: usize,
}

/// The mode at `index` of an FFT of `len`, from -len/2 up, as a scanner acquires them.
pub fn mode(index: usize, len: usize) -> f64 {
    if 2 * index < len { index as f64 } else { index as f64 - len as f64 }
}

impl Phantom<'_> {
    /// k-space in the order of an FFT, with only a `band` of so many modes filled.
    pub fn modes(&self, band: [usize; 2]) -> Vec<Complex<f64>> {
        let inside = |k: f64, band: usize| (-(band as f64)..band as f64).contains(&(2.0 * k));
        let transform = |kx: f64, ky: f64, &[height, a, b, x, y, angle]: &[f64; 6]| {
            let turned = Complex::new(kx, ky) * unit(-angle.to_radians());
            let radius = PI * (a * turned.re).hypot(b * turned.im);
            let jinc = if radius == 0.0 { 1.0 } else { 2.0 * libm::j1(radius) / radius };
            unit(-PI * (kx * (x + 1.0) + ky * (y + 1.0))) * (height * PI * a * b / 4.0 * jinc)
        };
        let value = |index: usize| {
            let (kx, ky) = (mode(index % self.width, self.width), mode(index / self.width, self.height));
            let ellipses = if inside(kx, band[0]) && inside(ky, band[1]) { self.ellipses } else { &[] };
            ellipses.iter().map(|ellipse| transform(kx, ky, ellipse)).sum()
        };
        (0..self.width * self.height).map(value).collect()
    }

    /// The pixels that `modes` sum to.
    pub fn sum(&self, modes: &[Complex<f64>]) -> Vec<Complex<f64>> {
        sum_and_transpose(&sum_and_transpose(modes, self.width), self.height)
    }

    /// What a scanner gives when it acquires as many modes as pixels.
    pub fn scan(&self) -> Vec<Complex<f64>> {
        self.sum(&self.modes([self.width, self.height]))
    }

    /// The true mean over each pixel.
    pub fn means(&self) -> Vec<f64> {
        let mut means = vec![0.0; self.width * self.height];
        for &[height, a, b, x, y, angle] in self.ellipses {
            // A point (u, v) from the centre is inside if uu u² + 2 uv u v + vv v² < 1.
            let (sin, cos) = angle.to_radians().sin_cos();
            let (uu, uv) = ((cos / a).powi(2) + (sin / b).powi(2), sin * cos * (a.powi(-2) - b.powi(-2)));
            for line in 0..self.height * LINES {
                let v = 2.0 * ((line as f64 + 0.5) / LINES as f64 - 0.5) / self.height as f64 - 1.0 - y;
                let reach = (uu - (v / (a * b)).powi(2)).max(0.0).sqrt();
                // Pixel j covers j to j + 1 on this scale.
                let end = |side: f64| ((side * reach - uv * v) / uu + x + 1.0) * self.width as f64 / 2.0 + 0.5;
                let (left, right) = (end(-1.0), end(1.0));
                for column in left as usize..self.width.min(right as usize + 1) {
                    let covered = right.min(column as f64 + 1.0) - left.max(column as f64);
                    means[line / LINES * self.width + column] += height * covered.max(0.0) / LINES as f64;
                }
            }
        }
        means
    }
}

/// exp(i `angle`).
pub fn unit(angle: f64) -> Complex<f64> {
    Complex::new(angle.cos(), angle.sin())
}

/// The root mean square of the differences.
pub fn distance(values: &[f64], truth: &[f64]) -> f64 {
    (values.iter().zip(truth).map(|(value, truth)| (value - truth).powi(2)).sum::<f64>() / truth.len() as f64).sqrt()
}

/// The inverse FFT of each row of `len`, as a column.
fn sum_and_transpose(modes: &[Complex<f64>], len: usize) -> Vec<Complex<f64>> {
    let (fft, rows) = (RealFftPlanner::<f64>::new().plan_fft_forward(len), modes.len() / len);
    let mut sums = vec![Complex::ZERO; modes.len()];
    for (y, row) in modes.chunks_exact(len).enumerate() {
        for factor in [Complex::ONE, Complex::I] {
            let (mut part, mut half) = (row.iter().map(|c| (c / factor).re).collect::<Vec<_>>(), fft.make_output_vec());
            fft.process(&mut part, &mut half).expect("the lengths are the plan's");
            for x in 0..len {
                sums[x * rows + y] += factor * if 2 * x <= len { half[x].conj() } else { half[len - x] };
            }
        }
    }
    sums
}
