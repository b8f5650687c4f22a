// SPDX-License-Identifier: GPL-2.0

//! I2C segment-LCD controllers: the NXP PCF85176, its siblings, and those of Rohm and Holtek.
//!
//! Limitations of the hardware:
//!
//! - Most chips cannot be read, and none tells what it is. The driver keeps a shadow of their
//!   state, and only `refresh_ms` can heal a chip that has reset unseen.
//! - The PCE85133AUG cannot blink, and only the PCF85176's kind has banks, in static and 1:2 mode.
//!   Elsewhere the driver does the same with a timer.
//! - In 1:3 mode, row 2 of the very last column takes a byte that is not acknowledged, so a bus
//!   fault that begins and ends within that one transfer goes unnoticed.
//! - RAM is written under lit glass. If the bus dies within a transfer, the glass shows a mixture
//!   of the old reading and the new until the bus is back.
//!
//! The driver has been tested against a model of the chips, but not on silicon.

mod abstractions;
mod bus;
mod chardev;
mod devicetree;
mod display;
mod heap;
mod id_tables;
mod lcd;
mod leds;
mod link;
mod power;
mod sysfs;
#[cfg(CONFIG_PCF85176_KUNIT_TEST)]
mod tests;

use abstractions::{
    class,
    constants,
    led::Led,
    pm::{
        self,
        keeper, //
    }, //
};
use bus::Bus;
use devicetree::FirmwareNode;
use display::{
    Goal,
    Running, //
};
use kernel::{
    device::Core,
    driver,
    i2c::{
        self,
        I2cClient, //
    },
    of,
    prelude::*,
    InPlaceModule,
    ModuleMetadata, //
};
use lcd::{
    controller::Part,
    glass::description::{
        Description,
        Node as _, //
    },
    scene::Scene,
    text::font::DefaultFonts, //
};
use link::Link;
use power::Power;

module! {
    type: Pcf85176Module,
    name: "pcf85176",
    authors: ["Pcf85176 maintainers <maintainers@users.noreply.pcf85176.example>"],
    description: "NXP, Rohm and Holtek I2C segment-LCD controllers",
    license: "GPL v2",
}

/// The fields are dropped in this order, so the displays go first.
#[pin_data]
struct Pcf85176Module {
    #[pin]
    _driver: driver::Registration<pm::Adapter<Pcf85176>>,
    _keeper: keeper::Keeper,
    _class: class::Class,
}

impl InPlaceModule for Pcf85176Module {
    fn init(module: &'static ThisModule) -> impl PinInit<Self, Error> {
        try_pin_init!(Self {
            _class: class::Class::register()?,
            _keeper: keeper::Keeper::register()?,
            _driver <- driver::Registration::new(Self::NAME, module),
        })
    }
}

fn default_fonts() -> DefaultFonts<'static> {
    DefaultFonts {
        seven: &constants::MAP_SEG7,
        fourteen: &constants::MAP_SEG14,
    }
}

/// A bound display. The fields are dropped in this order: all that can wake the worker, and then
/// the worker.
struct Pcf85176 {
    _device: class::Device<sysfs::File>,
    _leds: KVVec<Led<leds::IconLight>>,
    display: Running,
}

impl Pcf85176 {
    fn new(client: &I2cClient<Core<'_>>, part: &Part) -> Result<Self> {
        let dev = client.as_ref();
        let node = FirmwareNode::of(dev);
        let described = Description::read(&node, part)?;
        let power = Power::get(dev, part)?;
        let chips = &described.setup.chips;
        let addresses = bus::addresses(client, described.second_address)?;
        let bus = Bus::new(client, chips, described.no_ack)?;
        let link = Link::new(dev, chips, addresses, bus, power)?;
        let display = Running::start(Scene::new(described.setup, default_fonts())?, link)?;

        // An earlier unbind may have left the power on. Now the link holds it.
        keeper::release(dev)?;

        let name = match described.label {
            Some(mut label) => {
                label.push(0, GFP_KERNEL)?;
                class::Name::take(CStr::from_bytes_with_nul(&label).map_err(|_| EINVAL)?)
            }
            None => class::Name::numbered(c"lcd"),
        };
        let name = name.inspect_err(|&error| {
            if error == EEXIST {
                node.complain(fmt!("the label is taken by another display"));
            }
        })?;

        // A program that starts as soon as there is a device is to find its LEDs too.
        let leds = leds::register(dev, &display, name.as_cstr(), described.leds)?;
        let target = KBox::new(chardev::Target::new(dev, &display)?, GFP_KERNEL)?;

        Ok(Self {
            _device: class::Device::new(dev, name, sysfs::groups(&display)?, target)?,
            _leds: leds,
            display,
        })
    }
}

impl i2c::Driver for Pcf85176 {
    type IdInfo = Part;
    type Data<'bound> = Self;

    const OF_ID_TABLE: Option<of::IdTable<Part>> = Some(id_tables::OF);
    const I2C_ID_TABLE: Option<i2c::IdTable<Part>> = Some(id_tables::I2C);

    fn probe<'bound>(
        client: &'bound I2cClient<Core<'_>>,
        part: Option<&'bound Part>,
    ) -> impl PinInit<Self, Error> + 'bound {
        Self::new(client, part.ok_or(ENODEV)?)
    }

    fn shutdown<'bound>(_: &'bound I2cClient<Core<'_>>, this: Pin<&Self>) {
        let lit = this.display.read(Scene::settings).retain_state_shutdown;

        let _ = this.display.set_goal(Goal::Stop { lit });
    }

    /// This comes before the LEDs are removed, which would switch the icons off.
    fn unbind<'bound>(client: &'bound I2cClient<Core<'_>>, this: Pin<&Self>) {
        Self::shutdown(client, this);
    }
}

/// A bus fault is no reason to keep the system awake, and after a resume the worker retries.
impl pm::Driver for Pcf85176 {
    fn handle(this: Pin<&Self>, event: pm::Event) {
        let settings = this.display.read(Scene::settings);

        let _ = this.display.set_goal(match event {
            pm::Event::Suspend => Goal::Suspend {
                lit: settings.retain_state_suspended,
            },
            // To the glass, this is a shutdown. But it can fail, and then the system goes on.
            pm::Event::PowerOff => Goal::Suspend {
                lit: settings.retain_state_shutdown,
            },
            pm::Event::Resume => Goal::Run,
            pm::Event::Restore => {
                this.display.assume_power_loss();
                Goal::Run
            }
        });
    }
}
