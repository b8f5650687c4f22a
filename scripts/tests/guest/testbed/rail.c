// SPDX-License-Identifier: GPL-2.0
/*
 * A regulator, or with #clock-cells a clock, that is a load switch on the simulated bus. The
 * simulator therefore sees it switch, in order with the traffic. Its node is "testbed,rail".
 * A clock has the rate in clock-frequency, or else 0.
 *
 * If the node has a child "output", that is the regulator or the clock. It is then a device on
 * the bus "testbed", which stands for any bus that the driver has never heard of.
 *
 * The module's parameter stuck_rail is the address of a rail that cannot be switched, or 0.
 */

#include <linux/clk-provider.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>
#include <linux/slab.h>

#include "testbed.h"

struct rail {
	struct i2c_client *client;
	struct regulator_desc desc;
	struct clk_hw hw;
	u32 rate;
	bool on;
};

static unsigned int stuck_rail;
module_param(stuck_rail, uint, 0600);

static int rail_switch(struct rail *rail, bool on)
{
	int ret;

	if (rail->client->addr == stuck_rail)
		return -EIO;

	ret = i2c_smbus_write_byte(rail->client, on);
	if (!ret)
		rail->on = on;

	return ret;
}

static int rail_enable(struct regulator_dev *rdev)
{
	return rail_switch(rdev_get_drvdata(rdev), true);
}

static int rail_disable(struct regulator_dev *rdev)
{
	return rail_switch(rdev_get_drvdata(rdev), false);
}

static int rail_is_enabled(struct regulator_dev *rdev)
{
	struct rail *rail = rdev_get_drvdata(rdev);

	return rail->on;
}

static const struct regulator_ops rail_regulator_ops = {
	.enable = rail_enable,
	.disable = rail_disable,
	.is_enabled = rail_is_enabled,
};

static int rail_add_regulator(struct device *dev, struct rail *rail)
{
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.driver_data = rail,
	};

	rail->desc.name = dev_name(dev);
	rail->desc.ops = &rail_regulator_ops;
	rail->desc.type = REGULATOR_VOLTAGE;
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, &rail->desc);
	if (!config.init_data)
		return -ENOMEM;

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &rail->desc, &config));
}

/* The bus sleeps, which only these two of a clock's operations may do. */
static int rail_prepare(struct clk_hw *hw)
{
	return rail_switch(container_of(hw, struct rail, hw), true);
}

static void rail_unprepare(struct clk_hw *hw)
{
	rail_switch(container_of(hw, struct rail, hw), false);
}

static unsigned long rail_recalc_rate(struct clk_hw *hw, unsigned long parent_rate)
{
	return container_of(hw, struct rail, hw)->rate;
}

static const struct clk_ops rail_clk_ops = {
	.prepare = rail_prepare,
	.unprepare = rail_unprepare,
	.recalc_rate = rail_recalc_rate,
};

static int rail_add_clock(struct device *dev, struct rail *rail)
{
	of_property_read_u32(dev->of_node, "clock-frequency", &rail->rate);
	rail->hw.init = CLK_HW_INIT_NO_PARENT(dev_name(dev), &rail_clk_ops, 0);

	return devm_clk_hw_register(dev, &rail->hw) ?:
	       devm_of_clk_add_hw_provider(dev, of_clk_hw_simple_get, &rail->hw);
}

static int rail_add(struct device *dev, struct i2c_client *client)
{
	struct rail *rail;

	rail = devm_kzalloc(dev, sizeof(*rail), GFP_KERNEL);
	if (!rail)
		return -ENOMEM;

	rail->client = client;
	if (of_property_present(dev->of_node, "#clock-cells"))
		return rail_add_clock(dev, rail);

	return rail_add_regulator(dev, rail);
}

static int output_probe(struct device *dev)
{
	return rail_add(dev, to_i2c_client(dev->parent));
}

/* A bus is const in newer kernels, but Linux 6.1 writes to it. */
static typeof(i2c_bus_type) output_bus = {
	.name = "testbed",
};

static struct device_driver output_driver = {
	.name = "testbed-rail",
	.bus = &output_bus,
	.probe = output_probe,
};

static void output_release(struct device *dev)
{
	kfree(dev);
}

static void output_remove(void *dev)
{
	device_unregister(dev);
}

static int rail_probe(struct i2c_client *client)
{
	struct device_node *node = of_get_child_by_name(client->dev.of_node, "output");
	struct device *output;
	int ret;

	if (!node)
		return rail_add(&client->dev, client);

	/* It lasts as long as the client's own node. */
	of_node_put(node);
	output = kzalloc(sizeof(*output), GFP_KERNEL);
	if (!output)
		return -ENOMEM;

	output->init_name = dev_name(&client->dev);
	output->parent = &client->dev;
	output->bus = &output_bus;
	output->release = output_release;
	device_set_node(output, of_fwnode_handle(node));
	ret = device_register(output);
	if (ret) {
		put_device(output);
		return ret;
	}

	return devm_add_action_or_reset(&client->dev, output_remove, output);
}

static const struct of_device_id rail_of_match[] = {
	{ .compatible = "testbed,rail" },
	{ }
};

static struct i2c_driver rail_driver = {
	.driver = {
		.name = "testbed-rail",
		.of_match_table = rail_of_match,
	},
	.probe = rail_probe,
};

int testbed_rail_init(void)
{
	int ret = bus_register(&output_bus);

	if (ret)
		return ret;

	ret = driver_register(&output_driver);
	if (ret)
		goto remove_bus;

	ret = i2c_add_driver(&rail_driver);
	if (!ret)
		return 0;

	driver_unregister(&output_driver);
remove_bus:
	bus_unregister(&output_bus);

	return ret;
}

void testbed_rail_exit(void)
{
	i2c_del_driver(&rail_driver);
	driver_unregister(&output_driver);
	bus_unregister(&output_bus);
}
