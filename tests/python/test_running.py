"""Memory, threads, interrupts, pickles, and the docs."""

import doctest
import gc
import pickle
import signal
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from distributed import Client

import runoff


def test_draws_are_views_that_keep_their_memory(paid):
    draws = runoff.Odp().fit(paid).simulate(200_000)
    total, origin = draws.total, draws.origins["2025"]
    assert np.shares_memory(total, draws.total) and np.shares_memory(total, np.asarray(draws))
    assert not total.flags.writeable
    copies = total.copy(), origin.copy()
    del draws
    gc.collect()
    runoff.Odp().fit(paid).simulate(200_000, seed=2)
    np.testing.assert_array_equal((total, origin), copies)


def test_long_work_lets_other_threads_run_and_stops_on_ctrl_c(paid):
    started, fractions = threading.Event(), []

    def interrupt():
        started.wait()
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    def seen(fraction):
        fractions.append(fraction)
        if len(fractions) == 2:
            started.set()

    other = threading.Thread(target=interrupt)
    other.start()
    fit = runoff.Odp(lag_effect="hoerl").fit(paid)
    with runoff.progress(seen), pytest.raises(KeyboardInterrupt):
        fit.simulate(50_000_000, origins=False, threads=2)
    other.join()
    assert fractions == sorted(fractions) and fractions[-1] < 0.5


def test_pickles(book, paid):
    def again(value):
        return pickle.loads(pickle.dumps(value))

    assert again(paid) == paid and again(paid.incremental()) == paid.incremental()
    pd.testing.assert_frame_equal(again(book).to_frame(), book.to_frame())
    method = runoff.blend(
        runoff.CapeCod(decay=0.8), runoff.on_incurred(runoff.Mack(select={24: 1.05})), 0.3
    )
    summary = method.fit(book["north"]).summary()
    pd.testing.assert_frame_equal(again(method).fit(again(book["north"])).summary(), summary)
    assert again(summary).attrs == summary.attrs
    draws = runoff.Mack().fit(book).simulate(100, cash_flows=True, seed=2**64 - 1)
    pd.testing.assert_frame_equal(again(draws).summary(), draws.summary())
    pd.testing.assert_frame_equal(again(draws).cash_flow(), draws.cash_flow())
    with pytest.raises(runoff.InputError, match="cut short"):
        runoff.Draws.__new__(runoff.Draws).__setstate__(draws.__getstate__()[:-8])


def test_the_first_format_of_pickles_opens():
    triangle, book, method, draws, total = pickle.loads(
        Path("tests/released/files/python_1.pickle").read_bytes()
    )
    assert triangle == runoff.Triangle.read("tests/released/files/wide.csv", cumulative=True)
    assert book["motor"].premiums["2017"] == 12860
    assert repr(method) == "on_incurred(Mack(tail=1.05))"
    assert list(draws.total) == total


def test_dask_workers_give_the_draws_of_one_process(book, monkeypatch):
    monkeypatch.syspath_prepend(Path("examples/python").resolve())
    import spread

    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        draws = spread.simulate(client, runoff.Odp(), book["north"], 10_001, parts=7, seed=3)
        summaries = spread.summaries(client, runoff.Mack(), book)
        judgement = runoff.Line({"paid": runoff.Mack()})
        reviews = spread.reviews(client, book, judgement, replicates=200)
    whole = runoff.review(book, judgement, replicates=200).summary()
    assert {name: one.summary().loc[name, "reserve"] for name, one in reviews.items()} == dict(
        whole["reserve"].drop("total")
    )
    here = spread.review_of("south", book["south"], judgement, replicates=200)
    assert reviews["south"].report() == here.report()
    alone = runoff.Odp().fit(book["north"]).simulate(10_001, seed=3)
    pd.testing.assert_frame_equal(draws.to_frame(), alone.to_frame(), check_exact=True)
    pd.testing.assert_frame_equal(summaries, runoff.Mack().fit(book).by_origin())
    with pytest.raises(runoff.OptionError, match="same fit"):
        runoff.join(
            [alone, runoff.Mack().fit(book["north"]).simulate(5, first_replicate=10_001, seed=3)]
        )


def test_the_manuals_code_gives_what_it_shows():
    page = Path("docs/python.md").read_text().replace("```\n", "\n")
    test = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert result.attempted > 10 and result.failed == 0
