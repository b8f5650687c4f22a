// SPDX-License-Identifier: GPL-2.0

//! Stands in for the vector types that `core` would take from the `portable-simd` project.

/// What `slice::as_simd` names. No type has these traits, so nothing can call it.
pub mod simd {
    pub struct Simd<T, const N: usize>([T; N]);
    pub struct LaneCount<const N: usize>;
    pub trait SimdElement {}
    pub trait SupportedLaneCount {}
}
