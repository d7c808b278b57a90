"""Nothing is lost when the disk refuses a write."""

import errno
import resource
from contextlib import contextmanager
from pathlib import Path

import pytest
from reference import GF, sage
from simulated import C, V, counts

from sage_qbch import BlockSymmetricChannel, QuasiBCHCode, find_best_code, plot_error_rates, simulate, write_code
from sage_qbch.error_rates.trials import Trials


@contextmanager
def files_limited_to(size):
    """Make the system refuse every byte of a file past ``size``."""
    soft, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, (soft, hard))


def simulation(checkpoint=None):
    return simulate(C.decoder(), BlockSymmetricChannel(V, 2, 0.2), trials=1000, checkpoint=checkpoint)


WRITERS = {
    "table.csv": lambda: simulation().to_csv,
    "code.txt": lambda: lambda path: write_code(C, path),
    "code.sobj": lambda: lambda path: sage.save(C, str(path)),
    "result.sobj": lambda: simulation().save,
    "figure.svg": lambda: plot_error_rates(simulation()).savefig,
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, name):
    write = WRITERS[name]()
    path = tmp_path / name
    write(path)
    old = path.read_bytes()
    with pytest.raises(OSError, match=name), files_limited_to(10):
        write(path)
    assert len(old) > 10
    assert path.read_bytes() == old
    assert list(tmp_path.iterdir()) == [path]


WORK = {
    "simulation": lambda path: counts(simulation(path)),
    "distance": lambda path: QuasiBCHCode(GF(2), 47, 1, 5).minimum_distance(checkpoint=path),
    "distribution": lambda path: QuasiBCHCode(GF(2), 47, 1, 5).weight_distribution(checkpoint=path),
    "search": lambda path: find_best_code(GF(3), 63, 14, target=27, checkpoint=path)[0].distance,
}


@pytest.mark.parametrize("kind", WORK)
def test_the_result_outlives_its_checkpoint(tmp_path, kind):
    path = tmp_path / "run.txt"
    expected = WORK[kind](path)
    header = "".join(path.read_text().splitlines(keepends=True)[:4])
    path.write_text(header)
    with pytest.warns(UserWarning, match="cannot be written") as caught, files_limited_to(len(header) + 3):
        result = WORK[kind](path)
    assert result == expected
    assert len(caught) == 1
    assert WORK[kind](path) == expected


def test_a_checkpoint_that_cannot_be_written_is_refused_before_the_work(tmp_path, monkeypatch):
    old = tmp_path / "old.txt"
    simulation(old)
    monkeypatch.setattr(Trials, "__call__", lambda *arguments: pytest.fail("the work has started"))
    with pytest.raises(FileNotFoundError):
        simulation(tmp_path / "missing" / "run.txt")
    with pytest.raises(OSError), files_limited_to(10):
        simulation(tmp_path / "new.txt")
    with pytest.raises(ValueError, match="not a plain file"):
        simulation(tmp_path)

    def read_only(path, mode="r", *arguments, **options):  # permissions would not stop root
        if not mode.startswith("r"):
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return open(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", read_only)
    with pytest.raises(PermissionError):
        simulation(old)
