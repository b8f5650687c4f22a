// SPDX-License-Identifier: GPL-2.0

//! Quoting for the guest's shell, and the output and errors of its commands.

use std::{borrow::Cow, fmt::Write, process::Command};

use anyhow::Result;
use lcd_glass::pipe_through;

/// Beyond this many bytes, the forks to unpack them cost less than the time on the serial port.
pub(crate) const WORTH_PACKING: usize = 4096;

/// Text as one word of the shell.
pub fn quote(text: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/_.:-".contains(&byte);
    if !text.is_empty() && text.bytes().all(is_plain) {
        return text.into();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// A command that prints any bytes. `echo` does it with no fork and in one `write()`, which
/// `printf` would split at newlines.
pub(crate) fn echo(bytes: &[u8]) -> String {
    let mut escaped = String::new();
    for (index, &byte) in bytes.iter().enumerate() {
        match byte {
            0 if !bytes.get(index + 1).is_some_and(u8::is_ascii_digit) => escaped += r"\0",
            1..=0x7f if !br"-\'".contains(&byte) => escaped.push(byte.into()),
            _ => write!(escaped, r"\x{byte:02x}").unwrap(),
        }
    }
    format!("echo -ne '{escaped}'")
}

/// A command that gives any bytes to `dd`, for one `write()`.
pub(crate) fn dd(bytes: &[u8], operands: &str) -> Result<String> {
    let source = if bytes.len() > WORTH_PACKING {
        echo(&pipe_through(&mut Command::new("gzip"), bytes)?) + " | gunzip"
    } else {
        echo(bytes)
    };
    let size = bytes.len().max(1);
    Ok(format!(
        "{source} | dd bs={size} iflag=fullblock status=none {operands}"
    ))
}

/// The result of a command.
#[derive(Clone, Debug)]
pub struct Output {
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Output {
    /// The standard output, as text.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    /// The standard output, or the error that the command complained of last.
    pub fn result(self) -> Result<Vec<u8>, Errno> {
        if self.status == 0 {
            return Ok(self.stdout);
        }
        Err(match self.stderr.trim_end().rsplit(": ").next() {
            // The shell has its own words for this one.
            Some("no such file" | "nonexistent directory") => Errno::ENOENT,
            text => Errno(text.unwrap_or_default().to_owned().into()),
        })
    }
}

/// An error number, known by its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Errno(pub Cow<'static, str>);

impl Errno {
    pub const E2BIG: Self = Self::new("Argument list too long");
    pub const EACCES: Self = Self::new("Permission denied");
    pub const EBUSY: Self = Self::new("Device or resource busy");
    pub const EFBIG: Self = Self::new("File too large");
    pub const EINVAL: Self = Self::new("Invalid argument");
    pub const EIO: Self = Self::new("Input/output error");
    pub const ENODEV: Self = Self::new("No such device");
    pub const ENOENT: Self = Self::new("No such file or directory");
    pub const ERANGE: Self = Self::new("Numerical result out of range");

    const fn new(text: &'static str) -> Self {
        Self(Cow::Borrowed(text))
    }
}
