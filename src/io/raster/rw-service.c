/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-service.h"

#include "rw-gdal.h"
#include "rw-hints.h"

#include <cpl_minixml.h>

#define HALF_WORLD_M "20037508.342789244"
#define WORLD_PIXEL_M 156543.034 /* at level 0, on the equator */

enum {
  USUAL_LEVEL = 18,
  DEEPEST_LEVEL = 22
};

static char *
describe_xyz (const char *name, const char *address)
{
  g_autofree char *pixel = rw_hints_get (name, RW_HINT_PIXEL);
  double size = pixel ? g_ascii_strtod (g_strdelimit (pixel, ",", '.'), NULL) : 0;
  int level = size > 0 ? (int) fmax (0, fmin (round (log2 (WORLD_PIXEL_M / size)), DEEPEST_LEVEL))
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
      "<BlockSizeX>256</BlockSizeX><BlockSizeY>256</BlockSizeY><BandsCount>4</BandsCount>"
      "<ZeroBlockHttpCodes>204,404</ZeroBlockHttpCodes></GDAL_WMS>",
      url->str, level);
}

char *
rw_service_describe (const char *name)
{
  g_autofree char *path = rw_hints_get_path (name);
  g_autofree char *xyz =
      strstr (path, "{z}") && strstr (path, "://") ? describe_xyz (name, path) : NULL;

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
    text = rw_gdal_take (CPLSerializeXMLTree (root));
    root->psNext = next;
  }
  CPLDestroyXMLNode (tree);
  return text;
}
