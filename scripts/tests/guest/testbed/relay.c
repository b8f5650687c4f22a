// SPDX-License-Identifier: GPL-2.0
/*
 * An I2C adapter with the limits and habits of real ones, which passes its messages on to the bus
 * that its own node is on. The node, "testbed,relay", may have:
 *
 * functionality:     the I2C_FUNC_* bits; with no I2C_FUNC_I2C it speaks only SMBus.
 * max-write:         the longest write, as a quirk.
 * no-zero-length:    it declares that quirk.
 * zero-length-errno: it refuses an empty write with this, and declares no quirk.
 * address-0-errno:   it refuses address 0 with this.
 * errno:             what a failure returns, in place of a short count.
 * retries:           how often the I2C core sends a message again after EAGAIN.
 * sees-no-ack:       every message fails at its address, unless it has I2C_M_IGNORE_NAK.
 * never-ignores-nak: I2C_M_IGNORE_NAK has no effect, whatever the functionality says.
 * forgets-stop:      a failure with I2C_M_IGNORE_NAK leaves the bus busy, for good.
 * mux:               its children are behind a mux with one channel.
 *
 * relay_stuck:    while this is Y, each message on any relay times out.
 * relay_timeouts: how many more may do so. Any others wait until that is raised, or the bus heals.
 */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/i2c-mux.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>

#include "testbed.h"

#define TIMEOUT_MS	300

struct relay {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct i2c_adapter *parent;
	u32 functionality;
	u32 errno;
	u32 zero_length_errno;
	u32 address_0_errno;
	bool sees_no_ack;
	bool never_ignores_nak;
	bool forgets_stop;
	bool busy;
};

static bool relay_stuck;
static atomic_t relay_timeouts;

static int relay_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct relay *relay = i2c_get_adapdata(adapter);
	bool ignores_nak = msgs->flags & I2C_M_IGNORE_NAK;
	int ret;

	if (WARN_ON(count != 1) ||
	    WARN_ON(ignores_nak && !(relay->functionality & I2C_FUNC_PROTOCOL_MANGLING)))
		return -EINVAL;
	if (relay->zero_length_errno && !msgs->len)
		return -(int)relay->zero_length_errno;
	if (relay->address_0_errno && !msgs->addr)
		return -(int)relay->address_0_errno;
	if (relay->busy)
		return -EBUSY;
	while (READ_ONCE(relay_stuck)) {
		msleep(TIMEOUT_MS);
		if (atomic_dec_if_positive(&relay_timeouts) >= 0)
			return -ETIMEDOUT;
	}

	if (relay->never_ignores_nak)
		ignores_nak = false;
	if (relay->sees_no_ack && !ignores_nak)
		return -ENXIO;

	ret = i2c_transfer(relay->parent, msgs, 1);
	if (ret)
		return ret;
	if (!ignores_nak)
		return -(int)relay->errno;

	relay->busy = relay->forgets_stop;

	return 1;
}

static int relay_smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			    char read_write, u8 command, int protocol, union i2c_smbus_data *data)
{
	static const u32 needs[] = {
		[I2C_SMBUS_QUICK] = I2C_FUNC_SMBUS_QUICK,
		[I2C_SMBUS_BYTE] = I2C_FUNC_SMBUS_WRITE_BYTE,
		[I2C_SMBUS_BYTE_DATA] = I2C_FUNC_SMBUS_WRITE_BYTE_DATA,
		[I2C_SMBUS_WORD_DATA] = I2C_FUNC_SMBUS_WRITE_WORD_DATA,
		[I2C_SMBUS_I2C_BLOCK_DATA] = I2C_FUNC_SMBUS_WRITE_I2C_BLOCK,
	};
	struct relay *relay = i2c_get_adapdata(adapter);
	int ret;

	if (WARN_ON(protocol >= ARRAY_SIZE(needs) || !(relay->functionality & needs[protocol])))
		return -EOPNOTSUPP;

	ret = i2c_smbus_xfer(relay->parent, address, flags, read_write, command, protocol, data);

	return ret && relay->errno ? -(int)relay->errno : ret;
}

static u32 relay_functionality(struct i2c_adapter *adapter)
{
	struct relay *relay = i2c_get_adapdata(adapter);

	return relay->functionality;
}

static const struct i2c_algorithm relay_i2c = {
	.xfer = relay_xfer,
	.functionality = relay_functionality,
};

static const struct i2c_algorithm relay_smbus = {
	.smbus_xfer = relay_smbus_xfer,
	.functionality = relay_functionality,
};

static int relay_select(struct i2c_mux_core *mux, u32 channel)
{
	return 0;
}

static void relay_remove_mux(void *mux)
{
	i2c_mux_del_adapters(mux);
}

/* The mux takes the node's child "i2c@0". */
static int relay_add_mux(struct device *dev, struct relay *relay)
{
	struct i2c_mux_core *mux;

	mux = i2c_mux_alloc(&relay->adapter, dev, 1, 0, 0, relay_select, NULL);
	if (!mux)
		return -ENOMEM;

	return i2c_mux_add_adapter(mux, 0, 0) ?:
	       devm_add_action_or_reset(dev, relay_remove_mux, mux);
}

static int relay_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	bool has_mux = device_property_read_bool(dev, "mux");
	struct relay *relay;
	u32 max_write = 0, retries = 0;
	int ret;

	relay = devm_kzalloc(dev, sizeof(*relay), GFP_KERNEL);
	if (!relay)
		return -ENOMEM;

	relay->parent = client->adapter;
	relay->functionality = I2C_FUNC_I2C | I2C_FUNC_SMBUS_QUICK;
	device_property_read_u32(dev, "functionality", &relay->functionality);
	device_property_read_u32(dev, "errno", &relay->errno);
	device_property_read_u32(dev, "max-write", &max_write);
	device_property_read_u32(dev, "retries", &retries);
	device_property_read_u32(dev, "zero-length-errno", &relay->zero_length_errno);
	device_property_read_u32(dev, "address-0-errno", &relay->address_0_errno);
	relay->never_ignores_nak = device_property_read_bool(dev, "never-ignores-nak");
	relay->forgets_stop = device_property_read_bool(dev, "forgets-stop");
	relay->sees_no_ack = device_property_read_bool(dev, "sees-no-ack");
	relay->quirks.max_write_len = max_write;
	if (device_property_read_bool(dev, "no-zero-length"))
		relay->quirks.flags = I2C_AQ_NO_ZERO_LEN;

	strscpy(relay->adapter.name, "testbed relay");
	relay->adapter.owner = THIS_MODULE;
	relay->adapter.algo = relay->functionality & I2C_FUNC_I2C ? &relay_i2c : &relay_smbus;
	relay->adapter.quirks = &relay->quirks;
	relay->adapter.retries = retries;
	/* The core stops retrying after this, and a busy host must not make it. */
	relay->adapter.timeout = 60 * HZ;
	relay->adapter.dev.parent = dev;
	relay->adapter.dev.of_node = has_mux ? NULL : dev->of_node;
	i2c_set_adapdata(&relay->adapter, relay);

	ret = devm_i2c_add_adapter(dev, &relay->adapter);
	if (ret || !has_mux)
		return ret;

	return relay_add_mux(dev, relay);
}

static const struct of_device_id relay_of_match[] = {
	{ .compatible = "testbed,relay" },
	{ }
};

struct i2c_driver testbed_relay_driver = {
	.driver = {
		.name = "testbed-relay",
		.of_match_table = relay_of_match,
	},
	.probe = relay_probe,
};

void testbed_relay_init(struct dentry *dir)
{
	debugfs_create_bool("relay_stuck", 0600, dir, &relay_stuck);
	debugfs_create_atomic_t("relay_timeouts", 0600, dir, &relay_timeouts);
}
