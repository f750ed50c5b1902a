/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "demo/rw-demo.h"
#include "rw-cli.h"

static gboolean
run (char **operands, GError **error)
{
  return rw_demo_write (operands[0], rw_cli.overwrite, error);
}

static const GOptionEntry OPTIONS[] = { RW_OPTION_OVERWRITE, G_OPTION_ENTRY_NULL };

const RwCommand rw_command_demo = {
  .name = "demo",
  .operands = "FOLDER",
  .fewest = 1,
  .most = 1,
  .summary = N_ ("Draws the demo landscape: image.tif, old.gpkg and truth.gpkg."),
  .options = OPTIONS,
  .run = run,
};
