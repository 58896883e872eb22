//! Images at run-time sizes.

use crate::image::{ImageDeringIn, Pixel};
use crate::storage::Heap;
use crate::{Complex, Error, Real};

/// [`image::ImageDering`](crate::image::ImageDering) for a size that is known only at run time.
///
/// ```
/// let mut pixels = vec![1.0_f32; 181 * 217];
/// assert!(!ungibbs::heap::ImageDering::new(181, 217)?.process(&mut pixels)?.rings());
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type ImageDering<T> = ImageDeringIn<T, T, Heap, Heap, Heap>;

/// [`image::ComplexImageDering`](crate::image::ComplexImageDering) for a size that is known only at run time.
pub type ComplexImageDering<T> = ImageDeringIn<T, Complex<T>, Heap, Heap, Heap>;

impl<T: Real, P: Pixel<T>> ImageDeringIn<T, P, Heap, Heap, Heap> {
    /// For images of `height` rows of `width` pixels.
    ///
    /// # Errors
    /// A side of 0 or above [`MAX_SIDE`](crate::image::MAX_SIDE), more than [`MAX_PIXELS`](crate::image::MAX_PIXELS),
    /// or too little memory.
    pub fn new(width: usize, height: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, width, height)
    }
}
