"""Where compiled code is kept."""

from runway_seq.sequencer import compiled


def test_a_read_only_install_caches_in_the_users_folder(monkeypatch, tmp_path):
    (tmp_path / "__pycache__").write_text("a file, so nothing can be written below it")
    (tmp_path / "labels").mkdir()
    (tmp_path / "labels" / "kernel.py").write_text("one version")
    monkeypatch.setattr(compiled, "_PACKAGE", tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    first = compiled.cache_folder.__wrapped__()
    assert first.parent == tmp_path / "cache" / "runway-seq"
    (tmp_path / "labels" / "kernel.py").write_text("the next version")
    assert compiled.cache_folder.__wrapped__() != first
