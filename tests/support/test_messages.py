import pytest

import moakit as mk
from moakit.files.disk import write_atomically
from moakit.support.checks import position


@pytest.mark.parametrize("typed", ["dt scaled", "DT Scaled"])
def test_the_nearest_name_is_found_whatever_its_case(typed):
    with pytest.raises(mk.InputError, match="Did you mean 'DT scaled'"):
        position(typed, ["HV scaled", "DT scaled", "GD scaled"])


def test_what_is_no_path_is_refused_in_words():
    for call in (mk.experiments.load, lambda path: write_atomically(path, "text")):
        with pytest.raises(mk.InputError, match="Give the path of a file"):
            call(None)


def test_a_file_may_have_a_very_long_name(tmp_path):
    write_atomically(tmp_path / ("n" * 250), "text")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["text"]
