"""The form, driven as the browser drives it: by setting its controls' values."""

import datetime
import io
import json

import numpy as np
import pytest
from bs4 import BeautifulSoup

import bootlab as bl

pytestmark = pytest.mark.filterwarnings("error")

COSTS = (
    "shop\t<b>cost</b>\t$ per_ kg^ $\n<i>\t1\t2\n<i>\t2\t5\n<i>\t6\t4\nB\t7\t9\nB\t9\t8\nB\t14\t20"
)


@pytest.fixture
def form(monkeypatch):
    monkeypatch.delenv("BOOTLAB_STATIC", raising=False)
    return bl.explore.own_data()


def choose(form, **labels):
    for name, label in labels.items():
        control = (form._choices | form._reading)[name]
        setattr(control, "label" if hasattr(control, "label") else "value", label)


def upload(form, name, content):
    file = {"name": name, "type": "", "size": len(content), "content": memoryview(content)}
    form._upload.value = [{**file, "last_modified": datetime.datetime.now(datetime.UTC)}]


def words(widget):
    return BeautifulSoup(widget.value, "html.parser").text


def test_it_starts_with_the_freight_data_and_follows_the_menus(form):
    before = bytes(form._picture.value)
    assert form.result.estimate == pytest.approx(bl.datasets.freight().mean())
    choose(form, statistic="max")
    assert "most extreme values" in words(form._report) and form._picture.value != before
    assert "“Plan: m-out-of-n”" in words(form._report)
    choose(form, plan="m-out-of-n", setting="4:1", level="90%")
    same = bl.bootstrap(bl.datasets.freight(), np.max, plan=bl.plans.MOutOfN(4, rate=1), rng=1)
    assert np.array_equal(form.result.replicates, same.replicates)
    assert "90% basic interval" in words(form._report) and "BCa" not in words(form._report)


def test_pasted_columns_and_groups_stay_text(form):
    form._paste.value = COSTS
    assert form.result.estimate == 6.5 and "mean of <b>cost</b>" in words(form._report)
    choose(form, column="$ per_ kg^ $", by="shop")  # as mathematics, this name cannot be drawn
    assert form.result.estimate == pytest.approx((11 - 37) / 3)
    assert "$ per_ kg^ $ by shop, <i> minus B" in words(form._report)
    choose(form, second="<i>")
    assert form.result is None and "two different groups" in words(form._status)


def test_two_columns_and_clusters(form):
    form._paste.value = COSTS
    choose(form, statistic="slope", B="999")
    x, y = bl.read(io.StringIO(COSTS), [1, 2]).T
    assert form.result.estimate == pytest.approx(np.polyfit(x, y, 1)[0])
    choose(form, statistic="mean", plan="cluster")
    assert set(form.result.replicates) == {3, 6.5, 10}


def test_an_error_hides_the_old_result_and_names_the_control_that_mends_it(form):
    upload(form, "<u>.csv", "Art;Größe\np;1.000\nq;\nr;5.000".encode("cp1252"))
    assert form.result is None and form._picture.layout.display == "none"
    assert "<u>.csv" in words(form._status) and "“Decimal mark: comma”" in words(form._status)
    assert form._options.selected_index == 0
    choose(form, decimal="comma")
    assert "“Missing: omit”" in words(form._status)
    choose(form, nan_policy="omit")
    assert form.result.estimate == 3000 and "Left out 1 of 3 rows" in words(form._status)
    assert form._picture.layout.display == ""


def test_it_shows_what_it_read_and_passes_over_row_numbers(form):
    form._paste.value = "id,x\n1,4.5\n2,-999\n3,6\n4,7.5"
    assert "Read 4 rows of column 'x': the first is 4.5 (line 2)" in words(form._report)
    assert "“Codes for NA: -999”" in words(form._status)
    choose(form, missing="-999", nan_policy="omit")
    assert form.result.estimate == 6 and "Read 3 rows" in words(form._report)
    choose(form, column="id")
    assert "'id' seems just to number the rows" in words(form._status)


def test_new_data_do_not_inherit_reading_options(form):
    choose(form, skip="2")
    assert form.result.estimate == pytest.approx(bl.datasets.freight()[1:].mean())
    form._paste.value = "1\n2\n6\n7"
    assert form.result.estimate == 4


@pytest.mark.parametrize("content", [b"", b"a,b\np,q", b"7", bytes(range(256)), b"PK\3\4"])
def test_it_recovers_from_a_file_with_nothing_to_resample(form, content):
    upload(form, "bad", content)
    assert form.result is None and "No result for bad" in words(form._status)
    form._paste.value = "3 4 8 1.5"
    assert form.result.estimate == 4.125


def test_its_stored_output_is_the_same_on_every_run(form):
    data, _ = form._repr_mimebundle_()
    again, _ = bl.explore.own_data()._repr_mimebundle_()
    view = "application/vnd.jupyter.widget-view+json"
    assert data.pop(view) != again.pop(view)
    assert data == again and set(data) == {"text/plain", "image/png"}


def test_a_site_gets_a_slider_for_the_statistic(monkeypatch):
    monkeypatch.setenv("BOOTLAB_STATIC", "1")
    data, _ = bl.explore.own_data()._repr_mimebundle_()
    frames = json.loads(BeautifulSoup(data["text/html"], "html.parser").script.string)["frames"]
    assert len({picture for picture, _ in frames}) == len(frames) == 5
    assert "mean of tons is 288.3" in frames[0][1] and "most extreme values" in frames[-1][1]
