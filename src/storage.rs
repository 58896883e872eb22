//! Where a struct keeps its arrays.
//!
//! Every struct that needs memory is written once, as `NameIn<T, S>`, and used through two aliases with the same
//! methods: `Name<T, N>`, which owns arrays and has a `const fn new()`, and `heap::Name<T>`, whose `new` takes the
//! length. Name the `In` form only in code that is to serve both.

use sealed::Buffer;

pub(crate) mod sealed {
    /// Elements that can be seen as one flat slice.
    pub(crate) trait Buffer<X> {
        fn flat(&self) -> &[X];
        fn flat_mut(&mut self) -> &mut [X];
    }

    /// The memory behind [`FixedGrid`](super::FixedGrid).
    pub(crate) struct Grids<X, const N: usize, const K: usize, const C: usize, const R: usize>(
        pub(super) [[[[X; N]; K]; C]; R],
    );

    /// The memory behind [`Storage`](super::Storage).
    pub(crate) trait Sealed {
        /// `K` rows, end to end, each as long as the storage says.
        type Rows<X: 'static, const K: usize>: Buffer<X>;
        /// The storage for a part that has a size of its own: `F` if this one is fixed, and otherwise this one.
        type Or<F: super::Storage>: super::Storage;
    }
}

/// A kind of memory: [`Fixed`], [`FixedGrid`], or `Heap` with the `std` feature.
pub trait Storage: sealed::Sealed {}

/// `K` rows of `X` in the storage `S`.
pub(crate) type Rows<S, X, const K: usize> = <S as sealed::Sealed>::Rows<X, K>;

/// Arrays inside the struct, sized for `N` points.
#[derive(Debug)]
#[non_exhaustive]
pub struct Fixed<const N: usize>;

impl<const N: usize> Storage for Fixed<N> {}

impl<const N: usize> sealed::Sealed for Fixed<N> {
    type Rows<X: 'static, const K: usize> = [[X; N]; K];
    type Or<F: Storage> = F;
}

impl<X, const N: usize, const K: usize> Buffer<X> for [[X; N]; K] {
    fn flat(&self) -> &[X] {
        // `as_flattened` can panic only for elements of size zero, and the optimiser sees that.
        self.as_flattened()
    }
    fn flat_mut(&mut self) -> &mut [X] {
        self.as_flattened_mut()
    }
}

/// Arrays inside the struct, sized for `C` copies of `K` lines of `N` points.
#[derive(Debug)]
#[non_exhaustive]
pub struct FixedGrid<const N: usize, const K: usize, const C: usize = 1>;

impl<const N: usize, const K: usize, const C: usize> Storage for FixedGrid<N, K, C> {}

impl<const N: usize, const K: usize, const C: usize> sealed::Sealed for FixedGrid<N, K, C> {
    type Rows<X: 'static, const R: usize> = sealed::Grids<X, N, K, C, R>;
    type Or<F: Storage> = F;
}

impl<const N: usize, const K: usize, const C: usize> FixedGrid<N, K, C> {
    /// `R` rows of copies of `fill`.
    pub(crate) const fn rows<X: Copy + 'static, const R: usize>(fill: X) -> Rows<Self, X, R> {
        sealed::Grids([[[[fill; N]; K]; C]; R])
    }
}

impl<X, const N: usize, const K: usize, const C: usize, const R: usize> Buffer<X> for sealed::Grids<X, N, K, C, R> {
    fn flat(&self) -> &[X] {
        self.0.as_flattened().as_flattened().as_flattened()
    }
    fn flat_mut(&mut self) -> &mut [X] {
        self.0.as_flattened_mut().as_flattened_mut().as_flattened_mut()
    }
}

/// Memory that a C caller owns.
#[cfg(feature = "capi")]
pub(crate) struct Lent;

#[cfg(feature = "capi")]
impl Storage for Lent {}

#[cfg(feature = "capi")]
impl sealed::Sealed for Lent {
    type Rows<X: 'static, const K: usize> = &'static mut [X];
    type Or<F: Storage> = Self;
}

impl<X> Buffer<X> for &mut [X] {
    fn flat(&self) -> &[X] {
        self
    }
    fn flat_mut(&mut self) -> &mut [X] {
        self
    }
}

/// Hands out rows at run time, so that one constructor serves the heap and a C caller's workspace.
#[cfg(any(feature = "std", feature = "capi"))]
pub(crate) trait Source {
    /// The storage that the rows belong to.
    type Storage: Storage;
    /// Whether helpers may allocate too.
    #[cfg(feature = "std")]
    const HEAP: bool;
    /// `K` rows of `len` copies of `fill`.
    fn rows<X: Copy + 'static, const K: usize>(
        &mut self,
        len: usize,
        fill: X,
    ) -> Result<Rows<Self::Storage, X, K>, crate::Error>;
}

#[cfg(feature = "std")]
pub use on_heap::Heap;
#[cfg(feature = "std")]
pub(crate) use on_heap::reserve;

#[cfg(feature = "std")]
mod on_heap {
    use super::{Buffer, Source, Storage, sealed};
    use crate::Error;
    use std::vec::Vec;

    /// Vectors, allocated once by the constructor.
    #[derive(Debug)]
    #[non_exhaustive]
    pub struct Heap;

    impl Storage for Heap {}

    impl sealed::Sealed for Heap {
        type Rows<X: 'static, const K: usize> = Vec<X>;
        type Or<F: Storage> = Self;
    }

    impl<X> Buffer<X> for Vec<X> {
        fn flat(&self) -> &[X] {
            self
        }
        fn flat_mut(&mut self) -> &mut [X] {
            self
        }
    }

    impl Source for Heap {
        type Storage = Self;
        const HEAP: bool = true;

        fn rows<X: Copy + 'static, const K: usize>(&mut self, len: usize, fill: X) -> Result<Vec<X>, Error> {
            let total = len.checked_mul(K).ok_or(Error::OutOfMemory)?;
            let mut rows = reserve(total)?;
            rows.resize(total, fill);
            Ok(rows)
        }
    }

    /// An empty vector of this `capacity`.
    pub(crate) fn reserve<X>(capacity: usize) -> Result<Vec<X>, Error> {
        let mut vector = Vec::new();
        vector.try_reserve_exact(capacity).map_err(|_| Error::OutOfMemory)?;
        Ok(vector)
    }
}
