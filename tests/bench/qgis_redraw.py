# SPDX-License-Identifier: GPL-3.0-or-later
"""Has QGIS draw an image and a road layer off screen, and prints the seconds that each view takes
at first, and again.

    qgis_redraw.py IMAGE MAP < "WIDTH HEIGHT X0 Y0 X1 Y1" lines
"""
import os
import sys
import time

os.environ["QT_QPA_PLATFORM"] = "offscreen"


def main(image: str, roads: str) -> None:
    from qgis import core
    from qgis.PyQt.QtCore import QSize

    application = core.QgsApplication([], False)
    application.initQgis()
    layers = [core.QgsVectorLayer(roads, "roads", "ogr"), core.QgsRasterLayer(image, "image")]
    assert all(layer.isValid() for layer in layers)
    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(layers[1].crs())
    for flag in core.QgsMapSettings.UseRenderingOptimization, core.QgsMapSettings.Antialiasing:
        settings.setFlag(flag)  # as its own canvas does

    def draw(width: float, height: float, *extent: float) -> float:
        settings.setOutputSize(QSize(int(width), int(height)))
        settings.setExtent(core.QgsRectangle(*extent))
        start = time.perf_counter()
        job = core.QgsMapRendererParallelJob(settings)
        job.start()
        job.waitForFinished()
        return time.perf_counter() - start

    views = [list(map(float, line.split())) for line in sys.stdin]
    draw(*views[-1])  # the window too has shown the whole county before
    for view in views:
        print(draw(*view), sorted(draw(*view) for _ in range(3))[1], flush=True)
    os._exit(0)  # QGIS may crash as it shuts down


if __name__ == "__main__":
    main(*sys.argv[1:])
