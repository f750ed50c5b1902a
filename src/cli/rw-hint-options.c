/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-hint-options.h"

#include "rw-hints.h"

static char *of_image[RW_N_HINTS], *of_map[RW_N_HINTS];

static const GOptionEntry IMAGE_OPTIONS[] = {
  RW_OPTION ("bands", STRING, &of_image[RW_HINT_BANDS],
             N_ ("The image’s red, green and blue bands, or one for grey"), "3,2,1"),
  RW_OPTION ("image-crs", STRING, &of_image[RW_HINT_CRS],
             N_ ("The image’s coordinate system, if it names none or a wrong one"), N_ ("CRS")),
  RW_OPTION ("image-area", STRING, &of_image[RW_HINT_AREA],
             N_ ("The part of the imagery to use, in degrees"), N_ ("W,S,E,N")),
  RW_OPTION ("image-layer", STRING, &of_image[RW_HINT_LAYER],
             N_ ("The image’s raster, if its file has several"), N_ ("NAME")),
  RW_OPTION ("pixel-size", STRING, &of_image[RW_HINT_PIXEL],
             N_ ("For an image without a coordinate system"), N_ ("METRES")),
  G_OPTION_ENTRY_NULL,
};

static const GOptionEntry MAP_OPTIONS[] = {
  RW_OPTION ("layer", STRING, &of_map[RW_HINT_LAYER],
             N_ ("The map’s layer, if its file has several"), N_ ("NAME")),
  RW_OPTION ("map-crs", STRING, &of_map[RW_HINT_CRS],
             N_ ("The map’s coordinate system, if it names none or a wrong one"), N_ ("CRS")),
  RW_OPTION ("encoding", STRING, &of_map[RW_HINT_ENCODING],
             N_ ("The code page of the map’s text, such as 1252"), N_ ("NAME")),
  G_OPTION_ENTRY_NULL,
};

void
rw_hint_options_add (GOptionContext *context, const RwCommand *command)
{
  if (strstr (command->operands, "IMAGE"))
    g_option_context_add_main_entries (context, IMAGE_OPTIONS, GETTEXT_PACKAGE);
  if (strstr (command->operands, "IMAGE") || strstr (command->operands, "MAP"))
    g_option_context_add_main_entries (context, MAP_OPTIONS, GETTEXT_PACKAGE);
}

static void
add_hints (char **name, char *const *values)
{
  for (RwHint hint = 0; *name && hint < RW_N_HINTS; hint++) {
    g_autofree char *before = *name;
    *name = rw_hints_add (before, hint, values[hint]);
  }
}

void
rw_hint_options_apply (const RwCommand *command, char **operands)
{
  g_auto (GStrv) words = g_strsplit (command->operands, " ", -1);

  for (int i = 0; words[i] && operands && operands[i]; i++)
    if (g_str_equal (words[i], "IMAGE"))
      add_hints (&operands[i], of_image);
    else if (strstr (words[i], "MAP"))
      add_hints (&operands[i], of_map);
  add_hints (&rw_cli.old, of_map);
}

const char *
rw_hint_options_advise (const GError *error)
{
  static const char *const advice[RW_N_ERRORS] = {
    [RW_ERROR_NEEDS_IMAGE_CRS] =
        N_ ("Name it with --image-crs, such as --image-crs EPSG:25832. If they are metres of no "
            "known system, confirm that with --pixel-size."),
    [RW_ERROR_NEEDS_PIXEL_SIZE] =
        N_ ("Give it a world file, or work without a position with --pixel-size METRES."),
    [RW_ERROR_NEEDS_AREA] =
        N_ ("Name the part to use with --image-area WEST,SOUTH,EAST,NORTH in degrees."),
    [RW_ERROR_NEEDS_RASTER] =
        N_ ("Choose one with --image-layer NAME, or add “|layer=NAME” to the file’s name."),
    [RW_ERROR_NEEDS_MAP_CRS] = N_ ("Name it with --map-crs, such as --map-crs EPSG:4326."),
    [RW_ERROR_NEEDS_LAYER] =
        N_ ("Choose one with --layer NAME, or add “|layer=NAME” to the file’s name."),
    [RW_ERROR_NEEDS_ENCODING] = N_ ("Name it with --encoding, such as --encoding 1252."),
  };
  return error->domain == RW_ERROR && advice[error->code] ? _ (advice[error->code]) : NULL;
}
