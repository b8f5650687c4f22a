// SPDX-License-Identifier: GPL-2.0

//! Stands in for the processor intrinsics that `core` would take from the `stdarch` project.

#[stable(feature = "simd_arch", since = "1.27.0")]
pub mod arch {
    pub(crate) use super::{names as aarch64, names as arm, names as x86_64};
}

/// What `core::hint::spin_loop` names. The driver does not reach it. If it did, the link would fail.
pub(crate) mod names {
    pub(crate) const SY: u8 = 0;

    unsafe extern "C" {
        pub(crate) fn __isb(_: u8);
        pub(crate) fn __yield();
        pub(crate) safe fn _mm_pause();
    }
}
