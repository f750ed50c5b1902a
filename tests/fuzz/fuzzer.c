/* SPDX-License-Identifier: GPL-3.0-or-later */
/* libFuzzer's way in. $ROADWRIGHT_HARNESS names the harness. */
#include "harness.h"

int LLVMFuzzerTestOneInput (const guint8 *data, gsize size);

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  const Harness *harness = HARNESSES;

  while (harness->name && g_strcmp0 (harness->name, g_getenv ("ROADWRIGHT_HARNESS")) != 0)
    harness++;
  if (harness->name)
    harness->run (data, size);
  else
    g_error ("ROADWRIGHT_HARNESS must name a folder of tests/fuzz/corpus");
  return 0;
}
