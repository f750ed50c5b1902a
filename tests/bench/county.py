# SPDX-License-Identifier: GPL-3.0-or-later
"""A county to measure on: one reference scene, mirrored over and over so that its roads run on."""
import json
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr

import reference

SCENE = reference.DATA / "scenes/mill-town"
SCENE_M = 1500
COARSEST_OWN_OVERVIEW = 8

gdal.UseExceptions()


def write_image(folder: Path, side: int) -> Path:
    """A VRT of tiled GeoTIFFs, with overviews at every level."""
    scene = gdal.Open(str(SCENE / "image.tif"))
    left, _, _, top, _, _ = scene.GetGeoTransform()
    pixels = scene.ReadAsArray()
    pixels = np.concatenate([pixels, pixels[:, ::-1]], axis=1)
    pixels = np.concatenate([pixels, pixels[:, :, ::-1]], axis=2)
    tile = gdal.GetDriverByName("GTiff").Create(
        str(folder / "tile.tif"), 2 * SCENE_M, 2 * SCENE_M, 3,
        options=["TILED=YES", "COMPRESS=DEFLATE", "PREDICTOR=2"])
    tile.SetProjection(scene.GetProjection())
    tile.WriteArray(pixels)
    tile.BuildOverviews("AVERAGE", [2, 4, COARSEST_OWN_OVERVIEW])
    small = tile.ReadAsArray(buf_xsize=tile.RasterXSize // COARSEST_OWN_OVERVIEW,
                             buf_ysize=tile.RasterYSize // COARSEST_OWN_OVERVIEW)
    tile = None

    # Links make them different files to GDAL, so that its cache gains nothing from the likeness.
    names = []
    for x in range(0, side, 2 * SCENE_M):
        for y in range(0, side, 2 * SCENE_M):
            names.append(folder / f"{x}-{y}.tif")
            names[-1].hardlink_to(folder / "tile.tif")
            corner = [left + x + 0.5, top - y - 0.5]
            names[-1].with_suffix(".tfw").write_text("\n".join(map(str, [1, 0, 0, -1, *corner])))
    path = folder / "image.vrt"
    gdal.BuildVRT(str(path), list(map(str, names)),
                  outputBounds=(left, top - side, left + side, top))

    n, repeats = side // COARSEST_OWN_OVERVIEW, -(-side // (2 * SCENE_M))
    whole = gdal.GetDriverByName("MEM").Create("", n, n, 3)
    whole.WriteArray(np.tile(small, (1, repeats, repeats))[:, :n, :n])
    gdal.Translate(f"{path}.ovr", whole, format="COG", width=n // 2, height=n // 2,
                   resampleAlg="average", creationOptions=["COMPRESS=DEFLATE", "BLOCKSIZE=256"])
    return path


def write_roads(path: Path, side: int, count: int | None = None) -> Path:
    """The first @count of them, or all that lie on the image."""
    scene = gdal.Open(str(SCENE / "image.tif"))
    left, _, _, top, _, _ = scene.GetGeoTransform()
    lines = [(np.array(feature["geometry"]["coordinates"]) - (left, top)) * (1, -1)
             for feature in json.loads((SCENE / "old.geojson").read_text())["features"]]
    package = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = package.CreateLayer("roads", scene.GetSpatialRef(), ogr.wkbLineString)
    layer.CreateField(ogr.FieldDefn("name"))
    layer.StartTransaction()
    written, repeats = 0, -(-side // SCENE_M)
    for cell in map(np.array, np.ndindex(repeats, repeats)):
        for line in lines:
            points = cell * SCENE_M + np.where(cell % 2, SCENE_M - line, line)
            if written == count or (points.min(axis=0) > side).any():
                continue
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetField(0, f"Road {written}")
            feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(
                b"\1" + np.array([2, len(points)], "<u4").tobytes()
                + (points * (1, -1) + (left, top)).astype("<f8").tobytes()))
            layer.CreateFeature(feature)
            written += 1
    layer.CommitTransaction()
    return path


def write(folder: Path, side: int, count: int | None = None) -> tuple[Path, Path]:
    folder.mkdir()
    return write_image(folder, side), write_roads(folder / "roads.gpkg", side, count)
