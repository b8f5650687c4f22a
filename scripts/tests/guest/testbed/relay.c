// SPDX-License-Identifier: GPL-2.0
/*
 * An I2C adapter with the limits of real ones, which passes its messages on to the bus that its
 * own node is on. The node, "testbed,relay", may have:
 *
 * functionality:       the I2C_FUNC_* bits; with no I2C_FUNC_I2C it speaks only SMBus.
 * max-write:           the longest write, as a quirk.
 * no-zero-length:      it declares that quirk.
 * refuses-zero-length: it has that quirk, but does not declare it.
 * errno:               what a failure returns, in place of a short count.
 * sees-no-ack:         every message fails at its address, unless it has I2C_M_IGNORE_NAK.
 */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>

#include "testbed.h"

struct relay {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct i2c_adapter *parent;
	u32 functionality;
	u32 errno;
	bool refuses_zero_length;
	bool sees_no_ack;
};

static int relay_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct relay *relay = i2c_get_adapdata(adapter);
	bool ignores_nak = msgs->flags & I2C_M_IGNORE_NAK;
	int ret;

	if (WARN_ON(count != 1) ||
	    WARN_ON(ignores_nak && !(relay->functionality & I2C_FUNC_PROTOCOL_MANGLING)))
		return -EINVAL;
	if (relay->refuses_zero_length && !msgs->len)
		return -EOPNOTSUPP;
	if (relay->sees_no_ack && !ignores_nak)
		return -ENXIO;

	ret = i2c_transfer(relay->parent, msgs, 1);
	if (ret)
		return ret;

	return ignores_nak ? 1 : -(int)relay->errno;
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

static int relay_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct relay *relay;
	u32 max_write = 0;

	relay = devm_kzalloc(dev, sizeof(*relay), GFP_KERNEL);
	if (!relay)
		return -ENOMEM;

	relay->parent = client->adapter;
	relay->functionality = I2C_FUNC_I2C;
	device_property_read_u32(dev, "functionality", &relay->functionality);
	device_property_read_u32(dev, "errno", &relay->errno);
	device_property_read_u32(dev, "max-write", &max_write);
	relay->refuses_zero_length = device_property_read_bool(dev, "refuses-zero-length");
	relay->sees_no_ack = device_property_read_bool(dev, "sees-no-ack");
	relay->quirks.max_write_len = max_write;
	if (device_property_read_bool(dev, "no-zero-length"))
		relay->quirks.flags = I2C_AQ_NO_ZERO_LEN;

	strscpy(relay->adapter.name, "testbed relay");
	relay->adapter.owner = THIS_MODULE;
	relay->adapter.algo = relay->functionality & I2C_FUNC_I2C ? &relay_i2c : &relay_smbus;
	relay->adapter.quirks = &relay->quirks;
	relay->adapter.dev.parent = dev;
	relay->adapter.dev.of_node = dev->of_node;
	i2c_set_adapdata(&relay->adapter, relay);

	return devm_i2c_add_adapter(dev, &relay->adapter);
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
