# SPDX-License-Identifier: GPL-3.0-or-later
"""A video and a block of oriented frames, drawn from known roads."""
import numpy as np
from osgeo import gdal, osr

from common import on_demo

VIDEO_SIZE = 480, 320
# Start, end, and pixels a frame: a dual carriageway, and a slow street that passes under it.
LANES = [((0, 170), (480, 170), 3), ((480, 140), (0, 140), 3), ((300, 0), (360, 320), 1.5)]

FRAME_SIDE, FOCAL_PX = 400, 600
CAMERAS = [(-150, -150, 700, 12, -12, 5), (150, -150, 700, 12, 12, 95),
           (150, 150, 700, -12, 12, 185), (-150, 150, 700, -12, -12, -85)]
CENTRE = on_demo(500, 320)


def write_raster(path, pixels, driver="GTiff", transform=None):
    kind = gdal.GDT_Float32 if transform else gdal.GDT_Byte
    memory = gdal.GetDriverByName("MEM").Create("", *pixels.shape[::-1], 1, kind)
    memory.WriteArray(pixels)
    if transform:
        memory.SetGeoTransform(transform)
        memory.SetProjection(osr.GetUserInputAsWKT("EPSG:32631"))
    gdal.GetDriverByName(driver).CreateCopy(str(path), memory)
    return path


def texture(x, y):
    waves = np.float32(np.random.default_rng(1).normal(size=(30, 3)) * (0.17, 0.17, 3))
    x, y = np.float32(x), np.float32(y)  # several times as fast
    return sum(np.sin(a * x + b * y + phase) for a, b, phase in waves) / 4


def write_video(folder, frames=60, pace=1.0, cut_away=(), travel=(0, 0)):
    """From a camera that sways and changes its exposure. In the frames @cut_away it sees noise.
    It starts travel[0] pixels to the right, and goes travel[1] further with each frame."""
    folder.mkdir()
    random = np.random.default_rng(2)
    columns, rows = np.meshgrid(*(np.arange(side) + 0.5 for side in VIDEO_SIZE))
    for t in range(frames):
        turn = 0.006 * np.sin(t / 11)
        x = columns + turn * rows + 4 * np.sin(t / 7) + travel[0] + travel[1] * t
        y = rows - turn * columns + 3 * np.sin(t / 9)
        grey = 120 + 22 * texture(x, y)
        for start, end, speed in LANES[::-1]:
            length = np.hypot(*np.subtract(end, start))
            dx, dy = np.subtract(end, start) / length
            along = (x - start[0]) * dx + (y - start[1]) * dy - speed * pace * t
            across = (y - start[1]) * dx - (x - start[0]) * dy
            grey += (90 - grey) * np.clip(7 - abs(across), 0, 1)
            lane = abs(across) < 6
            grey[lane] += 120 * np.exp(-((along[lane] % 47 - 23) / 5) ** 4
                                       - (across[lane] / 2.5) ** 4)
        grey = grey * (1 + 0.05 * np.sin(t / 5)) + random.normal(0, 1.5, grey.shape)
        if t in cut_away:
            grey = random.uniform(0, 255, grey.shape)
        write_raster(folder / f"frame{t}.png", grey, "PNG")
    return folder


def ground_z(x, y):
    return 100 + 0.06 * x + 6 * np.sin(x / 45) + 0.02 * y


def road_y(x):
    return 22 * np.sin(x / 50)


def rotation(omega, phi, kappa):
    (cw, cp, ck), (sw, sp, sk) = (f(np.radians([omega, phi, kappa])) for f in (np.cos, np.sin))
    return (np.array([[1, 0, 0], [0, cw, -sw], [0, sw, cw]])
            @ np.array([[cp, 0, sp], [0, 1, 0], [-sp, 0, cp]])
            @ np.array([[ck, -sk, 0], [sk, ck, 0], [0, 0, 1]]))


def road_pixel(x, frame=0):
    camera = CAMERAS[frame]
    p = rotation(*camera[3:]).T @ (np.array([x, road_y(x), ground_z(x, road_y(x))]) - camera[:3])
    return [(FRAME_SIDE - 1) / 2 + FOCAL_PX * value / p[2] for value in (-p[0], p[1])]


def render_frame(camera, hidden, random):
    offsets = (np.arange(FRAME_SIDE) - (FRAME_SIDE - 1) / 2) / FOCAL_PX
    right, down = np.meshgrid(offsets, offsets)
    rays = np.stack([right, -down, -np.ones_like(right)], -1) @ rotation(*camera[3:]).T
    z = 100
    for _ in range(8):
        x, y = (camera[k] + rays[..., k] * (z - camera[2]) / rays[..., 2] for k in (0, 1))
        z = ground_z(x, y)
    across = (y - road_y(x)) / np.hypot(1, 22 / 50 * np.cos(x / 50))
    grey = 90 + 10 * texture(x, y)
    grey += (190 - grey) * np.clip(3.5 - abs(across), 0, 1)
    if hidden:  # crowns lean over the road, and their sunlit side looks like one
        crowns = 50 + 14 * texture(3 * x, 3 * y) + 150 * np.exp(-((across - 3.5) / 2) ** 2)
        grey = np.where((abs(x - 10) < 35) & (abs(across) < 11), crowns, grey)
    return grey + random.normal(0, 4, grey.shape)


def write_frames(folder, hidden=(), raised=0):
    """Returns the frames, the cameras, the interior file and a terrain model."""
    (folder / "frames").mkdir()
    random = np.random.default_rng(3)
    frames = [write_raster(folder / f"frames/{i}.tif", render_frame(camera, i in hidden, random))
              for i, camera in enumerate(CAMERAS)]
    cameras, interior = folder / "cameras.csv", folder / "interior.yaml"
    cameras.write_text("filename,x,y,z,omega,phi,kappa\n" + "".join(
        ",".join(map(str, (f"{i}.tif", CENTRE[0] + x, CENTRE[1] + y, *rest))) + "\n"
        for i, (x, y, *rest) in enumerate(CAMERAS)))
    interior.write_text(f"drawn:\n  type: pinhole\n  im_size: [{FRAME_SIDE}, {FRAME_SIDE}]\n"
                        f"  focal_len: {FOCAL_PX}\n  sensor_size: [{FRAME_SIDE}, {FRAME_SIDE}]\n")
    x, y = np.meshgrid(np.arange(-150, 151, 20), np.arange(150, -151, -20))
    terrain = write_raster(folder / "terrain.tif", ground_z(x, y) + raised,
                           transform=(CENTRE[0] - 160, 20, 0, CENTRE[1] + 160, 0, -20))
    return frames, cameras, interior, terrain


def road_errors(points):
    """The RMS of vertices X, Y, Z from the road, across and in height, sampled along the line."""
    x, y, z = (np.array(points) - (*CENTRE, 0)).T
    even = np.linspace(x[0], x[-1], 200)
    across = np.interp(even, x, y) - road_y(even)
    height = np.interp(even, x, z) - ground_z(even, road_y(even))
    return tuple(float(np.sqrt(np.mean(error ** 2))) for error in (across, height))
