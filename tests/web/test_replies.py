import pickle

import pytest

from catalog import InputError, parse
from catalog.errors import naming
from catalog.store.build import build
from catalog.store.diagrams import need_stored
from catalog.web.replies import message_of, status_of


def test_a_visitor_learns_what_a_small_catalog_lacks_but_not_where_it_is(tmp_path):
    build(2, db=(path := tmp_path / "small.sqlite"))
    for ask in (lambda: parse("3.1", db=path), lambda: need_stored(path, 3)):
        with pytest.raises(InputError, match=r"^a: .*small\.sqlite") as caught, naming("a"):
            ask()
        error = pickle.loads(pickle.dumps(caught.value))
        assert message_of(error) == "this catalog has no systems with 3 components"
        assert status_of(error) == 400
