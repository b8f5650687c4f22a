// SPDX-License-Identifier: GPL-2.0

//! Icons and bar graphs as LED class devices.

use crate::{
    abstractions::led::{
        Led,
        Light,
        Name, //
    },
    devicetree::FirmwareNode,
    display::Display,
    heap::List,
    lcd::glass::description::{
        self,
        LedName,
        LedNode,
        Node as _, //
    }, //
};
use kernel::{
    device::{
        Bound,
        Device, //
    },
    prelude::*,
    str::CString,
    sync::Arc, //
};

pub(crate) struct IconLight {
    display: Arc<Display>,
    index: usize,
}

impl Light for IconLight {
    fn set(&self, brightness: u32) {
        self.display.set_icon(self.index, brightness);
    }

    fn get(&self) -> u32 {
        self.display.icon(self.index)
    }
}

/// Joins pieces into a C string.
fn join(pieces: &[&[u8]]) -> Result<CString> {
    let mut bytes = KVec::new();

    for piece in pieces {
        bytes.extend_from_slice(piece, GFP_KERNEL)?;
    }
    bytes.push(0, GFP_KERNEL)?;
    Ok(CStr::from_bytes_with_nul(&bytes)
        .map_err(|_| EINVAL)?
        .try_into()?)
}

/// The two halves of an LED's name, which the LED core joins with a colon. A label needs none.
///
/// An icon with no name is called `<display>::<column>-<backplane>`. A bar graph adds `-<steps>`,
/// so that a plain LED on its first element keeps its name.
fn name_of(icon: &LedNode<FirmwareNode<'_>>, display: &CStr) -> Result<Option<[CString; 2]>> {
    let (column, backplane) = (icon.first.column, icon.first.backplane());
    let position;
    let (prefix, name): (&[u8], &[u8]) = match &icon.name {
        LedName::Label => return Ok(None),
        LedName::Given { prefix, name } => (prefix, name),
        LedName::Unnamed => {
            position = match icon.steps {
                1 => CString::try_from_fmt(fmt!("{column}-{backplane}")),
                steps => CString::try_from_fmt(fmt!("{column}-{backplane}-{steps}")),
            }?;

            let name = position.to_bytes();
            (description::led_prefix(display.to_bytes(), name), name)
        }
    };

    Ok(Some([join(&[prefix])?, join(&[b":", name])?]))
}

/// Registers an LED for each icon and bar graph.
pub(crate) fn register(
    dev: &Device<Bound>,
    display: &Arc<Display>,
    display_name: &CStr,
    icons: List<LedNode<FirmwareNode<'_>>>,
) -> Result<KVVec<Led<IconLight>>> {
    let mut leds = KVVec::with_capacity(icons.len(), GFP_KERNEL)?;

    for (index, icon) in icons.iter().enumerate() {
        let halves = name_of(icon, display_name)?;
        let name = match &halves {
            Some([device, fallback]) => Name::Composed { device, fallback },
            None => Name::Label,
        };
        let fwnode = icon.node.fwnode.clone().ok_or(EINVAL)?;
        let light = IconLight {
            display: display.clone(),
            index,
        };
        let led = Led::new(dev, fwnode, name, icon.brightness, icon.steps, light);

        let led = led.inspect_err(|&error| {
            if error == EEXIST {
                icon.node
                    .complain(fmt!("the label is taken by another LED"));
            } else if error != ENOMEM {
                icon.node
                    .complain(fmt!("cannot register the LED: {error:?}"));
            }
        })?;

        display.name_icon(index, led.name(), led.max_brightness())?;
        leds.push_within_capacity(led)?;
    }
    Ok(leds)
}
