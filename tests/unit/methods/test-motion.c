/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "motion/rw-flow.h"
#include "motion/rw-locate.h"
#include "support.h"

static const RwHomography TILT = {
  { { 1.01, 0.015, 5 }, { -0.012, 0.99, -3 }, { 4e-5, -3e-5, 1 } }
};

static double
texture (RwPoint p)
{
  double sum = 120;

  for (int k = 1; k <= 24; k++)
    sum += 6 * sin (rw_dot (p, rw_direction (2.4 * k)) * (0.03 + 0.015 * k) + k * k);
  return sum;
}

static RwPlane *
draw_frame (RwHomography to_ground, double gain)
{
  RwPlane *frame = rw_plane_new ((RwGrid){ 0, 0, 1, 240, 180 }, 1);

  for (int y = 0; y < frame->grid.height; y++)
    for (int x = 0; x < frame->grid.width; x++)
      *rw_plane_at (frame, x, y) =
          (float) (gain * texture (rw_homography_apply (&to_ground,
                                                        rw_grid_to_ground (&frame->grid, x, y))));
  return frame;
}

static void
test_four_pairs_fix_a_homography (void)
{
  RwPoint from[] = { { 0, 0 }, { 200, 0 }, { 200, 150 }, { 0, 150 } }, to[4], other = { 71, 33 };
  RwHomography found;

  for (int i = 0; i < 4; i++)
    to[i] = rw_add (rw_homography_apply (&TILT, from[i]), rw_point (5e5, 5e6));
  g_assert_true (rw_homography_fit (&found, from, to, 4));
  assert_near (rw_homography_apply (&found, other),
               rw_add (rw_homography_apply (&TILT, other), rw_point (5e5, 5e6)), 1e-6);
  g_assert_false (rw_homography_fit (&found, from, (RwPoint[]){ to[0], to[2], to[1], to[3] }, 4));
  g_assert_false (
      rw_homography_fit (&found, (RwPoint[]){ { 0, 0 }, { 1, 1 }, { 2, 2 }, { 3, 3 } }, to, 4));
}

static void
test_stabiliser_finds_the_pose_or_gives_up (void)
{
  g_autoptr (RwPlane) reference = draw_frame (RW_HOMOGRAPHY_IDENTITY, 1);
  g_autoptr (RwPlane) tilted = draw_frame (rw_homography_invert (TILT), 0.8);
  g_autoptr (RwPlane) elsewhere =
      draw_frame (rw_homography_normalising (rw_point (9000, 700), 0.6), 1);
  g_autoptr (RwStabiliser) stabiliser = rw_stabiliser_new (reference);
  RwPose pose = RW_POSE_SAME;

  g_assert_true (rw_stabiliser_align (stabiliser, tilted, &pose));
  g_assert_false (rw_stabiliser_align (stabiliser, elsewhere, &pose));
  g_assert_cmpfloat_with_epsilon (pose.gain, 1 / 0.8, 0.03);
  for (int k = 0; k < 4; k++) {
    RwPoint corner = rw_point (k % 2 ? 240 : 0, k / 2 ? -180 : 0);
    assert_near (rw_homography_apply (&pose.to_frame, corner), rw_homography_apply (&TILT, corner),
                 0.1);
  }
}

/* One strip slides, another only flickers, and the rest is still. */
static void
test_flow_tells_travel_from_flicker (void)
{
  RwPoint step = { 0.5, -0.3 };
  RwPlane *frames[41];
  int n = G_N_ELEMENTS (frames);

  for (int t = 0; t < n; t++) {
    frames[t] = draw_frame (rw_homography_normalising (rw_scale (step, t), 1), 3);
    for (int y = 0; t && y < 180; y++)
      for (int x = 0; x < 240; x++)
        if (abs (x - 60) > 8)
          *rw_plane_at (frames[t], x, y) =
              *rw_plane_at (frames[0], x, y) + (float) (abs (x - 180) > 8 ? 0 : 9 * sin (t * t));
  }
  g_autoptr (RwPanorama) panorama = rw_panorama_new (frames[0]);
  g_autoptr (RwTensorField) field = rw_tensor_field_new (panorama);
  rw_tensor_field_add (field, frames, frames + 1, n - 1);
  g_autoptr (RwPlane) flow = rw_tensor_field_get_flow (field, FALSE);
  RwPoint mean = { 0, 0 };
  double scores[2] = { 0, 0 };

  for (int y = 40; y < 140; y++) {
    mean = rw_step (
        mean, rw_point (rw_plane_at (flow, 60, y)[RW_FLOW_X], rw_plane_at (flow, 60, y)[RW_FLOW_Y]),
        0.01);
    for (int side = 0; side < 2; side++)
      scores[side] += rw_plane_at (flow, 60 + 120 * side, y)[RW_FLOW_SCORE];
  }
  assert_near (mean, step, 0.06);
  g_assert_cmpfloat (scores[0], >, 20 * scores[1]);
  for (int t = 0; t < n; t++)
    rw_plane_unref (frames[t]);
}

/* The camera goes three frames' widths along, which is further than any one frame reaches. */
static RwPanorama *
fly (RwPose *pose, RwPoint *travelled)
{
  g_autoptr (RwPlane) first = draw_frame (RW_HOMOGRAPHY_IDENTITY, 1);
  RwPanorama *panorama = rw_panorama_new (first);

  for (int t = 1; t <= 120; t++) {
    *travelled = rw_point (6 * t, -1.5 * t);

    g_autoptr (RwPlane) frame =
        draw_frame (rw_homography_normalising (rw_scale (*travelled, -1), 1), 1);
    g_autoptr (RwStabiliser) stabiliser =
        rw_panorama_new_stabiliser (panorama, rw_pose_get_footprint (pose, &frame->grid));
    g_assert_true (rw_stabiliser_align (stabiliser, frame, pose));

    RwGrid grid = rw_panorama_choose_grid (panorama, rw_pose_get_footprint (pose, &frame->grid));
    g_autoptr (RwPlane) aligned = rw_pose_warp (pose, frame, &grid);
    rw_panorama_add (panorama, aligned);
  }
  return panorama;
}

static void
test_a_panorama_grows_and_finds_a_turned_frame (void)
{
  RwPose pose = RW_POSE_SAME;
  RwPoint travelled, centre = { 120, -90 }, way = rw_scale (rw_direction (2.2), 0.85);
  g_autoptr (RwPanorama) panorama = fly (&pose, &travelled);
  RwGrid grid = rw_panorama_get_grid (panorama);

  assert_near (rw_homography_apply (&pose.to_frame, rw_add (centre, travelled)), centre, 1);
  g_assert_cmpfloat_with_epsilon (grid.width, 240 + travelled.x, 4);

  RwHomography to_ground = rw_homography_chain (
      rw_homography_normalising (centre, 1),
      (RwHomography){ { { way.x, -way.y, 500 }, { way.y, way.x, -190 }, { 0, 0, 1 } } });
  g_autoptr (RwPlane) turned = draw_frame (to_ground, 1.2);
  g_autoptr (RwPlane) elsewhere =
      draw_frame (rw_homography_normalising (rw_point (9000, 700), 0.45), 1);
  g_assert_true (rw_locate_frame (panorama, turned, &pose));
  assert_near (rw_homography_apply (&pose.to_frame, rw_point (500, -190)), centre, 1);
  g_assert_false (rw_locate_frame (panorama, elsewhere, &pose));
}

/* A strip slides, of which the right half is in view for half of the time. */
static void
test_a_score_does_not_grow_with_the_time_in_view (void)
{
  g_autoptr (RwPlane) still = draw_frame (RW_HOMOGRAPHY_IDENTITY, 3);
  g_autoptr (RwPanorama) panorama = rw_panorama_new (still);
  g_autoptr (RwTensorField) field = rw_tensor_field_new (panorama);
  g_autoptr (RwPlane) moved = draw_frame (rw_homography_normalising (rw_point (0.5, 0.3), 1), 3);
  g_autoptr (RwPlane) after = rw_plane_cut (still, still->grid, 0);

  for (int y = 80; y < 96; y++)
    memcpy (rw_plane_at (after, 0, y), rw_plane_at (moved, 0, y), 240 * sizeof (float));

  RwGrid left = { .step = 1, .width = 120, .height = 180 };
  g_autoptr (RwPlane) half = rw_plane_cut (after, left, 0);
  g_autoptr (RwTensorField) whole = rw_tensor_field_new (panorama);
  for (int t = 0; t < 40; t++) {
    rw_tensor_field_add (field, &still, t % 2 ? &half : &after, 1);
    rw_tensor_field_add (whole, &still, &after, 1);
  }

  g_autoptr (RwPlane) flow = rw_tensor_field_get_flow (field, TRUE);
  g_autoptr (RwPlane) expected = rw_tensor_field_get_flow (whole, TRUE);
  double scores[2] = { 0, 0 };
  for (int x = 140; x < 220; x++) {
    scores[0] += rw_plane_at (flow, x, 88)[RW_FLOW_SCORE];
    scores[1] += rw_plane_at (expected, x, 88)[RW_FLOW_SCORE];
  }
  g_assert_cmpfloat (scores[1], >, 0);
  g_assert_cmpfloat_with_epsilon (scores[0] / scores[1], 1, 0.01);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/motion/four-pairs-fix-a-homography", test_four_pairs_fix_a_homography);
  g_test_add_func ("/motion/stabiliser-finds-the-pose-or-gives-up",
                   test_stabiliser_finds_the_pose_or_gives_up);
  g_test_add_func ("/motion/flow-tells-travel-from-flicker", test_flow_tells_travel_from_flicker);
  g_test_add_func ("/motion/a-panorama-grows-and-finds-a-turned-frame",
                   test_a_panorama_grows_and_finds_a_turned_frame);
  g_test_add_func ("/motion/a-score-does-not-grow-with-the-time-in-view",
                   test_a_score_does_not_grow_with_the_time_in_view);
  return g_test_run ();
}
