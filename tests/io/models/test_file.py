import json
import sys
from dataclasses import dataclass, fields
from pathlib import Path

import pytest

import sismofem as sf
from sismofem.fem.data import ModelData
from sismofem.io.models import file as model_file
from tests.io.samples import everything, everything_in_version_2, everything_in_version_3
from tests.viz.models import furnished

VERSION_1 = Path(__file__).parent / "data" / "model_v1.json"
TEXT = VERSION_1.read_text(encoding="utf-8")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a model.json"


def test_every_field_of_a_model_survives(path):
    model = everything_in_version_3()
    model._data.description = furnished().model._data.description
    model.save(path)
    loaded = sf.Model.load(path)._data
    for field in fields(ModelData):
        saved = getattr(model._data, field.name)
        assert saved != getattr(ModelData(), field.name), f"the test model must use {field.name}"
        assert getattr(loaded, field.name) == saved, field.name
    assert loaded.notes[1].fields["kind"].template == "solid"


def test_version_1_still_loads_whole(path):
    old, model = sf.Model.load(VERSION_1), everything()
    for matrix in (sf.Model.stiffness_matrix, sf.Model.mass_matrix):
        assert matrix(old).toarray() == pytest.approx(matrix(model).toarray(), rel=1e-12, abs=1e-6)
    old.save(path)
    saved = path.read_text(encoding="utf-8").replace(', "crushing_only": false', "")  # New in version 2.
    assert saved == TEXT.replace('"version": 1', f'"version": {model_file.VERSION}')


def test_version_2_loads_whole(path):
    fixture = VERSION_1.with_name("model_v2.json")
    loaded = sf.Model.load(fixture)
    assert loaded._data.members == everything_in_version_2()._data.members
    loaded.save(path)
    assert path.read_text(encoding="utf-8") == fixture.read_text(encoding="utf-8").replace(
        '"version": 2', '"version": 3'
    )


def test_version_3_loads_whole_and_is_what_is_written(path):
    fixture = VERSION_1.with_name("model_v3.json")
    assert sf.Model.load(fixture)._data == everything_in_version_3()._data
    everything_in_version_3().save(path)
    assert path.read_text(encoding="utf-8") == fixture.read_text(encoding="utf-8")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_as_an_editor_saves_it(path, encoding):
    path.write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert sf.Model.load(path)._data == sf.Model.load(VERSION_1)._data


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (TEXT, TEXT[:2000], "cut short"),
        (TEXT, "", "empty"),
        (TEXT, "0,1\n", "not a sismofem model"),
        (TEXT, '{"a": 1}', "not a sismofem model"),
        (TEXT, '{"a":' * 100_000, "nested|cut short"),
        ('"version": 1', '"version": 99', "newer.*Upgrade"),
        ('"version": 1', '"version": 1, "version": 1', "twice"),
        ('"version": 1,', '"version": 1', "line 4"),
        ("kN m t s", "N mm t s", "units"),
        ('"springs"', '"spring"', "unknown field spring"),
        ("[5.0, 0.0, 0.0]", "[5.0, NaN, 0.0]", "line 32: .NaN. is not a number"),
        ("[5.0, 0.0, 0.0]", '[5.0, "0", 0.0]', r"nodes\[1\]\[1\].*a number"),
        ('"E": 30000000.0', '"E": -1', r"materials\[0\].*positive"),
        ('"section": 0', '"section": -1', r"frames\[0\].section"),
        ('"i": 0', '"i": 99', r"frames\[0\].*Unknown node 99"),
        ('"thick": false', '"thick": "false"', "true or false"),
        ("[4.0, 4.0, 0.0", "[-4.0, 4.0, 0.0", r"masses\[0\].*negative"),
        ('"case": "W"', '"case": "X"', "Unknown load case 'X'"),
        ("{t:.2f}", "{t.__class__}", "template"),
        ("{t:.2f}", "{t:9999999999}", "template"),
        ('"$law": "Gap"', '"$law": "Gap", "$module": "this"', "not defined"),
        ('"cases": [', '"cases": [' + '"a",' * 1000, "limit is 1,000"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_files_name_the_cause(path, old, new, message):
    path.write_text(TEXT.replace(old, new, 1), encoding="utf-8")
    with pytest.raises(sf.FileError, match=f"a model.json: .*({message})"):
        sf.Model.load(path)
    assert "this" not in sys.modules


def test_any_wrong_value_loads_or_gets_a_file_error(path):
    document = json.loads(TEXT)

    def places(parent):
        for key in list(parent) if isinstance(parent, dict) else range(min(len(parent), 1)):
            yield parent, key
            if isinstance(parent[key], list | dict):
                yield from places(parent[key])

    refused = 0
    for k, (parent, key) in enumerate(places(document)):
        good, parent[key] = parent[key], [None, [], {"a": 1}, "x", 10**400, [[]]][k % 6]
        path.write_text(json.dumps(document))
        try:
            sf.Model.load(path)
        except sf.FileError:
            refused += 1
        parent[key] = good
    assert refused > 0.7 * k


def test_a_large_file_is_refused_unread(monkeypatch):
    monkeypatch.setattr(model_file, "SIZE_LIMIT", 100)
    monkeypatch.setattr(Path, "read_bytes", None)
    with pytest.raises(sf.FileError, match="limit"):
        sf.Model.load(VERSION_1)


def test_a_users_law_is_not_taken_for_the_built_in_one_of_its_name(path):
    @dataclass(frozen=True)
    class Elastic(sf.Law):
        k: float

    model = sf.Model()
    model.add_link(model.add_node(0, 0, 0), model.add_node(1, 0, 0), Elastic(5.0))
    model.add_link(0, 1, sf.Elastic(5.0))
    model.save(path)
    assert [type(link.law) for link in sf.Model.load(path)._data.links] == [Elastic, sf.Elastic]


def test_an_example_building_survives(path):
    model = sf.examples.example_a("core").model
    model.save(path)
    assert sf.Model.load(path)._data == model._data
