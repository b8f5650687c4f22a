// SPDX-License-Identifier: GPL-2.0

//! A node of the device tree as a trait, and functions that read and check its properties.

use crate::{
    heap::List,
    lcd::{
        Error,
        Result, //
    }, //
};
use core::{
    ffi::CStr,
    fmt, //
};

/// The longest name that a display or an icon can have.
pub(super) const MAX_NAME: usize = 63;

/// A node of the device tree.
///
/// The properties fail with [`Error::Invalid`] if they are missing or of another type.
pub(crate) trait Node: Sized {
    /// The name, with the unit address.
    fn name(&self) -> Result<List<u8>>;

    /// The children that are not disabled, in any order.
    fn children(&self) -> Result<List<Self>>;

    fn has(&self, property: &CStr) -> bool;

    fn cells(&self, property: &CStr) -> Result<List<u32>>;

    fn strings(&self, property: &CStr) -> Result<List<List<u8>>>;

    /// Tells the user what is wrong with this node.
    fn complain(&self, cause: fmt::Arguments<'_>);
}

/// Complains about a node, and gives the error to return.
macro_rules! flaw {
    ($node:expr, $($cause:tt)*) => {{
        $node.complain(format_args!($($cause)*));
        $crate::lcd::Error::Invalid
    }};
}
pub(super) use flaw;

/// Shows a string from the device tree in a message, whatever bytes it has.
pub(super) fn quoted(text: &[u8]) -> impl fmt::Display + '_ {
    text[..text.len().min(MAX_NAME + 1)].escape_ascii()
}

/// Adds a complaint to the failure to read a property.
fn explain<N: Node>(node: &N, property: &CStr, expected: &str, error: Error) -> Error {
    let name = quoted(property.to_bytes());

    match error {
        Error::Invalid if node.has(property) => flaw!(node, "{name} must be {expected}"),
        Error::Invalid => flaw!(node, "{name} is missing"),
        other => other,
    }
}

pub(super) fn cells<N: Node>(node: &N, property: &CStr) -> Result<List<u32>> {
    node.cells(property)
        .map_err(|error| explain(node, property, "a list of numbers", error))
}

pub(super) fn strings<N: Node>(node: &N, property: &CStr) -> Result<List<List<u8>>> {
    node.strings(property)
        .map_err(|error| explain(node, property, "a list of strings", error))
}

/// Reads a single number, which is required unless there is a default.
pub(super) fn number<N: Node>(node: &N, property: &CStr, default: Option<u32>) -> Result<u32> {
    if let Some(default) = default.filter(|_| !node.has(property)) {
        return Ok(default);
    }
    node.cells(property)
        .and_then(|cells| match *cells {
            [number] => Ok(number),
            _ => Err(Error::Invalid),
        })
        .map_err(|error| explain(node, property, "one number", error))
}

/// Reads a number that names one of the things that a part can do.
pub(super) fn choice<N: Node, T: Copy>(
    node: &N,
    property: &CStr,
    default: u32,
    choices: &[T],
    number_of: fn(T) -> u32,
) -> Result<T> {
    let given = number(node, property, Some(default))?;
    let numbers = choices.iter().map(|&choice| number_of(choice));
    let (name, count) = (quoted(property.to_bytes()), choices.len() as u32);
    let (least, most) = (
        numbers.clone().min().unwrap_or(0),
        numbers.max().unwrap_or(0),
    );

    match choices.iter().find(|&&choice| number_of(choice) == given) {
        Some(&choice) => Ok(choice),
        None if count == 1 => Err(flaw!(
            node,
            "{name} must be {most} on this part, not {given}"
        )),
        None if count == 2 => Err(flaw!(node, "{name} must be {least} or {most}, not {given}")),
        None => Err(flaw!(node, "{name} must be {least} to {most}, not {given}")),
    }
}

/// Reads an optional single string.
pub(super) fn string<N: Node>(node: &N, property: &CStr) -> Result<Option<List<u8>>> {
    if !node.has(property) {
        return Ok(None);
    }
    node.strings(property)
        .and_then(|mut strings| match strings.len() {
            1 => Ok(strings.pop()),
            _ => Err(Error::Invalid),
        })
        .map_err(|error| explain(node, property, "one string", error))
}

/// Reads an optional string that goes into the name of a folder in sysfs.
pub(super) fn file_name<N: Node>(node: &N, property: &CStr) -> Result<Option<List<u8>>> {
    let value = string(node, property)?;

    if let Some(name) = value.as_deref() {
        if matches!(name, b"" | b"." | b"..")
            || name.len() > MAX_NAME
            || name
                .iter()
                .any(|byte| *byte == b'/' || byte.is_ascii_control())
        {
            return Err(flaw!(
                node,
                "{} \"{}\" is not a file name: use 1 to {MAX_NAME} printable bytes, and no '/'",
                quoted(property.to_bytes()),
                quoted(name)
            ));
        }
    }
    Ok(value)
}
