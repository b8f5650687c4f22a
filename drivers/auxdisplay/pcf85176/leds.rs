// SPDX-License-Identifier: GPL-2.0

//! Icons as LED class devices.

use crate::{
    abstractions::led::{Led, Name, Switch},
    devicetree::Node,
    display::Display,
    heap::List,
    lcd::description::{self, Node as _},
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    str::CString,
    sync::Arc,
};

pub(crate) struct Icon {
    display: Arc<Display>,
    index: usize,
}

impl Switch for Icon {
    fn set(&self, on: bool) {
        self.display.set_icon(self.index, on.into());
    }
}

/// Registers an LED for each icon. One with no name of its own is called `<display>::<element>`.
pub(crate) fn register(
    dev: &Device<Bound>,
    display: &Arc<Display>,
    display_name: &CStr,
    icons: List<description::Icon<Node<'_>>>,
) -> Result<KVVec<Led<Icon>>> {
    let mut leds = KVVec::with_capacity(icons.len(), GFP_KERNEL)?;

    for (index, icon) in icons.iter().enumerate() {
        let element = icon.element;
        let fallback = CString::try_from_fmt(fmt!(":{}-{}", element.column, element.backplane()))?;
        let name = match icon.has_label {
            true => Name::Label,
            false => Name::Composed {
                device: display_name,
                fallback: &fallback,
            },
        };
        let fwnode = icon.node.fwnode.clone().ok_or(EINVAL)?;
        let display = display.clone();
        let led = Led::new(dev, fwnode, name, icon.starts_lit, Icon { display, index });

        leds.push_within_capacity(led.inspect_err(|&error| {
            if error == EEXIST {
                icon.node
                    .complain(fmt!("the label is taken by another LED"));
            } else if error != ENOMEM {
                icon.node
                    .complain(fmt!("cannot register the LED: {error:?}"));
            }
        })?)?;
    }
    Ok(leds)
}
