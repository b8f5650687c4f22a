// SPDX-License-Identifier: GPL-2.0
/*
 * A regulator, or with #clock-cells a clock, that is a load switch on the simulated bus. The
 * simulator therefore sees it switch, in order with the traffic. Its node is "testbed,rail".
 * A clock has the rate in clock-frequency, or else 0.
 */

#include <linux/clk-provider.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "testbed.h"

struct rail {
	struct i2c_client *client;
	struct regulator_desc desc;
	struct clk_hw hw;
	u32 rate;
	bool on;
};

static int rail_switch(struct rail *rail, bool on)
{
	int ret = i2c_smbus_write_byte(rail->client, on);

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

static int rail_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct rail *rail;

	rail = devm_kzalloc(dev, sizeof(*rail), GFP_KERNEL);
	if (!rail)
		return -ENOMEM;

	rail->client = client;
	if (of_property_present(dev->of_node, "#clock-cells"))
		return rail_add_clock(dev, rail);

	return rail_add_regulator(dev, rail);
}

static const struct of_device_id rail_of_match[] = {
	{ .compatible = "testbed,rail" },
	{ }
};

struct i2c_driver testbed_rail_driver = {
	.driver = {
		.name = "testbed-rail",
		.of_match_table = rail_of_match,
	},
	.probe = rail_probe,
};
