# SPDX-License-Identifier: GPL-3.0-or-later
"""Imagery and layers from servers that the tests start on this machine."""
import json
import os
import shutil
import subprocess
import threading
import unittest
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlparse

from osgeo import gdal

from common import Case, cli, demo, figures, read

HALF_WORLD = 20037508.342789244
AREA = "3,50.5519,3.0136,50.5578"
CAPABILITIES = """<Capabilities xmlns="http://www.opengis.net/wmts/1.0" version="1.0.0"
  xmlns:ows="http://www.opengis.net/ows/1.1"><Contents>
<Layer><ows:Identifier>ortho</ows:Identifier><Format>image/png</Format>
  <Style isDefault="true"><ows:Identifier>default</ows:Identifier></Style>
  <TileMatrixSetLink><TileMatrixSet>web</TileMatrixSet></TileMatrixSetLink>
  <ResourceURL format="image/png" resourceType="tile"
    template="%s/{TileMatrix}/{TileCol}/{TileRow}.png"/></Layer>
<TileMatrixSet><ows:Identifier>web</ows:Identifier><ows:SupportedCRS>EPSG:3857</ows:SupportedCRS>
  <TileMatrix><ows:Identifier>17</ows:Identifier><ScaleDenominator>4265.459167699568
  </ScaleDenominator><TopLeftCorner>-20037508.342789244 20037508.342789244</TopLeftCorner>
  <TileWidth>256</TileWidth><TileHeight>256</TileHeight><MatrixWidth>131072</MatrixWidth>
  <MatrixHeight>131072</MatrixHeight></TileMatrix></TileMatrixSet></Contents></Capabilities>"""


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        self.server.awake.wait()
        status = 200
        query = {key.lower(): value for key, value in parse_qsl(urlparse(self.path).query)}
        if self.path.endswith(".xml"):
            body = (CAPABILITIES % self.server.url).encode()
        elif query:
            body = self.picture(list(map(float, query["bbox"].split(","))), query["width"],
                                query["height"])
        else:
            z, x, y = map(int, self.path[1:-4].split("/"))
            side = 2 * HALF_WORLD / 2**z
            left, top = x * side - HALF_WORLD, HALF_WORLD - y * side
            status = self.server.status(x, y)
            body = b"" if status != 200 else self.picture(
                [left, top - side, left + side, top], self.server.side, self.server.side)
        self.send_response(status)
        self.send_header("Content-Length", len(body))
        self.end_headers()
        self.wfile.write(body)

    def picture(self, box, width, height):
        path = self.server.folder / f"{threading.get_ident()}.png"
        gdal.Translate(str(path), gdal.Warp(
            "", str(demo() / "image.tif"), format="MEM", dstSRS="EPSG:3857", outputBounds=box,
            width=int(width), height=int(height), dstAlpha=True, resampleAlg="bilinear"))
        return path.read_bytes()

    def log_message(self, *_):
        pass


class Imagery(Case):
    def setUp(self):
        super().setUp()
        demo()
        self.server = server = ThreadingHTTPServer(("127.0.0.1", 0), Tiles)
        server.folder, server.requests, server.awake = self.folder, 0, threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.side, server.status = 256, lambda x, y: 200
        server.handle_error = lambda *_: None  # a client that has given up
        server.awake.set()
        threading.Thread(target=server.serve_forever).start()
        for step in server.server_close, server.shutdown, server.awake.set:
            self.addCleanup(step)
        self.env = {"XDG_CACHE_HOME": str(self.folder / "cache"), "no_proxy": "127.0.0.1"}

    def assert_revises(self, name, *options):
        out = self.folder / "out.gpkg"
        cli("revise", name, demo() / "old.gpkg", *options, "--accept", "--overwrite", "-o", out,
            env=self.env)
        self.assertGreater(figures("compare", out, demo() / "truth.gpkg")["quality"], 0.93)

    def test_xyz_needs_an_area_and_is_cached(self):
        name = self.server.url + "/{z}/{x}/{y}.png"
        self.assertIn("--image-area",
                      cli("trace", name, "--tool", "wire", status=1, env=self.env).stderr)
        self.assert_revises(name, "--image-area", AREA, "--pixel-size", "1.2")
        asked = self.server.requests
        self.assert_revises(name, "--image-area", AREA, "--pixel-size", "1.2")
        self.assertEqual(self.server.requests, asked)

    def trace(self, seeds, **options):
        request = json.dumps({"type": "LineString", "coordinates": seeds})
        return cli("trace", self.server.url + "/{z}/{x}/{y}.png", "--tool", "wire", "--classic",
                   "--image-area", AREA, "--pixel-size", "2.4", stdin=request, env=self.env,
                   **options)

    def answers(self):
        """Whether there is imagery in the west of the area, and in the east."""
        shutil.rmtree(self.folder / "cache", ignore_errors=True)
        return [json.loads(self.trace([[x, 6543000], [x + 30, 6543000]]).stdout)["geometry"]
                for x in (334100, 335300)]

    def test_tiles_that_are_not_there(self):
        for status in 404, 204:
            self.server.status = lambda x, y: status if x > 33314 else 200
            self.assertEqual([line is not None for line in self.answers()], [True, False])

    def test_a_busy_server_is_asked_again(self):
        expected = self.answers()
        for status in 429, 503:
            refusals = [status] * 2
            self.server.status = lambda x, y: refusals.pop() if refusals and x > 33314 else 200
            self.assertEqual(self.answers(), expected)
            self.assertEqual(refusals, [])

    def test_a_failing_server_is_never_bare_ground(self):
        self.server.status = lambda x, y: 500 if x > 33314 else 200
        self.assertIn("500", self.trace([], status=1).stderr)

    def test_tiles_of_512_pixels(self):
        self.server.side = 512
        self.assert_revises(self.server.url + "/{z}/{x}/{y}.png", "--image-area", AREA,
                            "--pixel-size", "1.2")

    def test_wms(self):
        (self.folder / "wms.xml").write_text(f"""<GDAL_WMS><Service name="WMS">
          <ServerUrl>{self.server.url}/wms?</ServerUrl><SRS>EPSG:3857</SRS><Layers>ortho</Layers>
          <ImageFormat>image/png</ImageFormat></Service><BandsCount>4</BandsCount><DataWindow>
          <UpperLeftX>333900</UpperLeftX><UpperLeftY>6543700</UpperLeftY><SizeX>1400</SizeX>
          <LowerRightX>335580</LowerRightX><LowerRightY>6542380</LowerRightY><SizeY>1100</SizeY>
          </DataWindow></GDAL_WMS>""")
        self.assert_revises(self.folder / "wms.xml")

    def test_wmts(self):
        (self.folder / "wmts.xml").write_text(
            f"<GDAL_WMTS><GetCapabilitiesUrl>{self.server.url}/WMTSCapabilities.xml"
            "</GetCapabilitiesUrl></GDAL_WMTS>")
        self.assert_revises(self.folder / "wmts.xml", "--image-area", AREA)

    def test_a_server_that_does_not_answer(self):
        self.server.awake.clear()
        message = cli("trace", self.server.url + "/{z}/{x}/{y}.png", "--tool", "wire",
                      "--image-area", AREA, status=1,
                      env={**self.env, "GDAL_HTTP_TIMEOUT": "1"}).stderr
        self.assertIn(self.server.url, message)
        self.assertIn("timed out", message)


class Database(Case):
    """A PostgreSQL of its own, on a socket in the test's folder."""
    PASSWORD = "s3cret word"

    def setUp(self):
        super().setUp()
        tools = max(Path("/usr/lib/postgresql").glob("*/bin"))
        user = "postgres" if os.getuid() == 0 else None  # it refuses to run as root
        self.folder.chmod(0o777)
        (self.folder / "password").write_text(self.PASSWORD)

        def run(tool, *words):
            subprocess.run([tools / tool, *words], user=user, cwd=self.folder, check=True,
                           stdout=subprocess.DEVNULL, env={"PGPASSWORD": self.PASSWORD})
        run("initdb", "-D", "data", "-U", "mapper", "--pwfile", "password", "-A", "scram-sha-256",
            "-E", "UTF8", "--no-sync")
        run("pg_ctl", "-D", "data", "-l", "log", "-o", f"-k {self.folder} -h '' -F", "start")
        self.addCleanup(run, "pg_ctl", "-D", "data", "-m", "immediate", "stop")
        run("psql", "-h", self.folder, "-U", "mapper", "postgres", "-c", "CREATE EXTENSION postgis")
        self.open = f"PG:host={self.folder} user=mapper dbname=postgres"
        self.name = f"{self.open} password='{self.PASSWORD}'"

    def test_microseconds_and_all_digits(self):
        database = gdal.OpenEx(self.name, gdal.OF_VECTOR | gdal.OF_UPDATE)
        database.ExecuteSQL("""CREATE TABLE roads (id serial PRIMARY KEY, "Seen at" timestamptz,
            x float8, lanes int NOT NULL DEFAULT 2, geom geometry(LineString, 4326));
            INSERT INTO roads VALUES (7, '2020-02-29 23:59:58.123456+00', 1 / 3.0::float8, 1,
            'SRID=4326;LINESTRING (3 50, 3.1 50)')""")
        self.assertEqual(figures("export", self.name, "-o", f"{self.name}|layer=new")["warnings"],
                         [])
        same = database.ExecuteSQL("""SELECT 1 FROM roads JOIN new USING (id, "Seen at", x, lanes)
            WHERE pg_typeof(new."Seen at") = pg_typeof(roads."Seen at")""")
        self.assertEqual(len(same), 1)
        database.ReleaseResultSet(same)
        cli("export", self.name, "-o", self.folder / "out.gpkg")
        self.assertIn("58.123456", read(self.folder / "out.gpkg")[0]["Seen at"])

    def test_source_and_target(self):
        gdal.VectorTranslate(self.name, str(demo() / "old.gpkg"), layerName="roads")
        before, project = read(self.name, "roads"), self.folder / "work.gpkg"
        cli("revise", demo() / "image.tif", self.name, "-o", project)
        self.assertNotIn(b"s3cret", project.read_bytes())

        cli("revise", demo() / "image.tif", self.name, "--accept", "-o", f"{self.name}|layer=new")
        self.assertEqual({row["status"] for row in read(self.name, "new")},
                         {"unchanged", "edited", "moved", "added"})
        cli("export", self.name, "--layer", "new", "-o", self.folder / "back.gpkg")
        self.assertGreater(figures("compare", self.folder / "back.gpkg",
                                   demo() / "truth.gpkg")["quality"], 0.93)

        refusals = [cli("export", project, "--overwrite", "-o", self.name, status=1)]
        self.assertIn("never replaced", refusals[0].stderr)
        self.assertEqual(read(self.name, "roads"), before)
        for name in (f"{self.open} password=s3cret", f"{self.open} password='s3cret",
                     f"postgresql://mapper:s3cret@/postgres?host={self.folder}"):
            refusals.append(cli("check", name, status=1))
        self.assertIn("authentication failed", refusals[1].stderr)
        self.assertNotIn("s3cret", "".join(result.stderr + result.stdout for result in refusals))


if __name__ == "__main__":
    unittest.main()
