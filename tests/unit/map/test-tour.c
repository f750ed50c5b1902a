/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "suggestions/rw-tour.h"

enum {
  SIDE = 32
};

static int
compare_places (gconstpointer a, gconstpointer b)
{
  double ahead =
      rw_tour_get_position (*(const RwPoint *) a) - rw_tour_get_position (*(const RwPoint *) b);
  return (ahead > 0) - (ahead < 0);
}

/* Through a square kilometre on the curve's own grid, each step is to a neighbouring cell. */
static void
test_the_tour_never_hops (void)
{
  static const RwPoint corners[] = { { 512000, 5600256 }, { -663552, -1060864 } };

  for (guint k = 0; k < G_N_ELEMENTS (corners); k++) {
    g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (RwPoint));
    for (int row = 0; row < SIDE; row++)
      for (int column = 0; column < SIDE; column++) {
        RwPoint place = rw_step (corners[k], rw_point (column + 0.5, row + 0.5), 32);
        g_array_append_val (places, place);
      }
    g_array_sort (places, compare_places);
    for (guint i = 1; i < places->len; i++)
      g_assert_cmpfloat (
          rw_distance (g_array_index (places, RwPoint, i - 1), g_array_index (places, RwPoint, i)),
          ==, 32);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/tour/neighbours", test_the_tour_never_hops);
  return g_test_run ();
}
