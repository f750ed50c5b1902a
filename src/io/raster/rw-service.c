/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-service.h"

#include "rw-gdal.h"
#include "rw-hints.h"

#include <cpl_minixml.h>

#define HALF_WORLD_M "20037508.342789244"
#define EARTH_RADIUS_M 6378137.0

enum {
  USUAL_SIDE = 256,
  LARGEST_SIDE = 4096,
  MOST_ATTEMPTS = 6,
  FIRST_WAIT_MS = 500,
  WAIT_STEP_MS = 50,
  USUAL_LEVEL = 18,
  DEEPEST_LEVEL = 22
};

static char *
describe_xyz (const char *name, const char *address, int side)
{
  g_autofree char *pixel = rw_hints_get (name, RW_HINT_PIXEL);
  double size = pixel ? g_ascii_strtod (g_strdelimit (pixel, ",", '.'), NULL) : 0;
  int level = size > 0
                  ? (int) fmax (0, fmin (round (log2 (2 * G_PI * EARTH_RADIUS_M / side / size)),
                                         DEEPEST_LEVEL))
                  : USUAL_LEVEL;
  g_autoptr (GString) url = g_string_new (address);

  g_string_replace (url, "{", "${", 0);
  g_string_replace (url, "$${", "${", 0);
  return g_markup_printf_escaped (
      "<GDAL_WMS><Service name='TMS'><ServerUrl>%s</ServerUrl></Service><DataWindow>"
      "<UpperLeftX>-" HALF_WORLD_M "</UpperLeftX><UpperLeftY>" HALF_WORLD_M "</UpperLeftY>"
      "<LowerRightX>" HALF_WORLD_M "</LowerRightX><LowerRightY>-" HALF_WORLD_M "</LowerRightY>"
      "<TileLevel>%d</TileLevel><TileCountX>1</TileCountX><TileCountY>1</TileCountY>"
      "<YOrigin>top</YOrigin></DataWindow><Projection>EPSG:3857</Projection>"
      "<BlockSizeX>%d</BlockSizeX><BlockSizeY>%d</BlockSizeY><BandsCount>4</BandsCount>"
      "</GDAL_WMS>",
      url->str, level, side, side);
}

char *
rw_service_describe_sized (const char *name, int tile_side)
{
  g_autofree char *path = rw_hints_get_path (name);
  g_autofree char *xyz = strstr (path, "{z}") && strstr (path, "://")
                             ? describe_xyz (name, path, tile_side ? tile_side : USUAL_SIDE)
                             : NULL;

  rw_gdal_begin ();
  gboolean is_file = g_file_test (path, G_FILE_TEST_IS_REGULAR) &&
                     GDALIdentifyDriverEx (path, GDAL_OF_RASTER,
                                           (const char *const[]){ "WMS", "WMTS", NULL }, NULL);
  CPLXMLNode *tree = xyz ? CPLParseXMLString (xyz) : is_file ? CPLParseXMLFile (path) : NULL;
  CPLXMLNode *root = CPLGetXMLNode (tree, "=GDAL_WMS") ? CPLGetXMLNode (tree, "=GDAL_WMS")
                                                       : CPLGetXMLNode (tree, "=GDAL_WMTS");
  g_autofree char *cache = g_build_filename (g_get_user_cache_dir (), RW_TILE_CACHE, NULL);
  char *text = NULL;

  if (root) {
    CPLXMLNode *next = g_steal_pointer (&root->psNext);
    if (!CPLGetXMLNode (root, "Cache"))
      CPLSetXMLValue (root, "Cache.Path", cache);
    if (!CPLGetXMLNode (root, "Timeout"))
      CPLSetXMLValue (root, "Timeout", CPLGetConfigOption ("GDAL_HTTP_TIMEOUT", ""));
    /* Whatever the description says, only these mean that there is no tile. A failure that became
     * black pixels would be ground without roads. */
    CPLSetXMLValue (root, "ZeroBlockHttpCodes", "204,404");
    CPLSetXMLValue (root, "ZeroBlockOnServerException", "false");
    text = rw_gdal_take (CPLSerializeXMLTree (root));
    root->psNext = next;
  }
  CPLDestroyXMLNode (tree);
  return text;
}

char *
rw_service_describe (const char *name)
{
  return rw_service_describe_sized (name, 0);
}

int
rw_service_find_tile_side (const GError *error)
{
  static const char words[] = "Incorrect size ";
  const char *size = strstr (error->message, words);
  gint64 side = size ? g_ascii_strtoll (size + strlen (words), NULL, 10) : 0;

  return side > 0 && side <= LARGEST_SIDE ? (int) side : 0;
}

gboolean
rw_service_wait (const GError *error, int attempt, GCancellable *cancellable)
{
  if (attempt + 1 >= MOST_ATTEMPTS ||
      !g_regex_match_simple ("HTTP status code: (429|50[234])", error->message, G_REGEX_RAW, 0))
    return FALSE;
  for (int waited = 0;
       waited < FIRST_WAIT_MS << attempt && !g_cancellable_is_cancelled (cancellable);
       waited += WAIT_STEP_MS)
    g_usleep (WAIT_STEP_MS * G_TIME_SPAN_MILLISECOND);
  return TRUE;
}
