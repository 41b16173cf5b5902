from runway_seq.sequencer.machine_code import store


def test_it_says_where_the_compiled_search_is(cli):
    reply = cli("warm")
    assert reply.code == 0
    assert any(str(folder) in reply.out for folder in store.folders())


def test_a_cache_that_could_not_be_filled_is_an_error(cli, monkeypatch):
    monkeypatch.setattr(store, "find", lambda name: None)
    reply = cli("warm")
    assert reply.code == 2
    assert "could not be saved" in reply.err
