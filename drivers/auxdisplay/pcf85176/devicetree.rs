// SPDX-License-Identifier: GPL-2.0

//! Gives [`crate::lcd::glass::description`] access to the kernel's device tree.

use crate::{
    abstractions::property,
    heap::{
        self,
        List, //
    },
    lcd::{
        self,
        glass::description, //
    }, //
};
use kernel::{
    device::{
        property::FwNode,
        Device, //
    },
    fmt,
    prelude::*,
    str::CString,
    sync::aref::ARef, //
};

/// A node in the description of a device. A device made through `new_device` has an empty one.
pub(crate) struct FirmwareNode<'a> {
    dev: &'a Device,
    pub(crate) fwnode: Option<ARef<FwNode>>,
}

impl<'a> FirmwareNode<'a> {
    pub(crate) fn of(dev: &'a Device) -> Self {
        Self {
            dev,
            fwnode: dev.fwnode().map(ARef::from),
        }
    }

    fn read<'n, T>(&'n self, read: impl FnOnce(&'n FwNode) -> Result<T>) -> lcd::Result<T> {
        match self.fwnode.as_deref().map(read) {
            Some(Ok(value)) => Ok(value),
            Some(Err(error)) if error == ENOMEM => Err(lcd::Error::NoMemory),
            _ => Err(lcd::Error::Invalid),
        }
    }
}

impl description::Node for FirmwareNode<'_> {
    fn name(&self) -> lcd::Result<List<u8>> {
        let name = self.read(|node| {
            let name: &dyn fmt::Display = &node.display_name();

            CString::try_from_fmt(fmt!("{name}"))
        })?;

        heap::copied(name.to_bytes())
    }

    fn children(&self) -> lcd::Result<List<Self>> {
        let mut children = List::new();

        for child in self.fwnode.iter().flat_map(|node| node.children()) {
            let (dev, fwnode) = (self.dev, Some(child));

            heap::push(&mut children, Self { dev, fwnode })?;
        }
        Ok(children)
    }

    fn has(&self, name: &CStr) -> bool {
        self.fwnode
            .as_ref()
            .is_some_and(|node| node.property_present(name))
    }

    fn cells(&self, name: &CStr) -> lcd::Result<List<u32>> {
        let cells = self.read(|node| match node.property_count_elem::<u32>(name)? {
            0 => Err(ENODATA),
            count => node
                .property_read_array_vec(name, count)?
                .optional()
                .ok_or(EINVAL),
        })?;

        heap::copied(&cells)
    }

    fn strings(&self, name: &CStr) -> lcd::Result<List<List<u8>>> {
        let mut list = List::new();

        for string in self.read(|node| property::strings(node, name))? {
            heap::push(&mut list, heap::copied(string.to_bytes())?)?;
        }
        Ok(list)
    }

    fn complain(&self, cause: fmt::Arguments<'_>) {
        match self.fwnode.as_deref() {
            Some(node) => dev_err!(self.dev, "{node}: {cause}\n"),
            None => dev_err!(self.dev, "{cause}\n"),
        }
    }
}
