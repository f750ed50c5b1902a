/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Replays the corpus. A file whose name starts with "good-" must be accepted, and any other
 * refused. */
#include "harness.h"

static void
test_corpus (gconstpointer data)
{
  const Harness *harness = data;
  g_autofree char *folder =
      g_test_build_filename (G_TEST_DIST, "fuzz", "corpus", harness->name, NULL);
  g_autoptr (GDir) files = g_dir_open (folder, 0, NULL);
  int counts[2] = { 0 };

  g_assert_nonnull (files);
  for (const char *name; (name = g_dir_read_name (files));) {
    g_autofree char *path = g_build_filename (folder, name, NULL), *bytes = NULL;
    gboolean good = g_str_has_prefix (name, "good-");
    gsize size;

    g_test_message ("%s", name);
    g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
    g_assert_cmpint (harness->run ((const guint8 *) bytes, size), ==, good);
    counts[good]++;
  }
  g_assert_true (counts[FALSE] > 0 && counts[TRUE] > 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (const Harness *harness = HARNESSES; harness->name; harness++) {
    g_autofree char *path = g_strconcat ("/corpus/", harness->name, NULL);
    g_test_add_data_func (path, harness, test_corpus);
  }
  return g_test_run ();
}
