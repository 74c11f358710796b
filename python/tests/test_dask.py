import os
import random
import signal

import dask
import dask.bag
import polynest
import polynest.dask
import pytest
from distributed import Client, LocalCluster, wait

x, y, z = polynest.variables("x y z")


def terms(count, seed=1):
    rng = random.Random(seed)
    return [
        rng.randint(-99, 99) * x ** rng.randrange(40) * y ** rng.randrange(40) * z**7
        for _ in range(count)
    ]


@pytest.fixture
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **options) as cluster, Client(cluster) as own:
        yield own


LINES = [polynest.sum(terms(4, seed)).format(syntax="cas") for seed in range(30)]


@pytest.mark.parametrize(
    ("text", "is_shared"),
    [
        ("\n".join(LINES), True),
        (" + ".join(LINES), True),
        (";\r\n".join(LINES) + ";", True),
        ("\n".join(f"1.5e-{n}*x^{n}" for n in range(90)), True),
        (" - ".join(f"({line})*(x - 1)" for line in LINES), True),
        ("\n".join(f"{line} # was x + y - 1 + z" for line in LINES), None),
        ("30 3\n" + ";\n".join(LINES) + ";\n\nTITLE", False),
        ("x,y,z\n7\n" + ",\n".join(LINES), False),
        ("x\n7\n" + ",\n".join(f"9*x^{n}+8" for n in range(90)), False),
        ("\n".join(f"\\frac{{x}}{{{n}}} - xy" for n in range(1, 50)), False),
        (((x / 3 + y + 1) ** 9).format("json"), False),
    ],
)
def test_no_cut_changes_a_sum(tmp_path, monkeypatch, text, is_shared):
    path = tmp_path / "sum.txt"
    path.write_bytes(text.encode())
    expected, plans, plan = polynest.sum_files(path), [], polynest.dask._blocks.plan
    monkeypatch.setattr(
        polynest.dask._blocks, "plan", lambda own: plans.append(plan(own)) or plans[-1]
    )
    for blocksize in (23, 100, 257):
        assert (
            polynest.dask.sum_files(path, blocksize=blocksize, parts=2).compute(scheduler="sync")
            == expected
        )
    assert is_shared is None or (plans[-1] is not None) == is_shared


def test_an_error_names_its_line_in_the_whole_file(tmp_path):
    path = tmp_path / "sum.txt"
    path.write_text("\n".join([*LINES, "x + * y", *LINES]))
    with pytest.raises(ValueError, match="sum.txt:31:"):
        polynest.dask.sum_files(path, blocksize=200).compute()


def test_parts_are_balanced_though_all_terms_share_the_leading_exponent(client, tmp_path):
    summands = terms(20000)
    bag = dask.bag.from_sequence([*summands, 5, "x/2"], npartitions=10)
    total, expected = polynest.dask.sum(bag, parts=4).persist(), polynest.sum(summands) + 5 + x / 2
    counts = total.term_counts()
    assert sum(counts) == expected.term_count() and max(counts) < 1.3 * min(counts)
    assert total.compute() == dask.compute(total)[0] == expected
    for form in ("binary", "nested"):
        assert polynest.sum_files(total.to_files(tmp_path / form, form)) == expected


def test_a_worker_may_die_midway(client, tmp_path):
    mark, summands = tmp_path / "killed", terms(4000)

    def dying_once(share, index):
        if index == 12 and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return share

    shares = [
        dask.delayed(dying_once)(dask.delayed(summands[n::20], traverse=False), n)
        for n in range(20)
    ]
    total = polynest.dask.sum(dask.bag.from_delayed(shares)).persist()
    wait(total)
    assert mark.exists()

    # And one that holds finished parts.
    holder = next(iter(client.who_has(client.futures_of(total)).values()))[0]
    os.kill(client.run(os.getpid, workers=[holder])[holder], signal.SIGKILL)
    assert total.compute() == polynest.sum(summands)
