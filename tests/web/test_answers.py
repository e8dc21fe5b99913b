"""The API gives what the command line gives, and refuses the rest in words."""

import random
import shlex
from contextlib import closing

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog import Catalog, show
from catalog.web.endpoints import ENDPOINTS
from catalog.web.lookup import Lookup

SAME = {
    "/api/systems/4.7": "show 4.7",
    "/api/systems/bridge?n=6": "show bridge -n 6",
    "/api/systems/signature:1/4,1/4,1/2": "show signature:1/4,1/4,1/2",
    "/api/systems/3.2?copula=fgm:1&types=a,b,b": "show 3.2 --copula fgm:1 --types a,b,b",
    "/api/systems/parallel:2@first": "show parallel:2@first",
    "/api/systems?n=2..4&self_dual=false&sort=-mean": "query -n 2..4 --no-self-dual --sort -mean",
    "/api/systems?n=4&above=3.2&order=hr&columns=all": "query -n 4 --above 3.2 --order hr "
    "--columns all",
    "/api/systems?n=3&classes=true": "query -n 3 --classes",
    "/api/compare?a=bridge&b=2-out-of-3:G": "compare bridge 2-out-of-3:G",
    "/api/compare?a=X2&b=X1&model=ordered&order=st&order=hr": "compare X2 X1 --model ordered "
    "--order st --order hr",
    "/api/hasse?n=4&order=lr": "hasse -n 4 --order lr",
    "/api/hasse?n=5&around=bridge&depth=2": "hasse -n 5 --around bridge --depth 2",
    "/api/hasse?n=3&model=independent&summary=true": "hasse -n 3 --model independent --summary",
    "/api/hasse?system=bridge&system=3.4@first": "hasse bridge 3.4@first",
    "/api/repair?system=3.4": "repair 3.4",
}
SYSTEM_PLACES = [
    "/api/systems/{}",
    "/api/systems/{}?format=svg",
    *(
        f"/api/systems?{name}={{}}"
        for name in ("above", "below", "incomparable_with", "equivalent_to")
    ),
    "/api/compare?a={}&b=1.1",
    "/api/compare?a=1.1&b={}",
    "/api/hasse?system={}",
    "/api/hasse?n=2&around={}",
    "/api/repair?system={}",
    "/search?q={}",
    "/systems/{}",
    "/systems?above={}",
    "/download/systems?above={}",
    "/compare?a={}&b=1.1",
    "/hasse?around={}",
]


@pytest.mark.parametrize(("address", "command"), SAME.items())
def test_the_json_is_the_command_lines(client, cli, address, command):
    assert client.get(address).json() == cli.json(*shlex.split(command))


def test_other_formats_are_the_command_lines_too(client, cli):
    assert client.get("/api/hasse?n=3&format=dot").text == cli("hasse", "-n", 3)
    assert client.get("/api/systems?n=3&format=csv").text == cli(
        "query", "-n", 3, "--format", "csv"
    )
    picture = client.get("/api/systems/bridge?format=svg")
    assert picture.text == cli("show", "bridge", "--format", "svg")
    assert picture.headers["content-type"] == "image/svg+xml"


def test_info_keeps_the_path_to_itself(client, cli):
    expected = cli.json("info")
    del expected["path"]
    assert client.get("/api/info").json() == expected


def test_a_stored_look_up_is_what_show_works_out(db):
    labels = Catalog.open(db).query(columns="label").labels
    with closing(Lookup(db)) as lookup:
        for label in (*labels[:28], "5.94", *random.Random(1).sample(labels, 60)):
            assert lookup.describe(label).render("json") == show(label, db=db).render("json")
        assert lookup.describe("bridge") is None


def test_pages_of_matches_link_to_the_next(client):
    address, labels = "/api/systems?n=5&limit=70", []
    while address:
        response = client.get(address)
        assert response.headers["x-total-count"] == "180"
        labels += [row["label"] for row in response.json()]
        address = response.links.get("next", {}).get("url")
    assert labels == [f"5.{k}" for k in range(1, 181)]
    assert len(client.get("/api/systems?columns=label").json()) == 1000


@pytest.mark.parametrize(
    ("address", "status", "cause"),
    [
        ("/api/systems/4.21", 404, "from 4.1 to 4.20"),
        ("/api/compare?a=bridge&b=4.21", 404, "b: unknown label 4.21"),
        ("/api/systems/min(a,,b)", 400, "column 7"),
        ("/api/systems/2-out-of-4", 400, "both ways"),
        ("/api/systems/series:101", 422, "up to 100 components"),
        ("/api/systems/series:101@first", 422, "up to 100 components"),
        ("/api/systems/" + "a" * 2001, 422, "limit is 2,000"),
        ("/api/systems/4.7?n=101", 422, "from 1 to 100"),
        ("/api/systems/4.7?format=png", 400, "unknown format"),
        ("/api/systems?limit=1001", 422, "from 0 to 1,000"),
        ("/api/systems?offset=-1", 400, "offset must be"),
        ("/api/systems?selfdual=true", 400, "unknown parameter 'selfdual'"),
        ("/api/systems?" + "n=1&" * 61, 422, "60 parameters"),
        ("/api/compare?a=bridge", 400, "b is missing"),
        ("/api/compare?a=bridge&b=(", 400, "b: expected"),
        ("/api/hasse?n=7", 422, "from 1 to 6"),
        ("/api/hasse?n=5&model=ordered", 422, "from 1 to 4"),
        ("/api/hasse?n=four", 400, "whole number"),
        ("/api/hasse?n=6&format=svg", 422, "too big"),
        ("/api/hasse?" + "system=a&" * 31, 422, "up to 30 times"),
        ("/api/nothing", 404, "nothing at this address"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_refusals_name_their_cause(client, address, status, cause):
    response = client.get(address)
    assert response.status_code == status
    assert cause in response.json()["error"]


def test_it_is_read_only(client):
    assert client.post("/api/systems").status_code == 405
    assert client.head("/api/systems/4.7").status_code == 200


@pytest.mark.parametrize("place", SYSTEM_PLACES)
def test_no_request_can_name_a_file(client, cli, tmp_path, place):
    for name in ("design.txt", "design"):
        (path := tmp_path / name).write_text("private & part")
        response = client.get(place.format(path))
        assert response.status_code == 400
        assert "files are not read here" in response.text
        assert "private" not in response.text
    assert "private" in cli("show", tmp_path / "design.txt")


def test_openapi_describes_every_route(client):
    paths = client.get("/api/openapi.json").json()["paths"]
    assert list(paths) == [each.path for each in ENDPOINTS]
    for each in ENDPOINTS:
        described = [parameter["name"] for parameter in paths[each.path]["get"]["parameters"]]
        assert described == [parameter.name for parameter in each.parameters]
        assert client.get(each.example).status_code == 200


WORDS = ["2", "-1", "3.2", "a|b", "signature:1", "2.2@first", "true", "hr", "graph", "fgm:1", "\0"]


@settings(max_examples=30)
@given(st.data())
def test_odd_parameters_never_give_a_500(client, data):
    endpoint = data.draw(st.sampled_from(ENDPOINTS[:5]))
    names = st.sampled_from([parameter.name for parameter in endpoint.parameters])
    odd = data.draw(
        st.dictionaries(names, st.sampled_from(WORDS) | st.text(max_size=8), max_size=3)
    )
    request = client.build_request("GET", endpoint.example)
    for path in (request.url.path, request.url.path.removeprefix("/api")):
        assert client.get(path, params=dict(request.url.params) | odd).status_code < 500
