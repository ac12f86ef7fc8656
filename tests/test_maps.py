"""The map page in a real browser with no network, and the GeoJSON in GDAL."""

import json
import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote

import pytest
from maps import ACROSS, HAIRPIN, osm, way

ODD_NAME = '</script><img src=x onerror="document.title=1">&amp;/*SCRIPT*/'
CLICK = """<script>
document.querySelector(".new-link").dispatchEvent(new MouseEvent("click", {bubbles: true}));
const seen = [document.querySelector(".card[aria-pressed=true] b").textContent,
  detour.getLatLngs().length, document.querySelectorAll("aside img, .label img").length];
document.body.textContent = "seen:" + encodeURIComponent(JSON.stringify(seen)) + ":";
</script>"""


def tool(name, *arguments):
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    return subprocess.run(
        [name, *arguments], capture_output=True, text=True, check=True, timeout=90
    ).stdout


def clicked(path):
    """Clicks the first link. Returns its name, the points in its detour, and any stray pictures."""
    page = Path("clicked.html").absolute()
    page.write_text(Path(path).read_text("utf-8").replace("</body>", CLICK), "utf-8")
    offline = "--host-resolver-rules=MAP * ~NOTFOUND", "--disable-background-networking"
    profile = f"--user-data-dir={page.parent / 'profile'}"
    text = tool(
        "chromium", "--headless", "--no-sandbox", profile, *offline, "--dump-dom", page.as_uri()
    )
    return json.loads(unquote(text.split("seen:")[1].split(":")[0]))


def test_a_street_map_works_offline_and_names_stay_text(cli, write):
    drawn = osm(way((0, 0), (400, 0), highway="residential", name=ODD_NAME), *HAIRPIN[1:])
    demand = write("d.csv", ",".join(map(str, ACROSS[0])))
    assert (
        cli(
            "streets",
            write("m.osm", drawn),
            "--demand",
            demand,
            "--map",
            "m.html",
            "--geojson",
            "g.json",
        ).code
        == 0
    )
    assert "OpenStreetMap contributors" in Path("m.html").read_text("utf-8")
    assert clicked("m.html") == [f"{ODD_NAME} – North Street", 21, 0]
    listing = tool("ogrinfo", "-al", "g.json")
    for line in "Geometry: Line String", "Feature Count: 1", f"from_street (String) = {ODD_NAME}":
        assert line in listing


def test_a_network_in_degrees_has_a_map_too(cli, write):
    files = "network", write("l", "a,b,4\nb,c,6\n"), write("d", "a,c,1\n")
    nodes = write("n", "id,lon,lat\na,2.35,48.85\nb,2.29,48.86\nc,2.31,48.9\n")
    assert cli(*files, "--nodes", nodes, "--map", "m.html", "--geojson", "g.json").code == 0
    (feature,) = json.loads(Path("g.json").read_text())["features"]
    assert feature["geometry"]["coordinates"] == [[2.35, 48.85], [2.31, 48.9]]
    cli(*files, "--map", "x.html").refuses("longitudes", "--nodes")
    cli(*files, "--nodes", write("n", "id,x,y\na,0,0\nb,900,0\nc,0,7\n"), "--geojson", "x").refuses(
        "longitudes"
    )
    assert clicked("m.html") == ["a – c", 3, 0]
