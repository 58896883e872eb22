//! One decision for the slices of a volume, and their treatment on all cores.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::thread;

use anyhow::{Context, Result, anyhow, bail, ensure};
use ungibbs::image::{ImageDeringIn, ImageOptions, MAX_PIXELS, MAX_SIDE, Pixel};
use ungibbs::storage::Heap;
use ungibbs::{Complex, Error, Real};

use crate::file::{Format, Header, Kind, Volume};
use crate::picture::Comparison;
use crate::{Arguments, memory, progress};

type Dering<T, P> = ImageDeringIn<T, P, Heap, Heap, Heap>;

/// A pixel that a file's value can be turned into, and back.
trait Value<T: Real>: Pixel<T> + Copy {
    fn narrow(value: Complex<f64>) -> Self;
    fn widen(self) -> Complex<f64>;
}

impl<T: Real> Value<T> for T {
    fn narrow(value: Complex<f64>) -> Self {
        T::of(value.re)
    }

    fn widen(self) -> Complex<f64> {
        self.to_f64().into()
    }
}

impl<T: Real> Value<T> for Complex<T> {
    fn narrow(value: Complex<f64>) -> Self {
        Self::new(T::of(value.re), T::of(value.im))
    }

    fn widen(self) -> Complex<f64> {
        Complex::new(self.re.to_f64(), self.im.to_f64())
    }
}

/// Treats the `volume` and makes it ready for a file of this `format`. Says what was done, and shows the middle slice
/// if a picture is wanted.
pub fn run(volume: &mut Volume, arguments: &Arguments, format: Format) -> Result<(String, Option<Comparison>)> {
    match (volume.element.kind == Kind::Complex, volume.element.is_wide()) {
        (false, false) => run_as::<f32, f32>(volume, arguments, format),
        (false, true) => run_as::<f64, f64>(volume, arguments, format),
        (true, false) => run_as::<f32, Complex<f32>>(volume, arguments, format),
        (true, true) => run_as::<f64, Complex<f64>>(volume, arguments, format),
    }
}

fn run_as<T: Real, P: Value<T>>(
    volume: &mut Volume,
    arguments: &Arguments,
    format: Format,
) -> Result<(String, Option<Comparison>)> {
    let axes = axis_order(volume, arguments)?;
    let (first, second) = (axes[0], axes[1]);
    let (width, height) = (volume.shape[first], volume.shape[second]);
    let (area, complex) = (width * height, volume.element.kind == Kind::Complex);

    let mut series: Vec<P> = memory::collected(volume.indices(&axes).map(|index| P::narrow(volume.value(index))))?;
    let survey = || Dering::<T, P>::new(width, height)?.survey(&series);
    let report =
        progress::during("looking for ringing", true, survey).map_err(|error| located(error, volume, &axes))?;
    let positive = || !complex && series.iter().all(|pixel| pixel.widen().re >= 0.0);
    let magnitude = arguments.magnitude || (!arguments.signed && positive());
    ensure!(!arguments.magnitude || positive(), "a magnitude is real and nowhere negative, and this is not");

    // The middle slice of the first volume.
    let middle = axes.get(2).map_or(0, |&axis| volume.shape[axis] / 2) * area;
    let shown = |volume: &Volume, series: &[P]| {
        arguments.picture.as_ref().map(|_| panel(volume, &series[middle..][..area], [first, second])).transpose()
    };
    let before = shown(volume, &series)?;
    let band = arguments.band.or(report.rings().then_some(report.band()));
    if let Some(band) = band {
        let options = ImageOptions::new().magnitude(magnitude).band(band);
        in_parallel::<T, P>(&mut series, [width, height], &options, arguments.threads)?;
    }
    if band.is_some() || (volume.scaling.is_some() && format == Format::Npy) {
        let element = if format == Format::Png { volume.element } else { volume.element.floating() };
        volume.set_values(element, &axes, series.iter().map(|pixel| pixel.widen()))?;
    }
    let after = shown(volume, &series)?;
    let comparison = before.zip(after).map(|((width, before), (_, after))| Comparison { width, before, after });

    let outcome = match band {
        Some([across, down]) => format!("treated, with a band of {across} by {down}"),
        None if report.has_edges() => format!(
            "left alone: it has edges, but no sharp end to its band. Any halos come from a resize or a filter; \
             --band {width},{height} overrules"
        ),
        None => "left alone: it shows no sharp edges, and no sharp end to its band".into(),
    };
    let kind = if complex {
        "complex"
    } else if magnitude {
        "magnitude"
    } else {
        "signed"
    };
    let slices = if series.len() == area { "1 slice".into() } else { format!("{} slices", series.len() / area) };
    let summary = format!("{slices} of {width} by {height} on axes {first},{second}, {kind}: {outcome}");
    Ok((summary, comparison))
}

/// The axes of a slice, and then the others. Refuses a slice that is too large.
pub fn axis_order(volume: &Volume, arguments: &Arguments) -> Result<Vec<usize>> {
    let slice = arguments.axes.unwrap_or(volume.slice_axes);
    let count = volume.shape.len();
    if slice[0] == slice[1] || slice.iter().any(|&axis| axis >= count) {
        bail!("--axes must name two different axes from 0 to {}", count - 1);
    }
    let [width, height] = slice.map(|axis| volume.shape[axis]);
    let fits = width * height <= MAX_PIXELS && width.max(height) <= MAX_SIDE;
    ensure!(fits, "slices of {width} by {height} are past the limit of {MAX_PIXELS} pixels, or {MAX_SIDE} a side");
    Ok(slice.into_iter().chain((0..count).filter(|axis| !slice.contains(axis))).collect())
}

/// Names a value that is not finite by its place in the volume.
fn located(error: Error, volume: &Volume, axes: &[usize]) -> anyhow::Error {
    let (index, what) = match error {
        Error::NotANumber { index, .. } => (index, "NaN"),
        Error::Infinite { index, .. } => (index, "infinite"),
        _ => return error.into(),
    };
    let index = volume.indices(axes).nth(index).unwrap_or(0);
    let place: Vec<usize> =
        volume.strides().iter().zip(&volume.shape).map(|(step, side)| index / step % side).collect();
    anyhow!("the value at {place:?} is {what}")
}

fn in_parallel<T: Real, P: Value<T>>(
    series: &mut [P],
    [width, height]: [usize; 2],
    options: &ImageOptions,
    threads: Option<NonZeroUsize>,
) -> Result<()> {
    let slices = series.chunks_exact_mut(width * height);
    let threads = threads.or(thread::available_parallelism().ok()).map_or(1, usize::from).min(slices.len());
    let bar = progress::bar("treating slices", slices.len(), true);
    let queue = Mutex::new(slices);
    let next = || queue.lock().ok()?.next();
    let work = || -> Result<()> {
        let mut dering = Dering::<T, P>::new(width, height)?;
        while let Some(slice) = next() {
            dering.process_with(slice, options)?;
            bar.inc(1);
        }
        Ok(())
    };
    thread::scope(|scope| {
        let workers = (0..threads).map(|_| thread::Builder::new().spawn_scoped(scope, work));
        let workers = workers.collect::<Result<Vec<_>, _>>().context("cannot start a thread")?;
        workers.into_iter().try_for_each(|worker| worker.join().map_err(|_| anyhow!("a thread failed"))?)
    })
}

/// The width and the rows of a `slice` on these `axes`, turned as viewers show it. A complex pixel shows its size.
fn panel<T: Real, P: Value<T>>(volume: &Volume, slice: &[P], axes: [usize; 2]) -> Result<(usize, Vec<f64>)> {
    let mut sides = [(volume.shape[axes[0]], 1), (volume.shape[axes[1]], volume.shape[axes[0]])];
    // In NIfTI the lower axis runs to the right and the higher one up; elsewhere the lower one runs down.
    let upright = matches!(volume.header, Header::Nifti(_));
    if (axes[0] < axes[1]) != upright {
        sides.reverse();
    }
    let [(width, across), (height, down)] = sides;
    let shown = |index: usize| {
        let y = if upright { height - 1 - index / width } else { index / width };
        let pixel = slice[index % width * across + y * down].widen();
        if volume.element.kind == Kind::Complex { pixel.re.hypot(pixel.im) } else { pixel.re }
    };
    Ok((width, memory::collected((0..slice.len()).map(shown))?))
}
