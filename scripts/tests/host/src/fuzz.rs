// SPDX-License-Identifier: GPL-2.0

//! The bodies of the fuzz targets. Each takes any bytes, and panics if it finds a bug.

mod description;
mod display;
mod line;
mod number;
mod planner;
mod text;
mod updates;
mod values;

pub use description::description;
pub use number::number;
pub use planner::planner;
pub use text::text;
pub use updates::updates;
pub use values::values;

use crate::lcd::text::font::DefaultFonts;

/// In these, each character lights the segments of its own code, so that it can be told again.
fn fonts() -> DefaultFonts<'static> {
    static SEVEN: [u8; 128] = table(1);
    static FOURTEEN: [u8; 256] = table(2);

    const fn table<const N: usize>(size: usize) -> [u8; N] {
        let (mut table, mut code) = ([0; N], 0);

        while code < 128 {
            table[code * size + size - 1] = code as u8;
            code += 1;
        }
        table
    }

    DefaultFonts {
        seven: &SEVEN,
        fourteen: &FOURTEEN,
    }
}

/// The fuzzer's bytes, and zeros after them.
struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn byte(&mut self) -> u8 {
        self.take(1).first().copied().unwrap_or(0)
    }

    /// A number below `n`.
    fn pick(&mut self, n: usize) -> usize {
        let high = if n > 256 { self.byte() } else { 0 };

        usize::from(u16::from_be_bytes([high, self.byte()])) % n
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        let taken;

        (taken, self.0) = self.0.split_at(length.min(self.0.len()));
        taken
    }

    /// A source of choices that are not worth the fuzzer's attention one by one.
    fn rng(&mut self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.pick(1 << 16) as u64)
    }

    /// Fewer than `n` bytes.
    fn some(&mut self, n: usize) -> &'a [u8] {
        let length = self.pick(n);

        self.take(length)
    }
}

#[cfg(test)]
mod tests {
    /// The fuzzer itself is too slow for every change, so this gives the targets a little noise.
    #[test]
    fn the_targets_pass_on_noise() {
        for seed in 0..2000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let alphabet: &[u8] = b"\0\x01\x02\x03\x04.:,-0123 \n\xb0\xc2";
            let input: Vec<u8> = (0..rng.usize(..200))
                .map(|_| match seed % 2 {
                    0 => rng.u8(..),
                    _ => alphabet[rng.usize(..alphabet.len())],
                })
                .collect();

            super::text(&input);
            super::number(&input[..input.len().min(8)]);
            super::values(&input);
            super::updates(&input);
            super::description(&input);
        }
    }
}
